"""Excel compares and truncates at 15 digits, so that 0,1 + 0,2 is 0,3. The calculator would use all 17."""

import math
from collections.abc import Callable

from xlcalc.workbook.cells import CellError
from xlcalc.workbook.refresh.calls import Raw
from xlcalc.workbook.refresh.syntax import Uncomputable
from xlcalc.workbook.refresh.values import Cell, Grid


def fifteen_digits(value: Raw = None) -> Cell | Grid:
    if isinstance(value, tuple):
        return tuple(tuple(map(_cut, row)) for row in value)
    return None if value is ... else _cut(value)


def _cut(cell: Cell) -> Cell:
    return float(f"{cell:.15g}") if isinstance(cell, float) else cell


def to_multiple(direction: Callable[[float], int], *arguments: Raw) -> Cell:
    """CEILING or FLOOR, for a positive step.

    >>> to_multiple(math.ceil, 0.1 + 0.2, 0.1), to_multiple(math.floor, 0.3, 0.1)
    (0.3, 0.3)
    """
    for argument in arguments:
        if isinstance(argument, CellError):
            return argument
    match arguments:
        case (float(value), float(step)) if step > 0 and math.isfinite(value / step):
            return _cut(direction(float(f"{value / step:.15g}")) * step)
    raise Uncomputable("usa CEILING ou FLOOR de um modo que só o Excel calcula")
