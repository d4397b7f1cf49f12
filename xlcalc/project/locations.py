"""Things placed on a line by stake, distance or node."""

from dataclasses import dataclass
from typing import Any, ClassVar

from xlcalc.project.fields import Field, number, stake_column, text
from xlcalc.project.profile import ProfileRow
from xlcalc.project.project import Project, derived, look_up
from xlcalc.project.records import Record
from xlcalc.project.routes import SAME_PLACE, Route, routes
from xlcalc.text import fold, listing, quantity, suggestion


class Located(Record):
    """The columns that place a row on a line."""

    leading: ClassVar[int] = 1  # how many of the table's own columns stand before these

    stake = stake_column("Estaca", "Posição na linha, como 375+5,00.").optional()
    distance = number(
        "Distância acumulada", "m", "Desde o início da linha, em lugar da estaca.", minimum=0
    ).optional()
    line = text("Linha", "Nome da linha, se houver mais de uma.").optional()
    node = text("Nó", "Nome de um ponto do perfil, em lugar da linha e da estaca.").optional()

    @classmethod
    def fields(cls) -> tuple[Field[Any], ...]:
        placing = [column for column in super().fields() if column.name in vars(Located)]
        own = [column for column in super().fields() if column.name not in vars(Located)]
        return (*own[: cls.leading], *placing, *own[cls.leading :])

    @property
    def placed(self) -> bool:
        return any(map(self.given, ("stake", "distance", "line", "node")))


@dataclass(frozen=True)
class Location:
    route: Route
    distance: float  # exactly a point's, where it is at one

    @property
    def point(self) -> int | None:
        return self.route.point_at(self.distance)

    @property
    def row(self) -> ProfileRow:
        """Of its point, or else of the one before."""
        point = self.point
        return self.route.row(self.route.reach_at(self.distance) if point is None else point)

    @property
    def level(self) -> float:
        return self.route.level_at(self.distance)

    @property
    def ground(self) -> float:
        return self.route.ground_at(self.distance)

    @property
    def stake(self) -> str:
        return self.route.stake_at(self.distance)

    def __str__(self) -> str:
        return self.route.where(self.distance)


@derived
def junctions(project: Project) -> dict[str, list[Location]]:
    """The places of each named node, under its first spelling."""
    found: dict[str, list[Location]] = {}
    spelling: dict[str, str] = {}
    for route in routes(project).values():
        for point, distance in enumerate(route.distances.tolist()):
            if name := route.node(point):
                found.setdefault(spelling.setdefault(fold(name), name), []).append(Location(route, distance))
    return found


def route_of(project: Project, row: Record, name: str | None) -> Route:
    """The line named in a row's `Linha` cell, or the only one."""
    known = routes(project)
    if name is not None and any(known):
        return look_up(known, name, row.place("line"), ProfileRow.sheet)
    if not known:
        cure = f"Preencha a tabela de estacas, na planilha '{ProfileRow.sheet}'."
        raise row.error("line", "O projeto não tem perfil em que situar este item.", cure)
    if len(known) > 1:
        raise row.error("line", "Falta dizer em que linha está este item.", suggestion("", known))
    if name is not None:
        message = f"O perfil não dá nome à sua única linha, que foi tomada por '{name}'. Se é ela, dê-lhe esse nome."
        project.warn(row.place("line"), message)
    return next(iter(known.values()))


def locate(project: Project, row: Located, otherwise: int | None = None) -> Location:
    """Where a row is. `otherwise` is the point (0 or -1) meant by a row that gives only its line."""
    if row.node is not None:
        places = look_up(junctions(project), row.node, row.place("node"), ProfileRow.sheet)
        if row.given("stake") or row.given("distance"):
            raise row.error(
                "node", "A posição foi dada pelo nó e também pela estaca.", "Deixe só uma das duas."
            )
        route = places[0].route if row.line is None else route_of(project, row, row.line)
        for place in places:
            if place.route is route:
                return place
        raise row.error(
            "node", f"O nó '{row.node}' não está na linha '{route.name}'.", "Corrija um dos dois."
        )
    route = route_of(project, row, row.line)
    if row.stake is None and row.distance is None:
        if otherwise is None:
            raise row.error("stake", "Falta a posição.", "Informe a estaca, a distância acumulada ou o nó.")
        return Location(route, float(route.distances[otherwise]))
    distance = _distance(route, row)
    point = route.point_at(distance)
    return Location(route, distance if point is None else float(route.distances[point]))


def _distance(route: Route, row: Located) -> float:
    candidates = [] if row.stake is None else route.distances_of(row.stake)
    extent = f"que vai da estaca {route.stake(0)} à {route.stake(-1)} ({quantity(route.length, 'm', 2)})"
    if row.distance is not None:
        distance = row.distance - (route.rows[0][0].distance or 0.0)
        if not -SAME_PLACE <= distance <= route.length + SAME_PLACE:
            raise row.error("distance", f"A distância está fora da linha, {extent}.", "Corrija a posição.")
        if row.stake is not None and not any(abs(distance - other) < 0.5 for other in candidates):
            cause = f"A distância informada fica na estaca {route.stake_at(distance)}, não na {row.stake}."
            raise row.error("distance", cause, "Deixe só uma das duas.")
        return distance
    if not candidates:
        cause = f"A estaca {row.stake} está fora da linha, {extent}, ou foi saltada por uma igualdade."
        raise row.error("stake", cause, "Corrija a posição.")
    if len(candidates) > 1:
        both = listing(quantity(distance, "m", 2) for distance in candidates)
        cause = f"Por causa de uma igualdade, a estaca {row.stake} ocorre a {both} do início."
        raise row.error("stake", cause, "Informe também a 'Distância acumulada (m)'.")
    return candidates[0]


def locate_at_point(project: Project, row: Located, otherwise: int) -> Location:
    """For what changes the flow, since a reach has only one."""
    location = locate(project, row, otherwise)
    if location.point is None:
        cause = f"A estaca {location.stake} não é um ponto do perfil."
        raise row.error("stake", cause, "Acrescente o ponto ao perfil, ou use um que já exista.")
    return location
