"""What a transient run gives back. SI units, as in the network."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xlcalc.formulas.base import Array, Values, as_array
from xlcalc.transient.network import Profile


@dataclass(frozen=True, eq=False)
class Series:
    """A quantity sampled at `Result.times`. The extremes come from every step, not from the samples."""

    values: Array
    min: float
    max: float
    time_of_min: float  # s
    time_of_max: float  # s

    @property
    def initial(self) -> float:
        return float(self.values[0])


@dataclass(frozen=True)
class Cavity:
    """The largest volume [m³] that a vapour cavity reached at one grid point of a pipe."""

    pipe: str
    distance: float  # from the pipe's start, m
    volume: float


@dataclass(frozen=True, eq=False)
class PipeResult:
    """The envelope of a pipe at its grid points, both ends included."""

    distances: Array  # from the pipe's start, m
    head_max: Array  # m
    head_min: Array  # m
    cavity_volume: Array  # largest at each point, m³; 0 where the water never came to vapour pressure
    vapour_level: Profile | None  # the head at which water boils along the pipe; None without cavitation
    reaches: int  # 0: too short for the grid, and lumped as a rigid column
    wave_speed: float  # as given, times the factor, m/s
    adjustment: float  # relative change of the wave's travel speed that fits the pipe to the grid

    def envelope(self, distances: Values) -> tuple[Array, Array]:
        """(Maximum, minimum) head [m] at any distances [m] from the pipe's start.

        Heads are interpolated, never pressures, so a summit between grid points keeps its own elevation. With
        cavitation the nearest grid point boils at the summit's level, and no head is below the vapour level.
        """
        highest = as_array(np.interp(distances, self.distances, self.head_max))
        lowest = as_array(np.interp(distances, self.distances, self.head_min))
        if self.vapour_level is None:
            return highest, lowest
        floor = np.interp(distances, self.vapour_level.distances, self.vapour_level.elevations)
        return as_array(np.maximum(highest, floor)), as_array(np.maximum(lowest, floor))


@dataclass(frozen=True)
class DeviceResult:
    """What a device did. Fields that do not apply to its kind are None, False or 0."""

    flow: Series  # m³/s, from `start` to `end`, or out of the node into the device
    volume_forward: float  # m³ passed in that direction: what a relief valve or an outlet discharged
    volume_back: float  # m³ passed against it: what a tank fed to the main
    level: Series | None = None  # tower and one-way tank, m
    air_volume: Series | None = None  # vessel and air valve, at the pressure of the moment, m³
    speed: Series | None = None  # the pumps that trip, else those that start, relative to full speed
    drawn: float = 0.0  # tank and vessel: the most water missing at one time, m³
    ran_dry: bool = False  # tank and vessel; air would then enter the main, which is not modelled
    overflow: float = 0.0  # tank: spilled, m³
    air_admitted: float = 0.0  # air valve: at atmospheric pressure, m³
    curve_scale: float | None = None  # pump: the factor that put its curve's heads through the initial point


@dataclass(frozen=True, eq=False)
class Result:
    """One transient run."""

    time_step: float  # s
    duration: float  # s
    settled: (
        bool  # False: extremes still grew in the last quarter of the run, or a cavity had yet to collapse
    )
    draining: bool  # settled, but air or vapour keeps gathering: the line empties, and volumes are not final
    times: Array  # of the samples of every series, s
    heads: Mapping[str, Series]  # by node, m
    pipes: Mapping[str, PipeResult]
    devices: Mapping[str, DeviceResult]  # all but reservoirs

    @property
    def steps(self) -> int:
        return round(self.duration / self.time_step)

    @property
    def reaches(self) -> int:
        return sum(pipe.reaches for pipe in self.pipes.values())

    @property
    def lumped(self) -> list[str]:
        """The pipes that were too short for the grid."""
        return [name for name, pipe in self.pipes.items() if not pipe.reaches]

    @property
    def largest_cavity(self) -> Cavity | None:
        """None if the water never came to vapour pressure, or cavitation was off."""
        name, pipe = max(self.pipes.items(), key=lambda item: item[1].cavity_volume.max())
        point = pipe.cavity_volume.argmax()
        volume = float(pipe.cavity_volume[point])
        return Cavity(name, float(pipe.distances[point]), volume) if volume else None
