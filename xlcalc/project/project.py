"""A project: its inputs, its stages, and whatever has been worked out from them."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from xlcalc.diagnostics import InputError, Place, Problems
from xlcalc.formulas import water
from xlcalc.project.fields import Staged
from xlcalc.project.records import F, Inputs, Notice, R, Record
from xlcalc.project.settings import Criteria, Settings
from xlcalc.project.stages import find_stages, split_names, stage_key
from xlcalc.text import fold, quantity, suggestion
from xlcalc.transient import Engine

T = TypeVar("T")
P = ParamSpec("P")

Progress = Callable[[str, int, int], None]  # task, steps done, steps in all


@dataclass(frozen=True)
class Assumption:
    """A value that was estimated or taken for granted, other than a field's declared default."""

    label: str
    value: str
    origin: str


class Project:
    def __init__(self, inputs: Inputs, engine: Engine = "numba", progress: Progress | None = None) -> None:
        self.inputs = inputs
        self.engine = engine
        self.progress: Progress = progress or (lambda task, done, total: None)
        self.problems = Problems(inputs.problems)
        self.notices = list(inputs.notices)
        self.assumptions: list[Assumption] = []
        self.forms: dict[type[Record], Record] = {}
        self.memo: dict[Hashable, Any] = {}
        self.settings = self.form(Settings)
        self.criteria = self.form(Criteria)
        self.stages = find_stages(inputs, self.problems)

    def has(self, table: type[Record]) -> bool:
        return bool(self.inputs.rows(table))

    def rows(self, table: type[R], stage: str | None = None) -> list[R]:
        """A table's rows; with `stage`, those whose `Etapa` cell is empty or names it."""
        rows = self.inputs.rows(table)
        return list(rows) if stage is None else [row for row in rows if applies(row, stage)]

    def form(self, table: type[F]) -> F:
        """A form's record. One that is absent reads as its defaults."""
        if table not in self.forms:
            self.forms[table] = next(iter(self.inputs.rows(table)), None) or table({}, {}, Place(table.sheet))
        return cast(F, self.forms[table])

    def assume(self, label: str, value: str, origin: str) -> None:
        self.assumptions.append(Assumption(label, value, origin))

    def warn(self, place: Place | None, message: str) -> None:
        self.notices.append(Notice(message, place, warning=True))

    def atmospheric_head(self, altitude: float, of: str = "") -> float:
        if self.settings.atmospheric is not None:
            return self.settings.atmospheric
        head = float(water.atmospheric_head(altitude))
        self.assume(
            f"Pressão atmosférica {of}".rstrip(),
            quantity(head, "mca", 2),
            f"atmosfera padrão a {quantity(altitude, 'm', 0)}",
        )
        return head

    def vapour_head(self) -> float:
        if self.settings.vapour is not None:
            return self.settings.vapour
        head = float(water.vapour_head(self.settings.temperature))
        self.assume("Pressão de vapor", quantity(head, "mca", 2), "pela temperatura da água")
        return head


def derived(function: Callable[Concatenate[Project, P], T]) -> Callable[Concatenate[Project, P], T]:
    """Compute once for a project and the same positional arguments. This is how chapters feed each other."""

    @wraps(function)
    def once(project: Project, /, *args: P.args, **kwargs: P.kwargs) -> T:
        key = (function, args, tuple(kwargs.items()))
        if key not in project.memo:
            try:
                project.memo[key] = function(project, *args, **kwargs)
            except InputError as error:
                project.memo[key] = error
        if isinstance(project.memo[key], InputError):
            raise InputError(project.memo[key].problems)
        return cast(T, project.memo[key])

    return once


def applies(row: Record, stage: str) -> bool:
    names = split_names(getattr(row, "stage", None))
    return not names or stage_key(stage) in map(stage_key, names)


def in_stage(staged: Staged[T], stage: str) -> tuple[T, Place] | None:
    """The value typed for a stage, else the one typed for all, with its cell."""
    name = next((name for name in staged.values if name and stage_key(name) == stage_key(stage)), "")
    return (staged.values[name], staged.places[name]) if name in staged.values else None


def each(items: Iterable[R], build: Callable[[R], T]) -> list[T]:
    """Build from every row, and raise the problems of all of them together."""
    built = []
    with Problems() as problems:
        for item in items:
            with problems.catching():
                built.append(build(item))
    return built


def by_name(rows: Iterable[R], column: str = "name") -> dict[str, R]:
    """Rows by the name in a column, which must not repeat."""
    found: dict[str, R] = {}

    def add(row: R) -> None:
        name = getattr(row, column)
        first = found.setdefault(fold(name) or name, row)
        if first is not row:
            raise row.error(
                column, f"O nome '{name}' já está na célula {first.place(column).cell}.", "Use outro."
            )

    each(rows, add)
    return {getattr(row, column): row for row in found.values()}


def look_up(known: Mapping[str, T], name: str, place: Place, sheet: str) -> T:
    """What a cell refers to by name, whatever its case and accents; `sheet` is where such names are given."""
    if name in known:
        return known[name]
    for other, value in known.items():
        if fold(other) == fold(name):
            return value
    cure = suggestion(name, known) if any(known) else f"Defina-o na planilha '{sheet}'."
    raise InputError.at(place, f"O nome '{name}' não consta de '{sheet}'.", cure)
