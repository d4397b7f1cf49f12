"""Workbooks saved by Excel, with shapes, controls, pivot tables, macros and the like."""

import pytest

from tests.outside import SHARED, shared
from tests.writing.samples import audit, line, results, station
from tests.writing.test_graft import template
from xlcalc.diagnostics import InputError
from xlcalc.workbook.package import Package, add_sheets, save
from xlcalc.workbook.sheets.results import write_results

BOOKS = sorted(path.name for path in (SHARED / "workbooks-corpus").glob("*.xls?")) or ["any.xlsx"]
LISTS = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}


def entries(package, part):
    """Each entry of each list in a part, as text."""
    lists = package.xml(part)
    return {
        group.tag: [[(e.tag, e.items(), e.text) for e in entry.iter()] for entry in group] for group in lists
    }


@pytest.mark.parametrize("name", BOOKS)
def test_nothing_of_the_users_changes(name, tmp_path):
    source, path = shared(f"workbooks-corpus/{name}"), tmp_path / name
    original, package = Package.open(source), Package.open(source)
    if original.strict:
        with pytest.raises(InputError, match="Strict"):
            add_sheets(package, template())
        return
    add_sheets(package, template())
    write_results(package, results(line(3), station()))
    save(package, path)
    write_results(package := Package.open(path), results(line(3), station()))
    assert package.to_bytes() == path.read_bytes()

    assert {part for part, data in original.parts.items() if package.parts.get(part) != data} <= LISTS
    assert package.sheets[: len(original.sheets)] == original.sheets
    assert set(original.names) < set(package.names)
    for part in ("xl/styles.xml", "xl/workbook.xml"):
        now = entries(package, part)
        for tag, before in entries(original, part).items():
            assert now[tag][: len(before)] == before
    if errors := audit(path):
        assert errors <= audit(source)
