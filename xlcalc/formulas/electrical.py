"""Low-voltage circuits."""

import numpy as np

from xlcalc.formulas.base import Array, Values, as_array

COPPER_CONDUCTIVITY = 56e6  # S/m, or 56 m/(Ω·mm²)


def voltage_drop(
    current: Values,
    length: Values,
    section: Values,
    power_factor: Values,
    phases: Values,
    conductivity: Values = COPPER_CONDUCTIVITY,
) -> Array:
    """Resistive drop [V] = k I L cos φ / (σ S), with k = 2 for one phase (two wires) and √3 for three.

    Length is one way [m] and section in m². Reactance is left out, which understates large sections.

    >>> round(float(voltage_drop(43.94, 300, 70e-6, 0.86, 3)), 1)  # Itapipoca, 2.6.2.1
    5.0
    """
    wires = np.where(as_array(phases) == 3, np.sqrt(3), 2.0)
    return as_array(wires * current * length * power_factor / (conductivity * section))
