"""Finds the flows of branches that share junctions, in one time step.

Losses rise with flow and heads fall with what is drawn, so the flows minimise a convex function within their
bounds. Newton's method gives the direction and a bracketed search the distance, which cannot run away.
"""

import math
from collections.abc import MutableSequence, Sequence

from xlcalc.transient.devices import dispatch
from xlcalc.transient.devices.branch import Branch
from xlcalc.transient.kernel import kernel
from xlcalc.transient.model import Junction
from xlcalc.transient.sweep import expand

TOLERANCE = 1e-8  # m
ACCEPTABLE = 1e-3  # m, where round-off in a very stiff branch allows no better
LEAST_SLOPE = 1e-6  # s/m², so that branches without loss may stand in parallel


@kernel
def balance(junction: Junction) -> None:
    """Sets the head that goes with the present outflow."""
    junction.head = junction.free_head - junction.impedance * junction.outflow
    junction.give = junction.impedance
    if junction.gas > 0:
        above, void = expand(junction.head - junction.vapour - junction.void, junction.gas)
        junction.head = junction.vapour + float(above)
        junction.next_void = float(void)
        junction.give *= float(above / (above + void))


@kernel
def evaluate(
    branches: Sequence[Branch], junctions: Sequence[Junction], dt: float, tables: Sequence[float]
) -> float:
    """Sets heads and misfits for the present flows; returns the worst misfit that no bound excuses."""
    for branch in branches:
        junctions[branch.start].outflow = junctions[branch.end].outflow = 0.0
    for branch in branches:
        junctions[branch.start].outflow += branch.flow
        junctions[branch.end].outflow -= branch.flow
    worst = 0.0
    for branch in branches:
        start, end = junctions[branch.start], junctions[branch.end]
        balance(start)
        balance(end)
        loss, branch.slope = dispatch.loss(branch, branch.flow, dt, tables)
        branch.misfit = loss + branch.bias - (start.head - end.head)
        branch.free = branch.flow > branch.lowest if branch.misfit > 0 else branch.flow < branch.highest
        if branch.free:
            worst = max(worst, abs(branch.misfit))
    return worst


@kernel
def coupling(one: Branch, other: Branch, junctions: Sequence[Junction]) -> float:
    """How much the flow of one branch takes from the head available to the other."""
    at_start = int(one.start == other.start) - int(one.start == other.end)
    at_end = int(one.end == other.end) - int(one.end == other.start)
    return at_start * junctions[one.start].give + at_end * junctions[one.end].give


@kernel
def newton(branches: Sequence[Branch], junctions: Sequence[Junction], matrix: MutableSequence[float]) -> None:
    """Sets the `change` of each free branch, by elimination on the upper half of the symmetric Jacobian."""
    size = len(branches)
    for i in range(size):
        branch = branches[i]
        branch.change = -branch.misfit if branch.free else 0.0
        for j in range(i, size):
            both = branch.free and branches[j].free
            matrix[i * size + j] = coupling(branch, branches[j], junctions) if both else 0.0
        matrix[i * size + i] += max(branch.slope, LEAST_SLOPE + 1e-12 * matrix[i * size + i])
    for i in range(size):
        for j in range(i + 1, size):
            if matrix[i * size + j] != 0:
                factor = matrix[i * size + j] / matrix[i * size + i]
                branches[j].change -= factor * branches[i].change
                for k in range(j, size):
                    matrix[j * size + k] -= factor * matrix[i * size + k]
    for i in range(size - 1, -1, -1):
        for j in range(i + 1, size):
            branches[i].change -= matrix[i * size + j] * branches[j].change
        branches[i].change /= matrix[i * size + i]


@kernel
def aim(branches: Sequence[Branch], junctions: Sequence[Junction], matrix: MutableSequence[float]) -> float:
    """Chooses a direction that leaves no bound; returns how far it can be followed."""
    while True:
        newton(branches, junctions, matrix)
        room = math.inf
        for branch in branches:
            branch.origin = branch.flow
            branch.room = math.inf
            if branch.change != 0:
                bound = branch.highest if branch.change > 0 else branch.lowest
                branch.room = (bound - branch.flow) / branch.change
                branch.free = branch.room > 0
                room = min(room, branch.room)
        if room != 0:
            return room


@kernel
def move(branches: Sequence[Branch], length: float) -> None:
    for branch in branches:
        if length < branch.room:
            branch.flow = min(max(branch.origin + length * branch.change, branch.lowest), branch.highest)
        else:
            branch.flow = branch.highest if branch.change > 0 else branch.lowest


@kernel
def work(branches: Sequence[Branch]) -> float:
    """The slope of the convex function along the direction."""
    total = 0.0
    for branch in branches:
        total += branch.misfit * branch.change
    return total


@kernel
def solve(
    branches: Sequence[Branch],
    junctions: Sequence[Junction],
    dt: float,
    tables: Sequence[float],
    matrix: MutableSequence[float],
) -> bool:
    """Leaves the flows in the branches and the outflows in the junctions; False if it finds none."""
    worst = evaluate(branches, junctions, dt, tables)
    for _ in range(100):
        if worst < TOLERANCE:
            break
        room = aim(branches, junctions, matrix)
        before = worst
        short, long, length = 0.0, math.inf, min(1.0, room)
        short_work = long_work = work(branches)
        enough = -0.1 * short_work
        for _ in range(60):
            move(branches, length)
            worst = evaluate(branches, junctions, dt, tables)
            found = work(branches)
            if worst < TOLERANCE or abs(found) <= enough or (found < 0 and length == room):
                break
            if found < 0:
                short, short_work = length, found
            else:
                long, long_work = length, found
            if long == math.inf:
                length = min(2 * length, room)
            else:
                share = short_work / min(short_work - long_work, -1e-300)
                length = short + (long - short) * min(max(share, 0.2), 0.8)
        if worst == before and worst < ACCEPTABLE:
            break
    return worst < ACCEPTABLE
