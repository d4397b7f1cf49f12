"""The members of Excel's objects that the add-in uses and pyopenvba lacks, after Microsoft's documentation.

They show that the VBA around them is sound, not that Excel behaves so.
"""

import inspect
import io
import re
from dataclasses import replace
from pathlib import Path

import openpyxl
from openpyxl.chart import ScatterChart
from pyopenvba.apps.excel._io import load_workbook, save_workbook
from pyopenvba.apps.excel._model import Application, Range, Workbook, Workbooks, Worksheet
from pyopenvba.interpreter._inventory import member_exists
from pyopenvba.interpreter._objects import MemberSpec, VBACollection, VBAObject, member, method, setter
from pyopenvba.interpreter._values import EMPTY, MISSING, NULL, VBAArray, VBAInt, error

from xlcalc.workbook.package import Package
from xlcalc.workbook.package.archive import pack, unpack
from xlcalc.workbook.package.markup import OFFICE


def stand_in(owner):
    def add(function):
        name = function.__name__
        assert name.lower() in owner._vba_members or member_exists(owner.vba_type_name, name, "excel")
        parameters = tuple(inspect.signature(function).parameters)[1:]
        owner._vba_members[name.lower()] = MemberSpec(name, "method", function, parameters=parameters)

    return add


def attribute(owner, name, default):
    assert member_exists(owner.vba_type_name, name, "excel")
    owner._vba_members[name.lower()] = MemberSpec(
        name,
        "property",
        getter=lambda self: vars(self).get(f"_{name}", default),
        setter=lambda self, value: vars(self).__setitem__(f"_{name}", value),
    )


attribute(Application, "EnableCancelKey", VBAInt(1, "Long"))
attribute(Application, "CopyObjectsWithCells", True)
attribute(Workbook, "FileFormat", VBAInt(51, "Long"))
attribute(Workbook, "Excel8CompatibilityMode", False)
attribute(Workbook, "MultiUserEditing", False)


class Items(VBACollection):
    def __init__(self, items):
        self.items = items

    def vba_items(self):
        return self.items

    def pick(self, index):
        return self if index is MISSING else self.Item(index)


class Series(VBAObject):
    def __init__(self, formula):
        self.formula = formula

    @member
    def Formula(self):
        return self.formula

    @setter("Formula")
    def set_formula(self, value):
        self.formula = value


class ChartObject(VBAObject):
    def __init__(self, sheet, formulas):
        self.sheet = sheet
        self.series = [Series(formula) for formula in formulas]

    @member
    def Chart(self):
        return self

    @method
    def SeriesCollection(self, Index=MISSING):
        return Items(self.series).pick(Index)

    @method
    def Delete(self):
        charts(self.sheet).remove(self)


class PageSetup(VBAObject):
    pass


for _name in ("PrintArea", "PrintTitleRows", "Orientation"):
    attribute(PageSetup, _name, "")


def charts(sheet):
    return vars(sheet).setdefault("charts", [])


def open_book(application, path):
    book = load_workbook(application, Path(path))
    package = Package.open(Path(path))
    for entry in package.sheets:
        sheet, drawing = book.sheet_named(entry.name), package.related(entry.part, "drawing")
        for link in package.relationships(drawing) if drawing else ():
            references = (
                series.iterfind(".//{*}f") for series in package.xml(link.target).iterfind(".//{*}ser")
            )
            formulas = [f"=SERIES({','.join(f.text for f in found)})" for found in references]
            charts(sheet).append(ChartObject(sheet, formulas))
    application.workbooks_.books.append(book)
    application.activate_book(book)
    return book


@stand_in(Worksheet)
def ChartObjects(self, Index):
    return Items(charts(self)).pick(Index)


@stand_in(Worksheet)
def Shapes(self, Index):
    return Items(charts(self)).pick(Index)


Worksheet._vba_members["pagesetup"] = MemberSpec(
    "PageSetup", "property", lambda self: vars(self).setdefault("page_setup", PageSetup())
)


