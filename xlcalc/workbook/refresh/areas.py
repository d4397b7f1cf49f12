"""Rectangles of cells, and their A1 spelling."""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple, TypeAlias

from xlcalc.workbook.reading.addresses import LAST_COLUMN, LAST_ROW, address, column_number

Address: TypeAlias = tuple[int, int, int]  # index of the sheet, row and column
Shift: TypeAlias = tuple[int, int]

_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([0-9]{1,7}))?")


class Area(NamedTuple):
    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def single(self) -> bool:
        return self.top == self.bottom and self.left == self.right

    @property
    def first(self) -> Address:
        return self.sheet, self.top, self.left

    @property
    def a1(self) -> str:
        first = address(self.top, self.left)
        return first if self.single else f"{first}:{address(self.bottom, self.right)}"

    def addresses(self) -> Iterator[Address]:
        return product((self.sheet,), range(self.top, self.bottom + 1), range(self.left, self.right + 1))

    def overlaps(self, other: "Area") -> bool:
        rows = self.top <= other.bottom and other.top <= self.bottom
        return self.sheet == other.sheet and rows and self.left <= other.right and other.left <= self.right


def parse_area(sheet: int, text: str, shift: Shift = (0, 0)) -> Area | None:
    """`B2`, `$A$1:C9`, `A:C` or `2:5`, with its relative parts moved; None if it is off the sheet.

    >>> parse_area(0, "$B2:C$9", (1, 1)).a1, parse_area(0, "ZZZ1")
    ('B3:D9', None)
    """
    first, colon, last = text.partition(":")
    start = _corner(first, shift, 1, 1)
    if not colon:
        return start and Area(sheet, *start, *start)
    end = _corner(last, shift, LAST_ROW, LAST_COLUMN)
    if start is None or end is None:
        return None
    (top, bottom), (left, right) = (sorted(pair) for pair in zip(start, end, strict=True))
    return Area(sheet, top, left, bottom, right)


def _corner(text: str, shift: Shift, row: int, column: int) -> tuple[int, int] | None:
    match = _CORNER.fullmatch(text)
    if not text or match is None:
        return None
    fixed_column, letters, fixed_row, digits = match.groups()
    row, column = int(digits) if digits else row, column_number(letters) if letters else column
    if not (0 < row <= LAST_ROW and column <= LAST_COLUMN):
        return None
    # Relative references wrap around the sheet: that is how a name says "the cell above".
    if digits and not fixed_row:
        row = (row + shift[0] - 1) % LAST_ROW + 1
    if letters and not fixed_column:
        column = (column + shift[1] - 1) % LAST_COLUMN + 1
    return row, column
