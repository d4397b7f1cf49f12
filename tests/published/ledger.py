"""How our results stand to each row of the reference table, `published.csv`.

Each module here covers the rows whose ids start with its `PREFIXES`, and its `entries()` maps every such id
to a plain number (ours, in the row's unit; 1 or 0 for a claim) or to one of the classes below.

A plain number must give the published figure of a `match` or `convention` row, and the recomputed one of an
`erratum`, within the row's tolerance. `underdetermined` rows need no entry.
"""

import csv
from dataclasses import dataclass
from functools import cache

from tests.outside import shared


@dataclass(frozen=True)
class Corrected:
    """The row rests on a slip or on hand rounding, so we give the correct value instead.

    `expected` is worked out in the test, from a closed form or the row's own `plain=` note. For a `match` or an
    `erratum` row this says that its label or its recomputed value is wrong, and `why` shows it.
    """

    ours: float
    expected: float
    why: str


@dataclass(frozen=True)
class LeftOut:
    """Not a result of ours: an input repeated, a step of a hand calculation, a vendor's figure."""

    why: str


@cache
def rows():
    with shared("reference/published.csv").open(encoding="utf-8") as stream:
        return {row["id"]: row for row in csv.DictReader(stream)}


def plain(row_id):
    """The value that a convention row has without its rule."""
    return float(rows()[row_id]["note"].rpartition("plain=")[2].split()[0].rstrip(";,"))
