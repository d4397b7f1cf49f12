"""The files inside an .xlsx or .xlsm. What is not changed on purpose is kept byte for byte."""

from xlcalc.workbook.package.core import DefinedName, Package, SheetEntry
from xlcalc.workbook.package.graft import add_sheets, new_package
from xlcalc.workbook.package.saving import check_destination, save

__all__ = ["DefinedName", "Package", "SheetEntry", "add_sheets", "check_destination", "new_package", "save"]
