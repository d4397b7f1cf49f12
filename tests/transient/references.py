"""The outside reference cases, as networks."""

import json
import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tests.outside import shared
from xlcalc.transient import (
    AirValve,
    AirVessel,
    Network,
    Node,
    OneWayTank,
    Options,
    Outlet,
    Pipe,
    Profile,
    Pump,
    Reservoir,
    SteadyState,
    SurgeTower,
    Suter,
    Trip,
    Valve,
    resistance,
    simulate,
    solve_steady,
)

G = 9.81
# Annex II's schedule of air valves: chainage [m] and size [in].
ITAPIPOCA_AIR_VALVES = {
    **dict.fromkeys((2000, 2500), 1),
    **dict.fromkeys((3125, 3750, 4375, 5000, 5500, 12250, 13000, 13750, 14500, 15250), 2),
    **dict.fromkeys((750, 7150, 7853, 8500, 9250, 10000, 10750, 16750, 17500, 18250, 19000, 19750, 21250), 3),
    6000: 4,
}


def load(name):
    return json.loads(shared(f"transient-cases/{name}.json").read_text())


def table(name):
    return np.genfromtxt(shared(f"transient-cases/{name}.csv"), delimiter=",", names=True)


def radial():
    rows = table("suter_curves")
    return Suter(rows["x_deg"], rows["wh_radial"], rows["wb_radial"])


def rms(errors):
    return float(np.sqrt(np.mean(np.square(errors))))


def worst(errors):
    return float(errors[np.abs(errors).argmax()])


def pipe_between(data, heads, name=None, start=None, end=None, **more):
    """A pipe whose Darcy factor follows from the steady heads at its ends."""
    start, end = start or data["from"], end or data["to"]
    length, bore = data["length_m"], data["diameter_m"]
    darcy = (heads[start] - heads[end]) / (resistance(bore, length / bore) * data["flow_m3_s"] ** 2)
    return Pipe(name or data["id"], start, end, length, bore, data["wave_speed_m_s"], darcy=darcy, **more)


def pump_from(data, name, end, running, **more):
    scale = 3600 if data["curve"]["columns"][0] == "flow_m3_h" else 1
    return Pump(
        name,
        "sump",
        end,
        running,
        data["flow_each_m3_s"],
        data["head_m"],
        curve=[(row[0] / scale, row[1]) for row in data["curve"]["rows"]],
        efficiency=data["efficiency"],
        speed=data["speed_rpm"],
        inertia=data["inertia_each_kg_m2"],
        **more,
    )


def envelope_errors(result, rows):
    """(Minima, maxima), ours less the reference, for rows of pipe, distance, minimum and maximum."""
    ours = np.array([result.pipes[pipe].envelope(distance)[::-1] for pipe, distance, *_ in rows])
    return (ours - np.array([row[2:] for row in rows])).T


def hammer(**options):
    case = load("hammer_series_valve")
    heads = case["steady_head_m"]
    network = Network(
        [Node(name, 0.0) for name in heads],
        [pipe_between(pipe, heads) for pipe in case["pipes"]],
        [
            Reservoir("tank", "reservoir", heads["reservoir"]),
            Outlet("outlet", "valve", 0.0, 0.05, [(0, 1), (2, 0)]),
        ],
    )
    chosen = Options(cavitation=False, time_step=case["time_step_s"], duration=case["duration_s"], **options)
    result = simulate(network, solve_steady(network), chosen)
    trace = table("hammer_series_valve")
    return np.concatenate(
        [
            np.interp(trace["t_s"], result.times, result.heads[node].values) - trace[f"head_{node}_m"]
            for node in ("junction", "valve")
        ]
    )


