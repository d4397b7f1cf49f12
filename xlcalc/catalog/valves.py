"""Nominal sizes [m] and pressure classes of valves and pipes."""

from collections.abc import Mapping

from xlcalc.units import to_si

SERIES_ORIGIN = "série comercial usual, não confirmada em catálogo"

NOMINAL_SIZES = tuple(
    size / 1e3
    for size in (50, 80, 100, 150, 200, 250, 300, 350, 400, 450, 500, 600, 700, 800, 900, 1000, 1200)
)
AIR_VALVE_SIZES = (0.025, *(size for size in NOMINAL_SIZES if size <= 0.3))

# Allowable pressure in m of water, by name.
PRESSURE_CLASSES: Mapping[str, float] = {f"PN {bar}": to_si(float(bar), "bar") for bar in (10, 16, 25, 40)}
