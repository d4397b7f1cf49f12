"""A rectangular float."""

from xlcalc.formulas import floating
from xlcalc.functions.arguments import VALUE, Argument, Grid, Refusal
from xlcalc.functions.function import Example, Function, Subject
from xlcalc.functions.quantities import CLOSED_FORM, ITAPIPOCA

_HULL = (
    Argument("massa_kg", "Massa total, com a do flutuante", "kg", above=0),
    Argument("comprimento_m", "Comprimento do flutuante", "m", above=0),
    Argument("boca_m", "Largura do flutuante", "m", above=0),
)
_MASSES = Argument("massas_kg", "Massas das cargas", "kg", above=0, table=True)
_HEIGHTS = Argument("alturas_m", "Alturas dos seus centros de gravidade sobre o fundo", "m", table=True)


def _centre(masses: Grid, heights: Grid) -> list[list[float]]:
    weights, levels = _MASSES.series(masses), _HEIGHTS.series(heights)
    if len(weights) != len(levels):
        raise Refusal(VALUE, f"{_MASSES.name} e {_HEIGHTS.name} devem ter o mesmo número de células.")
    return [[floating.centre_of_gravity(weights, levels)]]


SUBJECT = Subject(
    "Captação flutuante",
    (
        Function(
            "XC_CENTRO_GRAVIDADE",
            "Altura do centro de gravidade de várias cargas: KG = soma(m z)/soma(m).",
            (_MASSES, _HEIGHTS),
            "m",
            _centre,
            Example(
                (((1080,), (120,), (1450,), (4323,)), ((1,), (2.6,), (0.35,), (1.6,))),
                1.26,
                0.005,
                f"{ITAPIPOCA}, Anexo I",
            ),
            spills=True,
        ),
        Function(
            "XC_CALADO",
            "Calado de um flutuante retangular em água doce.",
            _HULL,
            "m",
            floating.draught,
            Example((7000, 7, 5), 0.2, 1e-9, f"{CLOSED_FORM}: 7/35"),
        ),
        Function(
            "XC_ALTURA_METACENTRICA",
            "Altura metacêntrica de um flutuante retangular: GM = KB + BM - KG. Negativa se ele é instável.",
            (*_HULL, Argument("altura_cg_m", "Altura do centro de gravidade sobre o fundo", "m")),
            "m",
            floating.metacentric_height,
            Example((6000, 3, 2, 0.5), 0.3333, 0.00005, f"{CLOSED_FORM}: 0,5 + 1/3 - 0,5"),
        ),
        Function(
            "XC_GM_REQUERIDA",
            "Altura metacêntrica requerida pelo critério de vento para barcaças: P A h/(deslocamento × tg do ângulo).",
            (
                *_HULL,
                Argument("borda_livre_m", "Da água ao convés", "m", above=0),
                Argument("area_exposta_m2", "Área lateral acima da água", "m²", least=0),
                Argument("braco_m", "Altura do centro dessa área sobre a metade do calado", "m", least=0),
            ),
            "m",
            floating.required_height,
            Example((6973, 7, 5, 0.38, 2.66, 1.48), 0.41, 0.005, ITAPIPOCA),
        ),
    ),
)
