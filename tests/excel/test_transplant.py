"""Results reach the open workbook just as they reach a file."""

from importlib import import_module

import pytest
from pyopenvba.interpreter._values import VBAInt, error

from tests.excel.members import charts
from tests.outside import shared
from tests.writing.samples import audit, line, results, station, tabs, users
from xlcalc.excel.carrier import carrier
from xlcalc.excel.transplant import transplant
from xlcalc.workbook.package import Package
from xlcalc.workbook.package.edits import Inspector
from xlcalc.workbook.sheets.results import write_results

LINE = "Piezométrica"


@pytest.fixture
def write(excel, tmp_path, monkeypatch):
    """Press a button that writes these Quadros; returns the messages shown and the job's own output."""
    (tmp_path / "obra.xlsx").write_bytes(users("Perfil").to_bytes())
    excel.open_file(tmp_path / "obra.xlsx")
    copy, result = tmp_path / "copy.xlsx", tmp_path / "result.xlsx"

    def press(*quadros):
        def script(action, progress):
            yield "save copy", str(copy)
            package = Package.open(copy)
            write_results(package, results(*quadros))
            result.write_bytes(package.to_bytes())
            yield from transplant(copy, result)

        monkeypatch.setattr(import_module("xlcalc.excel.bridge"), "_script", script)
        return excel.press("any"), Package.open(result)

    return press


def saved(excel, tmp_path):
    excel.workbook.vba_get("SaveCopyAs", [str(tmp_path / "saved.xlsx")])
    return Package.open(tmp_path / "saved.xlsx")


def assert_same_as_headless(excel, tmp_path, shown, headless):
    live = saved(excel, tmp_path)
    assert shown == []
    assert [(s.name, s.mark) for s in live.sheets] == [(s.name, s.mark) for s in headless.sheets]
    # The digest covers every value, so this also says that the cells are the same.
    assert not any(Inspector(live).was_edited(sheet) for sheet in live.sheets if sheet.generated)
    assert [book.name for book in excel.workbooks()] == ["obra.xlsx"]


def test_formulas_and_charts_stay_alive(excel, write, tmp_path):
    before = excel.state
    assert_same_as_headless(excel, tmp_path, *write(line(8), station()))
    sheet = excel.sheet(LINE).sheet
    row = next(number for number, cells in enumerate(excel.sheet(LINE).rows(), 1) if 150 in cells)
    excel.range("B1", "Perfil").vba_set("Formula", f"='{LINE}'!D{row}")

    assert_same_as_headless(excel, tmp_path, *write(line(5, head=160.0), station()))
    assert excel.sheet(LINE).sheet is sheet
    assert excel.sheet("Perfil").value("B1") == 160
    (chart,) = charts(sheet)
    assert [series.formula.count(f"'{LINE}'!") for series in chart.series] == [2, 2]
    assert not any("[" in series.formula for series in chart.series)
    assert excel.state == before


def test_a_hand_edit_is_set_aside_and_formulas_follow_the_new_numbers(excel, write, tmp_path):
    write(line(5))
    excel.range("A2", LINE).vba_set("Value", "minha nota")
    excel.range("B1", "Perfil").vba_set("Formula", f"='{LINE}'!A1")
    assert_same_as_headless(excel, tmp_path, *write(line(5, number=7)))
    assert excel.sheet(f"{LINE} (editada)").value("A2") == "minha nota"
    assert excel.sheet("Perfil").value("B1").startswith("Quadro 7")


@pytest.mark.parametrize(("edited", "left"), [(False, []), (True, ["Estação (editada)"])])
def test_a_quadro_that_is_no_longer_produced(excel, write, tmp_path, edited, left):
    write(line(5), station())
    if edited:
        excel.range("H20", "Estação").vba_set("Value", "minha nota")
    assert_same_as_headless(excel, tmp_path, *write(line(5)))
    assert [sheet.name for sheet in excel.sheets()] == ["Perfil", "Resumo", LINE, *left]


def test_a_users_sheet_of_the_same_name_is_left_alone(excel, write, tmp_path):
    excel.sheet("Perfil").sheet.vba_set("Name", LINE)
    assert_same_as_headless(excel, tmp_path, *write(line(5)))
    assert excel.sheet(LINE).rows() == [[7]]


def test_a_protected_quadro_stops_everything(excel, write):
    write(line(5))
    excel.sheet(LINE).sheet.vba_get("Protect")
    rows = excel.sheet("Resumo").rows()
    (message,), _ = write(line(5), station())
    assert "Nada foi alterado" in message and "Desproteger" in message
    assert excel.sheet("Resumo").rows() == rows and len(excel.sheets()) == 3


def test_excel_is_restored_after_an_error(excel, write, monkeypatch):
    def fail(sheet, before, after):
        raise error(1004, "Sem memória")

    monkeypatch.setattr(excel.sheet().sheet.vba_member("Copy"), "getter", fail)
    excel.application.vba_set("Calculation", VBAInt(2, "Long"))
    before = excel.state
    (message,), _ = write(line(5))
    assert "Sem memória" in message
    assert excel.state == before and len(excel.workbooks()) == 1
    assert excel.python.calls[-1][1] == "stop"


@pytest.mark.parametrize("name", ["closedxml-vba-user-function.xlsm", "openxlsx-pivot_notes.xlsx"])
def test_the_carrier_holds_nothing_of_the_users(name, tmp_path):
    package = Package.open(shared(f"workbooks-corpus/{name}"))
    write_results(package, results(line(5)))
    path = tmp_path / "carrier.xlsx"
    path.write_bytes(carrier(package, ["Resumo", LINE]))
    slim = Package.open(path)
    assert tabs(slim) == ["Resumo", LINE]
    assert all(sheet.generated for sheet in slim.sheets)
    assert all(defined.sheet for defined in slim.names)
    assert not [part for part in slim.parts if "vba" in part or "pivot" in part]
    assert not [problem for problem in audit(path) if "styles" not in problem[0]]