@stand_in(Workbooks)
def Open(self, Filename, UpdateLinks, ReadOnly, AddToMru):
    return open_book(self.application, Filename)


@stand_in(Workbooks)
def Add(self, Template):
    if Template is MISSING:
        return Workbooks.Add(self)
    book = open_book(self.application, Template)
    book.name, book.path = f"{Path(Template).stem}1", ""
    return book


@stand_in(Workbook)
def SaveCopyAs(self, Filename):
    """Like Excel's, this save rewrites every sheet. pyopenvba knows nothing of our charts, so openpyxl adds them."""
    save_workbook(self, Path(Filename))
    parts = unpack(Path(Filename).read_bytes())
    if not re.search(rb"<workbook [^>]*xmlns:r=", parts["xl/workbook.xml"]):  # pyopenvba takes it for granted
        declared = f'<workbook xmlns:r="{OFFICE}" '.encode()
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b"<workbook ", declared)
    saved = openpyxl.load_workbook(io.BytesIO(pack(parts)))
    for sheet in self.sheets_:
        saved[sheet.name]._charts = [ScatterChart() for _ in charts(sheet)]
    saved.save(Filename)


@stand_in(Workbook)
def LinkSources(self, Type):
    links = vars(self).get("links")
    return VBAArray([(1, len(links))], items=list(links)) if links else EMPTY


@stand_in(Workbook)
def ChangeLink(self, Name, NewName, Type):
    self.links[self.links.index(Name)] = NewName


@stand_in(Application)
def GetSaveAsFilename(self, InitialFilename, FileFilter):
    return self.chosen_file(InitialFilename)


@stand_in(Application)
def MacroOptions(self, Macro, Description, Category, ArgumentDescriptions):
    texts = [Description, *ArgumentDescriptions.elements()]
    if self.active_book is None or any(len(text) > 255 for text in texts):
        raise error(1004)
    vars(self).setdefault("wizard", {})[Macro] = texts


def _copy_contents(source, target):
    """Charts go on reading the workbook that they came from."""
    meet = target.book.stylesheet.meet
    target.cells_ = {position: replace(cell, xf=meet(cell.style)) for position, cell in source.cells_.items()}
    target.merged_areas = [replace(area, sheet=target.name) for area in source.merged_areas]
    target.merges_dirty = True
    target.shape_changed()
    for chart in charts(source):
        prefix = "" if source.book is target.book else f"[{source.book.name}]"
        formulas = [re.sub(r"([(,]')", rf"\1{prefix}", series.formula) for series in chart.series]
        charts(target).append(ChartObject(target, formulas))


@stand_in(Worksheet)
def Copy(self, Before, After):
    book = After.book
    taken = any(sheet.name.lower() == self.name.lower() for sheet in book.sheets_)
    copy = book.add_sheet(f"{self.name[:27]} (2)" if taken else self.name, at=book.sheets_.index(After) + 1)
    _copy_contents(self, copy)


@stand_in(Range)
def Copy(self, Destination):  # noqa: F811
    assert self.first.whole_rows and self.first.whole_columns
    _copy_contents(self.sheet, Destination.sheet)


@stand_in(Range)
def Calculate(self):
    """pyopenvba's formulas cannot call VBA. This does, for =XC_F(...) and =INDEX(XC_F(...),row,column)."""
    formula = self.vba_get("Formula")
    call = re.fullmatch(r"=(?:INDEX\()?(XC_\w+)\((.*?)\)(?:,(\d+),(\d+)\))?", formula)
    interpreter = self.sheet.book.application.interpreter
    if call is None or interpreter.modules["functions"].procedure(call[1].lower()) is None:
        return NULL
    arguments = [self.sheet.Evaluate(text) if text else MISSING for text in call[2].split(",")]
    value = interpreter.run(call[1], arguments)
    if isinstance(value, VBAArray):
        value = value.get([int(call[3] or 1) - 1, int(call[4] or 1) - 1])
    cell = self.sheet.cells_[self.first.top, self.first.left]
    cell.value, cell.stale = value, False
    return NULL
