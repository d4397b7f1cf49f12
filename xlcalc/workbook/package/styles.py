"""Bringing a scratch workbook's styles into the user's, by appending only what is not there yet."""

import copy
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import count

from lxml import etree

from xlcalc.workbook.package import markup
from xlcalc.workbook.package.markup import MAIN, Element, local

_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
# openpyxl writes a font's children in an order that the schema rejects.
_FONT_ORDER = (
    *("b", "i", "strike", "condense", "extend", "outline", "shadow", "u", "vertAlign", "sz", "color", "name"),
    *("family", "charset", "scheme"),
)
_FIRST_CUSTOM_FORMAT = 164

BLANK = f"""<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<styleSheet xmlns="{MAIN}">\
<fonts count="1"><font><sz val="11"/><name val="Calibri"/><family val="2"/></font></fonts>\
<fills count="2"><fill><patternFill patternType="none"/></fill>\
<fill><patternFill patternType="gray125"/></fill></fills>\
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>\
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>\
<cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>\
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>\
</styleSheet>""".encode()


@dataclass(frozen=True)
class StyleMap:
    """For each style of the scratch workbook, its index in the user's."""

    cells: list[int]
    conditional: list[int]


class _Table:
    """One list of the stylesheet."""

    def __init__(self, root: Element, tag: str) -> None:
        self.element = markup.child(root, tag, _ORDER)
        # Excel takes the first entries for its defaults, whatever they are.
        for default in markup.parse(BLANK, "").findall(f"{{*}}{tag}/*")[len(self.element) :]:
            self.element.append(default)
        self.element.set("count", str(len(self.element)))
        self._known: dict[Hashable, int] = {}
        for index, entry in enumerate(self.element):
            self._known.setdefault(_identity(entry), index)

    def index(self, entry: Element) -> int:
        key = _identity(entry)
        if key not in self._known:
            self._known[key] = len(self.element)
            self.element.append(copy.deepcopy(entry))
            self.element.set("count", str(len(self.element)))
        return self._known[key]


def merge(target: Element, source: Element) -> StyleMap:
    """Append to `target` the styles of `source`. The user's indexes do not move."""
    for font in source.iter(f"{{{MAIN}}}font"):
        font[:] = sorted(font, key=lambda part: _FONT_ORDER.index(local(part)))
    tables = {
        kind: _Table(target, f"{kind}s") for kind in ("font", "fill", "border", "cellStyleXf", "cellXf")
    }
    entries = {kind: source.findall(f"{{*}}{kind}s/*") for kind in ("font", "fill", "border")}
    codes = {entry.get("numFmtId"): entry.get("formatCode", "") for entry in source.findall("{*}numFmts/*")}
    cells = [0]
    for style in source.findall("{*}cellXfs/*")[1:]:
        for kind, listed in entries.items():
            style.set(f"{kind}Id", str(tables[kind].index(listed[markup.integer(style, f"{kind}Id")])))
            style.set(f"apply{kind.title()}", "1")
        if code := codes.get(style.get("numFmtId")):
            style.set("numFmtId", _format_id(target, code))
        style.set("applyNumberFormat", "1")
        style.set("xfId", "0")
        cells.append(tables["cellXf"].index(style))
    rules = source.findall("{*}dxfs/*")
    return StyleMap(cells, list(map(_Table(target, "dxfs").index, rules)) if rules else [])


def _format_id(target: Element, code: str) -> str:
    formats = markup.child(target, "numFmts", _ORDER)
    for entry in formats:
        if entry.get("formatCode") == code:
            return entry.get("numFmtId", "")
    used = {markup.integer(element, "numFmtId") for element in target.iter("{*}numFmt", "{*}xf")}
    identifier = str(next(number for number in count(_FIRST_CUSTOM_FORMAT) if number not in used))
    etree.SubElement(formats, f"{{{MAIN}}}numFmt", numFmtId=identifier, formatCode=code)
    formats.set("count", str(len(formats)))
    return identifier


def _identity(element: Element) -> Hashable:
    return element.tag, frozenset(element.items()), tuple(map(_identity, element))
