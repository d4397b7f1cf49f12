"""Moving sheets that openpyxl authored into a workbook that openpyxl must never save."""

import io
import zipfile
from collections.abc import Mapping
from typing import TYPE_CHECKING

from lxml import etree

from xlcalc.diagnostics import InputError
from xlcalc.workbook.package import markup, styles
from xlcalc.workbook.package.core import TYPES_PART, Package, SheetEntry, relationships_part
from xlcalc.workbook.package.editor import SPREADSHEET_TYPE, Editor
from xlcalc.workbook.package.markup import Element
from xlcalc.workbook.package.references import free_name, rename_within, renamed

if TYPE_CHECKING:
    from openpyxl import Workbook

_CONTENT_TYPES = {
    "worksheet": f"{SPREADSHEET_TYPE}.worksheet+xml",
    "drawing": "application/vnd.openxmlformats-officedocument.drawing+xml",
    "chart": "application/vnd.openxmlformats-officedocument.drawingml.chart+xml",
}
MAIN_TYPES = {
    ".xlsx": f"{SPREADSHEET_TYPE}.sheet.main+xml",
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
    ".xltx": f"{SPREADSHEET_TYPE}.template.main+xml",
    ".xltm": "application/vnd.ms-excel.template.macroEnabled.main+xml",
}


def new_package(suffix: str = ".xlsx") -> Package:
    """A workbook with no sheet yet, of the kind that a file ending in `suffix` must be."""
    from openpyxl.writer.theme import theme_xml

    def links(*pairs: tuple[str, str]) -> str:
        body = "".join(
            f'<Relationship Id="rId{number}" Type="{markup.OFFICE}/{kind}" Target="{target}"/>'
            for number, (kind, target) in enumerate(pairs, 1)
        )
        return f'<Relationships xmlns="{markup.RELATIONSHIPS}">{body}</Relationships>'

    overrides = {
        "workbook": MAIN_TYPES.get(suffix.lower(), MAIN_TYPES[".xlsx"]),
        "styles": f"{SPREADSHEET_TYPE}.styles+xml",
        "theme/theme1": "application/vnd.openxmlformats-officedocument.theme+xml",
    }
    texts = {
        TYPES_PART: f'<Types xmlns="{markup.CONTENT_TYPES}">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        + "".join(
            f'<Override PartName="/xl/{name}.xml" ContentType="{kind}"/>' for name, kind in overrides.items()
        )
        + "</Types>",
        "_rels/.rels": links(("officeDocument", "xl/workbook.xml")),
        "xl/_rels/workbook.xml.rels": links(("styles", "styles.xml"), ("theme", "theme/theme1.xml")),
        "xl/workbook.xml": f'<workbook xmlns="{markup.MAIN}" xmlns:r="{markup.OFFICE}"><workbookPr/><bookViews>'
        '<workbookView windowWidth="28800" windowHeight="15000" tabRatio="850"/></bookViews><sheets/></workbook>',
        "xl/theme/theme1.xml": theme_xml,
    }
    return Package({name: text.encode() for name, text in texts.items()} | {"xl/styles.xml": styles.BLANK})


def add_sheets(package: Package, scratch: "Workbook") -> list[str]:
    """Add all of `scratch` as the user's own sheets, after their others; returns the names they got.

    Cells, validations, conditional formats, names, links and charts come along; tables, comments and images do not.
    """
    existing, editor = package.sheets, Editor(package)
    graft = Graft(editor, scratch)
    wishes = [sheet.name for sheet in graft.source.sheets]
    position = max((index + 1 for index, sheet in enumerate(existing) if not sheet.generated), default=0)
    names: dict[str, str] = {}
    for offset, sheet in enumerate(graft.source.sheets):
        names[sheet.name] = free_name(sheet.name, [*editor.sheet_names, *wishes[offset + 1 :]], "xlcalc")
        editor.add_tab(names[sheet.name], position + offset, visible=sheet.visible)
    graft.renames = {old: new for old, new in names.items() if old != new}
    for sheet in graft.source.sheets:
        graft.insert(sheet, markup.serialize(graft.adapt(sheet)))
    taken = {name.name.casefold() for name in package.names if name.sheet is None}
    for name in graft.source.names:
        if name.sheet is None:
            # Where the user has the name already, ours is seen from the added sheets alone.
            for scope in names.values() if name.name.casefold() in taken else [None]:
                editor.define(name.name, renamed(name.formula, graft.renames), scope, hidden=name.hidden)
    editor.commit()
    return list(names.values())


