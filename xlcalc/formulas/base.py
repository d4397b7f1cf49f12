"""What every formula shares: the argument type and the physical constants."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Values: TypeAlias = float | np.floating[Any] | Array

GRAVITY = 9.81  # m/s², as in Brazilian memorials
WATER_DENSITY = 1000.0  # kg/m³, so that 1 mca = 1000 kgf/m²
WATER_VISCOSITY = 1.0e-6  # m²/s, near 20 °C
WATER_BULK_MODULUS = 2.19e9  # Pa, near 20 °C


def as_array(values: Values) -> Array:
    return np.asarray(values, dtype=np.float64)


def round_up(value: Values, step: float) -> Array:
    """The next multiple of `step`; a value that is one but for round-off stays.

    >>> round_up(np.array([0.499, 0.1 + 0.2, 0.0]), 0.1).round(2).tolist()
    [0.5, 0.3, 0.0]
    """
    return as_array(np.ceil(np.round(as_array(value) / step, 9)) * step)
