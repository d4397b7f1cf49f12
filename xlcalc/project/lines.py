"""The pipe and the design flow of every reach."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from xlcalc.catalog.pipes import ELASTICITY, ELASTICITY_ORIGIN, CatalogPipe, Material
from xlcalc.diagnostics import InputError, Problems
from xlcalc.formulas import headloss, surge
from xlcalc.formulas.base import Array, as_array
from xlcalc.project.catalogues import PipeEntry, pipe_catalogue
from xlcalc.project.profile import ProfileRow
from xlcalc.project.project import Project, derived, in_stage, look_up
from xlcalc.project.records import Record
from xlcalc.project.routes import Route, routes
from xlcalc.project.settings import LossLaw
from xlcalc.text import quantity

_PIPE_CELLS = ("pipe", "diameter", "material", "wall", "celerity", "rating", "roughness", "hazen")
_FRICTION_CELLS = ("roughness", "hazen")
_SMALLEST_BORE = 0.005  # m; under this, metres were typed for millimetres
_UNKNOWN_CELERITY = 1000.0  # m/s


@dataclass(frozen=True)
class Tube:
    """A kind of pipe, in SI. Exactly one of `roughness` and `hazen` is set."""

    bore: float
    roughness: float | None
    hazen: float | None
    material: Material | None
    wall: float | None
    celerity: float | None  # as typed; see `wave_speed`
    rating: float | None
    rating_origin: str
    catalogued: CatalogPipe | None

    @property
    def outer(self) -> float | None:
        if self.catalogued and self.catalogued.bore == self.bore:
            return self.catalogued.outer
        return None if self.wall is None else self.bore + 2 * self.wall

    def __str__(self) -> str:
        if self.catalogued:
            return self.catalogued.name
        return f"{self.material or 'Tubo'} DI {quantity(self.bore * 1e3, 'mm')}"


@dataclass(frozen=True, eq=False)
class Line:
    """A route with a pipe in each reach. Arrays have one value a reach."""

    route: Route
    tubes: tuple[Tube, ...]
    local_k: Array

    @property
    def name(self) -> str:
        return self.route.name

    @cached_property
    def lengths(self) -> Array:
        return np.diff(self.route.distances)

    @cached_property
    def bores(self) -> Array:
        return np.array([tube.bore for tube in self.tubes])

    @cached_property
    def _friction(self) -> tuple[Array, Array]:
        return np.array([t.roughness for t in self.tubes], float), np.array(
            [t.hazen for t in self.tubes], float
        )

    def ratings_at(self, distances: Array) -> Array:
        """Allowable pressure [m], NaN where unknown; where two pipes meet, the lower."""
        ratings = np.array([tube.rating for tube in self.tubes], float)
        inner = self.route.distances[1:-1]
        before, after = np.searchsorted(inner, distances, "left"), np.searchsorted(inner, distances, "right")
        return as_array(np.fmin(ratings[before], ratings[after]))

    def friction_loss(self, project: Project, flows: Array) -> Array:
        roughness, hazen = self._friction
        loss = headloss.hazen_williams_loss(flows, self.bores, self.lengths, hazen)
        darcy = np.isnan(hazen)
        if darcy.any():
            loss[darcy] = headloss.darcy_weisbach_loss(
                flows[darcy],
                self.bores[darcy],
                self.lengths[darcy],
                roughness[darcy],
                project.settings.viscosity,
            )
        return loss


@derived
def lines(project: Project) -> dict[str, Line]:
    found = {}
    with Problems() as problems:
        for name, route in routes(project).items():
            with problems.catching():
                local_k = [sum(row.local_k or 0.0 for row in rows) for rows in route.rows[:-1]]
                found[name] = Line(route, _tubes(project, route), np.array(local_k))
            if np.isnan(route.ground + route.levels).any():
                # The reader has reported the bad level, and nothing can be computed over it.
                raise InputError(project.inputs.problems)
    return found


def _tubes(project: Project, route: Route) -> tuple[Tube, ...]:
    cells = _carried({}, project.settings, _FRICTION_CELLS)
    tubes: list[Tube] = []
    for rows in route.rows[:-1]:
        changes = [row for row in rows if any(map(row.given, _PIPE_CELLS))]
        for row in changes:
            cells = _carried(cells, row, _PIPE_CELLS)
        tubes.append(_tube(project, cells, rows[-1]) if changes or not tubes else tubes[-1])
    for name in filter(project.settings.given, _FRICTION_CELLS):
        if any(map(route.row(0).given, _FRICTION_CELLS)):
            project.warn(
                project.settings.place(name), "Este parâmetro não foi usado: vale o que está no perfil."
            )
    if route.row(-1).local_k:
        project.warn(
            route.row(-1).place("local_k"), "Nenhum trecho começa no último ponto: esta soma de K não conta."
        )
    return tuple(tubes)


def _carried(above: dict[str, Any], row: Record, names: tuple[str, ...]) -> dict[str, Any]:
    """An empty cell repeats the one above, but another catalogue pipe brings its own measures."""
    typed = {name: row.value(name) for name in names if row.given(name)}
    kept = dict(above)
    if typed.get("pipe", above.get("pipe")) != above.get("pipe"):
        kept = {name: above[name] for name in _FRICTION_CELLS if name in above}
    if any(name in typed for name in _FRICTION_CELLS):
        kept["law"] = LossLaw.DARCY if "roughness" in typed else LossLaw.HAZEN
    elif "law" in above:
        kept["law"] = above["law"]
    return kept | typed


def _tube(project: Project, cells: dict[str, Any], row: ProfileRow) -> Tube:
    entry = None
    with Problems() as problems:
        law = project.settings.loss_law or cells.get("law")
        friction = "hazen" if law is LossLaw.HAZEN else "roughness"
        if friction not in cells:
            heading = getattr(ProfileRow, friction).heading()
            cause = f"Falta '{heading}' " + (f"para a fórmula de {law}." if law else "ou 'Coeficiente C'.")
            cure = f"Informe o valor no primeiro trecho, ou na planilha '{project.settings.sheet}' para toda a linha."
            problems.add(row.place(friction), cause, cure)
        if "pipe" in cells:
            entry = look_up(pipe_catalogue(project), cells["pipe"], row.place("pipe"), PipeEntry.sheet)
        bore = cells.get("diameter") or (entry.bore if entry else row.need("diameter", "no primeiro trecho"))
    if cells.get("roughness", 0) >= bore / 2 and law is LossLaw.DARCY:
        cause = f"A rugosidade não cabe em um diâmetro de {quantity(bore * 1e3, 'mm')}."
        raise row.error("diameter", cause, "Confira os dois valores e as suas unidades.")
    if bore < _SMALLEST_BORE and row.given("diameter"):
        project.warn(
            row.place("diameter"), f"O diâmetro de {quantity(bore * 1e3, 'mm')} parece estar em metros."
        )
    if entry and "diameter" not in cells:
        project.assume(f"Diâmetro interno de {entry.name}", quantity(bore * 1e3, "mm"), entry.origin)
    return Tube(
        bore=bore,
        roughness=cells["roughness"] if law is LossLaw.DARCY else None,
        hazen=cells["hazen"] if law is LossLaw.HAZEN else None,
        material=cells.get("material", entry and entry.material),
        wall=cells.get("wall", entry and entry.wall),
        celerity=cells.get("celerity"),
        rating=cells.get("rating", entry and entry.rating),
        rating_origin="perfil" if "rating" in cells or not entry else entry.origin,
        catalogued=entry,
    )


@derived
def wave_speed(project: Project, line: Line, tube: Tube) -> float:
    """As typed, or else estimated and marked so."""
    if tube.celerity is not None:
        return tube.celerity
    if tube.material is None or tube.wall is None:
        speed, origin = _UNKNOWN_CELERITY, "estimativa grosseira: faltam o material e a espessura"
        project.warn(
            line.route.row(line.tubes.index(tube)).place("celerity"),
            f"A celeridade de {tube} foi suposta em {quantity(speed, 'm/s')}. Informe-a, ou o material e a espessura.",
        )
    else:
        modulus, poisson = ELASTICITY[tube.material]
        restraint = surge.restraint_factor(tube.bore, tube.wall, poisson)
        speed = float(surge.elastic_celerity(tube.bore, tube.wall, modulus, restraint))
        origin = (
            f"estimada para tubo ancorado, com E = {quantity(modulus / 1e9, 'GPa')} ({ELASTICITY_ORIGIN})"
        )
    project.assume(f"Celeridade de {tube}", quantity(speed, "m/s", 0), origin)
    return speed


def has_flows(route: Route) -> bool:
    return any(row.given("flow") for rows in route.rows for row in rows)


@derived
def offtakes(project: Project, route: Route, stage: str) -> dict[int, float]:
    """The flows [m³/s] typed under `Derivação`, by point."""
    typed = (
        (p, in_stage(row.offtake, stage))
        for p, rows in enumerate(route.rows)
        for row in rows
        if row.given("offtake")
    )
    return {point: found[0] for point, found in typed if found and found[0]}


def design_flows(project: Project, route: Route, stage: str, inflow: float | None = None) -> Array:
    """The flow [m³/s] of each reach: as typed, or else the one above less the offtake."""
    drawn = offtakes(project, route, stage)
    flows, flow = [], inflow
    for point, rows in enumerate(route.rows[:-1]):
        typed = [found for row in rows if row.given("flow") and (found := in_stage(row.flow, stage))]
        expected = None if flow is None else flow - drawn.get(point, 0.0)
        flow = typed[-1][0] if typed else expected
        if flow is None:
            cause = f"Falta '{ProfileRow.flow.heading(stage)}' no primeiro trecho."
            raise rows[-1].error("flow", cause, "Preencha a célula.")
        if point in drawn and (expected is None or flow < -1e-12 or abs(flow - expected) > 1e-5):
            cause = "A derivação não fecha com as vazões de antes e de depois do ponto."
            raise rows[-1].error(
                "offtake", cause, "Informe a derivação ou a nova vazão, e confira os valores."
            )
        flows.append(max(flow, 0.0))
    return np.array(flows)
