"""A stake table's rows to the points of its lines."""

from collections.abc import Sequence
from dataclasses import replace

from xlcalc.diagnostics import Problem
from xlcalc.project.profile import ProfileRow
from xlcalc.project.records import Inputs, Record
from xlcalc.stakes import STAKE_LENGTH, Stake
from xlcalc.text import fold
from xlcalc.workbook.reading import columns as cols
from xlcalc.workbook.reading.addresses import place
from xlcalc.workbook.reading.drafts import Draft, convert, records
from xlcalc.workbook.reading.headers import Column
from xlcalc.workbook.reading.headings import Vocabulary
from xlcalc.workbook.reading.profile.blocks import POSITIONS, Block
from xlcalc.workbook.reading.profile.distances import Sense, apply_sense, sense_of
from xlcalc.workbook.reading.profile.reaches import to_points, with_ends
from xlcalc.workbook.reading.values import Equality, Values, find_equality

STAKE, AHEAD = ("stake", ""), ("ahead", "")


def read_block(block: Block, vocabulary: Vocabulary, values: Values, inputs: Inputs) -> list[Record]:
    columns, by_reach = with_ends(_usable(block.header.columns))
    header = replace(block.header, columns=tuple(columns))
    read = cols.single_columns(columns, inputs.problems)
    points = convert(read, block.rows, values, inputs.problems)
    if by_reach:
        points = to_points(points, inputs.problems)
    _split_equalities(points)
    _noted_equalities(block, points, inputs.problems)
    remark = ", uma por trecho" if by_reach else ", uma por ponto"
    for column in read:
        remark += _settle_distance(column, points, by_reach, values, inputs.problems)
    missing = {}
    for field, names in ((ProfileRow.ground, ["ground"]), (ProfileRow.stake, [*POSITIONS, "length"])):
        if header.names.isdisjoint(names):
            missing[field.name] = cols.missing_column(header, field, vocabulary)
    inputs.problems.extend(missing.values())
    numbers = [row.number for row in block.rows]
    template = cols.is_template(block.sheet, ProfileRow)
    unread, warnings = cols.unread_columns(header, read, numbers, vocabulary, template=template)
    used = [column for column in read if any(row.cells[column.index].value is not None for row in block.rows)]
    inputs.notices += [
        cols.summary("Tabela de estacas", header, used or read, numbers, unread, remark),
        *warnings,
        *block.notices,
    ]
    return records(ProfileRow, points, missing, inputs.problems)


def _usable(columns: Sequence[Column]) -> list[Column]:
    """Less the headings that say too little, or nothing that a clearer one does not."""
    names = {column.match.field.name for column in columns if column.match}
    dropped = {"bare"} if names & {"partial", "length"} else set()
    dropped |= {"partial"} if "length" in names else set()
    if "distance" in names and "stake" not in names:
        dropped |= (
            {"bare", "partial"}
            if len([c for c in columns if c.match and c.match.field.name == "ground"]) < 2
            else set()
        )
    # `K` with no unit is as often the sum of the fittings' coefficients as the roughness.
    return [
        replace(c, match=None) if c.match and (c.match.field.name in dropped or fold(c.text) == "k") else c
        for c in columns
    ]


def _split_equalities(points: Sequence[Draft]) -> None:
    for point in points:
        stake, ahead = point.values.get(STAKE), point.values.get(AHEAD)
        if isinstance(stake, Equality):
            point.values[STAKE] = stake.back
            point.set(AHEAD, stake.ahead, point.places[STAKE])
        elif isinstance(ahead, Equality):
            point.values[AHEAD] = ahead.back if ahead.ahead == stake else ahead.ahead


def _noted_equalities(block: Block, points: Sequence[Draft], problems: list[Problem]) -> None:
    """An equality written as a note, beside a row or in a row of its own, holds too."""
    read = {point.places[slot].cell for point in points for slot in (STAKE, AHEAD) if slot in point.places}
    by_stake: dict[object, list[Draft]] = {}
    for point in points:
        by_stake.setdefault(point.values.get(STAKE), []).append(point)
    for row, cells in block.sheet.rows.items():
        for column, text in cells.items() if block.header.bottom < row <= block.last else ():
            if not isinstance(text, str) or "=" not in text or not ("+" in text or "igualdade" in fold(text)):
                continue
            equality, where = find_equality(text), place(block.sheet, row, column)
            if equality is None or where.cell in read or STAKE not in points[0].places:
                continue
            found = by_stake.get(equality.back, [])
            if any(point.values.get(AHEAD) == equality.ahead for point in found):
                continue
            if len(found) == 1 and AHEAD not in found[0].values:
                found[0].set(AHEAD, equality.ahead, where)
            else:
                cause = (
                    f"A igualdade {equality.back} = {equality.ahead} não corresponde a um ponto da tabela."
                )
                cure = f"Inclua uma linha com a estaca '{equality.back} = {equality.ahead}' e a cota desse ponto."
                problems.append(Problem(where, cause, cure))


def _lines(points: Sequence[Draft]) -> list[list[Draft]]:
    lines: list[list[Draft]] = []
    current = None
    for point in points:
        name = fold(str(point.values["line", ""])) if ("line", "") in point.values else current
        if not lines or name != current:
            lines.append([])
        lines[-1].append(point)
        current = name
    return lines


def _settle_distance(
    column: Column, points: Sequence[Draft], by_reach: bool, values: Values, problems: list[Problem]
) -> str:
    """Turn a `Dist.` into `distance` or `length`, and say which."""
    name = column.match.field.name if column.match else ""
    if name not in ("bare", "partial"):
        return ""
    slot, lines = (name, ""), _lines(points)
    senses = [Sense.TO_NEXT] if by_reach else [Sense.TO_NEXT, Sense.FROM_PREVIOUS]
    if name == "bare" and not by_reach and ("distance", "") not in points[0].places:
        senses.insert(0, Sense.CUMULATIVE)
    sense = sense_of(lines, slot, senses, values.stake_length or STAKE_LENGTH)
    if sense is None and any(isinstance(point.values.get(slot), float) for point in points):
        problems.append(_undecided(column, points))
        for point in points:
            point.values[slot] = problems[-1]
    for line in lines:
        apply_sense(line, slot, sense or senses[0])
    return f"; distância {sense}" if sense and not by_reach else ""


def _undecided(column: Column, points: Sequence[Draft]) -> Problem:
    rename = (
        f"'{ProfileRow.distance.heading()}' ou, se vai até o ponto seguinte, '{ProfileRow.length.heading()}'"
    )
    if any(isinstance(point.values.get(STAKE), Stake) for point in points):
        cause = f"Os valores de '{column.text}' não batem com as estacas, nem acumulados nem por trecho."
        return Problem(
            column.place,
            cause,
            f"Confira 'Comprimento da estaca (m)' no Projeto, ou chame a coluna {rename}.",
        )
    return Problem(
        column.place, f"Não se sabe se '{column.text}' é acumulada ou parcial.", f"Chame a coluna {rename}."
    )
