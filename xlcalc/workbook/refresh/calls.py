"""Calls to the XC_ functions. Many cells that call one function are served by one call over columns."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from types import EllipsisType
from typing import Protocol, TypeAlias

from xlcalc.text import suggestion
from xlcalc.workbook.cells import CellError
from xlcalc.workbook.refresh.syntax import Call, Expression, Uncomputable, calls_in, unquoted
from xlcalc.workbook.refresh.tokens import PREFIX, Kind, Token
from xlcalc.workbook.refresh.values import Cell, Grid, Values

Raw: TypeAlias = Cell | Grid | EllipsisType
Arguments: TypeAlias = tuple[Raw, ...]

_LARGEST_RANGE = 2**22


class CellFunction(Protocol):
    """Takes None for an empty cell and `...` for an omitted argument; maps over ranges unless it `spills`."""

    @property
    def spills(self) -> bool: ...

    def __call__(self, *raw: Raw) -> Cell | Grid: ...

    def explain(self, *raw: Raw) -> list[str]: ...


class Calls:
    """Remembers results, since a cell may be computed from both its old and its new inputs."""

    def __init__(self, functions: Mapping[str, CellFunction]) -> None:
        self.functions = functions
        self.failed: tuple[str, Arguments] | None = None  # the last call that made an error of its own
        self._results: dict[tuple[str, Arguments], Cell | Grid] = {}

    def check(self, name: str) -> None:
        if name not in self.functions:
            raise Uncomputable(
                f"usa {name}, que esta versão do xlcalc não tem ({suggestion(name, self.functions)[:-1]})"
            )

    def __call__(self, name: str, arguments: Arguments) -> Cell | Grid:
        key = name, arguments
        if any(isinstance(argument, bool) for argument in arguments):  # as a key, TRUE is 1
            result = self.functions[name](*arguments)
        elif (result := self._results.get(key)) is None:
            result = self._results[key] = self.functions[name](*arguments)
        if isinstance(result, CellError) and result not in arguments:
            self.failed = key
        return result

    def prepare(self, expressions: Iterable[Expression], values: Values) -> None:
        """Make ahead, together, the calls whose arguments are single cells or constants."""
        groups: dict[tuple[str, tuple[type, ...]], list[Arguments]] = defaultdict(list)
        for expression in expressions:
            for call in calls_in(expression):
                if call.name in self.functions and not self.functions[call.name].spills:
                    arguments = plain_arguments(call, values, ranges=False)
                    if arguments:
                        groups[call.name, tuple(map(type, arguments))].append(arguments)
        for (name, types), rows in groups.items():
            if len(rows) > 1 and bool not in types:
                results = self.functions[name](*map(_column, zip(*rows, strict=True)))
                if isinstance(results, tuple):
                    self._results.update(((name, a), row[0]) for a, row in zip(rows, results, strict=True))


def _column(cells: tuple[Cell | EllipsisType, ...]) -> Raw:
    return tuple((cell,) for cell in cells if cell is not ...) or ...


def lone_call(expression: Expression) -> Call | None:
    """The XC_ call that is the whole formula, if it is one."""
    item = expression[0]
    return item if len(expression) == 1 and isinstance(item, Call) and item.name.startswith(PREFIX) else None


def plain_arguments(call: Call, values: Values, *, ranges: bool = True) -> Arguments | None:
    """The arguments, if each is a reference, a constant or omitted."""
    found: list[Raw] = []
    for argument in call.arguments:
        token = argument[0] if len(argument) == 1 else None
        if not argument:
            found.append(...)
        elif not isinstance(token, Token):
            return None
        elif token.area is None:
            if token.kind not in (Kind.NUMBER, Kind.STRING):
                return None
            found.append(float(token.text) if token.kind is Kind.NUMBER else unquoted(token))
        elif token.kind is Kind.AREA and token.area.single:
            found.append(values[token.area.first])
        elif ranges:
            area = values.used(values.area_of(token))
            if area.shape[0] * area.shape[1] > _LARGEST_RANGE:
                raise Uncomputable("lê um intervalo grande demais")
            found.append(values.grid(area))
        else:
            return None
    return tuple(found)
