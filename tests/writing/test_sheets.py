import math

import pytest
from openpyxl.utils import range_boundaries

from tests.writing.samples import audit, line, loaded, results, station, tabs, users
from xlcalc.diagnostics import InputError
from xlcalc.memorial.quadro import Chart, Column, Series, Style
from xlcalc.version import __version__
from xlcalc.workbook.package import new_package, save
from xlcalc.workbook.sheets.charts import axis_range
from xlcalc.workbook.sheets.results import write_results


def written(*quadros):
    write_results(package := users(), results(*quadros))
    return loaded(package)


def values(sheet, area):
    return [[cell.value for cell in row] for row in sheet[area]]


@pytest.fixture(scope="module")
def book():
    return written()


def test_table(book):
    sheet = book["Piezométrica"]
    assert sheet["A1"].value == "Quadro 1 – Linha piezométrica da adutora de água bruta"
    assert (sheet["C3"].value, sheet["D4"].value) == ("Cotas", "Piezométrica\n(m)")
    assert "C3:D3" in sheet.merged_cells
    assert values(sheet, "A5:E5") == [["0+0,00", 0, 40, 150, 1.007e-6]]
    assert [cell.number_format for cell in sheet[5][1:5]] == [
        "#,##0.00",
        "#,##0.000",
        "#,##0.000",
        "0.000E+00",
    ]
    assert sheet["C6"].value == pytest.approx(42 + 9 * math.sin(0.5), rel=1e-14)
    assert values(sheet, "A35:B35") == [["Total", 6960]]
    assert sheet["A37"].value.startswith("As perdas")
    assert sheet.row_dimensions[37].height > 20
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("A5", "$1:$4")
    assert (sheet.page_setup.paperSize, sheet.page_setup.orientation) == (9, "portrait")


def test_transposed_table(book):
    assert values(book["Estação"], "A4:D10") == [
        ["Grandeza", "Unidade", "1ª Etapa", "2ª Etapa"],
        ["Dados", None, None, None],
        ["Vazão", "L/s", 85.71, 171.42],
        ["Bombas em operação", None, 1, 2],
        ["Resultados", None, None, None],
        ["Altura manométrica total", "m", 92.5, 110.25],
        ["Livre de cavitação", None, "Sim", "Não"],
    ]


def test_wide_table_lies_down_and_shows_its_numbers():
    columns = tuple(Column(str(n), "Q") for n in range(12))
    quadro = line(columns=columns, rows=({column.key: -123456789.0 for column in columns},), total=None)
    sheet = written(quadro)["Piezométrica"]
    assert sheet.page_setup.orientation == "landscape"
    assert sheet.column_dimensions["A"].width >= len("-123.456.789,00")


def test_summary(book):
    sheet = book["Resumo"]
    rows = [[cell for cell in row if cell is not None] for row in sheet.iter_rows(values_only=True)]
    failure = [
        "Não atende",
        "A pressão fica abaixo da mínima.",
        -1.5,
        1,
        "m",
        "Projeto",
        "Estaca 12",
        "Perfil, B3",
    ]
    assert rows[rows.index(failure) + 1][:3] == ["Atende", "A velocidade fica abaixo da máxima.", 0.9]
    assert ["Extensão", 23419.5, "m"] in rows
    assert ["Não atende", "1 verificação"] in [row[:2] for row in rows]
    assert ["Viscosidade", "1,007E-06 m²/s", "Água a 20 °C", "Padrão ou estimativa"] in rows
    assert ["Estaca", "20 m", "Projeto", "Informado"] in rows
    assert ["Perfil lido da planilha 'Perfil'."] in rows
    assert __version__ in str(rows)
    links = {cell.hyperlink.location for row in sheet for cell in row if cell.hyperlink}
    sections = {link for link in links if link.startswith("'Resumo'!")}
    assert {"Verificações", "Quadros", "Premissas"} < {
        sheet[link.partition("!")[2]].value for link in sections
    }
    assert links - sections == {"'Perfil'!B3", "'Piezométrica'!A1", "'Piezométrica'!G5", "'Estação'!A1"}


