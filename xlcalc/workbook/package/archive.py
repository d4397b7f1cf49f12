"""The zip file around the parts, and the limits on its size."""

import io
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path

from xlcalc.diagnostics import InputError
from xlcalc.text import number
from xlcalc.workbook.package.abridging import Abridged, read_sheet, write_sheet
from xlcalc.workbook.package.markup import damaged

MAX_BYTES = 500_000_000  # of the file, and of its parts once unpacked
MAX_PARTS = 20_000

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_SAVE_AS_XLSX = "Abra-o no Excel e salve como Pasta de Trabalho do Excel (.xlsx)."
_SPLIT = "Copie as planilhas do projeto para uma pasta de trabalho nova."


def not_a_workbook() -> InputError:
    return InputError.at(None, "O arquivo não é uma pasta de trabalho .xlsx ou .xlsm.", _SAVE_AS_XLSX)


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        cause = f"O conteúdo do arquivo tem {number(size / 1e6, 0)} MB; o limite é {MAX_BYTES // 10**6} MB."
        raise InputError.at(None, cause, _SPLIT)


def read_file(path: Path) -> bytes:
    try:
        check_size(path.stat().st_size)
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError.at(None, f"O arquivo '{path}' não existe.", "Confira o nome e a pasta.") from None
    except OSError as error:
        raise InputError.at(
            None,
            f"Não foi possível ler '{path}' ({error.strerror}).",
            "Confira se é um arquivo, se você tem permissão e se outro programa o bloqueia.",
        ) from None


def unpack(data: bytes) -> dict[str, bytes]:
    _check_signature(data)
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise InputError.at(
            None,
            "O arquivo está incompleto: a cópia ou o download foi interrompido.",
            "Copie-o de novo da origem, ou use uma cópia de segurança.",
        ) from None
    entries = [entry for entry in archive.infolist() if not entry.filename.endswith(("/", "\\"))]
    if len(entries) > MAX_PARTS:
        cause = f"O arquivo tem {number(len(entries))} partes internas; o limite é {number(MAX_PARTS)}."
        raise InputError.at(None, cause, _SPLIT)
    check_size(sum(entry.file_size for entry in entries))
    parts = {entry.filename.replace("\\", "/"): _read(archive, entry, data) for entry in entries}
    if len({name.lower() for name in parts}) < len(entries):
        raise damaged("há partes internas repetidas")
    return parts


def _check_signature(data: bytes) -> None:
    if not data:
        raise InputError.at(
            None,
            "O arquivo está vazio (0 bytes).",
            "Copie-o de novo da origem, ou use uma cópia de segurança.",
        )
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise encrypted()
        raise InputError.at(None, "O arquivo está no formato antigo do Office (.xls).", _SAVE_AS_XLSX)
    if not data.startswith(b"PK"):
        raise not_a_workbook()


def encrypted() -> InputError:
    return InputError.at(
        None,
        "O arquivo está protegido por senha.",
        "Salve uma cópia sem senha: no Excel, Arquivo > Informações > Proteger Pasta de Trabalho > "
        "Criptografar com Senha, e apague a senha.",
    )


def _read(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, file: bytes) -> bytes:
    if entry.flag_bits & 1:
        raise encrypted()
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise damaged(f"a parte {entry.filename} usa uma compressão que o Excel não lê")
    try:
        with archive.open(entry) as stream:
            if entry.compress_type == zipfile.ZIP_DEFLATED and "worksheets/" in entry.filename:
                return read_sheet(stream, entry, file)
            # Asking for a size bounds the memory even when the declared size is false.
            return stream.read(entry.file_size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError):
        raise damaged(f"a parte {entry.filename} não pôde ser descompactada") from None


def pack(parts: Mapping[str, bytes]) -> bytes:
    """The same parts give the same bytes: no date and no trace of the system is stored."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in sorted(parts.items()):
            if isinstance(data, Abridged):
                write_sheet(archive, buffer, name, data)
            else:
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=3)
            archive.getinfo(name).create_system = 0
    return buffer.getvalue()
