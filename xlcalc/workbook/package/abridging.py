"""Sheets formatted far below their data, without holding a million empty rows in memory."""

import re
import zipfile
from collections.abc import Iterator
from typing import IO

_CHUNK = 1 << 16
_SHEET_DATA = re.compile(rb"<(\w+:|)sheetData>")


class Abridged(bytes):
    """A sheet's XML less its long runs of empty rows. It serves to read values; `open` gives the whole part."""

    archive: zipfile.ZipFile
    entry: zipfile.ZipInfo

    def open(self) -> IO[bytes]:
        return self.archive.open(self.entry)


def whole(content: bytes) -> bytes:
    if not isinstance(content, Abridged):
        return content
    with content.open() as stream:
        return stream.read(content.entry.file_size)


def read_sheet(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    with archive.open(entry) as stream:
        content = b"".join(_telling(stream))
        if len(content) == stream.tell():
            return content
    abridged = Abridged(content)
    abridged.archive, abridged.entry = archive, entry
    return abridged


def _telling(stream: IO[bytes]) -> Iterator[bytes]:
    """The XML in pieces, but for those that are only whole numbered rows with no value or formula."""
    rest = stream.read(_CHUNK)
    prefix = found[1] if (found := _SHEET_DATA.search(rest)) else b""
    row = b'<%brow r="' % prefix
    signs = [b"<%b%b" % (prefix, tag) for tag in (b"v", b"f", b"is")] + [b"sheetData"]
    while chunk := stream.read(_CHUNK):
        head, start, tail = chunk.partition(row)
        piece, rest = rest + head, start + tail
        if not (start and piece.startswith(row)) or any(sign in piece for sign in signs):
            yield piece
    yield rest
