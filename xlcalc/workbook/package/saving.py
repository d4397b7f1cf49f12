"""Replacing a file so that, whatever happens, it is either the old one or the new one."""

import errno
import os
import secrets
import shutil
import stat
import sys
from contextlib import suppress
from pathlib import Path

from xlcalc.diagnostics import InputError
from xlcalc.workbook.package.core import TYPES_PART, Package
from xlcalc.workbook.package.graft import MAIN_TYPES

_WINDOWS_IN_USE = (
    5,
    32,
    33,
)  # access denied (what replacing an open file gives), sharing and lock violations
_ELSEWHERE = "ou grave com outro nome ou em outra pasta (opção -o)."
_READ_ONLY = "o arquivo é somente leitura", f"Retire essa proteção, {_ELSEWHERE}"


def save(package: Package, path: Path) -> None:
    """Write the workbook. The file it was read from is replaced only if it is still as it was then."""
    check_destination(package, path)
    data, target = package.to_bytes(), path.resolve()
    _replace(path, data, package.origin[1] if package.origin and _is_origin(package, target) else None)
    if package.origin is None or _is_origin(package, target):
        package.origin = (target, data)


def save_document(data: bytes, path: Path) -> None:
    """Write any other file with the same care."""
    check_writable(path)
    _replace(path, data, None)


def _replace(path: Path, data: bytes, as_read: bytes | None) -> None:
    target = path.resolve()
    temporary = target.with_name(f".xlcalc-{secrets.token_hex(4)}.tmp")
    try:
        with temporary.open("xb") as stream:
            _inherit_permissions(temporary, target)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if as_read is not None and not _holds(target, as_read):
            raise _refusal(
                path, "o arquivo foi alterado por outro programa durante o cálculo", "Repita o comando."
            )
        temporary.replace(target)
    except OSError as error:
        raise _refusal(path, *_explain(error)) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def check_destination(package: Package, path: Path) -> None:
    """Refuse now what `save` would refuse after a long calculation."""
    package.check_writable()
    check_writable(path)
    if not _is_origin(package, path.resolve()):
        _check_extension(package, path)


def check_writable(path: Path) -> None:
    try:
        target = path.resolve()
        if not target.parent.is_dir():
            raise _refusal(path, f"a pasta '{target.parent}' não existe", "Crie-a ou escolha outra.")
        if target.exists():
            _check_replaceable(path, target)
    except OSError as error:
        raise _refusal(path, *_explain(error)) from None
    except RuntimeError:
        raise _refusal(
            path, "o caminho é um atalho que aponta para si mesmo", "Escolha outro nome."
        ) from None


def _check_extension(package: Package, path: Path) -> None:
    types = {entry.get("ContentType") for entry in package.xml(TYPES_PART)}
    wanted = next((suffix for suffix, kind in MAIN_TYPES.items() if kind in types), None)
    if wanted and path.suffix.lower() != wanted:
        cause = f"o conteúdo é de um arquivo {wanted}, e o Excel não o abriria com outra extensão"
        raise _refusal(path, cause, f"Use o nome '{path.stem}{wanted}'.")


def _check_replaceable(path: Path, target: Path) -> None:
    if not target.is_file():
        raise _refusal(path, "esse nome é de uma pasta ou de um dispositivo", "Escolha outro nome.")
    for file in (path, target):
        office = "Word" if file.suffix.lower() == ".docx" else "Excel"
        for program, name in ((office, f"~${file.name}"), ("LibreOffice", f".~lock.{file.name}#")):
            with suppress(OSError):  # a name too long to exist
                if file.with_name(name).exists():
                    cure = f"Feche-o e repita. Se ele não estiver aberto, apague o arquivo oculto '{name}' da pasta."
                    raise _refusal(path, f"o arquivo está aberto no {program}", cure)
    if not target.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH) or not os.access(
        target, os.W_OK
    ):
        raise _refusal(path, *_READ_ONLY)


def _is_origin(package: Package, target: Path) -> bool:
    if package.origin is None:
        return False
    origin = package.origin[0]
    return origin == target or (origin.exists() and target.exists() and origin.samefile(target))


def _holds(target: Path, data: bytes) -> bool:
    return target.exists() and target.read_bytes() == data


def _inherit_permissions(temporary: Path, target: Path) -> None:
    # Each may be refused, by the file system or for want of rights, and none is worth losing the results for.
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(temporary, -1, target.stat().st_gid)
            os.chown(temporary, target.stat().st_uid, -1)
    with suppress(OSError):
        shutil.copymode(target, temporary)


def _explain(error: OSError) -> tuple[str, str]:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "não há espaço no disco", f"Libere espaço, {_ELSEWHERE}"
    if getattr(error, "winerror", None) in _WINDOWS_IN_USE:
        return "o arquivo está aberto no Excel ou em outro programa", f"Feche-o e repita, {_ELSEWHERE}"
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return "falta permissão para gravar nessa pasta ou nesse arquivo", f"Peça a permissão, {_ELSEWHERE}"
    return f"o sistema respondeu '{error.strerror or error}'", f"Repita o comando, {_ELSEWHERE}"


def _refusal(path: Path, cause: str, cure: str) -> InputError:
    return InputError.at(None, f"Não foi possível gravar '{path}': {cause}. Nada foi alterado.", cure)
