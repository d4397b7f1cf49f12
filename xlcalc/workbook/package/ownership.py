"""What becomes of each generated sheet when new results arrive."""

import zlib
from collections.abc import Mapping
from dataclasses import replace

from xlcalc.text import listing
from xlcalc.workbook.package.core import Package, SheetEntry
from xlcalc.workbook.package.editor import Editor
from xlcalc.workbook.package.edits import Inspector
from xlcalc.workbook.package.marks import SHEET_MARK, Mark
from xlcalc.workbook.package.markup import serialize
from xlcalc.workbook.package.references import Mentions, free_name, rename_within


class Succession:
    """Clears the way for the sheets in `wishes` (key: wished name), losing nothing of the user's.

    Afterwards `names` has, for each key, an empty tab that awaits its content. Its keys are those of `wishes` and of
    `retired`: sheets that are no longer produced but that something of the user's still points at.
    """

    def __init__(self, package: Package, wishes: Mapping[str, str]) -> None:
        self.editor = Editor(package)
        self.names: dict[str, str] = {}
        self.retired: dict[str, list[str]] = {}  # key: the cells that had values
        self.code_names: dict[str, str] = {}  # key: what the user's macros call the sheet
        self.messages: list[str] = []
        self._old = {sheet.mark.key: sheet for sheet in package.sheets if sheet.generated and sheet.mark}
        inspector = Inspector(package)
        edited = [key for key, sheet in self._old.items() if inspector.was_edited(sheet)]
        mentions = _mentions(package, self._old, edited)
        self._release(package, mentions)
        edited = [key for key in edited if key in self._old]
        self._inspect(package, inspector, mentions, wishes, edited)
        self._clear(wishes, edited)
        self._place(wishes)

    def finish(self, marks: Mapping[str, Mark]) -> None:
        """Mark the sheets, once they have their content."""
        checksum = zlib.crc32("".join(mark.digest for mark in marks.values()).encode())
        for mark in marks.values():
            formula = replace(mark, run=f"{checksum:08x}-{len(marks)}").formula
            self.editor.define(SHEET_MARK, formula, mark.sheet, hidden=True)
        if changed := [sheet.name for key, sheet in self._read.items() if _differs(sheet, marks[key])]:
            self.messages.append(
                f"Há fórmulas, nomes ou gráficos seus que leem resultados que mudaram ({listing(map(repr, changed))}). "
                "Confira se ainda apontam para as linhas certas."
            )
        self.editor.commit()

    def _release(self, package: Package, mentions: Mentions) -> None:
        """Hand over the copies. A renamed sheet may be one, and stays xlcalc's only if something reads it."""
        for sheet in package.sheets:
            if not (sheet.mark and sheet.mark.key):
                continue
            if sheet.generated:
                if sheet.name == sheet.mark.sheet or mentions.reads(sheet.name):
                    continue
                del self._old[sheet.mark.key]
            self._hand_over(sheet.name)
            self.messages.append(
                f"A planilha '{sheet.name}' foi copiada ou renomeada: agora é sua e não será mais atualizada."
            )

    def _inspect(
        self,
        package: Package,
        inspector: Inspector,
        mentions: Mentions,
        wishes: Mapping[str, str],
        edited: list[str],
    ) -> None:
        intact = {key: sheet for key, sheet in self._old.items() if key not in edited}
        self._read = {key: sheet for key, sheet in self._old.items() if mentions.reads(sheet.name)}
        for key, sheet in self._old.items():
            if key not in wishes and mentions.needs(sheet.name):
                self.retired[key] = inspector.filled(sheet)
        if package.related(package.workbook_part, "vbaProject"):
            for key, sheet in intact.items():
                for properties in package.xml(sheet.part).findall("{*}sheetPr[@codeName]"):
                    self.code_names[key] = properties.get("codeName", "")

    def _clear(self, wishes: Mapping[str, str], edited: list[str]) -> None:
        self.editor.detach(sheet.name for key, sheet in self._old.items() if key not in edited)
        for key in edited:
            sheet = self._old[key]
            copy = free_name(sheet.name, self.editor.sheet_names, "editada")
            self.editor.set_aside(sheet.name, sheet.part, copy)
            self._hand_over(copy)
            self.messages.append(
                f"A planilha '{sheet.name}' tinha sido editada à mão e foi guardada como '{copy}', "
                "que agora é sua e não será mais atualizada."
            )
        for key, sheet in self._old.items():
            if key in wishes or key in self.retired:
                self.names[key] = sheet.name
            else:
                self.editor.remove_tab(sheet.name)
            if key in self.retired:
                self.messages.append(
                    f"A planilha '{sheet.name}' não faz mais parte dos resultados, mas algo seu aponta para ela: "
                    "seus valores passaram a #N/D. Ela será removida quando nada mais a usar."
                )
        if edited or len(self.names) < len(self._old):
            self.editor.drop_calculation_chain()

    def _place(self, wishes: Mapping[str, str]) -> None:
        """A new sheet goes before the next one that exists already, or else last."""
        keys, kept = list(wishes), dict(self.names)
        theirs = {name.casefold() for name in self.editor.sheet_names if name not in kept.values()}
        for index, key in enumerate(keys):
            if key not in kept:
                tabs = self.editor.sheet_names
                tag = "xlcalc" if free_name(wishes[key], ()).casefold() in theirs else ""
                self.names[key] = free_name(wishes[key], tabs, tag)
                following = (tabs.index(kept[later]) for later in keys[index:] if later in kept)
                self.editor.add_tab(self.names[key], next(following, len(tabs)))

    def _hand_over(self, sheet: str) -> None:
        self.editor.define(SHEET_MARK, Mark().formula, sheet, hidden=True)


def _differs(sheet: SheetEntry, new: Mark) -> bool:
    return sheet.mark is None or sheet.mark.digest.partition(".")[0] != new.digest.partition(".")[0]


def _mentions(package: Package, generated: Mapping[str, SheetEntry], edited: list[str]) -> Mentions:
    """What the user's own parts and names point at."""
    if not generated:
        return Mentions([])
    documents = {
        part: data
        for part, data in package.parts.items()
        if part.lower().endswith((".xml", ".rels", ".vml")) and "externalLink" not in part
    }
    del documents[package.workbook_part]
    for key, sheet in generated.items():
        drawing = package.related(sheet.part, "drawing")
        charts = (
            [link.target for link in package.relationships(drawing) if link.kind == "chart"]
            if drawing
            else []
        )
        for part in (sheet.part, *charts):
            if documents.pop(part, None) and key in edited:
                # What an edited sheet says of itself, it will say of its copy.
                rename_within(root := package.xml(part), {sheet.name: "?"})
                documents[part] = serialize(root)
    ours = {sheet.name for sheet in generated.values()}
    names = [
        name.formula.replace("&", "&amp;").replace("<", "&lt;").encode()
        for name in package.names
        if name.sheet not in ours or not name.name.startswith(("_xlnm.", SHEET_MARK))
    ]
    return Mentions([*names, *documents.values()])
