"""What the solver is given: a network with its events, a steady state and options.

SI units. Heads and levels are piezometric elevations [m] on the nodes' datum; pressures are gauge heads [m].
A *resistance* r [s²/m⁵] loses r Q² metres (see `resistance`). Node names are unique among nodes, and pipe and
device names among pipes and devices. Any number of devices may share a node, and a node needs no pipe.

Events belong to the element they act on, so a scenario is the same network with some elements replaced
(`dataclasses.replace`). Some arrangements are compositions:

- a sump is a node with a `Reservoir`, and a booster is a `Pump` between two ordinary nodes;
- a suction by-pass is a `CheckValve` beside the `Pump`, between the same nodes;
- a check valve's by-pass is a `Valve` beside the `CheckValve`;
- a valve that discharges freely is a `Valve` followed by an `Outlet` without a flow.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from xlcalc.formulas.base import WATER_VISCOSITY, Array
from xlcalc.formulas.headloss import local_loss

Points = Sequence[tuple[float, float]]
"""(x, y) pairs with x in order, joined by straight lines."""

Engine = Literal["numba", "numpy"]


def resistance(diameter: float, k: float) -> float:
    """Resistance [s²/m⁵] of a loss coefficient that applies to the velocity head in a bore [m]."""
    return float(local_loss(1.0, diameter, k))


@dataclass(frozen=True)
class Node:
    """A point where pipes and devices meet, at the elevation [m] of the pipe axis."""

    name: str
    elevation: float


@dataclass(frozen=True, eq=False)
class Profile:
    """Elevations [m] of the pipe axis at distances [m] from the pipe's start, in order."""

    distances: Array
    elevations: Array


@dataclass(frozen=True)
class Pipe:
    """A uniform pipe. Flow is positive from `start` to `end`. Give exactly one of the three friction laws."""

    name: str
    start: str
    end: str
    length: float  # m
    diameter: float  # bore, m
    wave_speed: float  # m/s; the steady state ignores it
    roughness: float | None = None  # m, for Darcy-Weisbach with Colebrook
    hazen_williams: float | None = None  # C
    darcy: float | None = None  # a fixed f; 0 is frictionless
    minor_loss: float = 0.0  # sum of K, spread along the pipe
    profile: Profile | None = None  # None: straight between its nodes


@dataclass(frozen=True)
class Trip:
    """Power failure of `count` of the running pumps (None: all of them) at `time` [s]."""

    time: float = 0.0
    count: int | None = None


@dataclass(frozen=True)
class Start:
    """`count` pumps, besides those running, go from rest to full speed in `ramp` [s], from `time` [s]."""

    ramp: float
    time: float = 0.0
    count: int = 1


@dataclass(frozen=True)
class Suter:
    """Four-quadrant pump data, for flow v and speed α relative to the rated point.

    At the angle 180° + atan2(v, α), head is (α² + v²) `head` and torque is (α² + v²) `torque`.
    """

    angles: Sequence[float]  # degrees, rising from 0 to 360
    head: Sequence[float]  # WH
    torque: Sequence[float]  # WB


@dataclass(frozen=True)
class Pump:
    """Identical pumps in parallel, from the suction node `start` to the delivery node `end`.

    Steady state: with a `curve` the pumps follow it (straight lines, the end ones extended) and give no flow
    if they cannot reach the head; without one each delivers `flow`, whatever the head.

    Transient: H = A N² + B N Q − C Q², fitted to `curve` or else typical, and scaled to pass through the
    initial point. Pumps at rest let nothing through until they start.
    """

    name: str
    start: str
    end: str
    running: int = 1  # pumps at work in the steady state; 0 is a station at rest
    flow: float | None = None  # duty flow of one pump, m³/s; needed without a curve
    head: float | None = None  # duty head, m; needed only to start a station at rest that has no curve
    curve: Points = ()  # (flow of one pump m³/s, head m), at least two points
    efficiency: float = 0.75  # 0 to 1, at the duty flow (without one, at the initial point)
    efficiency_curve: Points = ()  # (flow of one pump m³/s, efficiency); overrides `efficiency`
    speed: float | None = None  # rpm; needed for a trip
    inertia: float | None = None  # I = GD²/4 of one pump and its motor, kg·m²; needed for a trip
    flywheel: float = 0.0  # added to each pump's inertia, kg·m²
    resistance_each: float = 0.0  # station losses on the flow of one pump, suction and delivery
    resistance_common: float = 0.0  # station losses on the flow of the group
    check_valve: bool = True  # False needs `suter`
    closing_delay: float = 0.0  # s of reverse flow before the check valve slams; 0 is ideal
    suter: Suter | None = None  # rated at the duty flow (without one, at the initial point)
    trip: Trip | None = None
    startup: Start | None = None


@dataclass(frozen=True)
class Valve:
    """An in-line valve, or any lumped loss: K V² / (2 g τ²), where τ is the relative effective opening."""

    name: str
    start: str
    end: str
    diameter: float  # m
    k: float  # fully open; must be positive if the valve moves
    opening: Points = ()  # (time s, τ from 0 to 1), held before the first and after the last; (): open


