"""From a file to the project's inputs."""

from xlcalc.workbook.reading.files.source import Source, open_source
from xlcalc.workbook.reading.files.xlsx import Formula
from xlcalc.workbook.reading.inputs import read_inputs

__all__ = ["Formula", "Source", "open_source", "read_inputs"]
