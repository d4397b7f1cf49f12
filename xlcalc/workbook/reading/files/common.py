"""What the readers of all formats share."""

from xlcalc.workbook.cells import Sheet, Unknown

NOT_COMPUTED = Unknown(
    "A célula tem uma fórmula cujo resultado não está gravado no arquivo.",
    "Abra o arquivo no Excel, recalcule (F9) e salve.",
)


class CopiedSheet(Sheet):
    """A Quadro that is now the user's: old results, which are input only if the project names the sheet."""
