"""The outside reference cases, typed into workbooks as an engineer would, within their tolerances."""

import math

import numpy as np
import pytest

from tests.books import compute
from tests.memorial.test_surge import table
from tests.transient.references import G, load, readings
from tests.transient.references import table as csv

AT, GROUND, LEVEL = "Distância acumulada (m)", "Cota do terreno (m)", "Nível de água (m)"


def velocity_head(flow, bore):
    return (flow / (math.pi * bore**2 / 4)) ** 2 / (2 * G)


def pipe(data, heads, typed=True):
    """The cells of a pipe whose friction follows from the steady heads."""
    bore, flow = data["diameter_m"], data["flow_m3_s"]
    gradient = (heads[data["from"]] - heads[data["to"]]) / data["length_m"]
    return {
        "Vazão (L/s)": flow * 1e3 if typed else None,
        "Diâmetro interno (mm)": bore * 1e3,
        "Celeridade (m/s)": data["wave_speed_m_s"],
        "Fator de atrito fixo": gradient * bore / velocity_head(flow, bore),
    }


def line(name, cells, distances, first=None, last=None):
    rows = [{"Linha": name, AT: distance, GROUND: 0} for distance in distances]
    rows[0] |= cells
    rows[0]["Nó"], rows[-1]["Nó"] = first, last
    return rows


def closure(distance, k, time):
    return {
        "Dispositivos": table({"Dispositivo": "V", "Tipo": "Válvula de controle", AT: distance, "K": k}),
        "Manobras": [("Válvula", "Tempo (s)", "Abertura (%)"), ("V", 0, 100), ("V", time, 0)],
    }


def station(case, **more):
    pumps = case["pumps"]
    house = pumps["sump_level_m"] + pumps["head_m"] - case["steady_head_m"]["manifold"]
    suter = csv("suter_curves")[["x_deg", "wh_radial", "wb_radial"]].tolist()
    sets = {
        "Elevatória": "EE",
        "Bombas em operação": pumps["count"],
        "Rendimento da bomba (%)": pumps["efficiency"] * 100,
        "Rotação (rpm)": pumps["speed_rpm"],
        "Momento de inércia (kg·m²)": pumps["inertia_each_kg_m2"],
    }
    return {
        "Elevatórias": [("Elevatória", "NA mínimo (m)", "Nó"), ("EE", pumps["sump_level_m"], "Barrilete")],
        "Bombas": table(sets | more),
        "Peças": [
            ("Elevatória", "Lado", "Peça", "Vazão na peça", "Perda adotada (m)"),
            ("EE", "Recalque", "Casa de bombas", "Por bomba", house),
        ],
        "Curvas": [
            ("Elevatória", "Vazão por bomba (m³/s)", "Altura manométrica (m)", "Rendimento (%)"),
            *(("EE", *row) for row in pumps["curve"]["rows"]),
        ],
        "Quatro quadrantes": [("Elevatória", "Ângulo (°)", "WH", "WB"), *(("EE", *row) for row in suter)],
    }


def trace(results, name):
    [series] = [s for s in results.quadro("dispositivos").charts[0].series if s.label == name]
    return np.array(series.x), np.array(series.y)


def envelope_errors(results, rows):
    def ours(name, distance):
        [row] = [r for r in results.quadro("envoltoria", subject=name).rows if r["distance_m"] == distance]
        return row["head_min_m"], row["head_max_m"]

    return np.abs([np.subtract(ours(*row[:2]), row[2:]) for row in rows])


@pytest.mark.parametrize("grid", [{}, {"Passo de tempo (s)": 0.1}])
def test_series_pipes_with_a_closing_valve(tmp_path, grid):
    case, expected = load("hammer_series_valve"), csv("hammer_series_valve")
    heads, (first, second) = case["steady_head_m"], case["pipes"]
    profile = [
        {AT: 0, GROUND: 0} | pipe(first, heads),
        {AT: 1200, GROUND: 0, "Nó": "J"} | pipe(second, heads),
        {AT: 3600, GROUND: 0},
    ]
    sheets = {
        "Projeto": {"Cota piezométrica inicial (m)": heads["reservoir"]},
        "Perfil": table(*profile),
        "Cenários": table({"Cenário": "C", "Evento": "Só manobras", "Duração (s)": 60} | grid),
    }
    k = round(heads["valve"] / velocity_head(0.05, 1.2))
    results = compute(tmp_path, sheets | closure(3600, k, 2))
    points = results.quadro("envoltoria").rows[1:]
    for name, column, row in zip("JV", ("head_junction_m", "head_valve_m"), points, strict=True):
        extremes = expected[column].min(), expected[column].max()
        assert (row["head_min_m"], row["head_max_m"]) == pytest.approx(extremes, abs=0.05)
        if grid:  # otherwise the chart's samples fall between the reference's
            assert np.interp(expected["t_s"], *trace(results, name)) == pytest.approx(
                expected[column], abs=0.05
            )


