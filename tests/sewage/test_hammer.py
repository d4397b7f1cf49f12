import math

import pytest

from tests.books import checks, compute, example, example_book, problems, typed_book
from xlcalc import job

G = 9.81
FLOW = math.pi * 0.1**2 * 1e3  # L/s: 1 m/s in 200 mm
PROFILE = (
    "Distância acumulada (m)",
    "Cota do terreno (m)",
    "Diâmetro interno (mm)",
    "Coeficiente C",
    "Celeridade (m/s)",
    "Material",
    "Espessura (mm)",
    "Pressão admissível (mca)",
)


def water_main(points, **cells):
    """It lifts from level 0 to a reservoir at the last point."""
    cells = {"Elevatória": "EE"} | cells
    return {
        "Perfil": [PROFILE, *points],
        "Reservatórios": [("Reservatório", "Nível de água (m)"), ("R", points[-1][1])],
        "Elevatórias": [("Elevatória", "NA mínimo (m)"), ("EE", 0)],
        "Bombas": [
            ("Elevatória", "Bombas em operação", "Rendimento da bomba (%)", "Vazão total (L/s)"),
            ("EE", 1, 70, FLOW),
        ],
        "Golpe simplificado": [cells, cells.values()],
    }


LONG = [(0, 0, 200, 140, 981, None, None, 240), (500, 10), (2500, 50), (3000, 150)]


def summary(results):
    return results.quadro("golpe_simplificado").rows[0]


def test_a_rapid_stop_keeps_the_full_surge_up_to_the_critical_length(tmp_path):
    results = compute(tmp_path, water_main(LONG))
    row, points = summary(results), results.quadro("linhas_pressao").rows
    head = 150 + 10.643 * 3000 * (FLOW / 1e3) ** 1.85 / (140**1.85 * 0.2**4.87)
    time = 1 + 3000 / (G * head)
    assert (row["manoeuvre"], row["stop_time_s"]) == ("Rápida (Allievi)", pytest.approx(time))
    changes = [100, 100, 2 * 500 / (G * time), 0]
    assert [point["head_max_m"] - 150 for point in points] == pytest.approx(changes)
    assert [150 - point["head_min_m"] for point in points] == pytest.approx(changes)
    assert checks(results, "golpe_pressao_maxima", "fail")[0].value == pytest.approx(250)


def test_the_lowest_pressure_may_lie_between_profile_points(tmp_path):
    results = compute(tmp_path, water_main([LONG[0], LONG[-1]]))
    knee = 3000 - 981 * summary(results)["stop_time_s"] / 2
    (check,) = checks(results, "golpe_vapor", "fail")
    assert check.value == pytest.approx(50 - 150 * knee / 3000)


def test_the_highest_line_is_never_under_the_steady_one(tmp_path):
    results = compute(tmp_path, water_main([(0, 0, 200, 60, 300), (3000, 10)]))
    first = results.quadro("linhas_pressao").rows[0]
    assert summary(results)["rise_m"] < 0
    assert first["head_max_m"] == first["head_steady_m"]


def test_past_a_summit_the_surge_swings_about_the_water_left_in_the_line(tmp_path):
    points = [(0, 0, 200, 140, 1000), (100, 30), (200, 5), (300, 12), (400, 8)]
    results = compute(tmp_path, water_main(points))
    change = summary(results)["surge_m"]
    lowest = [point["head_min_m"] for point in results.quadro("linhas_pressao").rows]
    assert lowest == pytest.approx(
        [level - change * (4 - n) / 4 for n, level in enumerate((30, 30, 12, 12, 8))]
    )


def test_pipes_in_series(tmp_path):
    row = summary(
        compute(tmp_path, water_main([(0, 0, 200, 140, 1000), (100, 5, 400, None, 300), (400, 20)]))
    )
    assert (row["celerity_ms"], row["period_s"]) == pytest.approx((400 / 1.1, 2.2))
    assert row["velocity_ms"] == pytest.approx((100 + 300 / 4) / 400)


def test_both_celerity_formulas(tmp_path):
    points = [(0, 0, 200, 140, None, "PVC", 10), (400, 20)]
    cells = {"Celeridade adotada": "Allievi (9900)", "K do material": 18, "Fator de ancoragem": 1}
    row = summary(compute(tmp_path, water_main(points, **cells)))
    assert row["celerity_ms"] == row["allievi_ms"] == pytest.approx(9900 / math.sqrt(48.3 + 18 * 20))
    assert row["elastic_ms"] == pytest.approx(1 / math.sqrt(1000 * (1 / 2.19e9 + 20 / 3e9)))


def test_typed_factors_that_lessen_the_surge_are_pointed_out(tmp_path):
    points = [(0, 0, 200, 140, 1000), (2000, 20)]
    assert checks(compute(tmp_path, water_main(points, F2=2)), "golpe_coeficientes", "warning")
    results = compute(tmp_path, water_main(points, F1=0))
    assert summary(results)["f1"] == 0
    assert checks(results, "golpe_coeficientes", "ok")


def test_the_simulation_stands_beside_the_estimate():
    results = example("muriae")
    for n in (1, 2, 3):
        simulated = results.quadro("envoltoria", subject=f"LR-0{n}").rows
        beside = results.quadro("linhas_pressao", subject=f"EE-0{n}").rows
        for side in ("max", "min"):
            assert [r[f"simulated_{side}_m"] for r in beside] == [r[f"pressure_{side}_m"] for r in simulated]
    assert [check.where for check in checks(results, "golpe_simulacao")] == ["EE-01, Sem proteção"]


def test_muriae_s_third_line_boils_only_with_the_authors_f2(tmp_path):
    (failed,) = checks(example("muriae"), "golpe_vapor", "fail")
    assert (failed.where, failed.value) == ("LR-03, estaca 0+0,00", pytest.approx(-10.8, abs=0.05))
    results = job.compute(example_book(tmp_path, "muriae", **{"Golpe simplificado": {(3, "F2"): None}}))
    assert checks(results, "golpe_vapor", "ok")[2].value == pytest.approx(-7.8, abs=0.05)


def test_protection_is_left_to_the_simulation(tmp_path):
    sheets = water_main([LONG[0], LONG[-1]])
    sheets["Dispositivos"] = [
        ("Dispositivo", "Tipo", "Distância acumulada (m)"),
        ("VR", "Válvula de retenção", 1500),
    ]
    sheets["Cenários"] = [("Cenário", "Dispositivos"), ("Com proteção", "Todos")]
    results = compute(tmp_path, sheets)
    assert "vale a simulação" in checks(results, "golpe_vapor", "warning")[0].message
    assert "simulated_max_m" not in summary(results)


def test_a_formula_needs_the_wall(tmp_path):
    sheets = water_main(LONG, **{"Celeridade adotada": "Elástica"})
    assert list(problems(typed_book(tmp_path, sheets))) == [("Perfil", "G2")]


def test_a_station_with_no_line_is_refused(tmp_path):
    sheets = water_main(LONG)
    del sheets["Perfil"], sheets["Reservatórios"]
    sheets["Elevatórias"] = [("Elevatória", "NA mínimo (m)", "Cota de chegada (m)"), ("EE", 0, 10)]
    assert "não recalca em uma linha" in problems(typed_book(tmp_path, sheets))["Golpe simplificado", "A2"]


def test_a_booster_is_refused(tmp_path):
    sheets = water_main(LONG)
    sheets["Elevatórias"] = [("Elevatória", "NA mínimo (m)", "Distância acumulada (m)"), ("EE", 0, 500)]
    assert "sem ramais" in problems(typed_book(tmp_path, sheets))["Golpe simplificado", "A2"]
