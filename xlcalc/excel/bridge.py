"""What the add-in's VBA calls through xlwings: `cell` for the functions, and the rest for the ribbon."""

import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Protocol

from xlcalc.diagnostics import InputError
from xlcalc.excel import cell_actions, orders, values
from xlcalc.excel.addin import CHAPTER_BUTTON
from xlcalc.excel.orders import Script
from xlcalc.excel.registration import register
from xlcalc.functions import FUNCTIONS
from xlcalc.workbook.cells import CellError

_DONE = ["done"]
_STATUS_INTERVAL = 0.25  # s; each change of the status bar is a call to another process


class Excel(Protocol):
    StatusBar: str


@dataclass
class _StatusBar:
    excel: Excel
    step: str = ""
    shown_at: float = 0.0

    def __call__(self, step: str, done: int, total: int) -> None:
        now = time.monotonic()
        if step == self.step and now - self.shown_at < _STATUS_INTERVAL:
            return
        self.step, self.shown_at = step, now
        count = f" ({done} de {total})" if total > 1 else ""
        with suppress(Exception):  # a busy Excel refuses the call, which must not stop the job
            self.excel.StatusBar = f"xlcalc: {step[:200]}{count}"


@dataclass
class _Session:
    """Excel runs one macro at a time, so there is one action at most."""

    script: Script[None] | None = None
    trace: cell_actions.Trace = field(default_factory=cell_actions.Trace)


_session = _Session()


@register
def cell(name: object, arguments: object) -> list[list[object]]:
    if name not in FUNCTIONS or not isinstance(name, str) or not isinstance(arguments, tuple):
        return [[values.error_number(CellError("#NAME?"))]]
    function, raw = FUNCTIONS[name], tuple(map(values.read_argument, arguments))
    _session.trace.note(function, raw)
    return [[values.write_result(function(*raw), values.error_number)]]


@register
def start(action: str, excel: Excel) -> list[list[object]]:
    """Begin a button's action and return its first order."""
    stop(None)
    _session.script = _explained(_script(action, _StatusBar(excel)))
    return proceed(None)


@register
def proceed(reply: object) -> list[list[object]]:
    """Take the reply to the last order and return the next."""
    if _session.script is None:
        return [[_DONE]]
    try:
        return [[list(_session.script.send(reply))]]
    except StopIteration:
        return stop(None)


@register
def stop(unused: object) -> list[list[object]]:
    script, _session.script = _session.script, None
    if script is not None:
        script.close()
    return [[_DONE]]


def _script(action: str, progress: _StatusBar) -> Script[None]:
    """`action` is the id of a button in vba/customUI14.xml."""
    scripts = {
        "explain": cell_actions.explain(_session.trace),
        "list_functions": cell_actions.list_functions(),
        "self_test": cell_actions.self_test(progress),
    }
    if action not in scripts:
        from xlcalc.excel import book_actions  # late: the cell functions need none of the job

        if action.startswith(CHAPTER_BUTTON):
            return book_actions.insert_inputs([action.removeprefix(CHAPTER_BUTTON)])
        scripts = {
            "insert_inputs": book_actions.insert_inputs(),
            "use_selection": book_actions.use_selection(),
            "verify": book_actions.verify(progress),
            "generate": book_actions.generate(progress),
            "size": book_actions.size(progress),
            "report": book_actions.report(progress),
        }
    return scripts[action]


def _explained(script: Script[None]) -> Script[None]:
    try:
        yield from script
    except InputError as error:
        items = [(problem.place, str(problem)) for problem in error.problems]
        yield from orders.show_list("Nada foi alterado. Corrija e tente de novo:", items)
