"""Excel compares and truncates at 15 digits, so that 0,1 + 0,2 is 0,3. The calculator would use all 17."""

import math
from collections.abc import Callable

from xlcalc.workbook.cells import CellError
from xlcalc.workbook.refresh.calls import Raw
from xlcalc.workbook.refresh.syntax import Uncomputable
from xlcalc.workbook.refresh.values import Cell, Grid

_ONLY_EXCEL = "arredonda para um múltiplo de um modo que só o Excel calcula"


def fifteen_digits(value: Raw = None) -> Cell | Grid:
    if isinstance(value, tuple):
        return tuple(tuple(map(_cut, row)) for row in value)
    return None if value is ... else _cut(value)


def _cut(cell: Cell) -> Cell:
    return float(f"{cell:.15g}") if isinstance(cell, float) else cell


def nearest(quotient: float) -> int:
    """For MROUND. Excel refuses a negative one, and leaves a tie to round-off."""
    if quotient < 0 or quotient % 1 == 0.5:
        raise Uncomputable(_ONLY_EXCEL)
    return round(quotient)


def to_multiple(direction: Callable[[float], int], *arguments: Raw) -> Cell:
    """CEILING, FLOOR or MROUND, for a positive step, which is 1 if left out.

    >>> to_multiple(math.ceil, 0.1 + 0.2, 0.1), to_multiple(math.floor, 0.3, 0.1)
    (0.3, 0.3)
    """
    for argument in arguments:
        if isinstance(argument, CellError):
            return argument
    match (*arguments, 1.0) if len(arguments) == 1 else arguments:
        case (float(value), float(step)) if step > 0 and math.isfinite(value / step):
            return _cut(direction(float(f"{value / step:.15g}")) * step)
    raise Uncomputable(_ONLY_EXCEL)
