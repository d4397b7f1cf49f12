"""Numbers inside texts, as Excel writes them in Brazil. The calculator would use a decimal point."""

import re
from decimal import ROUND_HALF_UP, Decimal

from xlcalc.workbook.cells import CellError
from xlcalc.workbook.refresh.calls import Raw
from xlcalc.workbook.refresh.syntax import Uncomputable

_FORMAT = re.compile(r"(?P<grouped>#\.##)?0(?:,(?P<decimals>0{1,12}))?(?P<percent>%)?")
# A format is stored as typed, so this one was typed where numbers have a decimal point.
_POINTED_FORMAT = re.compile(r"(?P<grouped>#,##)?0\.(?P<decimals>0{1,12})(?P<percent>%)?")
_TO_BRAZILIAN = str.maketrans(",.", ".,")


def joined(*parts: Raw) -> str | CellError:
    """
    >>> joined("AMT = ", 39.1, " m", None)
    'AMT = 39,1 m'
    """
    error = next((part for part in parts if isinstance(part, CellError)), None)
    return error or "".join(map(_general, parts))


def _general(part: Raw) -> str:
    if isinstance(part, bool):
        return "VERDADEIRO" if part else "FALSO"
    if isinstance(part, float) and (part == 0 or 1e-4 <= abs(part) < 1e15):
        return f"{part:z.15g}".translate(_TO_BRAZILIAN)
    if isinstance(part, float | tuple):
        raise Uncomputable("junta textos de um modo que só o Excel calcula")
    return part if isinstance(part, str) else ""


def formatted(*arguments: Raw) -> str | CellError:
    """TEXT, for plain decimal formats.

    >>> formatted(1234.565, "#.##0,00"), formatted(0.68149, "0,0%")
    ('1.234,57', '68,1%')
    >>> formatted(1234.565, "#,##0.00")
    '1,234.57'
    """
    value, code = arguments if len(arguments) == 2 else (None, None)
    if isinstance(value, CellError):
        return value
    match = _FORMAT.fullmatch(code) or _POINTED_FORMAT.fullmatch(code) if isinstance(code, str) else None
    if match is None or type(value) is not float or abs(value) >= 1e12:
        raise Uncomputable("usa a função TEXT de um modo que só o Excel calcula")
    exact = Decimal(f"{value:.15g}") * (100 if match["percent"] else 1)
    rounded = exact.quantize(Decimal(10) ** -len(match["decimals"] or ""), ROUND_HALF_UP)
    digits = f"{rounded or abs(rounded):{',' if match['grouped'] else ''}f}"
    return (digits.translate(_TO_BRAZILIAN) if match.re is _FORMAT else digits) + (match["percent"] or "")
