"""What the ribbon's actions share.

A ribbon action is a generator. It yields an order, which `Obey` in vba/Orders.bas carries out, and gets the
reply back. So every decision is made in Python, and VBA keeps only the calls to Excel's objects.
"""

import tempfile
import textwrap
import unicodedata
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from xlcalc.diagnostics import COMMAND_LINE, Place
from xlcalc.excel.source import fits

T = TypeVar("T")
Order: TypeAlias = tuple[str | int | bool, ...]
Script: TypeAlias = Generator[Order, Any, T]
Progress: TypeAlias = Callable[[str, int, int], None]
Item: TypeAlias = tuple[Place | None, str]

BOX_LIMIT = 1000  # a message box cuts its text at about 1,024 characters
_PAGE = 800  # which leaves room for a heading and a question
_SYMBOLS = {"≤": "<=", "≥": ">=", "−": "-", "≈": "~", "→": "->", "√": "raiz", "Δ": "delta ", "Ω": "ohm"}


class Icon(IntEnum):
    WARNING = 48
    INFORMATION = 64


@contextmanager
def exchange_folder() -> Iterator[Path]:
    """A temporary folder for the files that pass between Excel and Python."""
    with tempfile.TemporaryDirectory(prefix="xlcalc-", ignore_cleanup_errors=True) as folder:
        yield Path(folder)


def printable(text: str) -> str:
    """A text for VBA's message box, which shows "?" for what is outside the Windows code page.

    >>> printable("Pressão ≥ 2 m, Q₁ em m³/s, ν")
    'Pressão >= 2 m, Q1 em m³/s, nu'
    """
    return "".join(c if fits(c) else _spelled(c) for c in text)[:BOX_LIMIT]


def _spelled(character: str) -> str:
    plain, name = unicodedata.normalize("NFKC", character), unicodedata.name(character, "")
    greek = name.split()[-1].lower() if name.startswith("GREEK") else "?"
    return _SYMBOLS.get(character) or (plain if fits(plain) else greek)


def say(text: str, icon: Icon = Icon.INFORMATION) -> Script[None]:
    yield "say", printable(text), int(icon)


def ask(question: str) -> Script[bool]:
    return bool((yield "ask", printable(question)))


def show_list(heading: str, items: Sequence[Item], icon: Icon = Icon.WARNING) -> Script[None]:
    """As many boxes as the items need, each with the cursor on the first of its cells that can be reached."""
    pages = _pages(items) or [[]]
    left = len(items)
    for page in pages:
        for place in _places(page):
            if (yield "go to", place.sheet, place.cell or "A1"):
                break
        text = "\n\n".join([heading, *(text for _, text in page)])
        left -= len(page)
        if not left:
            yield from say(text, icon)
        elif not (yield from ask(f"{text}\n\nHá mais {left}. Continuar a lista?")):
            return


def _places(items: Iterable[Item]) -> list[Place]:
    return [place for place, _ in items if place and place != COMMAND_LINE]


def _pages(items: Iterable[Item]) -> list[list[Item]]:
    pages: list[list[Item]] = []
    room = 0
    for place, whole in items:
        text = f"• {textwrap.shorten(printable(whole), _PAGE, placeholder='…')}"
        if len(text) > room:
            pages.append([])
            room = _PAGE
        pages[-1].append((place, text))
        room -= len(text) + 2
    return pages
