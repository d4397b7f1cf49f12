"""Sheet names: legal ones, and the formulas that mention them."""

import html
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import count

from xlcalc.workbook.package.markup import Element, local

MAX_NAME = 31
_RESERVED = ("history", "histórico")  # Excel's own sheet of tracked changes
_FORBIDDEN = re.compile(r"[\[\]:*?/\\\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_PREFIX = re.compile(r"""(?:"[^"]*")|'((?:[^']|'')+)'!|(?<![\]\w.#])([\w.]+)!""")
_HOLD_FORMULAS = ("f", "formula", "formula1", "formula2", "definedName")


def free_name(wish: str, taken: Iterable[str], tag: str = "") -> str:
    """A legal sheet name that is not `taken`; `tag`, or a number, tells it from a namesake.

    >>> free_name("Q/H: 1ª", []), free_name("Perfil", ["PERFIL"], "xlcalc"), free_name("a", ["a", "a (2)"])
    ('Q H 1ª', 'Perfil (xlcalc)', 'a (3)')
    """
    used = {name.casefold() for name in (*taken, *_RESERVED)}
    stem = " ".join(_FORBIDDEN.sub(" ", wish).split()).strip("' ") or "Quadro"
    names = (_cut(stem, MAX_NAME - len(suffix)) + suffix for suffix in _suffixes(tag))
    return next(name for name in names if name.casefold() not in used)


def _suffixes(tag: str) -> Iterator[str]:
    yield ""
    if tag:
        yield f" ({tag})"
    for number in count(2):
        yield f" ({tag} {number})" if tag else f" ({number})"


def _cut(text: str, size: int) -> str:
    # Excel counts UTF-16 units.
    return text.encode("utf-16-le")[: 2 * size].decode("utf-16-le", "ignore").rstrip("' ")


def quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


def renamed(formula: str, names: Mapping[str, str]) -> str:
    """A formula whose sheets go from the old to the new `names`.

    >>> renamed('Perfil!A1&"Perfil!A1"&[1]Perfil!A1', {"perfil": "P 2"})
    '\\'P 2\\'!A1&"Perfil!A1"&[1]Perfil!A1'
    """
    folded = {old.casefold(): new for old, new in names.items()}

    def change(match: re.Match[str]) -> str:
        new = folded.get((match[1] or match[2] or "").replace("''", "'").casefold())
        return f"{quoted(new)}!" if new else match[0]

    return _PREFIX.sub(change, formula)


def rename_within(root: Element, names: Mapping[str, str]) -> bool:
    """Rename in the formulas and links of a sheet or chart; says whether there was any to change."""
    changed = False
    for element in root.iter(*(f"{{*}}{tag}" for tag in (*_HOLD_FORMULAS, "hyperlink"))):
        is_link = local(element) == "hyperlink"
        old = (element.get("location") if is_link else element.text) or ""
        if (new := renamed(old, names)) != old:
            changed = True
            if is_link:
                element.set("location", new)
            else:
                element.text = new
    return changed


class Mentions:
    """Which sheets some XML points at. Formulas hide in dozens of elements, so this goes by text and errs on yes."""

    def __init__(self, documents: Iterable[bytes]) -> None:
        fragments: set[bytes] = set()
        sources: set[bytes] = set()
        for data in documents:
            fragments.update(_before_bangs(data))
            sources.update(re.findall(rb' sheet="([^"]*)"', data))  # of pivot tables
        links = {fragment for fragment in fragments if re.search(rb'(location|Target)="[^"]*$', fragment)}
        self._links, self._formulas = _text(links), _text(fragments - links)
        self._sources = set(_text(sources).split("\n"))

    def reads(self, sheet: str) -> bool:
        """Whether a formula, name, chart or pivot table takes values from the sheet."""
        return sheet.casefold() in self._sources or _is_named(sheet, self._formulas)

    def needs(self, sheet: str) -> bool:
        """Whether anything, a hyperlink included, would dangle without the sheet."""
        return self.reads(sheet) or _is_named(sheet, self._links)


def _before_bangs(data: bytes) -> Iterator[bytes]:
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        data = data.decode("utf-16", "ignore").encode()
    end = data.find(b"!")
    while end >= 0:
        # Enough for two names of 31 escaped characters.
        yield data[max(end - 512, 0) : end + 1].rpartition(b"<")[2]
        end = data.find(b"!", end + 1)


def _text(fragments: Iterable[bytes]) -> str:
    return html.unescape(b"\n".join(fragments).decode(errors="ignore")).casefold()


def _is_named(sheet: str, text: str) -> bool:
    name = sheet.casefold().replace("'", "''")
    if name not in text:
        return False
    name = re.escape(name)
    # Alone, or as either end of a range of sheets.
    return bool(re.search(rf"[':]{name}(:[^'!]+)?'!|(?<![\w.\]]){name}(:[\w.]+)?!", text))
