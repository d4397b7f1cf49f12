"""The floating intake."""

import math

import pytest

from tests.books import checks, compute, problems, typed_book
from xlcalc.functions import floating

WEIGHTS = ["Carga", "Massa (kg)", "Altura do centro de gravidade (m)"]


def raft(*weights, length=4, beam=2, depth=1, **more):
    form = {
        "Comprimento do flutuante (m)": length,
        "Boca do flutuante (m)": beam,
        "Pontal do flutuante (m)": depth,
    }
    return {"Flutuante": form | more, "Pesos do flutuante": [WEIGHTS, *weights]}


@pytest.mark.parametrize(("length", "beam"), [(4, 2), (2, 4)])
def test_a_box_heels_about_its_long_axis(tmp_path, length, beam):
    results = compute(tmp_path, raft(["Casco", 3000, 0.4], ["Bomba", 1000, 1.2], length=length, beam=beam))
    (row,) = results.quadro("flutuante").rows
    assert (row["draught_m"], row["kg_m"], row["gm_m"]) == pytest.approx((0.5, 0.6, 0.25 + 2**2 / 6 - 0.6))
    wind = 0.055 + (4 / 1309) ** 2
    assert row["required_gm_m"] == pytest.approx(wind * 2 * 0.5 / (4 * math.tan(math.radians(14))))
    assert not results.failed


def test_a_high_load_capsizes_until_the_float_is_wider(tmp_path):
    assert checks(compute(tmp_path, raft(["Tudo", 4000, 1.0])), "flutuante_estabilidade", "fail")
    assert not compute(tmp_path, raft(["Tudo", 4000, 1.0], beam=3)).failed


def test_wind_on_the_deck_load_raises_the_required_height(tmp_path):
    sail = {"Área exposta sobre o convés (m²)": 6, "Altura do centro da área exposta (m)": 1.5}
    (check,) = checks(compute(tmp_path, raft(["Tudo", 4000, 0.6], **sail)), "flutuante_estabilidade", "fail")
    assert check.limit == pytest.approx(0.055 * 8 * 1.75 / (4 * math.tan(math.radians(14))), rel=1e-3)


def test_a_sunken_float_has_no_stability(tmp_path):
    results = compute(tmp_path, raft(["Tudo", 9000, 0.1], **{"Calado adotado (m)": 0.3}))
    assert checks(results, "flutuante_borda_livre", "fail")[0].value == pytest.approx(-0.125)
    assert checks(results, "flutuante_calado", "warning")
    assert not checks(results, "flutuante_estabilidade")


def test_what_is_missing_is_all_reported(tmp_path):
    sheets = raft(["Bomba", None, 1], beam=None, **{"Área exposta sobre o convés (m²)": 6})
    found = " ".join(problems(typed_book(tmp_path, sheets)).values())
    assert all(label in found for label in ("Boca do flutuante", "Massa", "Altura do centro da área exposta"))


@pytest.mark.parametrize(
    ("kept", "text"), [("Flutuante", "Faltam as cargas"), ("Pesos do flutuante", "dimensões")]
)
def test_one_sheet_needs_the_other(tmp_path, kept, text):
    (message,) = problems(typed_book(tmp_path, {kept: raft(["Tudo", 100, 1])[kept]})).values()
    assert text in message


@pytest.mark.parametrize("function", floating.SUBJECT.functions, ids=lambda function: function.name)
def test_cell_functions(function):
    assert function.example.agrees(function(*function.example.arguments))
