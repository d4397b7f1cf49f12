"""The files inside an .xlsx or .xlsm. What is not changed on purpose is kept byte for byte."""

from xlcalc.workbook.package.core import DefinedName, Package, SheetEntry

__all__ = ["DefinedName", "Package", "SheetEntry"]
