"""Head, power and suction of pumps."""

from xlcalc.catalog import motors
from xlcalc.formulas import pumps, water
from xlcalc.formulas.base import Array
from xlcalc.functions.arguments import Argument
from xlcalc.functions.function import Example, Function, Subject
from xlcalc.functions.quantities import CLOSED_FORM, FLOW, HEAD, ITAPIPOCA, LIFT, RECALQUE

_POWER = (
    FLOW,
    HEAD,
    Argument("rendimento", "Rendimento, como 0,82, 82% ou 82", ratio=True),
    Argument("fator_servico", "Fator de serviço, como 1,15 para 15 % de folga", default=1, least=1, most=3),
)


_NPSH = (
    Argument("npsh_requerido_m", "NPSH requerido pela bomba", "m", above=0),
    Argument("folga_m", "Folga mínima (prática usual)", "m", default=0.5, least=0),
    Argument("fator", "Fator mínimo (prática usual)", default=1.2, least=1),
)
_COMPUTED_POWER = Argument("potencia_cv", "Potência calculada", "cv", above=0)


def _motor(power: Array) -> list[float | None]:
    return [motors.next_size(needed, motors.MOTORS) for needed in power.tolist()]


def _npsh_verdict(available: float, required: float, margin: float, factor: float) -> str:
    return "Atende" if available >= pumps.npsh_needed(required, margin, factor) - 1e-9 else "Não atende"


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
            "XC_POTENCIA_KW",
            "Potência de um conjunto: P = fator × 9,81 × Q × AMT/rendimento, com Q em m³/s.",
            _POWER,
            "kW",
            pumps.power,
            Example((100, 40, 0.80), 49.05, 0.005, f"{CLOSED_FORM}: 9,81 × 0,1 × 40/0,8"),
        ),
        Function(
            "XC_FATOR_SERVICO",
            "Folga usual sobre a potência calculada: 1,50 até 2 cv, 1,30 até 5, 1,20 até 10, 1,15 até 20 e 1,10 acima.",
            (_COMPUTED_POWER,),
            "",
            lambda power: [motors.usual_margin(needed) for needed in power],
            Example((14.8,), 1.15, 0.005, RECALQUE),
        ),
        Function(
            "XC_MOTOR_CV",
            "Menor motor da série comercial usual que atende à potência. Não acrescenta folga.",
            (_COMPUTED_POWER,),
            "cv",
            _motor,
            Example((17.0,), 20, 1e-9, RECALQUE),
            "A potência passa do maior motor da série, de 1.000 cv.",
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
        Function(
            "XC_NPSH_MINIMO",
            "Menor NPSH disponível aceitável: o maior entre requerido + folga e requerido × fator.",
            _NPSH,
            "m",
            pumps.npsh_needed,
            Example((3,), 3.60, 0.005, f"{ITAPIPOCA}, Quadro 2, 3ª etapa"),
        ),
        Function(
            "XC_NPSH_VERIFICA",
            "Responde Atende ou Não atende, conforme o NPSH disponível alcance ou não o de XC_NPSH_MINIMO.",
            (Argument("npsh_disponivel_m", "NPSH disponível", "m"), *_NPSH),
            "",
            _npsh_verdict,
            Example((8.02, 3), "Atende", 0, f"{ITAPIPOCA}, Quadro 2, 3ª etapa"),
            text=True,
        ),
    ),
)
