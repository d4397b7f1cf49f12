"""Wave speed and the simplified water hammer."""

from xlcalc.formulas import surge
from xlcalc.formulas.base import WATER_BULK_MODULUS, WATER_DENSITY, Array
from xlcalc.functions.arguments import Argument
from xlcalc.functions.function import Example, Function, Subject
from xlcalc.functions.quantities import BORE, CELERITY, CLOSED_FORM, LINE_LENGTH, MURIAE
from xlcalc.units import from_si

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
        Function(
            "XC_PERIODO",
            "Período da tubulação, o tempo de ida e volta da onda: 2L/a.",
            (LINE_LENGTH, CELERITY),
            "s",
            surge.pipe_period,
            Example((299.26, 1293), 0.463, 0.0005, f"{CLOSED_FORM}: 598,52/1.293"),
        ),
        Function(
            "XC_CELERIDADE_ELASTICA",
            "Celeridade da onda pela elasticidade da água (K) e do tubo (E): "
            "a = raiz(K/massa específica)/raiz(1 + c K D/(E e)).",
            (
                BORE,
                _WALL,
                Argument("modulo_gpa", "Módulo de elasticidade do tubo", "GPa", least=0.1, most=500),
                Argument(
                    "coef_ancoragem",
                    "Coeficiente c de ancoragem; veja XC_COEF_ANCORAGEM",
                    default=1,
                    above=0,
                    most=3,
                ),
                Argument(
                    "modulo_agua_gpa",
                    "Módulo de compressibilidade da água",
                    "GPa",
                    default=from_si(WATER_BULK_MODULUS, "GPa"),
                    above=0,
                    most=5,
                ),
                Argument(
                    "massa_kgm3", "Massa específica", "kg/m³", default=WATER_DENSITY, least=500, most=3000
                ),
            ),
            "m/s",
            surge.elastic_celerity,
            Example((100, 6.1, 170, 1.16, 2.05, 998.2), 1293, 0.5, f"{MURIAE}, linha 1"),
        ),
        Function(
            "XC_COEF_ANCORAGEM",
            "Coeficiente c da celeridade elástica, para tubo de parede espessa ancorado em toda a extensão.",
            (BORE, _WALL, Argument("poisson", "Coeficiente de Poisson do tubo", least=0, most=0.5)),
            "",
            surge.restraint_factor,
            Example((100, 10, 0.25), 1.1023, 0.00005, f"{CLOSED_FORM}: 0,25 + 0,9375/1,1"),
        ),
    ),
)
