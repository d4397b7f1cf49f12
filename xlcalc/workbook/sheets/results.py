"""Writing results into a workbook, in place of the previous ones."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xlcalc.diagnostics import InputError
from xlcalc.memorial.quadro import Quadro, Results
from xlcalc.text import number
from xlcalc.workbook.package import Package, edits, markup
from xlcalc.workbook.package.graft import Graft
from xlcalc.workbook.package.marks import SUMMARY_KEY, Mark
from xlcalc.workbook.package.ownership import Succession
from xlcalc.workbook.sheets.canvas import Scratch
from xlcalc.workbook.sheets.charts import cache_points
from xlcalc.workbook.sheets.quadro_sheet import write_quadro, write_retired
from xlcalc.workbook.sheets.style import NAVY
from xlcalc.workbook.sheets.summary import write_summary

MAX_ROWS, MAX_TRANSPOSED_ROWS = 1_000_000, 16_000  # a little under a sheet's rows and columns


class Written(NamedTuple):
    results: Results  # each Quadro with the name that its sheet got
    summary: str  # the name of the first sheet
    messages: tuple[str, ...]  # for the user


def write_results(package: Package, results: Results) -> Written:
    """Replace the generated sheets, in memory. Call `refresh_after_quadros` for what reads them, then `save`."""
    _check_size(results.quadros)
    inputs = {sheet.name for sheet in package.sheets if not sheet.generated}
    quadros = dict(zip(_keys(results.quadros), results.quadros, strict=True))
    succession = Succession(package, {SUMMARY_KEY: "Resumo"} | {key: q.sheet for key, q in quadros.items()})
    names = succession.names
    results = replace(results, quadros=tuple(replace(q, sheet=names[key]) for key, q in quadros.items()))
    scratch = Scratch()
    summary = scratch.add(names[SUMMARY_KEY])
    charts = {
        q.sheet: write_quadro(scratch.add(q.sheet), q, results.title, names[SUMMARY_KEY])
        for q in results.quadros
    }
    write_summary(summary, results, charts, inputs)
    for canvas in scratch.canvases.values():
        canvas.sheet.sheet_properties.tabColor = f"FF{NAVY}"
    _finish(succession, scratch)
    return Written(results, names[SUMMARY_KEY], tuple(succession.messages))


def remove_results(package: Package) -> tuple[str, ...]:
    """Remove the generated sheets, with the same care for edits and references; returns messages for the user."""
    succession = Succession(package, {})
    _finish(succession, Scratch())
    return tuple(succession.messages)


def _keys(quadros: Sequence[Quadro]) -> list[str]:
    """What stays the same in a Quadro from run to run, while its number and title may change."""
    seen: Counter[str] = Counter()
    keys = []
    for quadro in quadros:
        identity = "\0".join(
            part or "" for part in (quadro.kind, quadro.subject, quadro.stage, quadro.scenario)
        )
        seen[identity] += 1
        keys.append(hashlib.sha256(f"{identity}\0{seen[identity]}".encode(errors="replace")).hexdigest()[:12])
    return keys


def _check_size(quadros: Sequence[Quadro]) -> None:
    for quadro in quadros:
        size = max([len(quadro.rows), *(len(series.x) for chart in quadro.charts for series in chart.series)])
        if size > MAX_ROWS or (quadro.transposed and len(quadro.rows) > MAX_TRANSPOSED_ROWS):
            cause = f"O {quadro.caption} teria {number(size, 0)} itens, mais do que cabe em uma planilha."
            raise InputError.at(None, cause, "Divida o projeto em partes menores.")


def _finish(succession: Succession, scratch: Scratch) -> None:
    for key, cells in succession.retired.items():
        write_retired(scratch.add(succession.names[key]), cells)
    succession.finish(_graft(succession, scratch) if scratch.canvases else {})


def _graft(succession: Succession, scratch: Scratch) -> dict[str, Mark]:
    keys = {name: key for key, name in succession.names.items()}
    for name, canvas in scratch.canvases.items():
        canvas.sheet.sheet_properties.codeName = succession.code_names.get(keys[name])
    graft = Graft(succession.editor, scratch.workbook)
    cache_points(graft.source, scratch.canvases.values())
    emphases = edits.emphases(graft.stylesheet)
    marks = {}
    for sheet in graft.source.sheets:
        canvas, root = scratch.canvases[sheet.name], graft.adapt(sheet)
        for dimension in root.findall("{*}dimension"):
            dimension.set("ref", canvas.extent)
        for placeholders in root.findall("{*}sheetData"):
            placeholders.clear()  # the cells that openpyxl hangs links on
        rows, lines = canvas.cells(graft.styles.cells, emphases)
        before, after = markup.serialize(root).split(b"<sheetData/>")
        content = b"".join((before, b"<sheetData>", rows, b"</sheetData>", after))
        graft.insert(sheet, content)
        marks[keys[sheet.name]] = Mark(
            keys[sheet.name], edits.digest(content, lines, canvas.charts), sheet.name
        )
    return marks
