"""Head, power, suction and inertia of pumps."""

import numpy as np

from xlcalc.formulas.base import GRAVITY, WATER_DENSITY, Array, Values, as_array


def total_head(lift: Values, friction: Values, local: Values = 0.0) -> Array:
    """Total head (AMT) [m]: static lift plus friction and local losses."""
    return as_array(lift + friction + local)


def power(flow: Values, head: Values, efficiency: Values, service_factor: Values = 1.0) -> Array:
    """Power [W] for flow [m³/s], head [m] and efficiency as a fraction: P = f ρ g Q H / η.

    >>> round(float(power(0.06216, 20, 0.82, 1.10)) / (75 * 9.81), 2)  # cv; Itapipoca, Quadro 2
    22.24
    """
    return as_array(service_factor * WATER_DENSITY * GRAVITY * flow * head / efficiency)


def npsh_available(suction_head: Values, suction_loss: Values, atmospheric: Values, vapour: Values) -> Array:
    """NPSHd [m] = Z + (Pa − Pv)/γ − hs; `suction_head` is negative for a lift.

    >>> round(float(npsh_available(-0.8, 0.4, 9.56, 0.24)), 2)  # Itapipoca, Quadro 2
    8.12
    """
    return as_array(suction_head + atmospheric - vapour - suction_loss)


def npsh_needed(required: Values, margin: Values, factor: Values) -> Array:
    """The least NPSHd [m] that meets both conditions: NPSHr + margin and NPSHr × factor."""
    return as_array(np.maximum(required + margin, required * factor))


def affinity(value: Values, ratio: Values, exponent: int) -> Array:
    """A flow (exponent 1), head (2) or power (3) at `ratio` times the speed."""
    return as_array(value * np.power(ratio, exponent))


def rotor_inertia(shaft_power: Values, speed: Values) -> Array:
    """Estimated inertia [kg·m²] of pump plus motor, for shaft power [W] and speed [rad/s].

    Thorley's correlations, P in kW and N in thousands of rpm: 0.03768 (P/N³)^0.9556 + 0.0043 (P/N)^1.48.
    Real sets scatter by a factor of two about them.

    >>> round(float(rotor_inertia(66660, 1750 * np.pi / 30)), 1)
    1.4
    """
    kilowatts, thousands = as_array(shaft_power) / 1e3, as_array(speed) * 30 / np.pi / 1e3
    return as_array(0.03768 * (kilowatts / thousands**3) ** 0.9556 + 0.0043 * (kilowatts / thousands) ** 1.48)
