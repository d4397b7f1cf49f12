"""Repeat in the open workbook what a job did to a saved copy of it.

Which sheet is xlcalc's, which was edited by hand and what each is called are decided once, by the job. Here its
input and output are only compared, so the ribbon and `xlcalc run` cannot disagree.
"""

import secrets
from dataclasses import dataclass, field
from pathlib import Path

from xlcalc.diagnostics import Place, Problems
from xlcalc.excel.carrier import carrier
from xlcalc.excel.orders import Order, Script
from xlcalc.workbook.package import Package
from xlcalc.workbook.package.marks import SHEET_MARK


@dataclass
class Changes:
    duplicated: dict[str, str] = field(default_factory=dict)  # a sheet, and the name for its copy
    renamed: dict[str, str] = field(default_factory=dict)
    deleted: list[str] = field(default_factory=list)
    refilled: list[str] = field(default_factory=list)
    added: list[str] = field(default_factory=list)


def transplant(original: Path, result: Path) -> Script[list[str]]:
    """Returns the names of the sheets written, in the order of the tabs."""
    before, after = Package.open(original), Package.open(result)
    changes = _compare(before, after)
    written = [sheet.name for sheet in after.sheets if sheet.name in changes.refilled + changes.added]
    if not written:
        return []
    with Problems() as problems:
        for name in changes.refilled:
            if (yield "protected", name):
                problems.add(Place(name), "A planilha está protegida.", "Use Revisão > Desproteger Planilha.")
    # Excel cannot open two workbooks of one name, and this one needs no quoting in a chart's formula.
    path = result.with_name(f"xlcalc_{secrets.token_hex(4)}.xlsx")
    path.write_bytes(carrier(after, written))
    yield "open", str(path)
    for name, copy in changes.duplicated.items():
        yield from _duplicate(name, copy)
    yield from _sheet_orders(changes, after)
    yield from _name_orders(before, after, changes.added)
    yield ("close",)
    return written


def _compare(before: Package, after: Package) -> Changes:
    """A generated sheet keeps its name from run to run, and the user's sheet keeps its part."""
    changes = Changes()
    generated = {sheet.name: after.parts[sheet.part] for sheet in after.sheets if sheet.generated}
    users = {sheet.part: sheet.name for sheet in after.sheets if not sheet.generated}
    for sheet in before.sheets:
        if not sheet.generated or generated.get(sheet.name) == before.parts[sheet.part]:
            continue
        kept_as = users.get(sheet.part)  # it was edited by hand
        if sheet.name in generated:
            changes.refilled.append(sheet.name)
            if kept_as:
                # Not a rename, which would take the user's formulas along to the old numbers.
                changes.duplicated[sheet.name] = kept_as
        elif kept_as:
            changes.renamed[sheet.name] = kept_as
        else:
            changes.deleted.append(sheet.name)
    known = {
        *(sheet.name for sheet in before.sheets),
        *changes.duplicated.values(),
        *changes.renamed.values(),
    }
    changes.added = [sheet.name for sheet in after.sheets if sheet.name not in known]
    return changes


def _duplicate(name: str, copy: str) -> Script[None]:
    """Excel does not say which sheet it made, and hidden sheets shift its place."""
    known = yield ("sheets",)
    yield "duplicate", name
    (made,) = set((yield ("sheets",))) - set(known)
    yield "rename", made, copy


def _sheet_orders(changes: Changes, after: Package) -> list[Order]:
    orders: list[Order] = [("delete", name) for name in changes.deleted]
    orders += [("rename", old, new) for old, new in changes.renamed.items()]
    previous = next(sheet.name for sheet in after.sheets if sheet.name not in changes.added)
    for sheet in after.sheets:
        if sheet.name in changes.added:
            orders += [("add", sheet.name, previous), ("relink", sheet.name)]
        elif sheet.name in changes.refilled:
            orders += [("refill", sheet.name), ("relink", sheet.name)]
        if sheet.visible:
            previous = sheet.name
    return orders


def _name_orders(before: Package, after: Package, added: list[str]) -> list[Order]:
    """The marks, and the new names. They come last: a Quadro left half written then counts as edited."""
    known = set(before.names)
    return [
        ("name", name.sheet or "", name.name, f"={name.formula}", not name.hidden)
        for name in after.names
        if name not in known
        and (name.sheet in (None, *added) or name.name == SHEET_MARK)
        and not name.name.startswith("_xlnm.")
    ]
