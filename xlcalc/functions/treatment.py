"""Filters, tanks and chemicals."""

from xlcalc.formulas import treatment
from xlcalc.formulas.base import Array
from xlcalc.functions.arguments import Argument
from xlcalc.functions.function import Example, Function, Subject
from xlcalc.functions.quantities import CLOSED_FORM, FLOW, ITAPIPOCA
from xlcalc.units import DAY

_DAILY = Argument("volume_diario_m3", "Volume diário", "m³", least=0)
_WASH = (
    Argument("velocidade_mmin", "Velocidade ascensional de lavagem", "m/min", least=0, most=5),
    Argument("area_m2", "Área de um filtro", "m²", least=0),
)


def _hours(name: str, help: str) -> Argument:
    return Argument(name, help, "h/dia", least=1, most=24)


def _storage(flow: Array, hours: Array, share: Array) -> Array:
    return treatment.daily_volume(flow, hours) * share


def _product(volume: Array, dose: Array, purity: Array, content: Array) -> Array:
    return treatment.product_use(volume / DAY, dose, content, purity)


SUBJECT = Subject(
    "Tratamento e reservação",
    (
        Function(
            "XC_AREA_FILTRO",
            "Área filtrante total: A = Q/taxa, com a vazão que passa pelos filtros enquanto eles operam.",
            (FLOW, Argument("taxa_m3m2dia", "Taxa de filtração", "m³/(m²·dia)", least=1)),
            "m²",
            treatment.filter_area,
            Example((25, 120), 18, 1e-9, f"{CLOSED_FORM}: 25 × 86,4/120"),
        ),
        Function(
            "XC_TAXA_FILTRACAO",
            "Taxa de filtração: Q/A, com a vazão que passa pelos filtros enquanto eles operam, lavagem incluída.",
            (FLOW, Argument("area_m2", "Área de todos os filtros", "m²", above=0)),
            "m³/(m²·dia)",
            lambda flow, area: flow / area,
            Example((25, 18), 120, 1e-9, f"{CLOSED_FORM}: 25 × 86,4/18"),
        ),
        Function(
            "XC_NUMERO_FILTROS",
            "Número mínimo usual de filtros, sem arredondar: N = 1,4 raiz(c), com c em milhões de litros por dia.",
            (_DAILY,),
            "",
            lambda volume: treatment.filter_count(volume / DAY),
            Example((4000,), 2.8, 1e-9, f"{CLOSED_FORM}: 1,4 raiz(4)"),
        ),
        Function(
            "XC_VAZAO_LAVAGEM",
            "Vazão de lavagem de um filtro: q = v A.",
            _WASH,
            "L/s",
            treatment.wash_flow,
            Example((0.8, 3.8), 51, 0.5, f"{ITAPIPOCA}, ETA de Barrento"),
        ),
        Function(
            "XC_VOLUME_LAVAGEM",
            "Volume de uma lavagem de um filtro: V = v A t.",
            (*_WASH, Argument("tempo_min", "Tempo de lavagem", "min", least=0, most=120)),
            "m³",
            lambda velocity, area, time: treatment.wash_flow(velocity, area) * time,
            Example((0.8, 3.8, 15), 45.6, 1e-9, f"{CLOSED_FORM}: 0,8 × 3,8 × 15"),
        ),
        Function(
            "XC_PERDA_LEITO",
            "Perda de carga no leito filtrante expandido: h = altura × (densidade - 1) × (1 - porosidade).",
            (
                Argument("altura_m", "Altura do leito em repouso", "m", least=0, most=10),
                Argument("densidade", "Densidade relativa dos grãos, como 2,65", above=1, most=6),
                Argument("porosidade", "Porosidade em repouso, como 0,42", ratio=True),
            ),
            "m",
            treatment.bed_loss,
            Example((2, 2.65, 0.42), 1.91, 0.005, f"{ITAPIPOCA}, ETA de Barrento"),
        ),
        Function(
            "XC_VOLUME_COMPENSACAO",
            "Volume de um reservatório que enche e esvazia em horários diferentes, o mais curto dentro do mais "
            "longo: V = volume diário × (1 - menor tempo/maior tempo).",
            (_DAILY, _hours("horas_entrada", "Horas de entrada"), _hours("horas_saida", "Horas de saída")),
            "m³",
            treatment.balancing_volume,
            Example((178.35, 20, 12), 71.34, 0.005, f"{ITAPIPOCA}, Quadro 9"),
        ),
        Function(
            "XC_RESERVACAO",
            "Reservação necessária: uma fração do volume do dia de maior consumo.",
            (
                FLOW.called("vazao_ls", "Vazão máxima diária, durante as horas de adução"),
                _hours("horas", "Horas de adução"),
                Argument("fracao", "Fração a reservar, como 0,5", default=1 / 3, above=0, most=10),
            ),
            "m³",
            _storage,
            Example((100, 20), 2400, 1e-6, f"{CLOSED_FORM}: 100 × 72/3"),
        ),
        Function(
            "XC_CONSUMO_PRODUTO",
            "Consumo de um produto químico comercial: volume × dosagem/(pureza × teor ativo).",
            (
                _DAILY,
                Argument("dosagem_gm3", "Dosagem do princípio ativo", "g/m³", least=0),
                Argument("pureza", "Pureza do produto comercial, como 0,9", default=1, ratio=True),
                Argument("teor_ativo", "Teor ativo do composto puro, como 0,607", default=1, ratio=True),
            ),
            "kg/dia",
            _product,
            Example((132.74, 25, 0.9), 3.69, 0.005, f"{ITAPIPOCA}, Quadro 12"),
        ),
    ),
)
