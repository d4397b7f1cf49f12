"""Reads the model back: envelopes while it runs, and the result at the end."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from xlcalc.formulas.base import Array
from xlcalc.transient.assemble import Assembly
from xlcalc.transient.devices.air_valve import Pocket
from xlcalc.transient.devices.branch import Branch
from xlcalc.transient.model import Conduit, Junction, Model
from xlcalc.transient.network import Pipe
from xlcalc.transient.results import DeviceResult, PipeResult, Result, Series

BOILING_MARGIN = 0.1  # m above vapour pressure, within which the free gas counts as a cavity
GROWTH = 0.01  # share of its range by which a quantity must grow to count
LEAST_HEAD = 0.01  # m of growth that never counts
LEAST_FLOW = 1e-5  # the same for devices' flows and states, in their own units
OPEN_SHARE = 0.05  # of its largest volume, above which a cavity or an air pocket has yet to collapse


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


def _inner_cavities(model: Model, conduit: Conduit) -> Array:
    """Two rows: the present and the largest volume [m³] at a pipe's inner points."""
    points, inner = model.points, slice(conduit.first + 1, conduit.last)
    if not model.cavitation:
        return np.zeros((2, conduit.last - conduit.first - 1))
    gas = points.gas[inner]
    voids = np.array([points.void[inner], gas / _above_vapour(points.lowest[inner], gas)])
    return np.where(voids * BOILING_MARGIN > gas, voids * (2 * conduit.admittance * model.dt), 0.0)


def _node_cavities(model: Model, junction: Junction) -> tuple[float, float]:
    """The same at a junction."""
    now, most = (
        void * model.dt / junction.impedance if void * BOILING_MARGIN > junction.gas > 0 else 0.0
        for void in (junction.void, junction.most_void)
    )
    return now, most


@dataclass(frozen=True, eq=False)
class Ranges:
    """The extremes so far, each as a pair of rows: lowest and highest."""

    heads: Array
    flows: Array  # in pipes, as heads
    devices: Array

    @classmethod
    def of(cls, model: Model) -> "Ranges":
        traced = np.array([(extremes.least, extremes.most) for extremes in model.extremes]).T
        nodes, devices = np.split(traced, [len(model.junctions)], axis=1)
        flows = np.array([(conduit.least_flow, conduit.most_flow) for conduit in model.conduits])
        heads = np.hstack([nodes, *(head_envelope(model, conduit) for conduit in model.conduits)])
        return cls(heads, flows.reshape(-1, 2).T, devices)

    def grew_since(self, earlier: "Ranges") -> bool:
        """Flows count too: a column that is still gaining speed has its surge ahead of it."""
        for now, before in ((self.heads, earlier.heads), (self.flows, earlier.flows)):
            if np.abs(now - before).max(initial=0.0) > LEAST_HEAD + GROWTH * np.ptp(now, axis=0).max(
                initial=0.0
            ):
                return True
        allowed = LEAST_FLOW + GROWTH * np.ptp(self.devices, axis=0)
        return bool((np.abs(self.devices - earlier.devices) > allowed).any())


def collapse_pending(model: Model) -> bool:
    """Whether one of the larger cavities, or a pocket of air that can leave, is still open."""
    for number, branch in enumerate(model.branches):
        largest = model.extremes[len(model.junctions) + 2 * number + 1].most
        if isinstance(branch, Pocket) and branch.outlet and branch.state > OPEN_SHARE * largest + LEAST_FLOW:
            return True
    volumes = [_node_cavities(model, junction) for junction in model.junctions]
    volumes += [
        _inner_cavities(model, conduit).max(axis=1, initial=0.0).tolist() for conduit in model.conduits
    ]
    now, most = np.max(volumes, axis=0)
    return bool(now > OPEN_SHARE * most)


class Reader:
    """Turns a finished model and its traces into a `Result`."""

    def __init__(self, assembly: Assembly, traces: Array) -> None:
        self.assembly = assembly
        self.model = model = assembly.model
        self.traces = np.ascontiguousarray(traces.T)
        self.columns = {id(branch): len(model.junctions) + 2 * i for i, branch in enumerate(model.branches)}

    def result(self, steps: int, stride: int, settled: bool) -> Result:
        site, dt = self.assembly.site, self.model.dt
        return Result(
            time_step=dt,
            duration=steps * dt,
            settled=settled,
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
        at_start, at_end = (_node_cavities(model, model.junctions[end])[1] for end in ends)
        inner = _inner_cavities(model, conduit)[1] if conduit else np.zeros(0)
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
