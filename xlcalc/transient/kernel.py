"""Code that runs both as plain Python and compiled.

A kernel is a function of numbers, arrays and records. A record is a dataclass of numbers, which the numba
engine packs into a structured array, so that `tank.level` reads the same either way.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar

Function = TypeVar("Function", bound=Callable[..., object])

KERNELS: list[Callable[..., object]] = []


def kernel(function: Function) -> Function:
    """Marks a function for compilation, without importing the compiler."""
    KERNELS.append(function)
    return function


@kernel
def look_up(tables: Sequence[float], table: int, x: float) -> tuple[float, float]:
    """Value and slope of a piecewise linear table, held constant beyond its ends.

    `tables` has, from the index `table`, the number of points, their x and their y.

    >>> look_up([2, 0.0, 2.0, 1.0, 0.0], 0, 0.5)
    (0.75, -0.5)
    """
    count = int(tables[table])
    low, high = table + 1, table + count
    if x <= tables[low]:
        return tables[low + count], 0.0
    if x >= tables[high]:
        return tables[high + count], 0.0
    while high - low > 1:
        middle = (low + high) // 2
        if tables[middle] < x:
            low = middle
        else:
            high = middle
    slope = (tables[high + count] - tables[low + count]) / (tables[high] - tables[low])
    return tables[low + count] + slope * (x - tables[low]), slope
