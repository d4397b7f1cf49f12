"""The chapter that `xlcalc size` adds."""

from xlcalc.diagnostics import InputError
from xlcalc.memorial.chapter import Chapter
from xlcalc.memorial.quadro import Findings
from xlcalc.project.project import Project
from xlcalc.project.study import AllowedRow, Study

SOLVED = "protecao_encontrada"


def run(project: Project) -> Findings:
    raise InputError.at(None, "A busca da proteção ainda não está disponível.", "Use 'xlcalc run'.")


CHAPTER = Chapter(
    "protecao",
    "Dimensionamento da proteção contra transientes",
    "Os dispositivos de proteção são procurados por simulação.",
    (Study, AllowedRow),
    run,
)
