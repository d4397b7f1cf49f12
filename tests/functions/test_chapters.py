"""A cell and a chapter give the same number from the same data."""

import pytest

from tests.books import example
from xlcalc.functions import FUNCTIONS


def rows(kind):
    return next(quadro for quadro in example("itapipoca").quadros if quadro.kind == kind).rows


def same(name, arguments, expected):
    assert FUNCTIONS[f"XC_{name}"](*arguments) == pytest.approx(expected, rel=1e-9), name


def test_demand():
    # The memorial's first stage: 350 cv of motors, 1.628 kW of lighting at 0.95, a 0.736 kW pump and 10 kVA.
    same("DEMANDA_KVA", (350, 1.628 / 0.95, 0, 0, 0.736, 0, 10), rows("demanda_eletrica")[0]["demand_kva"])


def test_filters():
    row = rows("filtros")[0]
    same("TAXA_FILTRACAO", (row["inflow_ls"], row["area_m2"] * row["count"]), row["rate"])
    same(
        "VOLUME_LAVAGEM", (row["wash_velocity"], row["area_m2"], row["wash_time_min"]), row["wash_volume_m3"]
    )


def test_trench():
    row = rows("valas")[0]
    plan = row["length_m"], row["width_m"]
    bedding = row["bedding_m3"] / (plan[0] * plan[1])
    same("VOLUME_VALA", (*plan, row["depth_m"], bedding), row["excavation_m3"])
