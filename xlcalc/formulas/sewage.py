"""Sewage flows from population, and wet wells."""

from xlcalc.formulas.base import Array, Values, as_array

RETURN_RATIO = 0.8
CYCLE_TIME = 600.0  # s


def domestic_flow(population: Values, per_capita: Values, return_ratio: Values) -> Array:
    """Mean sewage flow [m³/s] = C P q, for a water use q [m³/s] by each person.

    >>> round(float(domestic_flow(1080, 0.1 / 86400, 0.8)), 9)
    0.001
    """
    return as_array(return_ratio * population * per_capita)


def design_flow(domestic: Values, factor: Values, steady: Values) -> Array:
    """Flow [m³/s] = K Q + Qs. Infiltration and other steady flows do not follow the use of water."""
    return as_array(factor * domestic + steady)


def cycle_volume(pump_flow: Values, cycle: Values) -> Array:
    """Useful volume [m³] = Q T / 4. The cycle is shortest when the inflow is half the pumps' flow.

    >>> round(float(cycle_volume(0.004, 600)), 9)
    0.6
    """
    return as_array(pump_flow * cycle / 4)


def shortest_cycle(volume: Values, pump_flow: Values) -> Array:
    """Least time [s] between two starts: T = 4 V / Q."""
    return as_array(4 * volume / pump_flow)


def effective_volume(area: Values, floor_depth: Values, useful_height: Values) -> Array:
    """Volume [m³] from the floor to the mean working level.

    >>> round(float(effective_volume(1.5, 0.15, 0.30)), 9)  # Muriaé, station 1
    0.45
    """
    return as_array(area * (floor_depth + useful_height / 2))


def detention_time(volume: Values, inflow: Values) -> Array:
    """Time [s] = V / Q."""
    return as_array(volume / inflow)
