"""How our results stand to each row of the reference table, `published.csv`.

Each `rows_` module covers the rows whose ids start with its `PREFIXES`, and its `entries()` maps every such id
to a plain number (ours, in the row's unit; 1 or 0 for a claim) or to one of the classes below.

A plain number must give the row's `target` within its tolerance. `underdetermined` rows need no entry.
"""

import csv
import pkgutil
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path

from tests.outside import shared


@dataclass(frozen=True)
class Corrected:
    """A `convention` row that rests on a slip or on hand rounding, so we give the correct value instead.

    `expected` is worked out in the test, from a closed form or the row's own `plain=` note.
    """

    ours: float
    expected: float
    why: str


@dataclass(frozen=True)
class Disputed(Corrected):
    """A `match` or `erratum` row whose own value is wrong. As proof, `slipped` makes its slip and must give it."""

    slipped: float


@dataclass(frozen=True)
class LeftOut:
    """Not a result of ours: an input repeated, a step of a hand calculation, a vendor's figure."""

    why: str


@cache
def rows():
    with shared("reference/published.csv").open(encoding="utf-8") as stream:
        return {row["id"]: row for row in csv.DictReader(stream)}


def parts():
    names = (module.name for module in pkgutil.iter_modules([Path(__file__).parent]))
    return [import_module(f"tests.published.{name}") for name in names if name.startswith("rows_")]


@cache
def entries_of(part):
    found = part.entries()
    return {row_id: found.get(row_id) for row_id in rows() if row_id.startswith(part.PREFIXES)}


def plain(row_id):
    """The value that a convention row has without its rule."""
    return float(rows()[row_id]["note"].rpartition("plain=")[2].split()[0].rstrip(";,"))


def target(row_id):
    """What the table takes to be right."""
    row = rows()[row_id]
    return float(row["recomputed" if row["status"] == "erratum" else "published"])


def agrees(row_id, value, expected):
    """The tolerance is inclusive, and a figure may sit exactly on it."""
    return abs(value - expected) <= float(rows()[row_id]["tolerance"]) + 1e-9 * abs(expected)


def judged(row_id, ours, exact, why, slipped=None):
    """The entry of a row that a slip may have moved. Which kind it is follows from `exact`, never from ours."""
    if agrees(row_id, exact, target(row_id)):
        return ours
    if rows()[row_id]["status"] == "convention":
        return Corrected(ours, exact, why)
    return Disputed(ours, exact, why, slipped)
