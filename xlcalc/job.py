"""Whole jobs on a file, shared by the command line, the ribbon and Python programs. All raise InputError."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from xlcalc import examples
from xlcalc.diagnostics import InputError
from xlcalc.functions import FUNCTIONS
from xlcalc.memorial import build
from xlcalc.memorial.chapter import Chapter
from xlcalc.memorial.quadro import Results
from xlcalc.project.project import Progress, Project
from xlcalc.project.records import Inputs, Record
from xlcalc.project.settings import Criteria, Settings
from xlcalc.text import fold, suggestion
from xlcalc.transient import Engine
from xlcalc.workbook.cells import Book
from xlcalc.workbook.package import Package, add_sheets, check_destination, new_package, save
from xlcalc.workbook.package.saving import check_writable, save_document
from xlcalc.workbook.reading import Source, open_source, read_inputs
from xlcalc.workbook.reading.columns import has_about
from xlcalc.workbook.refresh import Report, refresh, refresh_after_quadros

if TYPE_CHECKING:
    from openpyxl import Workbook

File = str | PathLike[str]
Overrides = Mapping[str, str | float]

_USUAL_CHAPTERS = ("perfil", "elevatorias", "transiente")


@dataclass(frozen=True)
class Outcome:
    """`results` is None for a workbook that has cell functions and no project."""

    results: Results | None
    path: Path
    messages: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Opened:
    path: Path
    source: Source
    inputs: Inputs
    refreshed: Report

    @property
    def has_formulas(self) -> bool:
        """XC_ cells, computed or not."""
        return bool(self.refreshed.computed or self.refreshed.notices)

    def compute(self, engine: Engine, progress: Progress | None, chapters: Sequence[Chapter]) -> Results:
        return build.compute(self.inputs, engine, progress, chapters, self.path.stem)


def _open(path: File, overrides: Overrides | None) -> _Opened:
    source = open_source(Path(path))
    refreshed = refresh(source, FUNCTIONS)
    typed = {
        name: value if isinstance(value, str) else f"{value:.17e}"
        for name, value in (overrides or {}).items()
    }
    inputs = read_inputs(source.book, build.TABLES, typed)
    inputs.notices += refreshed.notices
    return _Opened(Path(path), source, inputs, refreshed)


def _no_project() -> InputError:
    return InputError.at(
        None,
        "Não há o que calcular: nenhuma tabela de entrada está preenchida.",
        "O mínimo é uma tabela com 'Estaca', 'Cota do terreno (m)', 'Vazão (L/s)', 'Diâmetro interno (mm)' e "
        "'Rugosidade (mm)'. O comando 'xlcalc init' acrescenta as planilhas de entrada.",
    )


def compute(
    path: File,
    *,
    overrides: Overrides | None = None,
    engine: Engine = "numba",
    progress: Progress | None = None,
) -> Results:
    """Compute a project and write nothing. `overrides` set parameters by name, as `--set` does."""
    opened = _open(path, overrides)
    results = opened.compute(engine, progress, build.CHAPTERS)
    if not results.quadros and not opened.has_formulas:
        raise _no_project()
    return results


def run(
    path: File,
    output: File | None = None,
    *,
    overrides: Overrides | None = None,
    engine: Engine = "numba",
    progress: Progress | None = None,
) -> Outcome:
    """Compute, refresh the XC_ cells and write the Quadros: in place, unless `output` is given."""
    return _write(_open(path, overrides), output, engine, progress, build.CHAPTERS)


def size(path: File, output: File | None = None, *, progress: Progress | None = None) -> Outcome:
    """Like `run`, and also search for the smallest surge protection that passes. Changes no input."""
    return _write(_open(path, None), output, "numba", progress, build.WITH_SIZING)


def _write(
    opened: _Opened,
    output: File | None,
    engine: Engine,
    progress: Progress | None,
    chapters: Sequence[Chapter],
) -> Outcome:
    from xlcalc.workbook.sheets.results import remove_results, write_results

    source = opened.source
    target = Path(output) if output else _default_output(opened.path, in_place=source.package is not None)
    package = source.package or _results_book(target)
    check_destination(package, target)
    results = opened.compute(engine, progress, chapters)
    before = None if opened.refreshed.changed else dict(package.parts)
    counted = (
        (f"{opened.refreshed.computed} fórmula(s) recalculada(s).",) if opened.refreshed.computed else ()
    )
    if results.quadros:
        written = write_results(package, results)
        kept, messages = written.results, written.messages
    elif opened.has_formulas:
        kept, messages = (
            None,
            (*remove_results(package), *(notice.message for notice in opened.inputs.notices)),
        )
    else:
        raise _no_project()
    late = refresh_after_quadros(source, FUNCTIONS)
    if package.parts != before or target != opened.path:
        save(package, target)
    return Outcome(kept, target, (*counted, *messages, *(notice.message for notice in late.notices)))


def report(
    path: File, output: File, *, template: File | None = None, progress: Progress | None = None
) -> Results:
    """Write the memória de cálculo as a Word document, on the office's `template` if given."""
    from xlcalc.report import document

    target = _document_path(output, ".docx", path, template)
    results = compute(path, progress=progress)
    if not results.quadros:
        raise _no_project()
    save_document(document(results, Path(template) if template else None), target)
    return results


