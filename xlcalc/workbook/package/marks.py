"""How a workbook says which sheets xlcalc generated.

A generated sheet has a hidden defined name of its own scope, `xlcalc_quadro`, whose value is a text constant:

    ="<key>|<digest>|<sheet name when written>"

`key` identifies the Quadro from run to run, and `digest` the content as written, to notice edits by hand. Excel and
LibreOffice keep such a name through a save, a rename and a copy, and COM reads and writes it through
`Worksheet.Names`. Of several sheets with one key the original is xlcalc's (see `owners`) and the rest are the
user's copies. An empty key says that the sheet was handed over to the user for good.

The hidden workbook-wide name `xlcalc_formato` holds the version of the workbook's format.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from xlcalc.diagnostics import InputError

SHEET_MARK = "xlcalc_quadro"
FORMAT_MARK = "xlcalc_formato"
FORMAT = 1


@dataclass(frozen=True)
class Mark:
    key: str = ""
    digest: str = ""
    sheet: str = ""

    @property
    def formula(self) -> str:
        """The name's value, without the `=` that COM wants before it."""
        return '"' + f"{self.key}|{self.digest}|{self.sheet}".replace('"', '""') + '"'

    @classmethod
    def parse(cls, formula: str) -> Self | None:
        """
        >>> Mark.parse('="resumo|9f2c|Resumo"')
        Mark(key='resumo', digest='9f2c', sheet='Resumo')
        """
        fields = formula.strip().removeprefix("=")[1:-1].replace('""', '"').split("|", 2)
        return cls(*fields) if len(fields) == 3 else None


def owners(marked: Iterable[tuple[str, Mark]]) -> dict[str, str]:
    """The name of xlcalc's sheet for each key, given the marked sheets, oldest first.

    It is the one that still has the name it was written with, or else the oldest.
    """
    found: dict[str, str] = {}
    for name, mark in marked:
        if mark.key and (mark.key not in found or name == mark.sheet):
            found[mark.key] = name
    return found


def check_format(formula: str) -> None:
    version = formula.strip().removeprefix("=")
    if version.isdecimal() and float(version) > FORMAT:
        raise InputError.at(
            None,
            f"O arquivo foi gravado por uma versão mais nova do xlcalc (formato {version}; esta lê até o {FORMAT}).",
            "Atualize o xlcalc.",
        )
