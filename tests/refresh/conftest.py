import pytest

from tests.refresh.books import Refreshed, write


@pytest.fixture
def run(tmp_path):
    return lambda sheets, **options: Refreshed(write(tmp_path / "book.xlsx", sheets, **options))
