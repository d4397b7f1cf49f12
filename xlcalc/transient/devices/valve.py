"""Orifices: valves that follow a law, check valves and outlets. And demands, which ignore the head."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from xlcalc.text import number
from xlcalc.transient.devices.branch import (
    DEMAND,
    HEAD_SLACK,
    ORIFICE,
    Branch,
    Site,
    initial_value,
    lets_back,
    quadratic_loss,
)
from xlcalc.transient.errors import LowPressureError
from xlcalc.transient.kernel import kernel, look_up
from xlcalc.transient.network import CheckValve, Demand, Outlet, Valve, resistance
from xlcalc.transient.validate import require

SHUT = 1e-9  # an opening that is only round-off


@dataclass(kw_only=True)
class Orifice(Branch):
    kind: int = ORIFICE
    one_way: bool
    schedule: int
    open_resistance: float  # at an opening of 1
    resistance: float = 0.0
    level: float = 0.0  # at which an outlet discharges


@dataclass(kw_only=True)
class Draw(Branch):
    kind: int = DEMAND
    schedule: int
    demand: float


def build_valve(valve: Valve | CheckValve, site: Site) -> Orifice:
    flow = site.flow(valve.name)
    delay = valve.closing_delay if isinstance(valve, CheckValve) else 0.0
    return Orifice(
        one_way=isinstance(valve, CheckValve),
        start=site.index[valve.start],
        end=site.index[valve.end],
        flow=flow,
        schedule=site.add_schedule(valve.opening if isinstance(valve, Valve) else ()),
        open_resistance=resistance(valve.diameter, valve.k),
        closing_delay=delay,
        lag=delay if flow > 0 else 0.0,
    )


def build_outlet(outlet: Outlet, flow: float, site: Site) -> Orifice:
    residual = site.head(outlet.node) - outlet.level
    sized = 0.0
    if flow > 0:
        cause = f"A cota piezométrica fica {number(-residual, 3)} m abaixo do nível de descarga."
        if residual <= -HEAD_SLACK:
            raise LowPressureError(outlet.name, cause, "Aumente a carga disponível ou reduza a vazão.")
        sized = max(residual, 0.0) * (initial_value(outlet.opening) / flow) ** 2
    cause = "Uma saída sem carga residual não pode ser manobrada."
    require(
        residual > HEAD_SLACK or not outlet.opening, outlet.name, cause, "Use uma válvula antes da saída."
    )
    shut = outlet.flow == 0 and flow == 0
    return Orifice(
        one_way=True,
        start=site.index[outlet.node],
        flow=flow,
        schedule=site.add_schedule([(0.0, 0.0)] if shut else outlet.opening),
        open_resistance=sized,
        level=outlet.level,
    )


def build_demand(demand: Demand, site: Site) -> Draw:
    return Draw(
        start=site.index[demand.node],
        flow=demand.flow * initial_value(demand.factor),
        schedule=site.add_schedule(demand.factor),
        demand=demand.flow,
    )


@kernel
def begin(orifice: Orifice, time: float, dt: float, tables: Sequence[float]) -> None:
    opening, _ = look_up(tables, orifice.schedule, time)
    if opening < SHUT:
        orifice.lowest = orifice.highest = 0.0
        return
    orifice.resistance = orifice.open_resistance / (opening * opening)
    orifice.lowest = -math.inf if not orifice.one_way or lets_back(orifice, orifice.flow, dt) else 0.0
    orifice.highest = math.inf


@kernel
def loss(orifice: Orifice, flow: float) -> tuple[float, float]:
    head, slope = quadratic_loss(orifice.resistance, flow)
    return orifice.level + head, slope


@kernel
def begin_demand(draw: Draw, time: float, tables: Sequence[float]) -> None:
    factor, _ = look_up(tables, draw.schedule, time)
    draw.lowest = draw.highest = draw.demand * factor
