import openpyxl
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula

from tests.writing.samples import audit, loaded, packed, results, tabs, users
from xlcalc.workbook.package import Package, add_sheets, new_package, save
from xlcalc.workbook.sheets import style
from xlcalc.workbook.sheets.results import write_results


def template():
    book = openpyxl.Workbook()
    project, profile = book.active, book.create_sheet("Perfil")
    project.title = "Projeto"
    project["A1"] = '=Perfil!A1&"Perfil!A1"'
    project["C1"] = ArrayFormula("C1:C2", "=Perfil!A1:A2")
    choices = DataValidation(type="list", formula1="Perfil!$A$1:$A$3", sqref="B1")
    project.add_data_validation(choices)
    project.conditional_formatting.add(
        "A1", CellIsRule("lessThan", ["0"], font=Font(bold=True, color="FFFF0000"))
    )
    style.put(profile, 1, 1, "=1+1", style.INPUT)
    style.put(profile, 2, 1, 1.5, style.Look(number_format="0.0000"))
    style.set_up_page(profile, repeat="1:1")
    book.defined_names["Cotas"] = DefinedName("Cotas", attr_text="Perfil!$A$1")
    return book


def test_new_workbook(tmp_path):
    package = new_package()
    assert add_sheets(package, template()) == ["Projeto", "Perfil"]
    save(package, tmp_path / "a.xlsx")
    assert audit(tmp_path / "a.xlsx") == set()
    book = loaded(package)
    assert [sheet.sheet_view.tabSelected for sheet in book] == [True, False]
    text, number = book["Perfil"]["A1"], book["Perfil"]["A2"]
    assert (text.value, text.data_type, text.fill.fgColor.rgb[2:]) == ("=1+1", "s", style.INPUT.fill)
    assert (number.value, number.number_format) == (1.5, "0.0000")
    assert next(iter(book["Projeto"].conditional_formatting)).rules[0].dxf.font.b
    assert not any(sheet.generated for sheet in package.sheets)


def test_references_follow_a_name_that_was_taken():
    package = users("perfil", "Outra")
    assert add_sheets(package, template()) == ["Projeto", "Perfil (xlcalc)"]
    book = loaded(package)
    assert book["perfil"]["A1"].value == 7
    assert book["Projeto"]["A1"].value == "='Perfil (xlcalc)'!A1&\"Perfil!A1\""
    assert book["Projeto"].data_validations.dataValidation[0].formula1 == "'Perfil (xlcalc)'!$A$1:$A$3"
    array = book["Projeto"]["C1"].value
    assert (array.ref, array.text) == ("C1:C2", "='Perfil (xlcalc)'!A1:A2")
    assert book.defined_names["Cotas"].attr_text == "'Perfil (xlcalc)'!$A$1"
    assert book["Perfil (xlcalc)"].print_title_rows == "$1:$1"
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == ["perfil"]


def test_the_users_name_and_styles_stay():
    book = openpyxl.Workbook()
    book.active["A1"].number_format = "0.0000000"
    book.defined_names["Cotas"] = DefinedName("Cotas", attr_text="Sheet!$A$1")
    add_sheets(package := packed(book), template())
    book = loaded(package)
    assert book.defined_names["Cotas"].attr_text == "Sheet!$A$1"
    assert book["Projeto"].defined_names["Cotas"].attr_text == "Perfil!$A$1"
    assert (book["Sheet"]["A1"].number_format, book["Perfil"]["A2"].number_format) == ("0.0000000", "0.0000")


def test_input_sheets_go_before_the_results():
    write_results(package := users("Minha"), results())
    add_sheets(package, template())
    assert tabs(package) == ["Minha", "Projeto", "Perfil", "Resumo", "Piezométrica", "Estação"]
    assert [sheet.generated for sheet in package.sheets] == [False] * 3 + [True] * 3


def test_workbook_without_styles():
    parts = users().parts
    del parts["xl/styles.xml"]
    package = Package(parts)
    links = package.xml("xl/_rels/workbook.xml.rels")
    links.remove(next(link for link in links if link.get("Type").endswith("styles")))
    package.put("xl/_rels/workbook.xml.rels", links)
    write_results(package, results())
    assert loaded(package)["Estação"]["A4"].font.b
