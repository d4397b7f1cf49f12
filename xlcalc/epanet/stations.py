"""A pumping station: its sump, each running pump, and its own losses as valves."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from xlcalc.epanet.model import Curve, Model, Node, Pump
from xlcalc.formulas.curves import PumpCurve
from xlcalc.memorial.hydraulics.fittings import StationLosses
from xlcalc.project.stations import Share, Side, Station, curve_of
from xlcalc.text import quantity
from xlcalc.transient.devices.pump_curve import tabulated_head
from xlcalc.transient.network import Points

SAME_HEAD = 0.005  # m
_PARABOLA_POINTS = 101
_LEAST_FALL = 1e-4  # m from one point of a curve to the next


@dataclass(frozen=True)
class Delivery:
    """Where a station discharges, and the head [m] there."""

    node: Node
    head: float
    bore: float


def add_station(model: Model, station: Station, losses: StationLosses, delivery: Delivery) -> None:
    """The station gives `losses.flow` at the delivery's head."""
    name, row, pumps = station.name, station.row, losses.pumps
    lift = delivery.head - row.min_level + losses.at(losses.flow, pumps)
    curve, surplus = _curve(model, station, losses.flow / pumps, lift)
    axis = row.min_level + (row.suction_lift or 0.0)
    lost = {
        (side, share): sum(i.loss for i in losses.items if (i.row.side, i.row.share) == (side, share))
        for side in Side
        for share in Share
    }
    x, y = delivery.node.x, delivery.node.y
    # Stations that share a junction stand side by side.
    while any(node.reservoir and (node.x, node.y) == (x, y + 5 * model.step) for node in model.nodes):
        x += (pumps + 1) * model.step

    def junction(suffix: str, column: float, rise: float) -> Node:
        return model.node(model.id(name, suffix), axis, x + column * model.step, y + rise * model.step, name)

    def behind(node: Node, head: float, flow: float, suffix: str, about: str, rise: float) -> Node:
        """The far side of a loss that lies after a node above it on the map, or before one below."""
        if head <= 0:
            return node
        other = junction(f"n{suffix}", column if flow < losses.flow else 0, rise)
        ends = (node, other) if node.y > other.y else (other, node)
        model.loss(model.id(name, suffix), *ends, f"{name}: {about}", delivery.bore, head, flow)
        return other

    column, total, each = 0.0, losses.flow, losses.flow / pumps
    sump = model.node(
        model.id(name, "Poco"), row.min_level, x, y + 5 * model.step, f"{name}: NA mínimo", True
    )
    inlet = behind(sump, lost[Side.SUCTION, Share.TOTAL], total, "Suc", "perdas na sucção comum", 4.3)
    outlet = behind(delivery.node, surplus, total, "Reg", "regulagem para a vazão de projeto", 0.7)
    outlet = behind(outlet, lost[Side.DISCHARGE, Share.TOTAL], total, "Rec", "perdas no recalque comum", 1.4)
    for index in range(1, pumps + 1):
        column = index - (pumps + 1) / 2
        start = behind(inlet, lost[Side.SUCTION, Share.EACH], each, f"Suc{index}", "perdas na sucção", 3.5)
        end = behind(outlet, lost[Side.DISCHARGE, Share.EACH], each, f"Rec{index}", "perdas no recalque", 2.2)
        model.links.append(Pump(model.id(name, f"B{index}"), start, end, f"{name}: bomba {index}", curve))


def _curve(model: Model, station: Station, flow: float, lift: float) -> tuple[Curve, float]:
    """The curve that one pump follows, and the head that it has to spare at the duty."""
    name, given = station.name, curve_of(model.project, station, model.stage)
    duty = f"{quantity(flow * 1e3, 'L/s', 2)} por bomba a {quantity(lift, 'm', 2)}"
    reason = "não há curva da bomba"
    if given is not None:
        points = _points(given)
        reason = "o EPANET só aceita curvas que descem, e o ponto de trabalho não está em um trecho assim"
        if falling := _falling(points):
            catalogue = Curve(model.id(name, "Curva"), f"{name}: curva de uma bomba", falling)
            model.curves.append(catalogue)
            head = tabulated_head(falling, flow)
            if abs(head - tabulated_head(points, flow)) < SAME_HEAD:
                if head > lift + SAME_HEAD:
                    model.notes.append(
                        f"{name}: uma válvula de regulagem dissipa os {quantity(head - lift, 'm', 2)} que a curva "
                        f"dá além do ponto de projeto ({duty})."
                    )
                if head > lift - SAME_HEAD:
                    if not set(points) <= set(falling):
                        model.notes.append(f"{name}: o EPANET só aceita a parte da curva que desce.")
                    return catalogue, head - lift if head > lift + SAME_HEAD else 0.0
                reason = (
                    f"a curva informada ({catalogue.id}) passa {quantity(lift - head, 'm', 2)} abaixo dele"
                )
    model.notes.append(f"{name}: o EPANET traça uma curva típica pelo ponto de {duty}, pois {reason}.")
    model.curves.append(Curve(model.id(name, "Ponto"), f"{name}: ponto de trabalho", [(flow, lift)]))
    return model.curves[-1], 0.0


def _points(curve: PumpCurve) -> Points:
    flows = np.linspace(curve.flows[0], curve.flows[-1], _PARABOLA_POINTS) if curve.parabolic else curve.flows
    return [(float(flow), float(curve.head(flow))) for flow in flows]


def _falling(points: Points) -> Points:
    """The part of a curve that EPANET takes, in a form that it reads as straight lines; empty if none.

    It shuts a pump above the curve's first head, and fits a power law to three points.

    >>> _falling([(0.0, 28.0), (1.0, 30.0), (2.0, 20.0)])
    [(0.0, 40.0), (0.5, 35.0), (1.0, 30.0), (1.5, 25.0), (2.0, 20.0)]
    """
    kept = [points[-1]]
    for flow, head in reversed(points[:-1]):
        if head > kept[0][1] + _LEAST_FALL:
            kept.insert(0, (flow, head))
    if len(kept) < 2:
        return []
    if kept[0][0] > 0:
        kept.insert(0, (0.0, tabulated_head(kept, 0.0)))
    if len(kept) == 3:
        kept += [((q0 + q1) / 2, (h0 + h1) / 2) for (q0, h0), (q1, h1) in pairwise(kept)]
    return sorted(kept)
