"""Chooses kinds and places: the best layouts grow by one device at a time, and each is sized on its own thread.

No thread sees another's work before its round ends, so the answer depends on neither cores nor timing.
"""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from typing import TypeVar

from xlcalc.memorial.chapter import titled
from xlcalc.memorial.sizing.candidates import Candidate
from xlcalc.memorial.sizing.descent import Judge, descend, rank, trim
from xlcalc.memorial.sizing.slots import Slot
from xlcalc.memorial.sizing.task import Task
from xlcalc.memorial.sizing.trials import Trial, examine, screen
from xlcalc.memorial.sizing.verdict import built_cost

T = TypeVar("T")

WORTHWHILE = 0.95  # one more device must bring the cost, or the shortfall, under this share
_PARENTS = 2  # that pass, and as many that do not
_PROMISING = 4  # the same, of the layouts of a round that are sized to the end
_FIRST_STEPS = 3
_STEPS = 12
_FINE_REACH = 0.3
_FINE_STEPS = 5
_TRIMS = 4


@dataclass(frozen=True)
class Found:
    best: list[Trial]  # examined: those that pass, cheapest first, or else the one that comes nearest
    layouts: int
    candidates: int


def search(task: Task, slots: Sequence[Slot], most_devices: int, wanted: int) -> Found:
    return _Search(task, slots).run(most_devices, wanted)


class _Search:
    def __init__(self, task: Task, slots: Sequence[Slot]) -> None:
        self.task, self.slots = task, slots
        self.screen = cache(partial(screen, task))
        self.examine = cache(partial(examine, task))
        self.sized: dict[frozenset[Slot], Trial] = {}

    def run(self, most_devices: int, wanted: int) -> Found:
        parents = [Candidate()]
        for count in range(1, most_devices + 1):
            before = min(self.sized.values(), key=rank, default=None)
            grown = self._grow(parents, f"Arranjos de {count} dispositivo{'s' * (count > 1)}")
            if not grown or (before and not _improves(min(grown, key=rank), before)):
                break
            parents = [trial.candidate for trial in _leaders(grown, _PARENTS)]
        best = self._finish(wanted)
        tried = self.screen.cache_info().currsize + self.examine.cache_info().currsize
        return Found(best, len(self.sized), tried)

    def _grow(self, parents: list[Candidate], label: str) -> list[Trial]:
        starts: dict[frozenset[Slot], Candidate] = {}
        for parent in parents:
            for slot in self.slots:
                if slot not in parent.slots:
                    starts.setdefault(frozenset((*parent.slots, slot)), parent.adding(slot))
        rough = self._map(label, partial(self._size, _FIRST_STEPS), list(starts.values()))
        promising = [trial.candidate for trial in _leaders(rough, _PROMISING)]
        refined = self._map(f"{label}, os melhores", partial(self._size, _STEPS), promising)
        self.sized |= {_layout(trial): trial for trial in (*rough, *refined)}
        return refined

    def _size(self, steps: int, start: Candidate) -> Trial:
        return descend(start, self.screen, self.screen, steps)

    def _finish(self, wanted: int) -> list[Trial]:
        """The finer runs may undo a layout that passed, or reorder them, so spare ones are examined too."""
        screened = [trial for trial in self.sized.values() if math.isfinite(trial.cost)]
        finalists = _distinct([trial for trial in screened if trial.passes], lambda trial: trial.cost)
        finalists += sorted((trial for trial in screened if not trial.passes), key=rank)
        examined: list[Trial] = []
        batch = wanted + 1
        for first in (0, batch):
            examined += self._map("Malha fina", self._refine, finalists[first : first + batch])
            if passing := [trial for trial in examined if trial.passes]:
                price = partial(built_cost, self.task)
                return sorted(_distinct(passing, price)[:wanted], key=price)
        return sorted((trial for trial in examined if math.isfinite(trial.cost)), key=rank)[:1]

    def _refine(self, trial: Trial) -> Trial:
        if trial.passes:
            found = descend(trial.candidate, self.examine, self.screen, _FINE_STEPS, _FINE_REACH)
        else:
            rough, fine = _firm(self.screen), _firm(self.examine)
            nearest = descend(trial.candidate, rough, rough, _STEPS).candidate
            found = descend(nearest, fine, rough, _FIRST_STEPS, _FINE_REACH)
        return trim(found, self.examine, _TRIMS)

    def _map(self, label: str, work: Callable[[T], Trial], items: Sequence[T]) -> list[Trial]:
        project, done = self.task.project, []
        label = titled(self.task.label, label)
        project.progress(label, 0, len(items))
        # The compiled solver releases the interpreter's lock, so threads are enough.
        with ThreadPoolExecutor(os.cpu_count() if project.engine == "numba" else 1) as pool:
            try:
                for trial in pool.map(work, items):
                    done.append(trial)
                    project.progress(label, len(done), len(items))
            finally:
                pool.shutdown(cancel_futures=True)
        return done


def _firm(judge: Judge) -> Judge:
    return lambda candidate: judge(candidate).firm()


def _layout(trial: Trial) -> frozenset[Slot]:
    return frozenset(trial.candidate.slots)


def _improves(trial: Trial, before: Trial) -> bool:
    if before.passes:
        return trial.passes and trial.cost < WORTHWHILE * before.cost
    return trial.shortfall < WORTHWHILE * before.shortfall


def _leaders(trials: Iterable[Trial], count: int) -> list[Trial]:
    """The best that pass and the best that do not, since one more device may make those the cheapest."""
    ranked = sorted((trial for trial in trials if math.isfinite(trial.cost)), key=rank)
    return [t for t in ranked if t.passes][:count] + [t for t in ranked if not t.passes][:count]


def _distinct(trials: Sequence[Trial], price: Callable[[Trial], float]) -> list[Trial]:
    """Without those that have an idle device; the cheapest of each mix of kinds first, and then the rest."""
    prices = {trial: price(trial) for trial in trials}
    firsts: dict[tuple[str, ...], Trial] = {}
    others = []
    for trial in sorted(trials, key=prices.__getitem__):
        simpler = (other for other in trials if _layout(other) < _layout(trial))
        if all(prices[trial] < WORTHWHILE * prices[other] for other in simpler):
            kinds = tuple(sorted(slot.kind for slot in trial.candidate.slots))
            if firsts.setdefault(kinds, trial) is not trial:
                others.append(trial)
    return [*firsts.values(), *others]
