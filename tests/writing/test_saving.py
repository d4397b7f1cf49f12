import errno
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from tests.writing.samples import results, tabs, users
from xlcalc.diagnostics import InputError
from xlcalc.workbook.package import Package, new_package, save
from xlcalc.workbook.sheets.results import write_results

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "adução nº 1.xlsx"
    path.write_bytes(users().to_bytes())
    return path


def changed(path):
    package = Package.open(path)
    write_results(package, results())
    return package


def refused(package, path, words):
    before = {file: file.read_bytes() for file in path.parent.iterdir()}
    with pytest.raises(InputError, match=words):
        save(package, path)
    assert {file: file.read_bytes() for file in path.parent.iterdir()} == before


def test_saves_in_place_more_than_once_and_leaves_nothing_else(path):
    package = changed(path)
    save(package, path)
    save(package, path)
    assert "Resumo" in tabs(Package.open(path))
    assert list(path.parent.iterdir()) == [path]


def test_another_output_leaves_the_original(path):
    before = path.read_bytes()
    save(changed(path), path.with_name("b.XLSX"))
    assert path.read_bytes() == before
    assert "Resumo" in tabs(Package.open(path.with_name("b.XLSX")))


def test_file_changed_meanwhile(path):
    package = changed(path)
    path.write_bytes(users("Outra").to_bytes())
    refused(package, path, "alterado por outro programa")


@pytest.mark.parametrize(("lock", "program"), [("~${}", "Excel"), (".~lock.{}#", "LibreOffice")])
def test_file_open_elsewhere(path, lock, program):
    path.with_name(lock.format(path.name)).touch()
    refused(changed(path), path, f"aberto no {program}")


def test_read_only_file(path):
    path.chmod(0o444)
    refused(changed(path), path, "somente leitura")


@pytest.mark.parametrize(
    ("owner", "step", "number", "winerror", "words"),
    [
        (os, "fsync", errno.ENOSPC, None, "espaço no disco"),
        (Path, "replace", errno.EACCES, 32, "aberto no Excel"),
        (Path, "replace", errno.EROFS, None, "permissão"),
        (os, "fsync", errno.EIO, None, "o sistema respondeu"),
    ],
)
def test_system_errors(path, monkeypatch, owner, step, number, winerror, words):
    def fail(*_):
        error = OSError(number, os.strerror(number))
        error.winerror = winerror
        raise error

    package = changed(path)
    monkeypatch.setattr(owner, step, fail)
    refused(package, path, words)


def test_a_kill_while_writing_leaves_the_original(path):
    before = path.read_bytes()
    code = (
        "import os, sys, pathlib; from xlcalc.workbook.package import *; path = pathlib.Path(sys.argv[1]);"
        "package = Package.open(path); package.put('new.xml', b'<a/>');"
        "os.fsync = lambda _: os._exit(9); save(package, path)"
    )
    assert subprocess.run([sys.executable, "-c", code, path]).returncode == 9
    assert path.read_bytes() == before


@posix
def test_keeps_permissions_and_follows_a_link(path):
    path.chmod(0o640)
    (link := path.with_name("atalho.xlsx")).symlink_to(path)
    save(changed(link), link)
    assert link.is_symlink()
    assert stat.S_IMODE(path.stat().st_mode) == 0o640
    assert "Resumo" in tabs(Package.open(path))


def test_extension_must_suit_the_content(path):
    refused(changed(path), path.with_suffix(".xlsm"), r"\.xlsx'")
    refused(changed(path), path.with_suffix(".csv"), r"\.xlsx'")
    write_results(with_macros := new_package(".xlsm"), results())
    refused(with_macros, path, r"\.xlsm'")


def test_destination_must_be_a_file_in_a_folder(path):
    with pytest.raises(InputError, match="não existe"):
        save(changed(path), path.parent / "nova" / "a.xlsx")
    (folder := path.with_name("pasta.xlsx")).mkdir()
    with pytest.raises(InputError, match="é de uma pasta"):
        save(changed(path), folder)