@dataclass(frozen=True)
class CheckValve:
    """Lets water through from `start` to `end` only."""

    name: str
    start: str
    end: str
    diameter: float  # m
    k: float = 0.0
    closing_delay: float = 0.0  # s of reverse flow before it slams; 0 is ideal


@dataclass(frozen=True)
class Reservoir:
    """Holds its node at `level` [m], giving or taking any flow. One to a node."""

    name: str
    node: str
    level: float


@dataclass(frozen=True)
class Outlet:
    """An offtake or a dissipating outlet: an orifice that discharges at `level` [m] and never flows back.

    With a `flow`, that is its steady flow, and the orifice is sized to burn the residual head, which may be
    zero. Without one it discharges freely: the node stays at `level` while water leaves.
    """

    name: str
    node: str
    level: float
    flow: float | None = None  # m³/s
    opening: Points = ()  # (time s, area relative to any reference); needs a residual head


@dataclass(frozen=True)
class Demand:
    """A flow [m³/s] drawn from a node whatever its pressure; negative feeds it."""

    name: str
    node: str
    flow: float
    factor: Points = ()  # (time s, multiplier of the flow); (): constant


@dataclass(frozen=True)
class SurgeTower:
    """An open tank that starts at its node's steady head. It spills at `top` and runs dry at `floor`."""

    name: str
    node: str
    area: float  # m²
    floor: float | None = None  # m; None: the node's elevation
    top: float | None = None  # m; None: as tall as it takes
    resistance_in: float = 0.0  # connection and throttle, filling
    resistance_out: float = 0.0  # the same, emptying


@dataclass(frozen=True)
class OneWayTank:
    """An open tank behind a check valve: it feeds the main when the head falls below its level."""

    name: str
    node: str
    area: float  # m²
    level: float  # initial, m; at most the node's steady head
    floor: float | None = None  # m; None: the node's elevation
    top: float | None = None  # m; matters only with a closing delay
    resistance: float = 0.0  # connection
    closing_delay: float = 0.0  # s of reverse flow before its check valve slams; 0 is ideal


@dataclass(frozen=True)
class AirVessel:
    """A closed vessel whose air follows p Vⁿ = constant, and starts in balance with its node."""

    name: str
    node: str
    air_volume: float  # initial, m³
    volume: float | None = None  # air and water, m³; None: it never empties
    water_level: float | None = None  # initial, m; None: the node's elevation
    area: float | None = None  # of the water surface, m²; None: the level does not move
    exponent: float = 1.2
    resistance_in: float = 0.0  # connection and throttle, filling
    resistance_out: float = 0.0  # the same, emptying


@dataclass(frozen=True)
class AirValve:
    """Admits air when its node falls below atmospheric pressure, and releases it afterwards."""

    name: str
    node: str
    inlet_diameter: float  # m
    outlet_diameter: float  # m; 0 traps the air
    discharge_coefficient: float = 0.6


@dataclass(frozen=True)
class ReliefValve:
    """Discharges to the atmosphere above `set_pressure` [m], with no delay.

    Flow grows linearly up to full lift, at `set_pressure` × (1 + `overpressure`), then follows the orifice.
    """

    name: str
    node: str
    diameter: float  # m
    set_pressure: float
    overpressure: float = 0.1
    discharge_coefficient: float = 0.6


Link = Pump | Valve | CheckValve
Attachment = Reservoir | Outlet | Demand | SurgeTower | OneWayTank | AirVessel | AirValve | ReliefValve
Device = Link | Attachment


@dataclass(frozen=True)
class Network:
    """Nodes, the pipes between them, and everything else."""

    nodes: Sequence[Node]
    pipes: Sequence[Pipe]
    devices: Sequence[Device]
    viscosity: float = WATER_VISCOSITY  # m²/s
    atmospheric_head: float = 10.33  # absolute, m
    vapour_head: float = 0.24  # absolute, m


@dataclass(frozen=True)
class SteadyState:
    """Heads [m] by node, and flows [m³/s] by name.

    `flows` has every pipe, pump (the whole group), valve and check valve. An outlet that is left out has its
    own `flow`, or else takes what reaches its node. `solve_steady` also lists outlets, demands and
    reservoirs, positive out of the network.
    """

    heads: Mapping[str, float]
    flows: Mapping[str, float]


@dataclass(frozen=True)
class Options:
    """How to run a transient."""

    engine: Engine = "numba"
    cavitation: bool = True  # discrete gas cavities; without them heads may fall below vapour pressure
    unsteady_friction: bool = False
    wave_speed_factor: float = 1.0  # multiplies every wave speed
    duration: float | None = None  # s; None: estimated, then extended while the extremes grow
    time_step: float | None = None  # s; None: chosen
    refinement: float = 1.0  # divides the time step: 2 checks convergence, 0.25 is for searches
    samples: int = 1000  # the most points in a trace
    gas_fraction: float = 1e-7  # free gas at atmospheric pressure, by volume
