"""Origins that the defaults of several chapters share."""

USUAL = "prática usual; não confirmado em norma"
AS_ITAPIPOCA = "como no memorial de Itapipoca; não confirmado em norma"
