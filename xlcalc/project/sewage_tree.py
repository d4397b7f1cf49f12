"""Where the sewage goes: manholes and stations, each with one way out."""

from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from xlcalc.diagnostics import Problems
from xlcalc.project.project import Project, by_name, derived, look_up
from xlcalc.project.sewage import ContributionRow, ReachRow
from xlcalc.project.stations import Station, StationRow, stations
from xlcalc.text import fold, listing, quantity, suggestion

_SAME_GROUND = 0.05  # m


@dataclass(frozen=True, eq=False)
class Node:
    name: str
    station: Station | None  # None: a manhole


@dataclass(frozen=True, eq=False)
class Link:
    """A gravity reach, or a station's discharge."""

    row: ReachRow | ContributionRow
    start: Node
    end: Node


@dataclass(frozen=True, eq=False)
class Tree:
    stations: dict[Station, Node]
    exits: dict[Node, Link]  # every link comes after those that feed it
    entries: dict[ContributionRow, Node | None]  # the contributions that are not a station's discharge


@derived
def sewage_tree(project: Project) -> Tree:
    nodes = {fold(name): Node(name, station) for name, station in stations(project).items()}
    exits: dict[Node, Link] = {}
    entries: dict[ContributionRow, Node | None] = {}
    with Problems() as problems:
        for table in (ReachRow, ContributionRow):
            with problems.catching():
                by_name(project.rows(table))
        for reach in project.rows(ReachRow):
            with problems.catching():
                start, end = (nodes.setdefault(fold(n), Node(n, None)) for n in (reach.start, reach.end))
                _add(exits, Link(reach, start, end))
                _check_reach(reach, start)
        for row in project.rows(ContributionRow):
            with problems.catching():
                target = _target(nodes, row)
                if row.station is None:
                    entries[row] = target
                else:
                    _add(exits, _discharge(project, nodes, row, target))
        exits = _in_order(exits)
    _warn_of_slips(project, exits, entries)
    return Tree({node.station: node for node in nodes.values() if node.station}, exits, entries)


def _start_column(link: Link) -> str:
    return "start" if isinstance(link.row, ReachRow) else "station"


def _add(exits: dict[Node, Link], link: Link) -> None:
    first = exits.setdefault(link.start, link)
    if first is not link:
        cause = f"{link.start.name} já tem uma saída, '{first.row.name}'."
        raise link.row.error(
            _start_column(link), cause, "Deixe uma só; a cada ponta seca, dê um nome próprio."
        )


def _check_reach(row: ReachRow, start: Node) -> None:
    with Problems() as problems:
        if start.station:
            cure = f"Leve o recalque a um PV pela coluna 'Recalque de' da planilha '{ContributionRow.sheet}'."
            problems.add(row.place("start"), f"O trecho começa na elevatória {start.name}.", cure)
        if row.end_invert >= row.start_invert:
            cause = f"O trecho {row.name} não desce: a soleira a jusante não está abaixo da de montante."
            problems.add(row.place("end_invert"), cause, "Confira as duas cotas.")


def _target(nodes: dict[str, Node], row: ContributionRow) -> Node | None:
    if row.target is None:
        return None
    if fold(row.target) not in nodes:
        cause = f"'{row.target}' não é PV da planilha '{ReachRow.sheet}' nem elevatória."
        names = [node.name for node in nodes.values()]
        raise row.error("target", cause, suggestion(row.target, names) if names else "Apague o destino.")
    return nodes[fold(row.target)]


def _discharge(project: Project, nodes: dict[str, Node], row: ContributionRow, target: Node | None) -> Link:
    station = look_up(stations(project), row.station or "", row.place("station"), StationRow.sheet)
    if row.population.values or row.steady.values:
        cause = "A linha tem um recalque e também população ou vazão."
        raise row.error("station", cause, "Use uma linha para cada um.")
    if target is None:
        raise row.error("target", f"Falta o destino do recalque de {station.name}.", "Preencha a célula.")
    return Link(row, nodes[fold(station.name)], target)


def _in_order(exits: dict[Node, Link]) -> dict[Node, Link]:
    """Depth first, so that a collector reads from its head to its end."""
    feeding: dict[Node, list[Node]] = {}
    for link in exits.values():
        feeding.setdefault(link.end, []).append(link.start)
    try:
        TopologicalSorter(feeding).prepare()
    except CycleError as error:
        ring = [exits[node] for node in error.args[1][1:]]
        cause = f"O esgoto volta ao ponto de partida, por {listing(link.row.name for link in ring)}."
        raise ring[0].row.error(_start_column(ring[0]), cause, "Confira montante e jusante.") from None
    backwards, pending = [], [node for node in feeding if node not in exits]
    while pending:
        backwards.append(pending.pop())
        pending += feeding.get(backwards[-1], [])
    return {node: exits[node] for node in reversed(backwards) if node in exits}


def _warn_of_slips(
    project: Project, exits: dict[Node, Link], entries: dict[ContributionRow, Node | None]
) -> None:
    """A misspelt manhole or a forgotten destination loses flow without breaking any rule."""
    for link in exits.values():
        after = exits.get(link.end)
        if isinstance(link.row, ReachRow) and after and isinstance(after.row, ReachRow):
            here, there = link.row.end_ground, after.row.start_ground
            if abs(here - there) > _SAME_GROUND:
                both = f"{quantity(here, 'm', 3)} e {quantity(there, 'm', 3)}"
                project.warn(
                    after.row.place("start_ground"), f"{link.end.name} tem duas cotas de terreno: {both}."
                )
    ends = dict.fromkeys(
        link.end for link in exits.values() if link.end not in exits and not link.end.station
    )
    if len(ends) > 1:
        last = next(link for link in exits.values() if link.end in ends)
        message = (
            f"Os coletores terminam em {listing(node.name for node in ends)}. Confira se são redes separadas."
        )
        project.warn(last.row.place(), message)
    loose = [row for row, node in entries.items() if node is None]
    if loose and (exits or len(loose) < len(entries)):
        names = listing((row.name for row in loose), most=5)
        project.warn(
            loose[0].place("target"), f"Sem destino, não entram em coletor nem em elevatória: {names}."
        )
