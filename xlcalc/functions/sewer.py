"""Part-full gravity pipes."""

from xlcalc.formulas import sewer
from xlcalc.formulas.base import Array
from xlcalc.functions.arguments import Argument
from xlcalc.functions.function import Example, Function, Subject
from xlcalc.functions.quantities import BORE, CLOSED_FORM, FLOW

SLOPE = Argument("declividade", "Declividade (0,005 ou 0,5%)", "m/m", above=0, most=1)
MANNING = Argument("manning", "Coeficiente n de Manning", default=sewer.MANNING_N, above=0, most=0.2)
_PIPE = (FLOW, BORE, SLOPE, MANNING)
_HALF_FULL = f"{CLOSED_FORM}: meia seção, com metade da vazão a seção plena"
_SURCHARGED = "O tubo não leva esta vazão com superfície livre. Aumente o diâmetro ou a declividade."


def _tractive_stress(flow: Array, bore: Array, slope: Array, n: Array) -> Array:
    return sewer.tractive_stress(sewer.depth_ratio(flow, bore, slope, n), bore, slope)


SUBJECT = Subject(
    "Escoamento livre",
    (
        Function(
            "XC_LAMINA",
            "Lâmina relativa y/D em tubo circular, em regime uniforme (Manning).",
            _PIPE,
            "",
            sewer.depth_ratio,
            Example((11.596, 200, 0.005), 0.5, 0.00005, _HALF_FULL),
            _SURCHARGED,
        ),
        Function(
            "XC_TENSAO_TRATIVA",
            "Tensão trativa média em tubo circular: 10.000 N/m³ × raio hidráulico × declividade.",
            _PIPE,
            "Pa",
            _tractive_stress,
            Example((11.596, 200, 0.005), 2.5, 0.0005, _HALF_FULL),
            _SURCHARGED,
        ),
    ),
)
