"""How much is read before a file is refused."""

from xlcalc.diagnostics import InputError, Place
from xlcalc.text import number

MAX_CELLS = 5_000_000  # filled, in a whole file
MAX_ROWS = 200_000  # of one input table


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError.at(
            None,
            f"O arquivo tem mais de {number(MAX_CELLS)} células preenchidas, que é o limite.",
            "Copie as planilhas do projeto para uma pasta de trabalho nova.",
        )


def check_rows(count: int, place: Place) -> None:
    if count > MAX_ROWS:
        raise InputError.at(
            place,
            f"A tabela tem {number(count)} linhas; o limite é {number(MAX_ROWS)}.",
            "Apague as linhas que sobram ou use menos pontos.",
        )
