"""Array formulas, of fixed size and spilling."""

import openpyxl
import pytest

from tests.refresh.books import F, Refreshed, spill

COLUMN = {"A1": 10, "A2": 20, "A3": 30}


def stored_range(done, cell):
    return openpyxl.load_workbook(done.path).active[cell].value.ref


def test_a_fixed_array_is_padded_and_its_missing_cells_created(run):
    done = run(
        COLUMN | {"C1": spill("XC_AMT(A1:A3,1)", "C1:C4", None, dynamic=False), "E2": F("C3*2"), "B2": "x"}
    )
    assert [done.stored(f"C{row}") for row in (1, 2, 3, 4)] == [11, 21, 31, "#N/A"]
    assert (done.stored("E2"), done.stored("B2")) == (62, "x")
    streamed = openpyxl.load_workbook(done.path, read_only=True, data_only=True)
    assert list(streamed.active.values)[3][2] == "#N/A"
    streamed.close()


def test_a_plain_formula_shows_the_first_cell_only(run):
    done = run(COLUMN | {"C1": F("XC_AMT(A1:A3,1)")})
    assert (done.stored("C1"), done.stored("C2")) == (11, None)


def test_a_spill_grows_into_free_cells_and_those_who_read_them_follow(run):
    readers = {"E1": F("C3+1", 1), "E2": F("SUM(_xlfn.ANCHORARRAY(C1))", 3)}
    done = run(COLUMN | {"C1": spill("XC_AMT(A1:A3*1,1)", "C1:C2", 1), "C2": 2} | readers)
    assert [done.stored(cell) for cell in ("C1", "C2", "C3", "E1", "E2")] == [11, 21, 31, 32, 63]
    assert stored_range(done, "C1") == "C1:C3"
    assert not Refreshed(done.path).report.changed


def test_a_spill_that_shrinks_leaves_nothing_behind(run):
    done = run(
        COLUMN | {"C1": spill("XC_AMT(A1:A2,1)", "C1:C3", 1), "C2": 2, "C3": "old", "E1": F("COUNTA(C:C)", 3)}
    )
    assert [done.stored(cell) for cell in ("C2", "C3", "E1")] == [21, None, 2]
    assert (done.input("C3"), stored_range(done, "C1")) == (None, "C1:C2")


@pytest.mark.parametrize("obstacle", ["mine", F('""', ""), None], ids=["text", "formula", "merged"])
def test_a_spill_never_overwrites_the_users_cells(run, obstacle):
    cells = COLUMN | {"C1": spill("XC_AMT(A1:A3,1)", "C1:C2", 1), "C2": 2, "C3": obstacle}
    done = run(cells, edit=lambda book: obstacle or book["P"].merge_cells("C3:D3"))
    assert [done.stored(f"C{row}") for row in (1, 2, 3)] == [1, 2, "mine" if obstacle == "mine" else None]
    assert done.refused("C2")
    assert "C1:C3, que não está livre" in done.said
    assert stored_range(done, "C1") == "C1:C2"


def test_of_two_spills_that_grow_into_one_cell_only_one_does(run):
    done = run(COLUMN | {"D1": spill("XC_AMT(A1:A3,1)", "D1", 1), "C2": spill("XC_AMT({1,2},1)", "C2", 1)})
    assert (done.stored("D2"), done.stored("C2"), done.refused("C2")) == (21, 1, True)


def test_a_data_table_over_a_function_is_reported(run):
    table = F("", 1, {"t": "dataTable", "ref": "B2:B3", "r1": "D1"})
    done = run({"B1": F("XC_AMT(D1,1)", 0), "D1": 5, "A2": 1, "A3": 2, "B2": table, "B3": 2})
    assert (done.refused("B3"), "Tabela de Dados" in done.said) == (True, True)
