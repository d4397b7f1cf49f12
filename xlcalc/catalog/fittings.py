"""Local loss coefficients."""

from collections.abc import Mapping

FITTINGS_ORIGIN = "tabela usual, atribuída a Azevedo Netto em fonte secundária"

FITTINGS: Mapping[str, float] = {
    "Ampliação gradual": 0.30,
    "Comporta aberta": 1.00,
    "Cotovelo de 45°": 0.40,
    "Cotovelo de 90°": 0.90,
    "Crivo": 0.75,
    "Curva de 22,5°": 0.10,
    "Curva de 45°": 0.20,
    "Curva de 90°": 0.40,
    "Entrada de borda": 1.00,
    "Entrada normal": 0.50,
    "Junção": 0.40,
    "Medidor Venturi": 2.50,
    "Redução gradual": 0.15,
    "Registro de ângulo": 5.00,
    "Registro de gaveta": 0.20,
    "Registro de globo": 10.0,
    "Saída de canalização": 1.00,
    "Tê de passagem direta": 0.60,
    "Tê de saída bilateral": 1.80,
    "Tê de saída lateral": 1.30,
    "Válvula borboleta": 0.30,
    "Válvula de pé": 1.75,
    "Válvula de retenção": 2.50,
}
