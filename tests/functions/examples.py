"""The example workbooks as `init --example` and `run` leave them."""

import io
import tempfile
from functools import cache
from pathlib import Path

import openpyxl

from xlcalc.examples import recalque
from xlcalc.functions import FUNCTIONS
from xlcalc.workbook.package import add_sheets, new_package
from xlcalc.workbook.reading import open_source
from xlcalc.workbook.refresh import refresh


@cache
def refreshed(example):
    """The source, the refresh's report, and the stored values as another program reads them."""
    package = new_package(".xlsx")
    add_sheets(package, example.build())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "example.xlsx")
        path.write_bytes(package.to_bytes())
        source = open_source(path)
    report = refresh(source, FUNCTIONS)
    return source, report, openpyxl.load_workbook(io.BytesIO(source.package.to_bytes()), data_only=True)


def recalque_values():
    """Every line of the sheet, by the id that the reference set gives it; a verification is 1 if it holds."""
    sheet = refreshed(recalque)[2][recalque.SHEET]
    verdicts = {"Atende": 1, "Não atende": 0}
    return {
        f"hw.sheet.station.s{stage}.{key}": verdicts.get(value := sheet[f"{letter}{row}"].value, value)
        for stage, letter in enumerate(recalque.STAGES, 1)
        for key, row in recalque.ROWS.items()
    }
