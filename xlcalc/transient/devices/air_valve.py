"""The air valve: isentropic flow through its orifices, and an isothermal pocket that stays at the node.

Pressures here are absolute and relative to the atmosphere's. Air is counted as *free air*: its volume at
atmospheric pressure.
"""

import math
from dataclasses import dataclass
from typing import ClassVar

from xlcalc.formulas.headloss import area
from xlcalc.text import number
from xlcalc.transient.devices.branch import AIR_VALVE, HEAD_SLACK, Branch, Site
from xlcalc.transient.errors import LowPressureError
from xlcalc.transient.kernel import kernel
from xlcalc.transient.network import AirValve

AIR_RT = 287.05 * 293.15  # gas constant times temperature, J/kg
CHOKED = (2 / 2.4) ** 3.5  # the pressure ratio at which the throat is sonic, for γ = 1.4
HIGHEST_PRESSURE = 1e4  # atmospheres; a pocket that would need more is simply gone


@dataclass(kw_only=True)
class Pocket(Branch):
    """`state` is the volume of the pocket. Water that flows into the branch shrinks it."""

    shows: ClassVar[str] = "air_volume"

    kind: int = AIR_VALVE
    elevation: float
    atmosphere: float  # m
    inlet: float  # effective areas, m²
    outlet: float
    air: float = 0.0
    admitted: float = 0.0
    root: float = 0.0  # the latest √|pressure − 1|, negative below the atmosphere

    def summary(self, lowest_state: float) -> dict[str, float]:
        return {"air_admitted": self.admitted}


def build(valve: AirValve, site: Site) -> Pocket:
    pressure = site.head(valve.node) - site.elevation(valve.node)
    cause = f"A pressão em regime permanente é negativa ({number(pressure, 2)} m), e a ventosa admitiria ar."
    if pressure <= -HEAD_SLACK:
        raise LowPressureError(valve.name, cause, "Eleve a linha piezométrica ou rebaixe o ponto alto.")
    return Pocket(
        start=site.index[valve.node],
        elevation=site.elevation(valve.node),
        atmosphere=site.network.atmospheric_head,
        inlet=valve.discharge_coefficient * float(area(valve.inlet_diameter)),
        outlet=valve.discharge_coefficient * float(area(valve.outlet_diameter)),
    )


@kernel
def nozzle(drop: float) -> tuple[float, float]:
    """Mass flux over upstream density [m/s] when pressure falls by the share `drop`, and its slope."""
    ratio = max(1 - drop, CHOKED)
    # 1 − ratio^(2/7), without losing the digits of a small drop.
    cooling = -math.expm1(math.log1p(-min(drop, 1 - CHOKED)) * 2 / 7)
    if cooling <= 0:
        return 0.0, 0.0
    warm = 1 - cooling
    flux = warm * warm * math.sqrt(7 * AIR_RT * warm * cooling)
    return flux, flux * (warm / cooling - 5) / (7 * ratio)


@kernel
def intake(pocket: Pocket, gauge: float) -> tuple[float, float]:
    """Free air entering [m³/s] at the pressure 1 + `gauge`, and its slope."""
    if gauge <= 0:
        flux, slope = nozzle(-gauge)
        return pocket.inlet * flux, -pocket.inlet * slope
    pressure = 1 + gauge
    flux, slope = nozzle(gauge / pressure)
    return -pocket.outlet * pressure * flux, -pocket.outlet * (flux + slope / pressure)


@kernel
def settle(pocket: Pocket, volume: float, dt: float) -> tuple[float, float]:
    """The gauge pressure at which the air fills `volume` after this step, and its fall per unit of volume.

    The unknown is the root of the pressure, in which the flow of an orifice is nearly straight.
    """
    if volume <= 0 and pocket.air <= 0:
        return 0.0, 0.0
    low, high = -1.0, math.sqrt(HIGHEST_PRESSURE)
    root = pocket.root
    gauge = give = 0.0
    for _ in range(100):
        gauge = root * abs(root)
        entering, slope = intake(pocket, gauge)
        excess = (1 + gauge) * volume - pocket.air - dt * entering
        give = volume - dt * slope
        if excess > 0:
            high = root
        else:
            low = root
        step = excess / max(2 * abs(root) * give, 1e-100)
        if min(abs(step), high - low) < 1e-12:
            break
        root = root - step if low < root - step < high else (low + high) / 2
    pocket.root = root
    return gauge, (1 + gauge) / max(give, 1e-30)


@kernel
def begin(pocket: Pocket, dt: float) -> None:
    pocket.highest = pocket.state / dt


@kernel
def loss(pocket: Pocket, flow: float, dt: float) -> tuple[float, float]:
    gauge, stiffness = settle(pocket, (pocket.highest - flow) * dt, dt)
    return pocket.elevation + gauge * pocket.atmosphere, stiffness * pocket.atmosphere * dt


@kernel
def finish(pocket: Pocket, dt: float) -> None:
    pocket.state = (pocket.highest - pocket.flow) * dt
    gauge, _ = settle(pocket, pocket.state, dt)
    air = (1 + gauge) * pocket.state
    if gauge < 0:
        pocket.admitted += air - pocket.air
    pocket.air = air
