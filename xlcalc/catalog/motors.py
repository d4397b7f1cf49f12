"""Commercial motor sizes and the usual margin over the computed power."""

from collections.abc import Iterable

from xlcalc.units import CV

MOTORS_ORIGIN = "série comercial usual, de fonte secundária"
MARGIN_ORIGIN = "folga usual por faixa de potência, atribuída a Azevedo Netto em fonte secundária"

# fmt: off
MOTORS: tuple[float, ...] = tuple(size * CV for size in (
    0.16, 0.25, 0.33, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 6, 7.5, 10, 12.5, 15, 20, 25, 30, 40, 50, 60, 75, 100,
    125, 150, 175, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000,
))
# fmt: on
_MARGINS = ((2 * CV, 1.50), (5 * CV, 1.30), (10 * CV, 1.20), (20 * CV, 1.15))


def next_size(needed: float, sizes: Iterable[float]) -> float | None:
    """The smallest of a commercial series that is enough, or None.

    >>> next_size(22.24 * CV, MOTORS) / CV
    25.0
    """
    return min((size for size in sizes if size >= needed * (1 - 1e-12)), default=None)


def usual_margin(power: float) -> float:
    """The service factor for a computed power [W]."""
    return next((factor for limit, factor in _MARGINS if power <= limit), 1.10)
