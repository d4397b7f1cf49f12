"""Opening a file, whose format is told by its content."""

from dataclasses import dataclass, field
from pathlib import Path

from xlcalc.workbook.cells import Book
from xlcalc.workbook.package import Package, archive
from xlcalc.workbook.reading.files import ods, xlsb
from xlcalc.workbook.reading.files.delimited import read_delimited
from xlcalc.workbook.reading.files.xlsx import Formulas, read_package

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # an .xls, or any newer workbook once encrypted


@dataclass
class Source:
    """`package` is None unless the file can be written in place. A formula's cached value is in `book`."""

    book: Book
    package: Package | None = None
    formulas: Formulas = field(default_factory=dict)  # by sheet name; only from .xlsx and .xlsm


def open_source(path: Path) -> Source:
    data = archive.read_file(path)
    if data and not data.startswith((b"PK\x03\x04", b"PK\x05\x06", _COMPOUND_FILE)):
        return Source(Book([read_delimited(data, path.stem)]))
    if data.startswith(_COMPOUND_FILE) and "EncryptedPackage".encode("utf-16-le") not in data:
        from xlcalc.workbook.reading.files.xls import read_xls

        return Source(read_xls(data))
    parts = archive.unpack(data)
    if parts.get("mimetype", b"").startswith(ods.MEDIA_TYPE):
        return Source(ods.read_ods(parts))
    if xlsb.WORKBOOK_PART in parts:
        return Source(xlsb.read_xlsb(data, parts))
    package = Package(parts)
    package.origin = (path.resolve(), data)
    book, formulas = read_package(package)
    return Source(book, None if package.strict else package, formulas)
