"""Cell values as they cross COM.

pywin32 turns an Excel error into an integer and cannot make one. Numbers always cross as floats, so an integer
is an error in both directions.
"""

from collections.abc import Callable

from xlcalc.functions import OMITTED, Cell, Raw, Result
from xlcalc.workbook.cells import CellError

_NOT_GIVEN = -2147352572  # DISP_E_PARAMNOTFOUND
_FIRST_ERROR = -2146828288  # 0x800A0000, to which the number given to CVErr is added
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2050: "#CALC!",
}
_NUMBERS = {code: number for number, code in _ERRORS.items()}


def read_argument(value: object) -> Raw:
    """A range is rows of cells, and a flat array, such as the constant {1,2,3}, is one row."""
    if not isinstance(value, tuple):
        return OMITTED if value is OMITTED or value == _NOT_GIVEN else read_cell(value)
    rows = value if value and isinstance(value[0], tuple) else (value,)
    return tuple(tuple(map(read_cell, row)) for row in rows)


def read_cell(value: object) -> Cell:
    if value is None or isinstance(value, float | str | bool):
        return value
    if not isinstance(value, int):
        return CellError("#VALUE!")
    if 0 <= value - _FIRST_ERROR <= 0xFFFF:
        return CellError(_ERRORS.get(value - _FIRST_ERROR, "#VALUE!"))
    return float(value)  # a macro's Integer or Long


def error_number(error: CellError) -> int:
    """What CVErr takes."""
    return _NUMBERS.get(error.code, _NUMBERS["#VALUE!"])


def write_result(result: Result, write_error: Callable[[CellError], object]) -> object:
    """Rows are lists: pywin32 takes a returned tuple for several results."""

    def write(cell: Cell) -> object:
        if isinstance(cell, CellError):
            return write_error(cell)
        return float(cell) if isinstance(cell, int) else cell

    return [[write(cell) for cell in row] for row in result] if isinstance(result, tuple) else write(result)
