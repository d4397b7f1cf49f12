"""How far the calculator can be believed with a formula. It is not Excel, and differs at the edges."""

import re
from enum import IntEnum

from xlcalc.workbook.refresh.formulas import Formula, Mode
from xlcalc.workbook.refresh.syntax import Call, Expression, Uncomputable, unquoted
from xlcalc.workbook.refresh.tokens import PREFIX, Kind, Token
from xlcalc.workbook.refresh.values import Cell, Values


class Trust(IntEnum):
    IF_CONFIRMED = 0  # only once it has reproduced the value that Excel stored
    UNLESS_CONTRADICTED = 1  # also where there is no stored value to compare with
    ALWAYS = 2  # plain arithmetic: if the stored value differs, that value was stale


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_ARITHMETIC = _names(
    "ABS ACOS AND ASIN ATAN AVERAGE COS DEGREES EXP FALSE IF IFERROR INT ISERROR ISNUMBER LN LOG LOG10 "
    "MAX MIN NOT OR PI POWER PRODUCT RADIANS ROUND ROUNDDOWN ROUNDUP SIGN SIN SQRT SUM TAN TRUE"
)
CRITERIA = _names("AVERAGEIF AVERAGEIFS COUNTIF COUNTIFS MAXIFS MINIFS SUMIF SUMIFS")
_RANGES = CRITERIA | _names(
    "AND AVERAGE COLUMNS CONCAT COUNT COUNTA FORECAST HLOOKUP INDEX INTERCEPT LARGE LOOKUP MATCH MAX "
    "MEDIAN MIN OR PRODUCT ROWS SLOPE SMALL SUM SUMPRODUCT SUMSQ VLOOKUP XLOOKUP"
)
_COMMON = _RANGES | _names(
    "ATAN2 CEILING CEILING.MATH CHOOSE COLUMN CONCATENATE EVEN FLOOR FLOOR.MATH IFNA IFS ISBLANK ISERR ISNA "
    "ISTEXT MOD MROUND NA ODD ROW SWITCH TEXT TRUNC"
)
# These depend on what the calculator never sees: the clock, formats, hidden rows, the regional settings.
_AMBIENT = _names(
    "AGGREGATE CELL DOLLAR FIXED FORMULATEXT GETPIVOTDATA INFO ISFORMULA NOW RAND RANDARRAY RANDBETWEEN "
    "SHEET SHEETS SUBTOTAL TODAY"
)
_REGIONAL = re.compile(r"[<>=\s]*[-+]?[0-9]*[.,/:][0-9.,/:]+[\s%]*")


def assess(formula: Formula, expression: Expression, values: Values) -> tuple[Trust, str]:
    """The trust, and what lowers it, worded to complete "A fórmula…"."""
    doubts = _doubts(expression, "", formula.mode is not Mode.PLAIN, values)
    return min(doubts, key=lambda doubt: doubt[0], default=(Trust.ALWAYS, ""))


def _doubts(expression: Expression, parent: str, as_array: bool, values: Values) -> list[tuple[Trust, str]]:
    found = []
    alone = len(expression) == 1
    ours = alone and parent.startswith(PREFIX)
    for item in expression:
        if isinstance(item, Call):
            found += _function_doubts(item.name)
            for argument in item.arguments:
                found += _doubts(argument, item.name, as_array or item.name == "SUMPRODUCT", values)
        elif item.area is not None and (item.kind is Kind.SPILL or not item.area.single):
            # Outside an array formula Excel takes one cell of the range, and the calculator takes all.
            if not (as_array or ours or (alone and parent in _RANGES)):
                found.append((Trust.IF_CONFIRMED, "usa um intervalo onde se espera um só valor"))
        elif item.text == "&":
            found.append((Trust.UNLESS_CONTRADICTED, "junta textos"))
        elif not ours and not (alone and parent == "TEXT" and item.kind is Kind.STRING):
            text = _text(item, values)
            if isinstance(text, str) and _REGIONAL.fullmatch(text):
                found.append(
                    (Trust.IF_CONFIRMED, f"lê o texto {text!r}, que depende da configuração regional")
                )
    return found


def _function_doubts(name: str) -> list[tuple[Trust, str]]:
    if not name or name in _ARITHMETIC or name.startswith(PREFIX):
        return []
    if name in _AMBIENT:
        raise Uncomputable(f"usa a função {name}, que só o Excel calcula")
    return [(Trust.UNLESS_CONTRADICTED if name in _COMMON else Trust.IF_CONFIRMED, f"usa a função {name}")]


def _text(token: Token, values: Values) -> Cell:
    if token.area is not None:
        return values[token.area.first]
    return unquoted(token) if token.kind is Kind.STRING else None
