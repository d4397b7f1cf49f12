"""The cables of a stage, adopted or proposed, and the drops that they give."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from xlcalc.memorial.electrical import cables
from xlcalc.memorial.electrical.cables import Cable
from xlcalc.memorial.electrical.currents import Current, Loading, loading_of
from xlcalc.memorial.electrical.tree import Circuit, circuits_of
from xlcalc.project.electrical import CircuitRow, Installation
from xlcalc.project.project import Project, derived, each

Choice = Mapping[Circuit, Cable]


@dataclass(frozen=True)
class Drop:
    """`own` and `total` are fractions of the voltage; the total runs from the supply."""

    current: Current
    volts: float
    own: float
    total: float


@dataclass(frozen=True)
class Sized:
    circuit: Circuit
    loading: Loading
    cable: Cable
    ampacity: float
    breaker: float | None
    fuse: float | None
    running: Drop
    starting: Drop | None  # with the motor that gives the largest total

    @property
    def row(self) -> CircuitRow:
        return self.circuit.row


@dataclass(frozen=True)
class _Limit:
    """The drops of some circuits, each with its current, must add up to no more than `most`."""

    currents: Mapping[Circuit, Current]
    most: float


def total_drop_field(circuit: Circuit) -> str:
    return "own_drop" if circuit.supply.own else "grid_drop"


@derived
def sized_circuits(project: Project, stage: str) -> list[Sized]:
    circuits = {circuit.row: circuit for circuit in circuits_of(project, stage)}
    options = each(circuits, lambda row: (circuits[row], cables.candidates(project, circuits[row])))
    choice = _Search(project, dict(options)).smallest()
    return each(circuits, lambda row: _sized(project, circuits[row], choice))


def _sized(project: Project, circuit: Circuit, choice: Choice) -> Sized:
    def drop(currents: Mapping[Circuit, Current]) -> Drop:
        volts = {
            link: cables.drop(project, link, choice[link], current) for link, current in currents.items()
        }
        total = sum(value / link.voltage for link, value in volts.items())
        return Drop(currents[circuit], volts[circuit], volts[circuit] / circuit.voltage, total)

    starts = map(drop, _starts(project, circuit))
    return Sized(
        circuit,
        loading_of(project, circuit),
        choice[circuit],
        cables.ampacity(project, circuit.row, choice[circuit]),
        cables.breaker(project, circuit),
        cables.fuse(project, circuit),
        drop(_running(project, circuit)),
        max(starts, key=lambda start: start.total, default=None),
    )


def _running(project: Project, circuit: Circuit) -> dict[Circuit, Current]:
    """A load between phase and neutral also feels the drop in the feeders' neutrals, taken as thick as a phase."""
    loadings = {link: loading_of(project, link) for link in circuit.path}
    returns = circuit.row.wiring.phases == 1
    return {link: loading.design + loading.neutral * returns for link, loading in loadings.items()}


def _starts(project: Project, circuit: Circuit) -> Iterator[dict[Circuit, Current]]:
    for motor in loading_of(project, circuit).motors:
        yield {link: loading_of(project, link).starting(motor) for link in circuit.path}


class _Search:
    """Feeders and final circuits share the allowed drop, so the free cables are chosen together."""

    def __init__(self, project: Project, options: Mapping[Circuit, list[Cable]]) -> None:
        self._project = project
        self._options = options
        self._choice = {circuit: some[0] for circuit, some in options.items()}
        self._share = cache(
            lambda link, cable, current: cables.drop(project, link, cable, current) / link.voltage
        )

    def smallest(self) -> Choice:
        """Thicken where copper buys the most, then thin whatever can be: no one cable could be smaller."""
        # A limit that no cable can meet is left to fail, rather than answered with the largest of all.
        limits = [limit for limit in self._limits() if self._reachable(limit)]
        for limit in limits:
            while not self._meets(limit, self._choice):
                _, circuit, cable = max(self._steps(limit), key=lambda step: step[0])
                self._choice[circuit] = cable
        for circuit, options in self._options.items():
            met = [
                limit for limit in limits if circuit in limit.currents and self._meets(limit, self._choice)
            ]
            trials = (self._choice | {circuit: cable} for cable in options)
            self._choice = next(trial for trial in trials if all(self._meets(limit, trial) for limit in met))
        return self._choice

    def _limits(self) -> Iterator[_Limit]:
        form = self._project.form(Installation)
        for circuit in self._options:
            if not circuit.children and any(len(self._options[link]) > 1 for link in circuit.path):
                running = _running(self._project, circuit)
                yield _Limit({circuit: running[circuit]}, form.final_drop)
                yield _Limit(running, form.need(total_drop_field(circuit), ""))
                yield from (_Limit(start, form.starting_drop) for start in _starts(self._project, circuit))

    def _meets(self, limit: _Limit, choice: Choice) -> bool:
        return bool(
            sum(self._share(link, choice[link], i) for link, i in limit.currents.items()) <= limit.most
        )

    def _reachable(self, limit: _Limit) -> bool:
        return self._meets(limit, {link: self._options[link][-1] for link in limit.currents})

    def _steps(self, limit: _Limit) -> Iterator[tuple[float, Circuit, Cable]]:
        """For each circuit, the next cable that is no worse for any current, and the drop it saves by volume."""
        for link, current in limit.currents.items():
            now = self._choice[link]
            larger = (c for c in self._options[link] if c.copper > now.copper and c.count >= now.count)
            if cable := next(larger, None):
                saved = self._share(link, now, current) - self._share(link, cable, current)
                runs = link.motor.count if link.motor else 1
                yield saved / ((cable.copper - now.copper) * link.row.length * runs), link, cable
