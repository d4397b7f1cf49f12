"""Print the tables of docs/published.md: `python -m tests.published.counts`."""

from collections import Counter

from tests.published.ledger import Corrected, Disputed, LeftOut, agrees, entries_of, parts, rows, target

STATUSES = ("match", "erratum", "convention", "underdetermined")
OUTCOMES = ("Reproduced", "Corrected", "Disputed", "Left out")


def outcome(key, entry):
    status = rows()[key]["status"]
    if status == "underdetermined" or isinstance(entry, LeftOut):
        return "Left out"
    if isinstance(entry, Disputed):
        return "Disputed"
    moved = isinstance(entry, Corrected) and not agrees(key, entry.expected, target(key))
    return "Corrected" if moved or status == "erratum" else "Reproduced"


def markdown(headings, lines):
    body = ([f"{cell:,}" if isinstance(cell, int) else cell for cell in line] for line in lines)
    first, *rest = (f"| {' | '.join(line)} |" for line in (headings, *body))
    return "\n".join([first, "|---" * len(headings) + "|", *rest])


def by_status(entries):
    found = Counter((rows()[key]["status"], outcome(key, entry)) for key, entry in entries.items())
    lines = [[found[status, name] for name in OUTCOMES] for status in STATUSES]
    lines.append([sum(column) for column in zip(*lines, strict=True)])
    names = (*(f"`{status}`" for status in STATUSES), "All")
    return markdown(
        ("Status", "Rows", *OUTCOMES),
        ([name, sum(line), *line] for name, line in zip(names, lines, strict=True)),
    )


def by_reason(entries, kind):
    reasons = {}
    for key, entry in entries.items():
        if isinstance(entry, kind) and rows()[key]["status"] != "underdetermined":
            reasons.setdefault(entry.why, []).append(key)
    lines = []
    for why, keys in reasons.items():
        labels = Counter(rows()[key]["status"] for key in keys)
        lines.append([", ".join(f"{n} `{status}`" for status, n in labels.items()), f"`{keys[0]}`", why])
    return markdown(("Rows", "The first", "Why"), lines)


def tables():
    entries = {key: entry for part in parts() for key, entry in entries_of(part).items()}
    return by_status(entries), by_reason(entries, Disputed), by_reason(entries, LeftOut)


if __name__ == "__main__":
    print(*tables(), sep="\n\n")
