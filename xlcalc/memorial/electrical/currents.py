"""What flows in each circuit, running and while a motor starts."""

import math
from dataclasses import dataclass

from xlcalc.formulas import electrical
from xlcalc.memorial.electrical.motors import Motor
from xlcalc.memorial.electrical.tree import Circuit
from xlcalc.project.electrical import Installation, Wiring
from xlcalc.project.project import Project, derived


@dataclass(frozen=True)
class Current:
    """Amperes are added as they are, as memorials do, which is never less than the sum of the phasors."""

    amperes: float = 0.0
    active: float = 0.0

    @classmethod
    def of(cls, amperes: float, power_factor: float) -> "Current":
        return cls(amperes, amperes * power_factor)

    def __add__(self, other: "Current") -> "Current":
        return Current(self.amperes + other.amperes, self.active + other.active)

    def __mul__(self, factor: float) -> "Current":
        return Current(self.amperes * factor, self.active * factor)

    def with_motor(self, motor: "Current", factor: float) -> "Current":
        """With a motor, which is already part of it, taken `factor` times."""
        return Current(
            float(electrical.feeder_current(self.amperes, motor.amperes, factor)),
            float(electrical.feeder_current(self.active, motor.active, factor)),
        )

    @property
    def power_factor(self) -> float:
        return min(self.active / self.amperes, 1.0)


@dataclass(frozen=True)
class Loading:
    """Of a circuit's most loaded phase. `connected` has the design factors of the loads that are not motors."""

    power: float  # installed
    nominal: float
    connected: Current
    design: Current
    neutral: Current  # of the unbalance between phases
    motors: tuple[Motor, ...]

    def starting(self, motor: Motor) -> Current:
        """While one motor starts and everything else runs."""
        return (
            self.connected + _running(motor) * -1 + Current.of(motor.starting_current, motor.starting_factor)
        )


def _running(motor: Motor) -> Current:
    return Current.of(motor.current, motor.power_factor)


@dataclass(frozen=True)
class _Load:
    power: float
    nominal: float
    current: Current  # with its design factor
    phases: frozenset[str]  # every one that it may be on
    returns: bool = False  # through the neutral


@derived
def loading_of(project: Project, circuit: Circuit) -> Loading:
    finals = [member for member in circuit.family() if not member.children]
    loads = [_load(final, alone=final is circuit) for final in finals]
    on_phases = ([load for load in loads if phase in load.phases] for phase in "ABC")
    worst = max(on_phases, key=lambda some: sum(load.current.amperes for load in some))
    design = connected = sum((load.current for load in worst), Current())
    motors = tuple(final.motor for final in finals if final.motor)
    if motors:
        largest = max(motors, key=lambda motor: motor.current)
        design = connected.with_motor(_running(largest), project.form(Installation).motor_factor)
    power, nominal = math.fsum(load.power for load in loads), math.fsum(load.nominal for load in worst)
    neutral = _neutral(loads) if circuit.row.wiring.phases > 1 else Current()
    return Loading(power, nominal, connected, design, neutral, motors)


def _neutral(loads: list[_Load]) -> Current:
    """The part in step with the phase that returns the most; the others, 120° away, cancel half their own."""
    returning = [load for load in loads if load.returns]
    currents = (
        sum((load.current * (1 if phase in load.phases else -0.5) for load in returning), Current())
        for phase in "ABC"
    )
    return max(currents, key=lambda current: current.amperes)


def _load(final: Circuit, alone: bool) -> _Load:
    """A motor's circuit carries one motor, and the feeders above it all that run."""
    row, phases = final.row, _phases(final)
    if motor := final.motor:
        count = 1 if alone else motor.count
        return _Load(motor.power * count, motor.current * count, _running(motor) * count, phases)
    power, factor, wires = row.need("power", ""), row.need("power_factor", ""), row.wiring.phases
    amperes = float(electrical.load_current(power, final.voltage, factor, wires))
    return _Load(power, amperes, Current.of(amperes * row.margin, factor), phases, returns=wires == 1)


def _phases(final: Circuit) -> frozenset[str]:
    """Below a circuit whose phases are not named, a letter tells nothing."""
    phases = Wiring.THREE.letters
    for circuit in final.path:
        if circuit.row.wiring in (Wiring.ONE, Wiring.TWO):
            break
        phases &= circuit.row.wiring.letters
    return phases
