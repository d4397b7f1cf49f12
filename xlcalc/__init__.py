"""Pumping mains, stations and water hammer, computed in the engineer's own workbook.

results = xlcalc.compute("adutora.xlsx")
frame = results.quadro("piezometrica", stage="3ª Etapa").to_frame()
"""

from importlib import import_module
from typing import TYPE_CHECKING

from xlcalc.diagnostics import InputError
from xlcalc.version import __version__

if TYPE_CHECKING:
    from xlcalc.job import compute, run
    from xlcalc.memorial.quadro import Check, Quadro, Results

__all__ = ["Check", "InputError", "Quadro", "Results", "__version__", "compute", "run"]

# Excel imports this package for its cell functions, which must not wait for the rest.
_LATE = {"compute": "job", "run": "job"} | dict.fromkeys(("Check", "Quadro", "Results"), "memorial.quadro")


def __getattr__(name: str) -> object:
    if name not in _LATE:
        raise AttributeError(f"module 'xlcalc' has no attribute {name!r}")
    return getattr(import_module(f"xlcalc.{_LATE[name]}"), name)
