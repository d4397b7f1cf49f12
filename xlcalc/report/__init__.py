"""The memória de cálculo as a Word document, from the same Quadros as the sheets."""

from datetime import UTC, datetime
from itertools import groupby
from pathlib import Path

from docx.document import Document

from xlcalc.memorial.quadro import Results
from xlcalc.report import overview, package
from xlcalc.report.body import Body
from xlcalc.report.chapters import chapter
from xlcalc.report.front import KIND, front_matter
from xlcalc.report.markup import legal
from xlcalc.report.pages import pages_of
from xlcalc.report.styles import Styles
from xlcalc.version import __version__

__all__ = ["document"]

_LONGEST_PROPERTY = 255
_LONGEST_FOOTER = 70
_LEAST_ROOM = 250  # points between the margins


def document(results: Results, template: Path | None = None) -> bytes:
    """A .docx file. A template gives its styles, page set-up, headers and footers; a bad one is an InputError."""
    file = package.blank() if template is None else package.open_template(template)
    styles = Styles(file.styles.element)
    short = " ".join(results.title.split())
    pages = pages_of(file, styles, f"{short} – {KIND}" if 0 < len(short) <= _LONGEST_FOOTER else KIND)
    if template is not None and min(pages.upright.width, pages.upright.height) < _LEAST_ROOM:
        raise package.refusal(
            template, "deixa pouco espaço entre as margens", "Use papel A4 ou margens menores."
        )
    package.empty(file, pages.cover.markup)
    body = Body(file, styles, pages)
    overview.summary(body, results)
    overview.premises(body, results)
    for title, quadros in groupby(results.quadros, lambda quadro: quadro.chapter):
        chapter(body, title, results.introductions.get(title, ""), list(quadros))
    overview.verifications(body, results)
    _describe(file, short)
    return package.finish(file, front_matter(results, body) + body.markup())


def _describe(file: Document, title: str) -> None:
    properties = file.core_properties
    properties.title, properties.subject = legal(title)[:_LONGEST_PROPERTY], KIND
    properties.last_modified_by = f"xlcalc {__version__}"
    properties.created = properties.modified = datetime.now(UTC).replace(microsecond=0)
