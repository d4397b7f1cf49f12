"""Steady flow and water hammer in a network of pipes: plain data in, arrays out.

    state = solve_steady(network)               # or a SteadyState that the caller already knows
    result = simulate(network, state, Options())

Both raise `TransientError` and nothing else, and may be called from many threads at once.
"""

from xlcalc.transient.errors import LowPressureError, TransientError
from xlcalc.transient.network import (
    AirValve,
    AirVessel,
    CheckValve,
    Demand,
    Device,
    Engine,
    Network,
    Node,
    OneWayTank,
    Options,
    Outlet,
    Pipe,
    Profile,
    Pump,
    ReliefValve,
    Reservoir,
    Start,
    SteadyState,
    SurgeTower,
    Suter,
    Trip,
    Valve,
    resistance,
)
from xlcalc.transient.results import Cavity, DeviceResult, PipeResult, Result, Series
from xlcalc.transient.run import simulate
from xlcalc.transient.steady import solve_steady

__all__ = [
    "AirValve",
    "AirVessel",
    "Cavity",
    "CheckValve",
    "Demand",
    "Device",
    "DeviceResult",
    "Engine",
    "LowPressureError",
    "Network",
    "Node",
    "OneWayTank",
    "Options",
    "Outlet",
    "Pipe",
    "PipeResult",
    "Profile",
    "Pump",
    "ReliefValve",
    "Reservoir",
    "Result",
    "Series",
    "Start",
    "SteadyState",
    "SurgeTower",
    "Suter",
    "TransientError",
    "Trip",
    "Valve",
    "resistance",
    "simulate",
    "solve_steady",
]
