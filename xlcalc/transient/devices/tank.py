"""Open tanks: the surge tower and the one-way tank."""

import math
from dataclasses import dataclass
from typing import ClassVar

from xlcalc.text import number
from xlcalc.transient.devices.branch import HEAD_SLACK, TANK, Branch, Site, lets_back, quadratic_loss
from xlcalc.transient.kernel import kernel
from xlcalc.transient.network import OneWayTank, SurgeTower
from xlcalc.transient.validate import require


@dataclass(kw_only=True)
class Tank(Branch):
    """`state` is the level. `stored` runs half a step ahead of it, which makes the rule trapezoidal."""

    shows: ClassVar[str] = "level"

    kind: int = TANK
    one_way: bool
    area: float
    floor: float
    top: float
    resistance_in: float
    resistance_out: float
    initial: float
    stored: float
    overflow: float = 0.0
    ran_dry: bool = False

    def summary(self, lowest_state: float) -> dict[str, float]:
        drawn = (self.initial - lowest_state) * self.area
        return {"drawn": drawn, "ran_dry": self.ran_dry, "overflow": self.overflow}


def build(tank: SurgeTower | OneWayTank, site: Site) -> Tank:
    head = site.head(tank.node)
    steady = f"a cota piezométrica em regime permanente ({number(head, 2)} m)"
    if isinstance(tank, SurgeTower):
        level, filling, emptying, delay = head, tank.resistance_in, tank.resistance_out, 0.0
        site.storage.append((tank.node, tank.area))
    else:
        level, filling, emptying, delay = tank.level, tank.resistance, tank.resistance, tank.closing_delay
        cause = f"O nível do tanque ({number(level, 2)} m) supera {steady}, e ele se esvaziaria."
        require(level <= head + HEAD_SLACK, tank.name, cause, "Baixe o nível do tanque ou mude-o de lugar.")
    floor = site.elevation(tank.node) if tank.floor is None else tank.floor
    top = math.inf if tank.top is None else tank.top
    cause = f"O nível inicial da água ({number(level, 2)} m) fica"
    require(level >= floor, tank.name, f"{cause} abaixo do fundo ({number(floor, 2)} m).", "Baixe o fundo.")
    require(level <= top, tank.name, f"{cause} acima do topo ({number(top, 2)} m).", "Eleve o topo.")
    return Tank(
        start=site.index[tank.node],
        one_way=isinstance(tank, OneWayTank),
        closing_delay=delay,
        area=tank.area,
        floor=floor,
        top=top,
        resistance_in=filling,
        resistance_out=emptying,
        initial=level,
        stored=level,
        state=level,
    )


@kernel
def begin(tank: Tank, dt: float) -> None:
    tank.lowest = (tank.floor - tank.stored) * tank.area / dt
    if tank.one_way:
        tank.highest = math.inf if lets_back(tank, -tank.flow, dt) else 0.0


@kernel
def loss(tank: Tank, flow: float, dt: float) -> tuple[float, float]:
    head, slope = quadratic_loss(tank.resistance_in if flow > 0 else tank.resistance_out, flow)
    rise = dt / (2 * tank.area)
    level = tank.stored + rise * flow
    if level > tank.top:
        return tank.top + head, slope
    return level + head, slope + rise


@kernel
def finish(tank: Tank, dt: float) -> None:
    rise = tank.flow * dt / tank.area
    tank.state = min(tank.stored + rise / 2, tank.top)
    tank.overflow += max(tank.stored + rise - tank.top, 0.0) * tank.area
    tank.stored = max(min(tank.stored + rise, tank.top), tank.floor)
    if tank.flow <= tank.lowest and tank.misfit > HEAD_SLACK:
        tank.ran_dry = True