def test_no_link_to_a_sheet_that_is_not_there():
    write_results(package := new_package(), results())
    assert b"'Perfil'!" not in package.parts[package.sheets[0].part]


@pytest.mark.parametrize(("count", "charts", "pages"), [(5, 1, 1), (200, 1, 2), (5, 3, 3)])
def test_charts_lie_inside_a_print_area_and_their_data_outside(count, charts, pages):
    quadro = line(count, charts=line(count).charts * charts)
    sheet = written(quadro)["Piezométrica"]
    areas = [range_boundaries(area.partition("!")[2]) for area in sheet.print_area.split(",")]
    assert (len(areas), len(sheet._charts)) == (pages, charts)
    for chart in sheet._charts:
        start, end = chart.anchor._from, chart.anchor.to
        assert any(
            a - 1 <= start.col and b - 1 <= start.row and end.col < c and end.row < d for a, b, c, d in areas
        )
        source = chart.series[1].yVal.numRef
        cells = source.f.partition("!")[2].replace("$", "")
        assert range_boundaries(cells)[0] > max(area[2] for area in areas)
        expected = pytest.approx(quadro.charts[0].series[1].y)
        assert [row[0] for row in values(sheet, cells)] == expected
        assert [float(point.v) for point in source.numCache.pt] == expected
        assert 0 < chart.y_axis.scaling.min <= 40 < 150 <= chart.y_axis.scaling.max


@pytest.mark.parametrize(
    ("low", "high"), [(0, 0), (-7.3, 0.2), (1e-7, 3e-7), (812.31, 812.34), (0.1, 0.1 + 1e-15)]
)
def test_axis_holds_the_values_in_a_few_steps(low, high):
    start, end, step = axis_range(low, high, 9)
    assert start <= low <= high <= end
    assert 3 < (end - start) / step < 11.5


@pytest.mark.parametrize("text", ["=1+1", "@x", "+55", "#N/A", "<b>&amp;", "1,5"])
def test_text_stays_text(text):
    sheet = written(line(rows=({"stake": text},), notes=(text,), total=None))["Piezométrica"]
    assert [(cell.value, cell.data_type) for cell in (sheet["A5"], sheet["A7"])] == [(text, "s")] * 2


def test_odd_content_gives_a_valid_file(tmp_path):
    odd = "a\x00b\x1b\ud800<&"
    gaps = Series.of(odd, [0, 1, 2], [1, math.nan, math.inf], Style.DASHED)
    charts = (
        Chart(odd, odd, odd, (gaps, Series.of("", [], []), Series.of("", [1], [1]))),
        Chart("", "", "", ()),
    )
    wishes = ["a/b:c*[d]?", "'", "History", "x" * 40, "X" * 41, "🙂" * 20, odd]
    quadros = [line(2, sheet=wish, title=odd, notes=(odd * 9000,), charts=()) for wish in wishes]
    quadros += [
        line(charts=charts, rows=({"x": math.nan},)),
        station(rows=()),
        line(rows=(), total=None, sheet="0"),
    ]
    write_results(package := new_package(), results(*quadros, title=odd))
    assert tabs(package)[1:7] == ["a b c d", "Quadro", "History (2)", "x" * 31, "X" * 27 + " (2)", "🙂" * 15]
    save(package, tmp_path / "a.xlsx")
    assert audit(tmp_path / "a.xlsx") == set()
    assert loaded(package)["Quadro"]["A1"].value == "Quadro 1 – a b  <&"


def test_quadro_too_big_for_a_sheet():
    with pytest.raises(InputError, match="mais do que cabe"):
        written(station(rows=({},) * 20_000))


def test_each_page_of_the_summary_starts_with_its_tables_headings():
    write_results(package := users(), results(checks=results().checks * 60))
    sheet = loaded(package)["Resumo"]
    starts = [sheet.cell(each.id + 1, 1).value for each in sheet.row_breaks.brk]
    assert starts[:2] == ["Situação", "Situação"]
    assert [cell.value for cell in sheet["B"]].count(results().checks[0].message) == 60