def itapipoca_network(protected, cuts=()):
    """The main, cut at its devices and at `cuts`; nodes are named by their chainage."""
    case = load("itapipoca_protected" if protected else "itapipoca_unprotected")
    main, pumps, steady = case["pipes"][0], case["pumps"], case["steady_head_m"]
    along, ground = np.array(case["expected"]["envelope"]["rows"])[:, :2].T
    stops = sorted({0, 22000, *cuts, *((8500, 19000) if protected else ())})
    heads = {str(x): float(np.interp(x, [0, 22000], [steady["pumps"], steady["reservoir"]])) for x in stops}
    pipes = [
        pipe_between(
            main | {"length_m": b - a}, heads, f"from {a}", str(a), str(b), profile=Profile(along - a, ground)
        )
        for a, b in pairwise(stops)
    ]
    sump = pumps["sump_level_m"]
    house = (sump + pumps["head_m"] - steady["pumps"]) / pumps["flow_each_m3_s"] ** 2
    devices = [
        Reservoir("well", "sump", sump),
        Reservoir("delivery", "22000", steady["reservoir"]),
        pump_from(pumps, "pumps", "0", pumps["count"], resistance_each=house, trip=Trip()),
    ]
    if protected:
        tank, tower = case["one_way_tank"], case["surge_tower"]
        connection = resistance(tank["connection_diameter_m"], tank["assumed_connection_loss_k"])
        devices += [
            OneWayTank(
                "tank",
                "8500",
                math.pi / 4 * tank["diameter_m"] ** 2,
                tank["initial_level_m"],
                tank["floor_level_m"],
                resistance=connection,
            ),
            SurgeTower(
                "tower",
                "19000",
                math.pi / 4 * tower["diameter_m"] ** 2,
                tower["floor_level_m"],
                tower["top_level_m"],
            ),
        ]
    nodes = [Node("sump", sump), *(Node(str(x), float(np.interp(x, along, ground))) for x in stops)]
    flows = dict.fromkeys([*(pipe.name for pipe in pipes), "pumps"], main["flow_m3_s"])
    return Network(nodes, pipes, devices), SteadyState(heads | {"sump": sump}, flows)


def itapipoca_errors(result, protected):
    case = load("itapipoca_protected" if protected else "itapipoca_unprotected")
    starts = sorted(int(name.split()[1]) for name in result.pipes)
    rows = []
    for chainage, _, lowest, highest in case["expected"]["envelope"]["rows"]:
        start = max(x for x in starts if x <= chainage)
        rows.append((f"from {start}", chainage - start, lowest, highest))
    return envelope_errors(result, rows)


def itapipoca(protected, **options):
    result = simulate(*itapipoca_network(protected), Options(cavitation=False, **options))
    return result, *itapipoca_errors(result, protected)


def itapipoca_study(tank_delay=0.0, pump_delay=0.0, release=None, **options):
    """The protected case with late check valves, or with air valves whose outlet is `release` of their size."""
    valves = {} if release is None else ITAPIPOCA_AIR_VALVES
    network, state = itapipoca_network(True, valves)
    delays = {"tank": tank_delay, "pumps": pump_delay}
    devices = [replace(d, closing_delay=delays[d.name]) if d.name in delays else d for d in network.devices]
    devices += [
        AirValve(f"air {x}", str(x), 0.0254 * size, 0.0254 * size * release) for x, size in valves.items()
    ]
    result = simulate(replace(network, devices=devices), state, Options(**{"cavitation": False} | options))
    return result, *itapipoca_errors(result, True)


def station(case, groups):
    """Nodes, pipes, devices and steady state of pumps that each have a branch to the manifold."""
    pumps, heads = case["pumps"], dict(case["steady_head_m"])
    sump, flow = pumps["sump_level_m"], pumps["flow_each_m3_s"]
    house = (sump + pumps["head_m"] - heads["manifold"]) / flow**2
    heads |= {"sump": sump} | dict.fromkeys(groups, heads["manifold"])
    branch, *mains = case["pipes"]
    pipes = [pipe_between(branch, heads, f"{name} branch", name) for name in groups]
    pipes += [pipe_between(main, heads) for main in mains]
    devices = [Reservoir(name, name, heads[name]) for name in heads if name.startswith(("sump", "reservoir"))]
    devices += [
        pump_from(pumps, name, name, 1, resistance_each=house, suter=radial(), **more)
        for name, more in groups.items()
    ]
    flows = {main["id"]: main["flow_m3_s"] for main in mains}
    flows |= dict.fromkeys([*groups, *(f"{name} branch" for name in groups)], flow)
    return Network([Node(name, 0.0) for name in heads], pipes, devices), SteadyState(heads, flows)


