"""What flows in each circuit, running and while a motor starts."""

import math
from dataclasses import dataclass

from xlcalc.formulas import electrical
from xlcalc.memorial.electrical.motors import Motor
from xlcalc.memorial.electrical.tree import Circuit
from xlcalc.project.electrical import Installation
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
    current: Current
    margin: float
    phases: frozenset[str]


@derived
def loading_of(project: Project, circuit: Circuit) -> Loading:
    finals = [member for member in circuit.family() if not member.children]
    loads = [_load(final, alone=final is circuit) for final in finals]
    on_phases = ([load for load in loads if phase in load.phases] for phase in "ABC")
    worst = max(on_phases, key=lambda some: sum(load.current.amperes * load.margin for load in some))
    design = connected = sum((load.current * load.margin for load in worst), Current())
    motors = tuple(final.motor for final in finals if final.motor)
    if motors:
        largest = max(motors, key=lambda motor: motor.current)
        design += _running(largest) * (project.form(Installation).motor_factor - 1)
    nominal = math.fsum(load.current.amperes for load in worst)
    return Loading(math.fsum(load.power for load in loads), nominal, connected, design, motors)


def _load(final: Circuit, alone: bool) -> _Load:
    """A motor's circuit carries one motor, and the feeders above it all that run."""
    row, phases = final.row, frozenset.intersection(*(circuit.row.wiring.letters for circuit in final.path))
    if motor := final.motor:
        count = 1 if alone else motor.count
        return _Load(motor.power * count, _running(motor) * count, 1.0, phases)
    power, factor = row.need("power", ""), row.need("power_factor", "")
    amperes = float(electrical.load_current(power, final.voltage, factor, row.wiring.phases))
    return _Load(power, Current.of(amperes, factor), row.margin, phases)
