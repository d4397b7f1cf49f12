"""VBA source text: the files of vba/, and Python text as VBA expressions."""

from itertools import groupby
from pathlib import Path

CODE_PAGE = "cp1252"
_PIECE = 200  # characters to a line; VBA takes 1,023, and 25 lines to a statement


def read(name: str) -> str:
    """A file of vba/, which a wheel carries inside this package and a checkout keeps at its root."""
    packaged = Path(__file__).with_name("vba")
    folder = packaged if packaged.is_dir() else Path(__file__).parents[2] / "vba"
    return (folder / name).read_text(encoding="utf-8")


def fits(text: str) -> bool:
    """Whether VBA source and message boxes can hold a text as it is."""
    return text.encode(CODE_PAGE, "replace").decode(CODE_PAGE) == text


def literal(text: str) -> str:
    """A VBA expression for a text, whatever its characters.

    >>> print(literal('Perda "Δh"'))
    "Perda " & ChrW(34) & ChrW(916) & "h" & ChrW(34)
    """
    terms: list[str] = []
    for plain, characters in groupby(text, lambda c: fits(c) and c.isprintable() and c != '"'):
        run = "".join(characters)
        if plain:
            terms += [f'"{run[start : start + _PIECE]}"' for start in range(0, len(run), _PIECE)]
        else:
            terms += [f"ChrW({unit})" for unit in memoryview(run.encode("utf-16-le")).cast("H")]
    lines = [""]
    for term in terms or ['""']:
        if lines[-1] and len(lines[-1]) + len(term) > _PIECE:
            lines.append("")
        lines[-1] += f" & {term}" if lines[-1] else term
    return " & _\n        ".join(lines)
