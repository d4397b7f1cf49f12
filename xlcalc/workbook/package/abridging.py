"""Sheets formatted far below their data, without holding a million empty rows in memory."""

import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO

_CHUNK = 1 << 16
_SHEET_DATA = re.compile(rb"<(\w+:|)sheetData>")
_HEADER = struct.Struct("<26xHH")  # of a zip entry: ends in the sizes of its name and of its extra field


class Abridged(bytes):
    """A sheet's XML less its long runs of empty rows, which serves to read values. `deflated` is the whole part."""

    deflated: bytes
    entry: zipfile.ZipInfo


def whole(content: bytes) -> bytes:
    if not isinstance(content, Abridged):
        return content
    return zlib.decompressobj(-zlib.MAX_WBITS).decompress(content.deflated, content.entry.file_size)


def read_sheet(stream: IO[bytes], entry: zipfile.ZipInfo, file: bytes) -> bytes:
    """`stream` is the deflated `entry` of the zip `file`, opened."""
    content = b"".join(_telling(stream))
    if len(content) == stream.tell():
        return content
    start = entry.header_offset + _HEADER.size + sum(_HEADER.unpack_from(file, entry.header_offset))
    abridged = Abridged(content)
    abridged.deflated, abridged.entry = file[start : start + entry.compress_size], entry
    return abridged


def write_sheet(archive: zipfile.ZipFile, file: IO[bytes], name: str, content: Abridged) -> None:
    """Copy the part as it was compressed. zipfile has no way to, so it is stored and its header is put right."""
    entry = zipfile.ZipInfo(name)
    archive.writestr(entry, content.deflated)
    entry.compress_type = zipfile.ZIP_DEFLATED
    entry.CRC, entry.file_size = content.entry.CRC, content.entry.file_size
    end = file.tell()
    file.seek(entry.header_offset)
    file.write(entry.FileHeader())
    file.seek(end)


def _telling(stream: IO[bytes]) -> Iterator[bytes]:
    """The XML in pieces, but for those that are only whole numbered rows with no value or formula."""
    rest = stream.read(_CHUNK)
    prefix = found[1] if (found := _SHEET_DATA.search(rest)) else b""
    row = b'<%brow r="' % prefix
    signs = [b"<%b%b" % (prefix, tag) for tag in (b"v", b"f", b"i")] + [b"sheetD"]  # <is> and </sheetData>
    while chunk := stream.read(_CHUNK):
        head, start, tail = chunk.partition(row)
        piece, rest = rest + head, start + tail
        # One letter is found many times faster than two.
        if not (start and piece.startswith(row)) or any(s[-1] in piece and s in piece for s in signs):
            yield piece
    yield rest
