"""Where water leaves a line during a transient.

An open end is not a check valve. When the flow reverses, the column retreats and air follows it, so the end stays
near atmospheric pressure; taken as closed, it would hide the returning surge.
"""

import math
from dataclasses import replace

from xlcalc import transient
from xlcalc.formulas.base import GRAVITY
from xlcalc.memorial.chapter import joined
from xlcalc.memorial.hydraulics.layout import Layout
from xlcalc.project.locations import Location
from xlcalc.project.scenarios import Event, Scenario

_NO_HEAD = 1e-6  # m


def add_outlet(
    layout: Layout,
    scenario: Scenario,
    at: Location,
    flow: float,
    heads: dict[str, float],
    flows: dict[str, float],
) -> None:
    """For a typed flow, an orifice burns the head that is left. `heads` and `flows` get what is added."""
    system, node = layout.system, layout.outer_node(at)
    terminal = next((t for t in system.terminals if system.vertex(t.location) == system.vertex(at)), None)
    level = terminal.row.level if terminal else at.level
    row = terminal.row if terminal else at.route.row(at.point or 0)
    residual, name = heads[node] - level, layout.name(f"Saída, {at}", row.place())
    if residual < -_NO_HEAD:
        cause = f"A linha piezométrica não alcança a saída de água ({joined(str(at), layout.stage)})."
        cure = "Aumente a cota piezométrica inicial, ou deixe-a vazia, para simular o transiente."
        raise row.error("stake", cause, cure)
    submerged = terminal is not None and not terminal.row.free
    is_end = terminal is not None or _is_dead_end(layout, node)
    boundary = transient.Reservoir if submerged else transient.Outlet
    starting = scenario.row.event is Event.START
    if residual <= _NO_HEAD and starting:
        layout.devices.append(boundary(name, node, level))
    elif residual <= _NO_HEAD and is_end:
        layout.devices.append(transient.Reservoir(name, node, heads[node]))
    elif submerged or starting:
        beyond = layout.add_node(f"Depois da saída, {at}", min(level, at.level), row.place())
        layout.devices.append(transient.Valve(name, node, beyond, _orifice(flow, residual), 1.0))
        layout.devices.append(boundary(layout.name(f"Chegada, {at}", row.place()), beyond, level))
        heads[beyond], flows[name] = level, flow
    else:
        layout.devices.append(transient.Outlet(name, node, min(level, heads[node]), flow))
        if is_end:
            bore, vent = _orifice(flow, residual), layout.name(f"Entrada de ar, {at}", row.place())
            layout.devices.append(transient.AirValve(vent, node, bore, bore, discharge_coefficient=1.0))


def _is_dead_end(layout: Layout, node: str) -> bool:
    return sum(link.nodes.count(node) for links in layout.links.values() for link in links) == 1


def _orifice(flow: float, head: float) -> float:
    """The bore [m] of a jet that passes `flow` under `head`."""
    return math.sqrt(4 / math.pi * flow / math.sqrt(2 * GRAVITY * head))


def open_ends(network: transient.Network, state: transient.SteadyState) -> transient.Network:
    """In a solved network, a free discharge that is running holds its level."""
    devices = [
        transient.Reservoir(device.name, device.node, state.heads[device.node])
        if isinstance(device, transient.Outlet) and device.flow is None and state.flows[device.name] > 0
        else device
        for device in network.devices
    ]
    return replace(network, devices=devices)