def export(path: File, output: File, *, stage: str | None = None) -> tuple[str, ...]:
    """Write a stage's steady model for EPANET; gives notes on how it was represented."""
    from xlcalc import epanet

    target = _document_path(output, ".inp", path)
    exported = epanet.export(Project(_open(path, None).inputs), stage)
    save_document(exported.data, target)
    return tuple(exported.messages)


def _document_path(output: File, suffix: str, *sources: File | None) -> Path:
    target = Path(output)
    if target.suffix.lower() != suffix:
        raise InputError.at(None, f"'{target}' não termina em {suffix}.", f"Use '{target.stem}{suffix}'.")
    check_writable(target)
    if any(source and Path(source).resolve() == target.resolve() for source in sources):
        raise InputError.at(None, f"'{target}' é também um arquivo de entrada.", "Grave com outro nome.")
    return target


def _default_output(path: Path, in_place: bool) -> Path:
    return path if in_place else path.with_name(f"{path.stem}_resultados.xlsx")


def _results_book(target: Path) -> Package:
    """For a source that cannot be written. An existing workbook keeps whatever the user added to it."""
    check_writable(target)
    if not (target.is_file() and target.stat().st_size):
        return new_package(target.suffix)
    try:
        return Package.open(target)
    except InputError as error:
        cause = f"'{target}' já existe e não pode receber os resultados. {error.problems[0].cause}"
        raise InputError.at(None, cause, "Grave com outro nome, terminado em .xlsx (opção -o).") from None


def init(path: File, *, example: str | None = None, chapters: Sequence[str] = ()) -> list[str]:
    """Create a workbook with input sheets, or add the ones it lacks; gives the names of those added."""
    target = Path(path)
    check_writable(target)
    filled = target.exists() and target.stat().st_size > 0
    source = open_source(target) if filled else Source(Book(), new_package(target.suffix))
    if source.package is None:
        cure = "No Excel, use Salvar como > Pasta de Trabalho do Excel (*.xlsx), e repita com o novo arquivo."
        raise InputError.at(
            None, "Só arquivos .xlsx e .xlsm comuns (não Strict) recebem planilhas de entrada.", cure
        )
    check_destination(source.package, target)
    present = _present_tables(source.book)
    scratch = _example(example, chapters, present) if example else _blank(chapters, present)
    if not scratch.worksheets:
        return []
    names = add_sheets(source.package, scratch)
    save(source.package, target)
    return [
        name for name, sheet in zip(names, scratch.worksheets, strict=True) if sheet.sheet_state == "visible"
    ]


def _present_tables(book: Book) -> set[type[Record]]:
    """Those that are filled in anywhere, and those whose template is there, even if still empty."""
    drawn = {table for table in build.TABLES if any(has_about(sheet, table) for sheet in book.sheets)}
    return drawn | set(read_inputs(book, build.TABLES, {}).tables)


def _example(name: str, chapters: Sequence[str], present: set[type[Record]]) -> "Workbook":
    if name not in examples.names():
        raise InputError.at(None, f"Não há exemplo '{name}'.", suggestion(name, examples.names()))
    if chapters:
        raise InputError.at(
            None, "Um exemplo traz os seus próprios capítulos.", "Use --example ou --chapter."
        )
    book = examples.build(name, build.TABLES)
    if present and any(table.sheet in book for table in build.TABLES):
        raise InputError.at(None, "A pasta já tem planilhas de entrada.", "Crie o exemplo em outro arquivo.")
    return book


def _blank(chapters: Sequence[str], present: set[type[Record]]) -> "Workbook":
    from xlcalc.workbook.template import template

    known = {chapter.name: chapter for chapter in build.WITH_SIZING}
    for name in chapters:
        if fold(name) not in known:
            raise InputError.at(None, f"Não há capítulo '{name}'.", f"Use um destes: {', '.join(known)}.")
    tables = [table for name in chapters or _USUAL_CHAPTERS for table in known[fold(name)].tables]
    if not chapters:
        tables = [Settings, *(table for table in tables if not table.rare), Criteria]
    return template({table: () for table in tables if table not in present})
