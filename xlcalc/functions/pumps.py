"""Head, power and suction of pumps."""

from xlcalc.formulas import pumps, water
from xlcalc.functions.arguments import Argument
from xlcalc.functions.function import Example, Function, Subject
from xlcalc.functions.quantities import FLOW, HEAD, ITAPIPOCA, LIFT, RECALQUE

_POWER = (
    FLOW,
    HEAD,
    Argument("rendimento", "Rendimento, como 0,82, 82% ou 82", ratio=True),
    Argument("fator_servico", "Fator de serviço, como 1,15 para 15 % de folga", default=1, least=1, most=3),
)

SUBJECT = Subject(
    "Bombas",
    (
        Function(
            "XC_AMT",
            "Altura manométrica total: desnível mais perdas de carga.",
            (
                LIFT,
                Argument("perda_distribuida_m", "Perda de carga distribuída", "m", least=0),
                Argument("perda_localizada_m", "Perda de carga localizada", "m", default=0, least=0),
            ),
            "m",
            pumps.total_head,
            Example((36.73, 2.10, 0.27), 39.10, 0.005, RECALQUE),
        ),
        Function(
            "XC_POTENCIA_CV",
            "Potência de um conjunto: P = fator × Q × AMT/(75 × rendimento).",
            _POWER,
            "cv",
            pumps.power,
            Example((62.16, 20, 0.82, 1.10), 22.24, 0.005, f"{ITAPIPOCA}, Quadro 2"),
        ),
        Function(
            "XC_NPSH_DISP",
            "NPSH disponível: carga na sucção mais pressão atmosférica, menos pressão de vapor e perdas.",
            (
                Argument(
                    "carga_succao_m",
                    "Nível mínimo da água menos a cota do eixo da bomba (negativa se a bomba aspira)",
                    "m",
                ),
                Argument("perda_succao_m", "Perda de carga na sucção", "m", least=0),
                Argument(
                    "patm_m",
                    "Pressão atmosférica (o padrão é a do nível do mar; veja XC_PRESSAO_ATM)",
                    "mca",
                    default=float(water.atmospheric_head(0)),
                    above=0,
                    most=100,
                ),
                Argument(
                    "pvapor_m",
                    "Pressão de vapor (o padrão é a de 20 °C; veja XC_PRESSAO_VAPOR)",
                    "mca",
                    default=float(water.vapour_head(water.ROOM_TEMPERATURE)),
                    least=0,
                    most=100,
                ),
            ),
            "m",
            pumps.npsh_available,
            Example((-0.8, 0.4, 9.56, 0.24), 8.12, 0.005, f"{ITAPIPOCA}, Quadro 2"),
        ),
    ),
)
