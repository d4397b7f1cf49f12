"""Diameters that are proposed for gravity sewers."""

DIAMETERS_ORIGIN = "diâmetros nominais usuais, tomados como internos; não confirmados em catálogo"
DIAMETERS = tuple(
    size / 1e3
    for size in (100, 150, 200, 250, 300, 350, 400, 500, 600, 700, 800, 900, 1000, 1200, 1500, 2000)
)
