"""Leaving out the columns that a project has no use for."""

from collections.abc import Mapping, Sequence

from xlcalc.memorial.quadro import Column


def filled(columns: Sequence[Column], rows: Sequence[Mapping[str, object]]) -> tuple[Column, ...]:
    return tuple(column for column in columns if any(row.get(column.key) is not None for row in rows))
