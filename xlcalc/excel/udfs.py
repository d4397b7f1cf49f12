"""The XC_ functions for *Import Functions* of the stock xlwings add-in: set *UDF Modules* to this module."""

from inspect import Parameter, Signature

from xlcalc.excel import values
from xlcalc.excel.registration import Entry, register
from xlcalc.functions import FUNCTIONS, OMITTED, Function
from xlcalc.workbook.cells import CellError


def _only_error(error: CellError) -> object:
    """xlwings's wrappers cannot call CVErr, and this is the one error value that pywin32 can send."""
    import pythoncom

    return pythoncom.ArgNotFound


def _entry(function: Function) -> Entry:
    def call(*arguments: object) -> list[list[object]]:
        return [[values.write_result(function(*map(values.read_argument, arguments)), _only_error)]]

    kind = Parameter.POSITIONAL_OR_KEYWORD
    call.__dict__["__signature__"] = Signature(
        [Parameter(argument.name, kind, default=OMITTED) for argument in function.arguments]
    )
    call.__name__ = call.__qualname__ = function.name
    call.__doc__ = function.wizard_help
    return register(call, {argument.name: argument.wizard_help for argument in function.arguments})


globals().update({name: _entry(function) for name, function in FUNCTIONS.items()})
