"""Every row of the reference table, through the example workbooks."""

import pkgutil
from importlib import import_module
from pathlib import Path

import pytest

from tests.published.ledger import Corrected, LeftOut, rows

PARTS = [
    import_module(f"tests.published.{module.name}")
    for module in pkgutil.iter_modules([Path(__file__).parent])
    if module.name.startswith("rows_")
]


def miss(row, entry):
    if entry is None:
        return "no entry"
    if isinstance(entry, LeftOut):
        return None
    if isinstance(entry, Corrected):
        ours, expected = entry.ours, entry.expected
    else:
        ours, expected = entry, float(row["recomputed" if row["status"] == "erratum" else "published"])
    # The tolerance is inclusive, and a figure may sit exactly on it.
    agrees = abs(ours - expected) <= float(row["tolerance"]) + 1e-9 * abs(expected)
    return None if agrees else f"{ours} for {expected} ± {row['tolerance']} ({row['status']})"


@pytest.mark.parametrize("part", PARTS, ids=lambda part: part.__name__.rpartition("rows_")[2])
def test_rows_are_reproduced(part):
    mine = {key: row for key, row in rows().items() if key.startswith(part.PREFIXES)}
    entries = part.entries()
    assert mine
    misses = {
        key: miss(row, entries.get(key)) for key, row in mine.items() if row["status"] != "underdetermined"
    }
    assert {key: text for key, text in misses.items() if text} == {}
