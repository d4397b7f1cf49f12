"""Uniform flow in part-full circular pipes, by Manning's formula on the exact geometry."""

import numpy as np

from xlcalc.formulas.base import Array, Values, as_array

MANNING_N = 0.013
SEWAGE_WEIGHT = 1e4  # N/m³
FULLEST_DEPTH_RATIO = 0.9381812161606  # a circular pipe carries most at this y/D


def _wetted_angle(depth_ratio: Values) -> Array:
    return as_array(2 * np.arccos(1 - 2 * as_array(depth_ratio)))


def wetted_area(depth_ratio: Values, diameter: Values) -> Array:
    """Flow section [m²] = D² (θ − sin θ)/8, with θ = 2 acos(1 − 2 y/D)."""
    angle = _wetted_angle(depth_ratio)
    return as_array(np.square(diameter) / 8 * (angle - np.sin(angle)))


def hydraulic_radius(depth_ratio: Values, diameter: Values) -> Array:
    """Rh [m] = D/4 (1 − sin θ / θ).

    >>> float(hydraulic_radius(0.5, 0.2).round(12))
    0.05
    """
    return as_array(diameter / 4 * (1 - np.sinc(_wetted_angle(depth_ratio) / np.pi)))


def manning_flow(depth_ratio: Values, diameter: Values, slope: Values, n: Values = MANNING_N) -> Array:
    """Flow [m³/s] = A Rh^(2/3) √I / n."""
    radius = hydraulic_radius(depth_ratio, diameter)
    return as_array(wetted_area(depth_ratio, diameter) * radius ** (2 / 3) * np.sqrt(slope) / n)


def depth_ratio(flow: Values, diameter: Values, slope: Values, n: Values = MANNING_N) -> Array:
    """y/D for a flow [m³/s]; NaN where the pipe cannot carry it with a free surface.

    >>> float(depth_ratio(manning_flow(1.0, 0.2, 0.005) / 2, 0.2, 0.005).round(9))  # half full, half the flow
    0.5
    """
    target = as_array(flow * n / (np.sqrt(slope) * np.power(diameter, 8 / 3)))
    low, step = np.zeros_like(target), FULLEST_DEPTH_RATIO
    for _ in range(48):
        step /= 2
        low = np.where(manning_flow(low + step, 1.0, 1.0, 1.0) < target, low + step, low)
    return as_array(np.where(target > manning_flow(FULLEST_DEPTH_RATIO, 1.0, 1.0, 1.0), np.nan, low))


def tractive_stress(depth_ratio: Values, diameter: Values, slope: Values) -> Array:
    """Mean shear [Pa] on the wall: σ = γ Rh I, with γ = 10⁴ N/m³."""
    return as_array(SEWAGE_WEIGHT * hydraulic_radius(depth_ratio, diameter) * slope)