def sap_vessel(closing_delay=0.0, **options):
    case = load("sap_air_vessel_one_pump_trips")
    groups = {"tripped": {"trip": Trip(), "closing_delay": closing_delay}, "running": {}, "third": {}}
    network, state = station(case, groups)
    data = case["air_vessel"]
    connection = resistance(data["connection_diameter_m"], data["connection_loss_k"])
    vessel = AirVessel(
        "vessel",
        "manifold",
        data["air_volume_m3"],
        water_level=data["water_level_m"],
        exponent=data["polytropic_n"],
        resistance_in=connection + resistance(data["orifice_diameter_m"], data["orifice_loss_k_in"]),
        resistance_out=connection + resistance(data["orifice_diameter_m"], data["orifice_loss_k_out"]),
    )
    network = replace(
        network, devices=[*network.devices, vessel], atmospheric_head=data["atmospheric_head_m"]
    )
    return simulate(network, state, Options(cavitation=False, **options)), case["expected"]


def sap_branched(**options):
    case = load("sap_branched_pump_trip")
    network, state = station(case, {name: {"trip": Trip(), "check_valve": False} for name in ("one", "two")})
    return simulate(network, state, Options(cavitation=False, **options)), case["expected"]


def laboratory(name, reaches=None, **options):
    """The head at the valve of a rig, and what was read from it."""
    case = load(name)
    assumed, bore, length = case["assumed"], case["diameter_m"], case["length_m"]
    velocity_head = case["velocity_m_s"] ** 2 / (2 * G)
    behind = (
        case["tank_head_m"]
        - (assumed["darcy_f"] * length / bore + assumed["open_valve_loss_k"]) * velocity_head
    )
    network = Network(
        [
            Node("tank", 0.0),
            Node("valve", case["valve_elevation_m"]),
            Node("behind", case["valve_elevation_m"]),
        ],
        [Pipe("pipe", "tank", "valve", length, bore, case["wave_speed_m_s"], darcy=assumed["darcy_f"])],
        [
            Reservoir("upstream", "tank", case["tank_head_m"]),
            Reservoir("downstream", "behind", behind),
            Valve(
                "ball",
                "valve",
                "behind",
                bore,
                assumed["open_valve_loss_k"],
                [(0, 1), (case["closure_time_s"], 0)],
            ),
        ],
        vapour_head=10.33 + assumed["vapour_gauge_head_m"],
    )
    step = length / case["wave_speed_m_s"] / reaches if reaches else None
    chosen = Options(
        duration=0.9, time_step=step, samples=100_000, gas_fraction=assumed["gas_void_fraction"], **options
    )
    result = simulate(network, solve_steady(network), chosen)
    return readings(name, result.times, result.heads["valve"].values)


def readings(name, times, heads):
    """Ours, from the head at a rig's valve, and the measured ones."""
    case = load(name)
    trip = 2 * case["length_m"] / case["wave_speed_m_s"]
    plateau = heads[times < trip].max()

    def collapse(after):
        """The first return to the tank's head after the next fall to vapour pressure."""
        boiled = times[(times > after) & (heads < case["valve_elevation_m"] - 9)][0]
        return times[(times > boiled) & (heads > case["tank_head_m"])][0]

    first = collapse(0.0)
    peak = np.where((times > first) & (times < first + 1.5 * trip), heads, -np.inf).argmax()
    ours = {"plateau": plateau, "collapse": first, "peak": heads[peak], "peak_time": times[peak]}
    if name == "lab_adelaide_v140":
        ours["second_collapse"] = collapse(first + trip)
        for key in ("plateau", "peak"):
            ours[key] = (ours[key] - case["valve_elevation_m"] + 10.33) * G  # absolute kPa
    return ours, {row[0]: row[1] for row in case["measured_at_valve"]["rows"]}