@pytest.mark.parametrize("typed", [True, False])
def test_a_vessel_when_one_of_three_pumps_trips(tmp_path, typed):
    case = load("sap_air_vessel_one_pump_trips")
    heads, data, expected = case["steady_head_m"], case["air_vessel"], case["expected"]
    rows = expected["envelope"]["rows"]
    ratio = (data["connection_diameter_m"] / data["orifice_diameter_m"]) ** 4
    vessel = {
        "Dispositivo": "RHO",
        "Tipo": "RHO",
        "Nó": "Barrilete",
        "Volume de ar (m³)": data["air_volume_m3"],
        "Cota do fundo (m)": data["water_level_m"],
        "Diâmetro da ligação (mm)": data["connection_diameter_m"] * 1e3,
        "K": data["connection_loss_k"] + data["orifice_loss_k_out"] * ratio,
        "K de entrada": data["connection_loss_k"] + data["orifice_loss_k_in"] * ratio,
    }
    main = line(
        "main", pipe(case["pipes"][1], heads, typed), [0, *(row[1] for row in rows), 3515], "Barrilete"
    )
    sheets = station(case) | {
        "Projeto": {"Pressão atmosférica (mca)": data["atmospheric_head_m"]},
        "Perfil": table(*main),
        "Reservatórios": [("Reservatório", LEVEL), ("R", heads["reservoir"])],
        "Dispositivos": table(vessel),
        "Cenários": table({"Cenário": "C", "Bombas": 1}),
    }
    results = compute(tmp_path, sheets)
    air = results.quadro("dispositivos").rows[1]
    assert air["air_max_m3"] == pytest.approx(expected["air_volume_max_m3"], rel=0.02)
    assert air["air_min_m3"] == pytest.approx(expected["air_volume_min_m3"], rel=0.02)
    assert envelope_errors(results, rows).max() < 2


@pytest.mark.parametrize("typed", [True, False])
def test_a_branched_main_with_no_check_valve(tmp_path, typed):
    case = load("sap_branched_pump_trip")
    heads, rows = case["steady_head_m"], case["expected"]["envelope"]["rows"]
    trunk, short, long = (pipe(data, heads, typed) for data in case["pipes"][1:])
    # The short pipe burns 27 m, which is a throttle and not friction.
    short["Soma de K"], short["Fator de atrito fixo"] = short["Fator de atrito fixo"] * 58 / 0.6, 0
    profile = line("3", trunk, [0, 1466], "Barrilete", "T") + line("4", short, [0, 58], "T")
    profile += line("5", long, [0, *(row[1] for row in rows[1:]), 2638], "T")
    sheets = station(case, **{"Válvula de retenção": "Não"}) | {
        "Perfil": table(*profile),
        "Reservatórios": [
            ("Reservatório", "Linha", LEVEL),
            ("A", "4", heads["reservoir_a"]),
            ("B", "5", heads["reservoir_b"]),
        ],
    }
    assert envelope_errors(compute(tmp_path, sheets), rows).max() < 1


def rig(folder, name):
    case = load(name)
    assumed, bore, length = case["assumed"], case["diameter_m"], case["length_m"]
    k = assumed["darcy_f"] * length / bore + assumed["open_valve_loss_k"]
    behind = case["tank_head_m"] - k * case["velocity_m_s"] ** 2 / (2 * G)
    start = {
        AT: 0,
        GROUND: 0,
        "Diâmetro interno (mm)": bore * 1e3,
        "Celeridade (m/s)": case["wave_speed_m_s"],
    }
    sheets = {
        "Projeto": {"Fator de atrito fixo": assumed["darcy_f"]},
        "Cenários": table({"Cenário": "C", "Evento": "Só manobras", "Duração (s)": 0.8}),
        "Perfil": table(start, {AT: length, GROUND: case["valve_elevation_m"]}),
        "Reservatórios": [("Reservatório", AT, LEVEL), ("A", 0, case["tank_head_m"]), ("B", length, behind)],
    }
    results = compute(folder, sheets | closure(length, assumed["open_valve_loss_k"], case["closure_time_s"]))
    return readings(name, *trace(results, "V"))


def test_simpson_rig(tmp_path):
    ours, measured = rig(tmp_path, "lab_simpson_v0332")
    assert ours["plateau"] == pytest.approx(measured["first_plateau_head_m"], rel=0.04)
    assert ours["collapse"] == pytest.approx(measured["first_collapse_time_s"], rel=0.05)
    assert 0.95 < ours["peak"] / measured["peak_head_after_collapse_m"] < 1.25


def test_adelaide_rig(tmp_path):
    ours, measured = rig(tmp_path, "lab_adelaide_v140")
    assert ours["plateau"] == pytest.approx(measured["first_plateau_abs_kpa"], rel=0.04)
    assert ours["collapse"] == pytest.approx(measured["first_collapse_time_s"], rel=0.04)
    assert ours["second_collapse"] == pytest.approx(measured["second_collapse_time_s"], rel=0.04)
