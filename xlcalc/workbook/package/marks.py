"""How a workbook says which sheets xlcalc generated.

A generated sheet has a hidden defined name of its own scope, `xlcalc_quadro`, whose value is a text constant:

    ="<key>@<run>|<digest>|<sheet name when written>"

`key` identifies the Quadro from run to run, and `digest` the content as written, to notice edits by hand. `run` is
common to the sheets written together, and ends in their number. Excel and LibreOffice keep such a name through a
save, a rename and a copy, and COM reads and writes it through `Worksheet.Names`. Not every marked sheet is xlcalc's
(see `owned`). An empty key says that the sheet was handed over to the user for good.

The hidden workbook-wide name `xlcalc_formato` holds the version of the workbook's format.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from xlcalc.diagnostics import InputError

SHEET_MARK = "xlcalc_quadro"
FORMAT_MARK = "xlcalc_formato"
FORMAT = 1
SUMMARY_KEY = "resumo"


@dataclass(frozen=True)
class Mark:
    key: str = ""
    digest: str = ""
    sheet: str = ""
    run: str = ""

    @property
    def formula(self) -> str:
        """The name's value, without the `=` that COM wants before it."""
        return '"' + f"{self.key}@{self.run}|{self.digest}|{self.sheet}".replace('"', '""') + '"'

    @classmethod
    def parse(cls, formula: str) -> Self | None:
        """
        >>> Mark.parse('="resumo@07ab-2|9f2c|Resumo"')
        Mark(key='resumo', digest='9f2c', sheet='Resumo', run='07ab-2')
        """
        fields = formula.strip().removeprefix("=")[1:-1].replace('""', '"').split("|", 2)
        if len(fields) != 3:
            return None
        key, _, run = fields[0].partition("@")
        return cls(key, fields[1], fields[2], run)


def owned(marked: Mapping[str, Mark]) -> set[str]:
    """Which of the marked sheets, given by name and oldest first, are xlcalc's.

    Of several with one key, it is the one that still has the name it was written with, or else the oldest.
    """
    run = _own_run({name: mark for name, mark in marked.items() if mark.key})
    found: dict[str, str] = {}
    for name, mark in marked.items():
        if mark.key and mark.run == run and (mark.key not in found or name == mark.sheet):
            found[mark.key] = name
    return set(found.values())


def _own_run(marked: Mapping[str, Mark]) -> str | None:
    """The run whose summary is here, or else half of its sheets. The others' were pasted from another workbook."""
    for name, mark in marked.items():
        if mark.key == SUMMARY_KEY and name == mark.sheet:
            return mark.run
    for run, present in Counter(mark.run for mark in marked.values()).most_common():
        size = run.partition("-")[2]
        if not size.isdecimal() or 2 * present >= int(size):
            return run
    return None


def check_format(formula: str) -> None:
    version = formula.strip().removeprefix("=")
    if version.isdecimal() and float(version) > FORMAT:
        raise InputError.at(
            None,
            f"O arquivo foi gravado por uma versão mais nova do xlcalc (formato {version}; esta lê até o {FORMAT}).",
            "Atualize o xlcalc.",
        )
