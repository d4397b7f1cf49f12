"""The catalogues, with the workbook's own entries added or put in their place."""

from xlcalc.catalog.fittings import FITTINGS, FITTINGS_ORIGIN
from xlcalc.catalog.motors import MOTORS, MOTORS_ORIGIN
from xlcalc.catalog.pipes import PIPES, CatalogPipe, Material
from xlcalc.project.fields import choice, number, text
from xlcalc.project.project import Project, by_name, derived, each
from xlcalc.project.records import Record
from xlcalc.text import fold


class PipeEntry(Record):
    sheet = "Catálogo de tubos"
    rare = True
    about = "Tubos que o catálogo do xlcalc não tem, ou que o seu fabricante faz com outras medidas."

    name = text("Tubo", "Um nome do catálogo do xlcalc substitui aquele tubo.")
    outer = number("Diâmetro externo", "mm", "Do tubo.", above=0, maximum=20000)
    wall = number("Espessura", "mm", "Da parede, sem revestimento.", above=0)
    bore = number("Diâmetro interno", "mm", "Vazio: o externo menos duas espessuras.", above=0).optional()
    material = choice("Material", Material, "Para estimar a celeridade.").optional()
    rating = number("Pressão admissível", "mca", "Incluído o golpe de aríete.", above=0).optional()
    series = text("Série", "Tubos da mesma série são comparados no estudo de diâmetros.").optional()


class FittingEntry(Record):
    sheet = "Catálogo de peças"
    rare = True
    about = "Coeficientes K do seu escritório."

    name = text("Peça do catálogo", "Um nome do catálogo do xlcalc substitui aquele K.", FITTINGS)
    k = number("K", "", "Coeficiente de perda localizada.", minimum=0)


class MotorEntry(Record):
    sheet = "Catálogo de motores"
    rare = True
    about = "Potências comerciais disponíveis. Se preenchida, esta lista substitui toda a série do xlcalc."

    power = number("Potência comercial", "cv", "Uma por linha.", above=0)


@derived
def pipe_catalogue(project: Project) -> dict[str, CatalogPipe]:
    own = each(by_name(project.rows(PipeEntry)).values(), _pipe)
    return {pipe.name: pipe for pipe in {fold(pipe.name): pipe for pipe in (*PIPES, *own)}.values()}


def _pipe(row: PipeEntry) -> CatalogPipe:
    bore = row.bore or row.outer - 2 * row.wall
    if not 0 < bore < row.outer:
        raise row.error(
            "outer", "O diâmetro externo não comporta o interno e a parede.", "Confira as medidas."
        )
    return CatalogPipe(
        row.name, row.series or "", row.material, row.outer, row.wall, bore, row.rating, str(row.place())
    )


@derived
def fitting_catalogue(project: Project) -> dict[str, tuple[float, str]]:
    """K and its origin, by folded name."""
    usual = {fold(name): (k, FITTINGS_ORIGIN) for name, k in FITTINGS.items()}
    own = by_name(project.rows(FittingEntry))
    return usual | {fold(name): (row.k, row.source("k")) for name, row in own.items()}


def motor_series(project: Project) -> tuple[tuple[float, ...], str]:
    """Commercial powers [W] and their origin."""
    own = each(project.rows(MotorEntry), lambda row: row.power)
    return (tuple(own), f"planilha '{MotorEntry.sheet}'") if own else (MOTORS, MOTORS_ORIGIN)
