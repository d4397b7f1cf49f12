"""Small workbooks for the reader's tests, and tables declared only for them."""

from enum import StrEnum

import openpyxl

from xlcalc.project import fields
from xlcalc.project.profile import ProfileRow
from xlcalc.project.records import Form, Record
from xlcalc.project.settings import Criteria, Settings
from xlcalc.workbook.cells import Book, Sheet
from xlcalc.workbook.reading import open_source, read_inputs


class Drive(StrEnum):
    DIRECT = "Partida direta"
    INVERTER = "Inversor de frequência"

    @classmethod
    def _missing_(cls, value):
        return cls.INVERTER if value == "VFD" else None


class Motor(Record):
    sheet = "Motores"
    about = "Um motor por linha."

    name = fields.text("Motor", "")
    power = fields.number("Potência", "cv", "", above=0)
    efficiency = fields.number("Rendimento", "%", "", minimum=10, maximum=100).default(90)
    poles = fields.integer("Polos", "").optional()
    drive = fields.choice("Acionamento", Drive, "").optional()
    spare = fields.flag("Reserva", "").default(False)
    room = fields.text("Sala", "").optional().repeating()
    stake = fields.stake_column("Estaca", "").optional()
    stage = fields.stage_column()


class Well(Form):
    sheet = "Poço"
    about = "Dados do poço."

    depth = fields.number("Profundidade do poço", "m", "", above=0)
    inflow = fields.number("Vazão afluente", "L/s", "", above=0).optional()


TABLES = (Settings, Criteria, ProfileRow, Motor, Well)

HEADINGS = ["Estaca", "Cota do terreno (m)", "Vazão (L/s)", "Diâmetro interno (mm)", "Rugosidade (mm)"]
ROWS = [
    ["0+0,00", 40.486, 171.42, 492.5, 0.06],
    ["12+0,00", 40.375],
    ["36+8,00", 26.818],
    ["67+0,00", 46.104],
]
TABLE = [HEADINGS, *ROWS]
# What TABLE means: chainage and level of each point; flow, bore and roughness of the first.
POINTS = [(0, 40.486), (240, 40.375), (728, 26.818), (1340, 46.104)]
PIPE = (0.17142, 0.4925, 6e-5)


def sheet(name, rows, top=1, left=1, formats=None, merged=()):
    def value(cell):
        return float(cell) if type(cell) is int else cell

    cells = ({c: value(v) for c, v in enumerate(row, left) if v not in (None, "")} for row in rows)
    return Sheet(name, {r: row for r, row in enumerate(cells, top) if row}, formats or {}, list(merged))


def read(*sheets, names=None, overrides=None):
    """Each sheet is a Sheet, or the rows of one called Plan1."""
    made = [item if isinstance(item, Sheet) else sheet("Plan1", item) for item in sheets]
    return read_inputs(Book(made, names or {}), TABLES, overrides or {})


def read_file(path):
    return read_inputs(open_source(path).book, TABLES, {})


def with_cell(row, column, value, table=TABLE):
    """A copy of a table with one cell changed; row 0 has the headings."""
    rows = [[*cells, *[None] * (column + 1 - len(cells))] for cells in table]
    rows[row][column] = value
    return rows


def with_column(column, values, table=TABLE):
    for row, value in enumerate(values):
        table = with_cell(row, column, value, table)
    return table


def points(inputs):
    assert inputs.problems == []
    return [
        (round(r.stake.metres() if r.stake else r.distance, 6), round(r.ground, 6))
        for r in inputs.rows(ProfileRow)
    ]


def assert_reads_as_table(inputs):
    assert points(inputs) == POINTS
    first = inputs.rows(ProfileRow)[0]
    assert (
        tuple(round(value, 9) for value in (first.flow.values[""], first.diameter, first.roughness)) == PIPE
    )


def refusal(inputs):
    """The cell and the text of the only problem."""
    (problem,) = inputs.problems
    return problem.place and problem.place.cell, str(problem)


def warnings(inputs):
    return [notice.message for notice in inputs.notices if notice.warning]


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book
