"""Hydraulic thrust on fittings, and the soil that takes it."""

import numpy as np

from xlcalc.formulas.base import GRAVITY, WATER_DENSITY, Array, Values, as_array
from xlcalc.formulas.headloss import area


def cap_thrust(head: Values, diameter: Values) -> Array:
    """Thrust [N] on a cap, a shut valve or a tee's branch, for pressure [m of water]: E = P S."""
    return as_array(WATER_DENSITY * GRAVITY * head * area(diameter))


def bend_thrust(head: Values, diameter: Values, angle: Values) -> Array:
    """Thrust [N] on a bend of `angle` [rad]: E = 2 P S sin(θ/2). With push-on joints the diameter is the outer one.

    >>> round(float(bend_thrust(100, 0.2, np.pi / 3)))  # at 60° it equals P S
    30819
    """
    return as_array(2 * cap_thrust(head, diameter) * np.sin(angle / 2))


def bearing_area(thrust: Values, soil_stress: Values) -> Array:
    """Contact area [m²] for a thrust [N] on soil that bears `soil_stress` [Pa]: A = E/σ."""
    return as_array(thrust / soil_stress)
