import pytest
from pyopenvba import ExcelFile

from tests.excel.excel import Excel
from tests.excel.windows import com_server
from xlcalc.excel import addin


@pytest.fixture(scope="session")
def xlam(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "xlcalc.xlam"
    addin.build(path)
    return path


@pytest.fixture(scope="session")
def modules(xlam):
    with ExcelFile(xlam) as book:
        return book.vba_modules()


@pytest.fixture(scope="module")
def server():
    with com_server() as running:
        yield running


@pytest.fixture
def excel(modules, server):
    return Excel(modules, server)
