import pytest

from tests.reading.books import (
    POINTS,
    TABLE,
    assert_reads_as_table,
    points,
    read,
    refusal,
    sheet,
    warnings,
    with_cell,
    with_column,
)
from xlcalc.project.profile import ProfileRow
from xlcalc.workbook.reading.files.common import CopiedSheet

OTHER = sheet("Antiga", with_cell(1, 1, 99))


def test_rivals_are_named_with_the_way_to_choose():
    text = refusal(read(TABLE, OTHER))[1]
    assert all(
        part in text for part in ("'Plan1'!A1:E5", "'Antiga'!A1:E5", "Planilha do perfil", "xlcalc_Perfil")
    )


def test_a_table_that_starts_over_is_a_rival_and_not_a_page():
    assert "'Plan1'!A7:E11" in refusal(read([*TABLE, [], *TABLE]))[1]


def test_a_parameter_chooses():
    assert_reads_as_table(read(OTHER, TABLE, overrides={"Planilha do perfil": "plan1"}))
    assert "'Antiga' ou 'Plan1'" in refusal(read(OTHER, TABLE, overrides={"Planilha do perfil": "Plan9"}))[1]


@pytest.mark.parametrize("cells", ["$A$7:$E$11", "$A$8:$E$11", "$B$9"])
def test_a_selection_chooses(cells):
    both = sheet("D'água", [*with_cell(1, 1, 99), [], *TABLE])
    assert_reads_as_table(read(OTHER, both, names={"xlcalc_Perfil": f"'D''água'!{cells}"}))


def test_rows_outside_the_selection_get_a_warning():
    inputs = read(TABLE, names={"xlcalc_Perfil": "Plan1!$A$1:$E$4"})
    assert points(inputs) == POINTS[:3]
    assert "fora do intervalo" in warnings(inputs)[0]


def test_a_broken_selection_is_refused():
    assert "xlcalc_Perfil" in refusal(read(TABLE, names={"xlcalc_Perfil": "#REF!#REF!"}))[1]


def test_tables_of_different_lines_are_all_read():
    first, second = (sheet(name, with_column(5, ["Linha", name])) for name in "AB")
    assert [row.line for row in read(first, second).rows(ProfileRow)] == list("AAAABBBB")
    assert "Mais de uma" in refusal(read(first, sheet("C", with_column(5, ["Linha", "a"]))))[1]


def test_a_survey_an_empty_template_and_old_results_are_no_rivals():
    survey = sheet("Topografia", [row[:2] for row in with_cell(1, 1, 99)])
    inputs = read(survey, sheet("Perfil", TABLE[:1]), CopiedSheet("Quadro", OTHER.rows), TABLE)
    assert_reads_as_table(inputs)
    assert "'Topografia'" in inputs.notices[0].message


def test_a_workbook_without_input_has_no_problem():
    budget = [["Item", "Comprimento", "Cota", "Material"], [1, 20, 3, "Brita"]]
    inputs = read(
        budget,
        sheet("Projeto", [["Cliente", "X"], ["Prazo", 30]]),
        sheet("Motores", [["Marca", "Preço"], ["A", 1]]),
    )
    assert (inputs.tables, inputs.problems, warnings(inputs)) == ({}, [], [])
