"""Cell addresses such as `B7`."""

import re
from functools import cache

from xlcalc.diagnostics import Place
from xlcalc.workbook.cells import Position, Sheet

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_CORNER = re.compile(r"\$?([A-Z]{1,3})?\$?([0-9]{1,7})?")


@cache
def letters(column: int) -> str:
    return letters((column - 1) // 26) + chr(65 + (column - 1) % 26) if column > 0 else ""


@cache
def column_number(text: str) -> int:
    """
    >>> column_number("AB"), letters(28)
    (28, 'AB')
    """
    if not re.fullmatch("[A-Za-z]{1,3}", text):
        raise ValueError(text)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(text.upper())))


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row}"


def place(sheet: Sheet, row: int, column: int) -> Place:
    return Place(sheet.name, address(row, max(column, 1)))


def parse_range(text: str) -> tuple[Position, Position] | None:
    """The corners of a cell, a range, or whole rows or columns.

    >>> parse_range("$B$2:$C$9"), parse_range("A:C"), parse_range("#REF!")
    (((2, 2), (9, 3)), ((1, 1), (1048576, 3)), None)
    """
    start, _, end = text.upper().partition(":")
    first, last = _CORNER.fullmatch(start), _CORNER.fullmatch(end or start)
    if not start or first is None or last is None:
        return None
    return (
        (int(first[2] or 1), column_number(first[1] or "A")),
        (int(last[2] or LAST_ROW), column_number(last[1]) if last[1] else LAST_COLUMN),
    )
