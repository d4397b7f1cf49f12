import pytest

from tests.reading.books import (
    TABLE,
    Drive,
    Motor,
    assert_reads_as_table,
    read,
    refusal,
    sheet,
    warnings,
    with_cell,
    with_column,
)
from xlcalc.diagnostics import InputError, Place
from xlcalc.project.profile import ProfileRow
from xlcalc.workbook.reading import limits

MOTORS = [
    [
        "Motor",
        "Potência (kW)",
        "Rendimento (%)",
        "Polos",
        "Acionamento",
        "Reserva",
        "Sala",
        "Estaca",
        "Observação",
    ],
    ["M1", 75, 82, 4, "partida  DIRETA", "sim", "Norte", "3+5", "nova"],
    [2, "55,5", None, "2", "VFD", False],
]


def template(name, rows):
    return sheet(
        name, [["Motores"], [Motor.about], ["Nome do motor.", "Nominal (de placa).", "Do motor."], *rows]
    )


@pytest.mark.parametrize(
    "motors",
    [
        sheet("MOTORES", MOTORS, 7, 3),
        sheet("Plan2", MOTORS),
        template("Motores (xlcalc)", MOTORS),
        template("Meus motores", MOTORS),
        sheet("Motores", [*MOTORS[:2], [], MOTORS[0], MOTORS[2], ["Total", 130.5], [], ["Fonte: catálogo"]]),
    ],
)
def test_a_table_is_found_and_converted(motors):
    inputs = read(TABLE, motors)
    assert_reads_as_table(inputs)
    assert warnings(inputs) == []
    assert [(m.name, m.power, m.poles, m.drive, m.spare, m.room) for m in inputs.rows(Motor)] == [
        ("M1", 75_000, 4, Drive.DIRECT, True, "Norte"),
        ("2", 55_500, 2, Drive.INVERTER, False, "Norte"),
    ]


def test_an_empty_cell_has_a_place_and_no_value():
    second = read(sheet("Motores", MOTORS)).rows(Motor)[1]
    assert (second.given("efficiency"), second.place("efficiency")) == (False, Place("Motores", "C3"))


@pytest.mark.parametrize(("value", "code"), [(82, ""), ("82%", ""), ("82,0 %", ""), (0.82, "0.0%")])
def test_percentages(value, code):
    motors = sheet("Motores", with_cell(1, 2, value, MOTORS), formats={(2, 3): code})
    assert read(motors).rows(Motor)[0].efficiency == pytest.approx(0.82)


def test_all_problems_come_at_once():
    inputs = read(sheet("Motores", [MOTORS[0], ["M1", None, 0.82, 2.5, "Estrela", "talvez", None, "3+25"]]))
    assert sorted(problem.place.cell for problem in inputs.problems) == ["B2", "C2", "D2", "E2", "F2", "H2"]
    assert "'Partida direta' ou 'Inversor de frequência'" in str(InputError(inputs.problems))


def test_a_misspelt_required_column_is_one_problem():
    inputs = read(sheet("Motores", with_cell(0, 1, "Potensia (kW)", MOTORS)))
    assert refusal(inputs)[0] == "B1"
    with pytest.raises(InputError, match="Falta a coluna 'Potência"):
        _ = inputs.rows(Motor)[1].power


@pytest.mark.parametrize("heading", ["Rendimeto (%)", "Eficiência"])
def test_an_unread_column_of_a_template_gets_a_warning(heading):
    (message,) = warnings(read(template("Motores", with_cell(0, 2, heading, MOTORS))))
    assert heading in message


def test_an_empty_template_is_absent():
    inputs = read(template("Motores", MOTORS[:1]))
    assert (inputs.tables, inputs.problems, inputs.notices) == ({}, [], [])


def test_a_copy_is_reported_and_two_renamed_sheets_are_refused():
    inputs = read(sheet("Motores (2)", MOTORS[:2]), sheet("Motores", MOTORS))
    assert (len(inputs.rows(Motor)), len(warnings(inputs))) == (2, 1)
    assert "Dê o nome 'Motores'" in refusal(read(sheet("A", MOTORS), sheet("B", MOTORS)))[1]


def test_a_renamed_sheet_that_lacks_a_column_is_reported():
    assert "falta 'Motor'" in warnings(read([row[1:] for row in MOTORS]))[0]


def test_a_merged_cell_holds_for_its_rows():
    motors = read(sheet("Motores", MOTORS, merged=[((2, 3), (3, 3))])).rows(Motor)
    assert motors[1].efficiency == pytest.approx(0.82)


def test_a_stage_named_in_a_table_is_known_to_the_headings():
    motors = sheet("Motores", with_column(9, ["Etapa", "Seca; Cheia"], MOTORS))
    assert list(read(with_cell(0, 2, "Vazão cheia"), motors).rows(ProfileRow)[0].flow.values) == ["cheia"]


def test_too_many_rows(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 3)
    assert "o limite é 3" in refusal(read(TABLE))[1]
