"""A workbook of each released format still opens whole. These files are never regenerated."""

import shutil
from pathlib import Path

import openpyxl
import pytest

import xlcalc
from xlcalc.workbook.package import Package


@pytest.mark.parametrize(
    "frozen", sorted(Path(__file__).parent.glob("format*.xlsx")), ids=lambda path: path.stem
)
def test_its_inputs_are_kept_and_its_quadros_replaced(frozen, tmp_path):
    path = Path(shutil.copy(frozen, tmp_path))
    results = xlcalc.run(path).results
    before, after = Package.open(frozen), Package.open(path)
    own = [sheet for sheet in before.sheets if not sheet.generated]
    assert [sheet.name for sheet in after.sheets if not sheet.generated] == [sheet.name for sheet in own]
    assert all(after.parts[sheet.part] == before.parts[sheet.part] for sheet in own)
    assert {quadro.sheet for quadro in results.quadros} <= set(openpyxl.load_workbook(path).sheetnames)
    assert [check.message for check in results.checks if check.id == "entrada"] == []
    # Annex II of the Itapipoca report: 146.44 m at the pumps.
    assert results.quadro("piezometrica").rows[0]["start_head_m"] == pytest.approx(146.44, abs=0.005)
