"""Wave speed and the simplified water hammer."""

from xlcalc.formulas import surge
from xlcalc.formulas.base import Array
from xlcalc.functions.arguments import Argument
from xlcalc.functions.function import Example, Function, Subject
from xlcalc.functions.quantities import BORE, CELERITY, CLOSED_FORM, LINE_LENGTH, MURIAE

_WALL = Argument("espessura_mm", "Espessura da parede", "mm", least=0.5)
_SPEED = Argument("velocidade_ms", "Velocidade em regime permanente", "m/s", least=0)


def _stop_time(length: Array, speed: Array, head: Array, f1: Array | None, f2: Array | None) -> Array:
    f1 = surge.rosich_f1(length, head) if f1 is None else f1
    return surge.stop_time(length, speed, head, f1, surge.rosich_f2(length) if f2 is None else f2)


SUBJECT = Subject(
    "Golpe de aríete",
    (
        Function(
            "XC_CELERIDADE",
            "Celeridade da onda pela fórmula de Allievi: a = 9900/raiz(48,3 + K D/e).",
            (BORE, _WALL, Argument("coef_k", "Coeficiente do material, 10^10/E com E em kgf/m²", least=0)),
            "m/s",
            surge.allievi_celerity,
            Example((100, 5, 18), 489.94, 0.005, f"{CLOSED_FORM}: 9900/raiz(408,3)"),
        ),
        Function(
            "XC_TEMPO_PARADA",
            "Tempo de parada do escoamento após a falta de energia (Rosich, Mendiluce): t = C + K L V/(g AMT).",
            (
                LINE_LENGTH,
                _SPEED,
                Argument("amt_m", "Altura manométrica total", "m", above=0),
                Argument("coef_c", "C (F1); se omitido, o da tabela, por AMT/L", optional=True, least=0),
                Argument("coef_k", "K (F2); se omitido, o da tabela, por L", optional=True, above=0),
            ),
            "s",
            _stop_time,
            Example((299.26, 0.56, 9.865, 1, 1.5), 3.6, 0.05, f"{MURIAE}, linha 1"),
        ),
        Function(
            "XC_GOLPE",
            "Variação de carga no golpe de aríete: Michaud, 2LV/(g t), se o tempo passa do período 2L/a; "
            "senão Allievi, aV/g.",
            (
                LINE_LENGTH,
                _SPEED,
                CELERITY,
                Argument("tempo_s", "Tempo de parada ou de manobra", "s", least=0),
            ),
            "m",
            surge.surge_head,
            Example((299.26, 0.5579, 1293, 3.5878), 9.487, 0.0005, f"{MURIAE}, linha 1"),
        ),
    ),
)
