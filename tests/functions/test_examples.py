"""The two example workbooks."""

import pytest

from tests.functions.examples import recalque_values, refreshed
from xlcalc.examples import funcoes, recalque
from xlcalc.functions import FUNCTIONS
from xlcalc.memorial.build import TABLES
from xlcalc.project.profile import ProfileRow
from xlcalc.workbook.reading import read_inputs


@pytest.mark.parametrize("example", [funcoes, recalque])
def test_every_formula_gets_a_stored_value(example):
    source, report, stored = refreshed(example)
    cells = [stored[name].cell(*at) for name, formulas in source.formulas.items() for at in formulas]
    assert report.notices == ()
    assert report.computed == len(cells)
    assert not [cell for cell in cells if cell.value is None or cell.data_type == "e"]


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_funcoes_stores_each_reference_value(function):
    source, _, stored = refreshed(funcoes)
    ((name, (row, column)),) = (
        (name, at)
        for name, formulas in source.formulas.items()
        for at, formula in formulas.items()
        if formula.text.startswith(f"{function.name}(")
    )
    example = function.example
    value = stored[name].cell(row + example.at[0], column + example.at[1]).value
    assert value == pytest.approx(example.value, abs=example.tolerance)


def test_only_the_stake_table_of_the_examples_is_taken_for_input():
    for example, tables in ((recalque, {}), (funcoes, {ProfileRow: 2})):
        inputs = read_inputs(refreshed(example)[0].book, TABLES, {})
        assert {table: len(rows) for table, rows in inputs.tables.items()} == tables
        assert (inputs.problems, [notice for notice in inputs.notices if notice.warning]) == ([], [])


def test_recalque_has_the_right_npsh_and_flags_the_published_one():
    assert recalque_values()["hw.sheet.station.s2.npsh_available"] == pytest.approx(
        -2 + 9.340 - 0.069, abs=5e-4
    )
    assert "7,64" in refreshed(recalque)[2][recalque.SHEET][f"E{recalque.ROWS['npsh_available']}"].value
