"""Networks for the tests: a plain line, and seeded random ones."""

import math
from dataclasses import replace

import numpy as np

from xlcalc.transient import (
    AirValve,
    AirVessel,
    CheckValve,
    Demand,
    Network,
    Node,
    OneWayTank,
    Outlet,
    Pipe,
    Profile,
    Pump,
    ReliefValve,
    Reservoir,
    Start,
    SurgeTower,
    Trip,
    Valve,
    solve_steady,
)

G = 9.81
LENGTH, BORE, SPEED = 1000.0, 0.5, 1000.0
AREA = math.pi / 4 * BORE**2
IMPEDANCE = SPEED / (G * AREA)
STOP = [(0.0, 1.0), (0.0, 0.0)]


def line(*devices, level=100.0, **pipe):
    """A reservoir at A and a level, frictionless pipe to B."""
    main = replace(Pipe("main", "A", "B", LENGTH, BORE, SPEED, darcy=0.0), **pipe)
    return Network([Node("A", 0.0), Node("B", 0.0)], [main], [Reservoir("tank", "A", level), *devices])


def rising_main(*devices, lift=50.0, darcy=0.0, **pump):
    """Pumps from a sump S at level 0 to A, and a pipe to a reservoir at B."""
    pumps = replace(Pump("pumps", "S", "A", flow=0.1, speed=1500.0, inertia=2.0, efficiency=0.8), **pump)
    return Network(
        [Node(name, 0.0) for name in "SAB"],
        [Pipe("main", "A", "B", LENGTH, BORE, SPEED, darcy=darcy)],
        [Reservoir("sump", "S", 0.0), Reservoir("delivery", "B", lift), pumps, *devices],
    )


def random_network(seed, events=True, gentle=False):
    """Stations, branches, loops, valves and every kind of protection. `gentle` leaves out abrupt events."""
    rng = np.random.default_rng(seed)
    count = int(rng.integers(3, 9))
    nodes = [Node(f"n{i}", rng.uniform(0, 30)) for i in range(count)]
    pairs = [(int(rng.integers(i)), i) for i in range(1, count)]
    pairs += [rng.choice(count, 2, replace=False) for _ in range(rng.integers(3))]
    pipes, devices = [], [Reservoir("top", "n0", rng.uniform(60, 90))]
    for number, (a, b) in enumerate(pairs):
        start, end = nodes[a], nodes[b]
        if number and rng.random() < 0.25:
            middle = Node(f"v{number}", start.elevation)
            nodes.append(middle)
            devices += _valves(rng, start.name, middle.name, events, gentle)
            start = middle
        length = rng.uniform(1, 5) if number and not gentle and rng.random() < 0.2 else rng.uniform(200, 3000)
        pipes.append(_pipe(rng, f"p{number}", start, end, length))
    for number in range(rng.integers(1, 4)):
        sump = Node(f"s{number}", 0.0)
        nodes.append(sump)
        devices += _station(rng, sump.name, f"n{rng.integers(1, count)}", events, gentle)
    for node in nodes[1:count]:
        if rng.random() < 0.3:
            devices.append(Outlet(f"outlet {node.name}", node.name, node.elevation, rng.uniform(0.001, 0.01)))
        if rng.random() < 0.15:
            devices.append(Demand(f"demand {node.name}", node.name, rng.uniform(0, 0.003)))
    heads = solve_steady(Network(nodes, pipes, devices)).heads
    for number in range(rng.integers(6)):
        node = nodes[rng.integers(1, count)]
        devices.append(_protection(rng, f"d{number}", node, heads[node.name], gentle))
    return Network(nodes, pipes, devices)


def _pipe(rng, name, start, end, length):
    law = [{"roughness": rng.uniform(0, 1e-3)}, {"hazen_williams": rng.uniform(90, 150)}, {"darcy": 0.02}]
    heights = np.linspace(start.elevation, end.elevation, 7)
    heights[1:-1] += rng.uniform(-1, 1, 5) * min(length / 50, 10)
    return Pipe(
        name,
        start.name,
        end.name,
        length,
        rng.uniform(0.2, 0.6),
        rng.uniform(300, 1200),
        minor_loss=rng.uniform(0, 3),
        profile=Profile(np.linspace(0, length, 7), heights),
        **law[rng.integers(3)],
    )


def _valves(rng, start, end, events, gentle):
    if rng.random() < 0.5:
        law = [(0.0, 1.0), (rng.uniform(5 if gentle else 0, 10), 0.05 if gentle else 0.0)]
        return [Valve(f"valve {end}", start, end, 0.2, rng.uniform(0.2, 20), law if events else ())]
    ends = (start, end) if rng.random() < 0.5 else (end, start)
    return [
        CheckValve(
            f"check {end}", *ends, 0.3, rng.choice([0.0, 2.0]), 0.0 if gentle else rng.choice([0.0, 0.3])
        ),
        Valve(f"by-pass {end}", start, end, 0.1, 2.0),
    ]


def _station(rng, sump, node, events, gentle):
    flow, running = rng.uniform(0.005, 0.03), int(rng.integers(1, 4))
    curve = [(0.0, 130.0), (flow / 2, rng.uniform(118, 133)), (flow, 100.0), (1.5 * flow, 55.0)]
    pump = Pump(
        f"pump {sump}",
        sump,
        node,
        running,
        flow,
        curve=curve if rng.random() < 0.7 else (),
        speed=1750.0,
        inertia=flow * 10 ** rng.uniform(1.7 if gentle else -0.5, 2.5),
        resistance_each=rng.uniform(0, 2) / flow**2,
        resistance_common=rng.choice([0.0, 200.0]),
        closing_delay=0.0 if gentle else rng.choice([0.0, 0.0, 0.2]),
    )
    if events:
        pump = replace(pump, trip=Trip(rng.uniform(0, 1), int(rng.integers(1, running + 1))))
        if rng.random() < 0.2:
            pump = replace(pump, startup=Start(ramp=rng.uniform(2, 5), time=rng.uniform(0, 5)))
    by_pass = [CheckValve(f"suction {sump}", sump, node, 0.15, 2.0)] if rng.random() < 0.3 else []
    return [Reservoir(f"well {sump}", sump, rng.uniform(0, 10)), pump, *by_pass]


def _protection(rng, name, node, head, gentle):
    pressure, throttle = head - node.elevation, rng.choice([0.0, 500.0])
    air = 10 ** rng.uniform(-1 if gentle else -3, 0.5)
    kinds = [
        SurgeTower(
            name,
            node.name,
            rng.uniform(0.05, 2),
            head - rng.uniform(1, 20),
            head + rng.uniform(0, 3),
            throttle,
        ),
        OneWayTank(
            name,
            node.name,
            rng.uniform(0.01, 2),
            node.elevation + pressure * rng.uniform(0.1, 0.9),
            resistance=throttle,
        ),
        AirVessel(name, node.name, air, air * rng.uniform(1.1, 4), area=1.0, resistance_in=10 * throttle),
        ReliefValve(name, node.name, rng.uniform(0.03, 0.2), pressure * 1.05, rng.choice([0.0, 0.1])),
        AirValve(name, node.name, rng.uniform(0.02, 0.2), rng.choice([0.0, 0.003, 0.1])),
    ]
    return kinds[rng.integers(3 if gentle else 5)]
