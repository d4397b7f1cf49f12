"""Low-voltage circuits."""

from xlcalc.formulas import electrical
from xlcalc.formulas.base import Array
from xlcalc.functions.arguments import Argument
from xlcalc.functions.function import Example, Function, Subject
from xlcalc.functions.quantities import ITAPIPOCA
from xlcalc.units import from_si

FACTOR = Argument("fator_potencia", "Fator de potência, como 0,86", ratio=True)
PHASES = Argument("fases", "1 para circuito a dois fios, 3 para trifásico", choices=(1, 3))
VOLTAGE = Argument("tensao_v", "Tensão do circuito (entre fases, se trifásico)", "V", above=0)
CIRCUIT = (
    Argument("corrente_a", "Corrente", "A", least=0),
    Argument("comprimento_m", "Comprimento do circuito, só de ida", "m", least=0),
    Argument("secao_mm2", "Seção do condutor", "mm²", above=0),
    FACTOR,
    PHASES,
)
_CONDUCTIVITY = Argument(
    "condutividade",
    "Condutividade do condutor (o padrão é o cobre)",
    "m/(Ω·mm²)",
    default=from_si(electrical.COPPER_CONDUCTIVITY, "m/(Ω·mm²)"),
    least=1,
    most=100,
)


def _relative_drop(
    current: Array, length: Array, section: Array, factor: Array, phases: Array, volts: Array, sigma: Array
) -> Array:
    return electrical.voltage_drop(current, length, section, factor, phases, sigma) / volts


SUBJECT = Subject(
    "Instalações elétricas",
    (
        Function(
            "XC_QUEDA_TENSAO",
            "Queda de tensão resistiva: k I L cos(fi)/(condutividade × S), com k = 2 a dois fios e raiz(3) no "
            "trifásico. Não inclui a reatância.",
            (*CIRCUIT, _CONDUCTIVITY),
            "V",
            electrical.voltage_drop,
            Example((87.875, 30, 25, 0.86, 3), 2.805, 0.0005, "forma fechada: raiz(3) × 2.267,175/1.400"),
        ),
        Function(
            "XC_QUEDA_TENSAO_PCT",
            "Queda de tensão de XC_QUEDA_TENSAO em relação à tensão do circuito (2 quer dizer 2 %).",
            (*CIRCUIT, VOLTAGE, _CONDUCTIVITY),
            "%",
            _relative_drop,
            Example((53.75, 300, 95, 0.84, 3, 380), 1.16, 0.005, f"{ITAPIPOCA}, ramal do CCM 1, 2ª etapa"),
        ),
    ),
)
