"""Telling an edit by hand from a mere save by Excel or LibreOffice, which rewrite every byte of a sheet.

The digest in a sheet's mark has two halves. One is a checksum of the part, which settles the matter at once when no
other program saved the file. The other covers what a person can change and those programs keep: each cell's value,
bold, italic and fill, and how many charts, shapes, comments, tables and rules the sheet has.
"""

import hashlib
import zlib
from collections.abc import Iterable, Iterator
from functools import cached_property

from xlcalc.workbook.package import markup
from xlcalc.workbook.package.core import Package, SheetEntry
from xlcalc.workbook.package.markup import MAIN, Element

_CELL, _VALUE, _FORMULA = (f"{{{MAIN}}}{tag}" for tag in "cvf")
_ATTACHMENTS = ("comments", "table", "pivotTable", "oleObject", "ctrlProp", "control")


def digest(content: bytes, cells: Iterable[str], objects: int) -> str:
    """`cells` are `reference=value;emphasis`, row by row, with `plain_number` and `plain_text` values."""
    return f"{_meaning(cells, objects)}.{zlib.crc32(content):08x}"


def _meaning(cells: Iterable[str], objects: int) -> str:
    return hashlib.sha256("\n".join([*cells, str(objects)]).encode()).hexdigest()[:16]


def plain_number(value: float) -> str:
    """The fifteen digits that every program keeps."""
    return f"{value:z.15g}"


def plain_text(text: str) -> str:
    return " ".join(text.replace("_x005F", "").replace("_x000A_", " ").split())


def emphases(stylesheet: Element) -> list[str]:
    """For each cell style, its bold, italic and fill."""
    fonts = dict(enumerate(map(_font, stylesheet.findall("{*}fonts/*"))))
    fills = dict(enumerate(map(_fill, stylesheet.findall("{*}fills/*"))))
    return [
        fonts.get(markup.integer(style, "fontId"), "") + fills.get(markup.integer(style, "fillId"), "")
        for style in stylesheet.findall("{*}cellXfs/*")
    ]


def _font(font: Element) -> str:
    return "".join(
        tag for tag in "bi" if any(markup.is_true(e.get("val", "1")) for e in font.iter(f"{{*}}{tag}"))
    )


def _fill(fill: Element) -> str:
    color = fill.find("{*}patternFill[@patternType='solid']/{*}fgColor")
    return "" if color is None else color.get("rgb", "?")[-6:].upper()


class Inspector:
    """Reads the generated sheets of a package, before anything in it is changed."""

    def __init__(self, package: Package) -> None:
        self._package = package

    def was_edited(self, sheet: SheetEntry) -> bool:
        meaning, _, checksum = (sheet.mark.digest if sheet.mark else "").partition(".")
        if checksum == f"{zlib.crc32(self._package.parts.get(sheet.part, b'')):08x}":
            return False
        root = self._package.xml(sheet.part)
        cells = (f"{reference}={value};{emphasis}" for reference, value, emphasis in self._cells(root))
        return meaning != _meaning(cells, self._objects(sheet.part, root))

    def filled(self, sheet: SheetEntry) -> list[str]:
        """The references of the cells that hold something."""
        return [reference for reference, _, _ in self._cells(self._package.xml(sheet.part))]

    def _cells(self, root: Element) -> Iterator[tuple[str, str, str]]:
        for cell in root.iter(_CELL):
            if len(cell) and (value := self._value(cell)):
                yield cell.get("r", ""), value, self._emphases.get(cell.get("s", "0"), "")

    def _value(self, cell: Element) -> str:
        kind, first = cell.get("t", "n"), cell[0]
        if kind == "e":  # LibreOffice turns an error constant into a formula
            return cell.findtext(_VALUE) or ""
        if first.tag == _FORMULA:
            return f"={first.text}"
        if kind == "inlineStr":
            return _string(first)
        text = first.text or ""
        if kind == "s":
            return self._strings.get(text, "?")
        try:
            return plain_number(float(text)) if kind == "n" else plain_text(text)
        except ValueError:
            return text

    def _objects(self, part: str, root: Element) -> int:
        total = len(root.findall("{*}conditionalFormatting")) + len(root.findall("{*}dataValidations/*"))
        for link in self._package.relationships(part):
            if link.kind == "drawing" and link.target in self._package.parts:
                total += len(self._package.xml(link.target))
            total += link.kind in _ATTACHMENTS
        return total

    @cached_property
    def _strings(self) -> dict[str, str]:
        part = self._package.related(self._package.workbook_part, "sharedStrings")
        return {
            str(index): _string(item) for index, item in enumerate(self._package.xml(part) if part else ())
        }

    @cached_property
    def _emphases(self) -> dict[str, str]:
        part = self._package.related(self._package.workbook_part, "styles")
        return {
            str(index): text for index, text in enumerate(emphases(self._package.xml(part)) if part else ())
        }


def _string(item: Element) -> str:
    return plain_text("".join(run.text or "" for run in (*item.findall("{*}t"), *item.findall("{*}r/{*}t"))))
