"""A minimal .xlsb, which no free program writes, built by the records of [MS-XLSB]."""

import struct
import zipfile

from xlcalc.workbook.cells import CellError
from xlcalc.workbook.package.markup import CONTENT_TYPES, OFFICE, RELATIONSHIPS

STAKE_FORMAT = '0"+"00.00'


def _record(kind, data=b""):
    def seven_bit(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + seven_bit(number >> 7)

    return seven_bit(kind) + seven_bit(len(data)) + data


def _string(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _cell(column, value):
    start = struct.pack("<II", column, column == 0)
    if isinstance(value, CellError):
        return _record(3, start + b"\x07")
    return (
        _record(6, start + _string(value))
        if isinstance(value, str)
        else _record(5, start + struct.pack("<d", value))
    )


def _links(*links):
    items = (
        f'<Relationship Id="rId{i}" Type="{OFFICE}/{kind}" Target="{target}"/>'
        for i, (kind, target) in enumerate(links, 1)
    )
    return f'<Relationships xmlns="{RELATIONSHIPS}">{"".join(items)}</Relationships>'


def write_xlsb(path, rows, top=2):
    """Column A has STAKE_FORMAT, and any CellError is #DIV/0!."""
    cells = b"".join(
        _record(0, struct.pack("<IIHHBI", index, 0, 300, 0, 0, 0))
        + b"".join(_cell(*cell) for cell in enumerate(row) if cell[1] is not None)
        for index, row in enumerate(rows, top)
    )
    extent = _record(148, struct.pack("<4I", top, top + len(rows) - 1, 0, len(rows[0]) - 1))
    styles = [_record(47, struct.pack("<HH", 0, code) + bytes(12)) for code in (0, 164)]
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{CONTENT_TYPES}"><Default Extension="bin" '
        'ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/></Types>',
        "_rels/.rels": _links(("officeDocument", "xl/workbook.bin")),
        "xl/_rels/workbook.bin.rels": _links(
            ("worksheet", "worksheets/sheet1.bin"), ("styles", "styles.bin")
        ),
        "xl/workbook.bin": _record(131)
        + _record(143)
        + _record(156, struct.pack("<II", 0, 1) + _string("rId1") + _string("Adução"))
        + _record(144)
        + _record(132),
        "xl/styles.bin": _record(278)
        + _record(615, struct.pack("<I", 1))
        + _record(44, struct.pack("<H", 164) + _string(STAKE_FORMAT))
        + _record(616)
        + _record(626, struct.pack("<I", 1))
        + styles[0]
        + _record(627)
        + _record(617, struct.pack("<I", 2))
        + b"".join(styles)
        + _record(618)
        + _record(279),
        "xl/worksheets/sheet1.bin": _record(129)
        + extent
        + _record(145)
        + cells
        + _record(146)
        + _record(130),
    }
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path