class Graft:
    """The sheets of a scratch workbook on their way to tabs that `editor` already has."""

    def __init__(self, editor: Editor, scratch: "Workbook") -> None:
        self.editor = editor
        self.source = _saved(scratch)
        self.renames: Mapping[str, str] = {}
        package = editor.package
        part = package.related(package.workbook_part, "styles")
        if part is None:
            part = editor.add_part("xl/styles.xml", f"{SPREADSHEET_TYPE}.styles+xml")
            package.put(part, styles.BLANK)
            editor.link("styles", part)
        self.stylesheet = package.xml(part)
        self.styles = styles.merge(self.stylesheet, self.source.xml("xl/styles.xml"))
        package.put(part, self.stylesheet)

    def adapt(self, sheet: SheetEntry) -> Element:
        """A scratch sheet with the styles and sheet names of its new home."""
        root = self.source.xml(sheet.part)
        for tags, attribute, indexes in (
            (("{*}c", "{*}row"), "s", self.styles.cells),
            (("{*}col",), "style", self.styles.cells),
            (("{*}cfRule",), "dxfId", self.styles.conditional),
        ):
            for element in root.iter(*tags):
                if attribute in element.attrib:
                    element.set(attribute, str(indexes[markup.integer(element, attribute)]))
        for value in root.findall("{*}sheetData/*/*/{*}v"):
            if not value.text and (cell := value.getparent()) is not None:
                cell.remove(value)  # openpyxl's empty value of a formula
        for view in root.iter("{*}sheetView"):
            # Two selected tabs would open grouped, and typing in one would overwrite the other.
            view.set("tabSelected", str(int(self.editor.is_active(self._name(sheet)))))
        if self.renames:
            rename_within(root, self.renames)
        return root

    def insert(self, sheet: SheetEntry, content: bytes) -> None:
        """Give the tab its content, charts and names."""
        name = self._name(sheet)
        self.editor.attach(name, self._copy(sheet.part, "worksheet", content))
        for defined in self.source.names:
            if defined.sheet == sheet.name:
                formula = renamed(defined.formula, self.renames)
                self.editor.define(defined.name, formula, name, hidden=defined.hidden)

    def _name(self, sheet: SheetEntry) -> str:
        return self.renames.get(sheet.name, sheet.name)

    def _copy(self, part: str, kind: str, content: bytes) -> str:
        if kind not in _CONTENT_TYPES:
            raise ValueError(f"a {kind} part cannot be grafted")
        new = self.editor.add_part(part, _CONTENT_TYPES[kind])
        if (
            kind == "chart"
            and self.renames
            and rename_within(root := markup.parse(content, part), self.renames)
        ):
            content = markup.serialize(root)
        self.editor.package.put(new, content)
        if links := self.source.relationships(part):
            root = self.source.xml(relationships_part(part))
            for element, link in zip(root, links, strict=True):
                if not link.external:
                    copied = self._copy(link.target, link.kind, self.source.parts[link.target])
                    element.set("Target", "../" + copied.removeprefix("xl/"))
            self.editor.package.put(relationships_part(new), root)
        return new


def _saved(scratch: "Workbook") -> Package:
    from openpyxl.writer.excel import ExcelWriter

    buffer = io.BytesIO()
    try:
        with zipfile.ZipFile(buffer, "w") as archive:
            ExcelWriter(scratch, archive).write_data()
    except (OSError, etree.SerialisationError):
        raise _no_temporary_room() from None
    package = Package.from_bytes(buffer.getvalue())
    # openpyxl passes each sheet through a temporary file, and does not notice when its end is lost.
    if not all(package.parts[sheet.part].endswith(b"</worksheet>") for sheet in package.sheets):
        raise _no_temporary_room()
    return package


def _no_temporary_room() -> InputError:
    cause = "Não foi possível gravar na pasta temporária do sistema: falta espaço no disco, ou permissão."
    return InputError.at(None, f"{cause} Nada foi alterado.", "Libere espaço em disco e repita.")
