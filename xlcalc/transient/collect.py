"""Reads the model back: envelopes while it runs, and the result at the end."""

from typing import Any

import numpy as np

from xlcalc.formulas.base import Array
from xlcalc.transient.assemble import Assembly
from xlcalc.transient.devices.branch import Branch
from xlcalc.transient.model import Conduit, Junction, Model
from xlcalc.transient.network import Pipe
from xlcalc.transient.results import DeviceResult, PipeResult, Result, Series

BOILING_MARGIN = 0.1  # m above vapour pressure, within which the free gas counts as a cavity


def _above_vapour(margin: Array, gas: Array) -> Array:
    """`sweep.expand` in a form that keeps its digits inside a large cavity."""
    larger = np.sqrt(margin**2 / 4 + gas) + np.abs(margin) / 2
    return np.where(margin > 0, larger, gas / larger)


def head_envelope(model: Model, conduit: Conduit) -> Array:
    """Two rows: the lowest and the highest head at a pipe's grid points."""
    points, inner = model.points, slice(conduit.first + 1, conduit.last)
    heads = np.array([points.lowest[inner], points.highest[inner]])
    if model.cavitation:
        heads = points.vapour[inner] + _above_vapour(heads, points.gas[inner])
    ends = _end_envelope(model, conduit.start, conduit.end)
    return np.hstack([ends[:, :1], heads, ends[:, 1:]])


def _end_envelope(model: Model, *junctions: int) -> Array:
    return np.array([(model.extremes[i].least, model.extremes[i].most) for i in junctions]).T


def inner_cavities(model: Model, conduit: Conduit) -> Array:
    """Two rows: the present and the largest volume [m³] at a pipe's inner points."""
    points, inner = model.points, slice(conduit.first + 1, conduit.last)
    if not model.cavitation:
        return np.zeros((2, conduit.last - conduit.first - 1))
    gas = points.gas[inner]
    voids = np.array([points.void[inner], gas / _above_vapour(points.lowest[inner], gas)])
    return np.where(voids * BOILING_MARGIN > gas, voids * (2 * conduit.admittance * model.dt), 0.0)


def node_cavities(model: Model, junction: Junction) -> tuple[float, float]:
    """The same at a junction."""
    now, most = (
        void * model.dt / junction.impedance if void * BOILING_MARGIN > junction.gas > 0 else 0.0
        for void in (junction.void, junction.most_void)
    )
    return now, most


class Reader:
    """Turns a finished model and its traces into a `Result`."""

    def __init__(self, assembly: Assembly, traces: Array) -> None:
        self.assembly = assembly
        self.model = model = assembly.model
        self.traces = traces.T
        self.columns = {id(branch): len(model.junctions) + 2 * i for i, branch in enumerate(model.branches)}

    def result(self, steps: int, stride: int, settled: bool, draining: bool) -> Result:
        site, dt = self.assembly.site, self.model.dt
        return Result(
            time_step=dt,
            duration=steps * dt,
            settled=settled,
            draining=draining,
            times=np.arange(self.traces.shape[1], dtype=np.float64) * stride * dt,
            heads={name: self._series(index) for name, index in site.index.items()},
            pipes={pipe.name: self._pipe(number, pipe) for number, pipe in enumerate(site.network.pipes)},
            devices={name: self._device(parts) for name, parts in self.assembly.devices.items()},
        )

    def _series(self, column: int) -> Series:
        found = self.model.extremes[column]
        return Series(self.traces[column], found.least, found.most, found.time_of_least, found.time_of_most)

    def _pipe(self, number: int, pipe: Pipe) -> PipeResult:
        model, grid = self.model, self.assembly.grid
        ends = [self.assembly.site.index[node] for node in (pipe.start, pipe.end)]
        reaches = int(grid.reaches[number])
        conduit = self.assembly.conduits.get(pipe.name)
        lowest, highest = head_envelope(model, conduit) if conduit else _end_envelope(model, *ends)
        at_start, at_end = (node_cavities(model, model.junctions[end])[1] for end in ends)
        inner = inner_cavities(model, conduit)[1] if conduit else np.zeros(0)
        return PipeResult(
            distances=np.linspace(0.0, pipe.length, len(lowest)),
            head_max=highest,
            head_min=lowest,
            cavity_volume=np.hstack([at_start, inner, at_end]),
            vapour_level=self.assembly.vapour_levels.get(pipe.name),
            reaches=reaches,
            wave_speed=float(grid.wave_speeds[number]),
            adjustment=float(grid.travel_times[number] / (reaches * model.dt) - 1) if reaches else 0.0,
        )

    def _device(self, parts: list[Branch]) -> DeviceResult:
        whole, shown = parts[0], parts[-1]
        state = self._series(self.columns[id(shown)] + 1)
        own: dict[str, Any] = {**shown.summary(state.min), **({shown.shows: state} if shown.shows else {})}
        return DeviceResult(
            self._series(self.columns[id(whole)]), whole.volume_forward, whole.volume_back, **own
        )
