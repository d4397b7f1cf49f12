"""The chapters on treatment and on storage."""

from xlcalc.diagnostics import Problems
from xlcalc.memorial.chapter import Chapter
from xlcalc.memorial.quadro import Findings
from xlcalc.memorial.treatment import chemicals, filters, raw_water, storage, tank, washing
from xlcalc.project.project import Project
from xlcalc.project.storage import LocalityRow
from xlcalc.project.treatment import ChemicalRow, Plant, RawWaterRow, WashPipeRow


def _treatment(project: Project) -> Findings:
    findings = Findings()
    parts = [raw_water.add] if project.has(RawWaterRow) else []
    if project.has(Plant):
        parts += [filters.add, tank.add, washing.add, chemicals.add]
    with Problems() as problems:
        for add in parts:
            with problems.catching():
                add(project, findings)
        for table in (WashPipeRow, ChemicalRow):
            if project.has(table) and not project.has(Plant):
                cause = f"A planilha '{table.sheet}' depende dos dados da ETA."
                problems.add(project.rows(table)[0].place(), cause, f"Preencha a planilha '{Plant.sheet}'.")
    return findings


CHAPTERS = (
    Chapter(
        "tratamento",
        "Estação de tratamento",
        "A água bruta é comparada com os limites de potabilidade. Os filtros, de fluxo ascendente, tratam o volume "
        "distribuído e o gasto na sua própria lavagem. Desse balanço diário resultam o reservatório apoiado, a "
        "vazão da elevatória de água tratada e o consumo de produtos químicos.",
        (RawWaterRow, LocalityRow, Plant, WashPipeRow, ChemicalRow),
        _treatment,
    ),
    Chapter(
        "reservacao",
        "Reservação",
        "Cada localidade deve reservar uma fração do volume do dia de maior consumo. O que falta em cada etapa é "
        "comparado com a reservação nova construída até ela.",
        (LocalityRow,),
        storage.run,
    ),
)
