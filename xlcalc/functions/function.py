"""The one declaration of a cell function, and the call that Excel and the headless refresh share."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from xlcalc.functions.arguments import (
    NUM,
    OMITTED,
    VALUE,
    Argument,
    Cell,
    Column,
    Grid,
    Raw,
    Refusal,
    passed_on,
)
from xlcalc.units import from_si
from xlcalc.workbook.cells import CellError

Scalar: TypeAlias = float | str | CellError
Table: TypeAlias = tuple[tuple[Scalar, ...], ...]
Result: TypeAlias = Scalar | Table

_MOST_CELLS = 2**21  # a column against a row could ask for billions
_MOST_EXPLAINED = 12


@dataclass(frozen=True)
class Example:
    """A call as typed, and its value from a published figure or a closed form, never from our own output.

    For a function that spills a table, `value` is the cell `at` that row and column, from 0.
    """

    arguments: tuple[Cell | Grid, ...]
    value: float | str
    tolerance: float
    source: str
    at: tuple[int, int] = (0, 0)

    def agrees(self, result: Result) -> bool:
        cell = result[self.at[0]][self.at[1]] if isinstance(result, tuple) else result
        if isinstance(cell, float) and not isinstance(self.value, str):
            return abs(cell - self.value) <= self.tolerance
        return cell == self.value


@dataclass
class _Outcome:
    """Refusals are by cell of the result; those of no cell (None) stop the whole call."""

    result: Result = VALUE
    refusals: list[tuple[int | None, str, Refusal]] = field(default_factory=list)


@dataclass(frozen=True)
class Function:
    """`formula` takes the arguments in SI and returns SI, which is shown in `unit`.

    It gets arrays, and a NaN from it is #NUM!, explained by `impossible`. If an argument has a `parse` or
    the result is `text`, it gets one cell at a time instead and may raise Refusal. A function that `spills`
    is called once and returns rows as they are to be shown.
    """

    name: str
    help: str
    arguments: tuple[Argument, ...]
    unit: str
    formula: Callable[..., object]
    example: Example
    impossible: str = "Não há resultado para estes valores. Confira os argumentos e suas unidades."
    text: bool = False
    spills: bool = False

    @property
    def wizard_help(self) -> str:
        return f"{self.help} Resultado em {self.unit}." if self.unit else self.help

    @property
    def signature(self) -> str:
        return f"{self.name}({'; '.join(a.name if a.required else f'[{a.name}]' for a in self.arguments)})"

    def __call__(self, *raw: Raw) -> Result:
        """A value, or rows of values if an argument is a range or the function spills. Bad input is a CellError."""
        return self._evaluate(raw).result

    def explain(self, *raw: Raw) -> list[str]:
        """Why the call gives an error, one Portuguese line for each reason; empty if it gives none."""
        outcome = self._evaluate(raw)
        lines: dict[tuple[str, str], str] = {}
        for index, name, refusal in outcome.refusals:
            item = f"item {index + 1}" if index is not None and isinstance(outcome.result, tuple) else ""
            where = ", ".join(filter(None, (name, item)))
            lines.setdefault((name, refusal.cause), f"{where}: {refusal.cause}" if where else refusal.cause)
        return list(lines.values())[:_MOST_EXPLAINED]

    def _evaluate(self, raw: Sequence[Raw]) -> _Outcome:
        outcome = _Outcome()
        try:
            columns = self._read(raw, outcome)
            if not outcome.refusals:
                with np.errstate(all="ignore"):
                    (self._spill if self.spills else self._broadcast)(columns, outcome)
                return outcome
        except Refusal as refusal:
            outcome.refusals.append((None, "", refusal))
        outcome.result = min((r for _, _, r in outcome.refusals), key=lambda r: not r.passed_on).error
        return outcome

    def _read(self, raw: Sequence[Raw], outcome: _Outcome) -> list[Column]:
        if len(raw) > len(self.arguments):
            raise Refusal(VALUE, f"Há argumentos demais. Use {self.signature}.")
        columns = []
        for argument, value in zip(self.arguments, [*raw, *[OMITTED] * len(self.arguments)], strict=False):
            try:
                columns.append(self._read_one(argument, value))
            except Refusal as refusal:
                outcome.refusals.append((None, argument.name, refusal))
        return columns

    def _read_one(self, argument: Argument, value: Raw) -> Column:
        if value is OMITTED and argument.optional:
            return _ABSENT
        if argument.table and isinstance(value, tuple):
            return Column((1, 1), [value])
        if argument.table:
            raise (
                passed_on(value) if isinstance(value, CellError) else Refusal(VALUE, "Indique um intervalo.")
            )
        column = argument.read(value)
        if self.spills and column.shape != (1, 1):
            raise Refusal(VALUE, "Recebeu um intervalo. Indique uma só célula.")
        if self.spills and column.refusals:
            raise column.refusals[0]
        return column

    def _spill(self, columns: list[Column], outcome: _Outcome) -> None:
        rows = self.formula(*(_item(column, 0) for column in columns))
        assert isinstance(rows, list)
        outcome.result = tuple(tuple(map(_shown, row)) for row in rows)

    def _broadcast(self, columns: list[Column], outcome: _Outcome) -> None:
        height, width = _common_shape(columns)
        size = height * width
        errors: dict[int, Refusal] = {}
        for argument, column in zip(self.arguments, columns, strict=True):
            for index, refusal in _spread_refusals(column, (height, width)):
                outcome.refusals.append((index, argument.name, refusal))
                if index not in errors or (refusal.passed_on and not errors[index].passed_on):
                    errors[index] = refusal
        by_cell = self.text or any(argument.parse for argument in self.arguments)
        compute = self._cell_by_cell if by_cell else self._at_once
        values, failures = compute(columns, (height, width), errors)
        outcome.refusals += [(index, "", refusal) for index, refusal in failures.items()]
        for index, refusal in (errors | failures).items():
            values[index] = refusal.error
        outcome.result = values[0] if size == 1 else tuple(zip(*[iter(values)] * width, strict=True))

    def _at_once(
        self, columns: list[Column], shape: tuple[int, int], skip: dict[int, Refusal]
    ) -> tuple[list[Scalar], dict[int, Refusal]]:
        good = np.ones(shape[0] * shape[1], dtype=bool)
        good[list(skip)] = False
        arrays = [
            None if column is _ABSENT else np.asarray(column.values)[_positions(column, shape)[good]]
            for column in columns
        ]
        values = np.zeros(good.size)
        values[good] = np.asarray(self.formula(*arrays), dtype=np.float64)
        values = from_si(values, self.unit) + 0.0  # no negative zero
        impossible = Refusal(NUM, self.impossible)
        return list(values.tolist()), dict.fromkeys(np.flatnonzero(~np.isfinite(values)).tolist(), impossible)

    def _cell_by_cell(
        self, columns: list[Column], shape: tuple[int, int], skip: dict[int, Refusal]
    ) -> tuple[list[Scalar], dict[int, Refusal]]:
        values: list[Scalar] = [VALUE] * (shape[0] * shape[1])
        failures = {}
        for index, positions in enumerate(
            zip(*(_positions(c, shape).tolist() for c in columns), strict=True)
        ):
            if index in skip:
                continue
            try:
                value = _shown(self.formula(*map(_item, columns, positions)))
                if isinstance(value, CellError):
                    raise Refusal(NUM, self.impossible)
                values[index] = value if isinstance(value, str) else from_si(value, self.unit)
            except Refusal as refusal:
                failures[index] = refusal
        return values, failures


@dataclass(frozen=True)
class Subject:
    """A heading of the reference page and of the example workbook."""

    title: str
    functions: tuple[Function, ...]


_ABSENT = Column((1, 1), [None])


def _item(column: Column, index: int) -> object:
    return column.values[index] if isinstance(column.values, list) else float(column.values[index])


def _shown(value: object) -> Scalar:
    if isinstance(value, str):
        return value
    number = float(np.asarray(value, dtype=np.float64))
    return number if math.isfinite(number) else NUM


def _common_shape(columns: list[Column]) -> tuple[int, int]:
    heights, widths = ({column.shape[axis] for column in columns} - {1} for axis in (0, 1))
    if len(heights) > 1 or len(widths) > 1:
        raise Refusal(
            VALUE, "Os intervalos têm tamanhos diferentes. Use o mesmo número de linhas e de colunas."
        )
    height, width = max(heights, default=1), max(widths, default=1)
    if height * width > _MOST_CELLS:
        raise Refusal(NUM, "O resultado teria células demais. Use intervalos menores.")
    return height, width


def _positions(column: Column, shape: tuple[int, int]) -> np.typing.NDArray[np.intp]:
    """For each cell of the result, the cell of the argument that it uses."""
    own = np.arange(len(column.values))
    return own if column.shape == shape else np.broadcast_to(own.reshape(column.shape), shape).ravel()


def _spread_refusals(column: Column, shape: tuple[int, int]) -> Iterator[tuple[int, Refusal]]:
    if column.refusals:
        for index, position in enumerate(_positions(column, shape).tolist()):
            if position in column.refusals:
                yield index, column.refusals[position]
