"""One step inside the pipes, by the method of characteristics at Courant number 1.

The formulas take numbers or arrays. The two passes over the grid are written here for numpy, and again as
loops in `compiled`.
"""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from xlcalc.formulas.base import Array
from xlcalc.transient.kernel import kernel
from xlcalc.transient.model import SLIDE, Conduit, Points

X = TypeVar("X", float, Array)


@kernel
def reach_loss(flow: X, constant: X, linear: X, quadratic: X) -> X:
    """The head that a characteristic loses in one reach."""
    return constant + flow * (linear + quadratic * abs(flow))


@kernel
def expand(margin: X, gas: X) -> tuple[X, X]:
    """The discrete gas cavity: head above vapour, and the void, whose product is the constant `gas`.

    The void is the cavity's volume, as the head that would fill it in one step. `margin` is the head above
    vapour that the point would have if its cavity closed now, so that it equals the first less the second.
    """
    half = 0.5 * margin
    root: X = np.sqrt(half * half + gas)
    return root + half, root - half


@kernel
def unsteady_loss(flow: X, upstream: X, downstream: X, drag: X) -> X:
    """Brunone's loss with Vítkovský's sign, ∂Q/∂t + a sign(Q) |∂Q/∂x|, from the neighbours' last flows."""
    convective: X = np.copysign(downstream - upstream, flow)
    return drag * (flow - 0.5 * (upstream + downstream - convective))


def sweep(points: Points, conduits: Sequence[Conduit], shift: int, cavitation: bool) -> None:
    """Turns the characteristics that arrive into those that leave. What it puts at pipe ends is not used."""
    plus, minus = window(points, shift)
    tracked = 0.5 * (plus + minus)
    loss = reach_loss(0.5 * (plus - minus), points.constant, points.linear, points.quadratic)
    if cavitation:
        tracked -= points.vapour + points.void
        above, points.void[:] = expand(tracked, points.gas)
        twice = 2 * (points.vapour + above)
        plus[:], minus[:] = twice - (minus + loss), twice - (plus - loss)
    else:
        plus -= loss
        minus += loss
    np.minimum(points.lowest, tracked, out=points.lowest)
    np.maximum(points.highest, tracked, out=points.highest)


def damp(points: Points, shift: int) -> None:
    """Takes unsteady friction from the characteristics that leave. The drag is 0 at pipe ends."""
    plus, minus = window(points, shift)
    flow, last_flow = points.flow, points.last_flow
    last_flow[:] = flow
    flow[:] = 0.5 * (plus - minus)
    loss = unsteady_loss(flow[1:-1], last_flow[:-2], last_flow[2:], points.drag[1:-1])
    plus[1:-1] -= loss
    minus[1:-1] += loss


@kernel
def window(points: Points, shift: int) -> tuple[Array, Array]:
    size = len(points.lowest)
    return points.plus[SLIDE - shift : SLIDE - shift + size], points.minus[shift : shift + size]


@kernel
def rewind(points: Points) -> None:
    """Moves the characteristics back from a shift of `SLIDE` to none."""
    size = len(points.lowest)
    for i in range(size):
        points.plus[SLIDE + size - 1 - i] = points.plus[size - 1 - i]
        points.minus[i] = points.minus[SLIDE + i]
