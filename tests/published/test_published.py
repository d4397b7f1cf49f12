"""Every row of the reference table, through the example workbooks."""

import pytest

from tests.outside import ROOT
from tests.published import counts
from tests.published.ledger import Corrected, Disputed, LeftOut, agrees, entries_of, parts, rows, target


def miss(key, entry):
    status = rows()[key]["status"]
    if status == "underdetermined" or isinstance(entry, LeftOut):
        return None
    if entry is None:
        return "no entry"
    if not isinstance(entry, Corrected):
        return None if agrees(key, entry, target(key)) else f"{entry} for {target(key)} ({status})"
    if isinstance(entry, Disputed) == (status == "convention"):
        return f"a {status} row cannot be {type(entry).__name__}"
    if isinstance(entry, Disputed):
        if entry.slipped is None or not agrees(key, entry.slipped, target(key)):
            return f"the alleged slip gives {entry.slipped}, not {target(key)}"
        if agrees(key, entry.expected, target(key)):
            return "there is nothing to dispute"
    return None if agrees(key, entry.ours, entry.expected) else f"{entry.ours} for {entry.expected}"


@pytest.mark.parametrize("part", parts(), ids=lambda part: part.__name__.rpartition("rows_")[2])
def test_rows_are_reproduced(part):
    assert entries_of(part)
    assert {key: text for key, entry in entries_of(part).items() if (text := miss(key, entry))} == {}


def test_every_row_belongs_to_one_module():
    prefixes = [part.PREFIXES for part in parts()]
    assert [key for key in rows() if sum(map(key.startswith, prefixes)) != 1] == []


def test_the_page_has_the_current_counts():
    page = (ROOT / "docs" / "published.md").read_text(encoding="utf-8")
    for table in counts.tables():
        assert f"\n\n{table}\n\n" in page, "paste the output of `python -m tests.published.counts`"
