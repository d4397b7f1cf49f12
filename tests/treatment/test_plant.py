"""The plant and the storage, against closed forms."""

from math import pi

import pytest
from pytest import approx

from tests.books import checks, compute, example, problems, typed_book
from xlcalc.functions import treatment

TOWN = [("Localidade", "Volume diário (m³)"), ("Vila", 1200)]
PLANT = {"Operação da ETA (h/dia)": 12}
WASHING = {
    "Altura do leito filtrante (m)": 2,
    "Perda na camada suporte (m)": 0.5,
    "Desnível no filtro (m)": 3,
}
STATION = {
    "Elevatórias": [("Elevatória", "NA mínimo (m)", "Cota de chegada (m)"), ("EEAT", 0, 20)],
    "Bombas": [("Elevatória", "Bombas em operação", "Rendimento da bomba (%)"), ("EEAT", 1, 70)],
}


def plant(folder, changes=(), **sheets):
    return compute(folder, {"Localidades": TOWN, "ETA": PLANT | dict(changes)} | sheets)


def failed(results):
    return {check.id for check in results.checks if check.status == "fail"}


def test_proposed_filters_are_the_smallest_that_also_pass_their_wash_water(tmp_path):
    # 60 m a day through the bed, 12 of them for washing: 25 m², in the two filters of 1.4 √1.2.
    results = plant(tmp_path)
    (row,) = results.quadro("filtros").rows
    assert (row["count"], row["least_area_m2"], row["diameter_m"]) == approx((2, 25, 4.0))
    assert row["rate"] == approx(2 * (1200 / (8 * pi) + 12))
    assert not failed(results)
    assert failed(plant(tmp_path, {"Diâmetro do filtro (m)": 3.9, "Número de filtros": 2})) == {
        "taxa_filtracao"
    }


def test_filters_of_an_adopted_diameter_are_counted(tmp_path):
    results = plant(tmp_path, {"Diâmetro do filtro (m)": 2})
    assert results.quadro("filtros").rows[0]["count"] == 8  # 25 / π = 7.96
    assert not failed(results)


def test_one_large_filter_is_a_warning(tmp_path):
    results = plant(tmp_path, {"Número de filtros": 1})
    assert [check.status for check in checks(results, "numero_filtros")] == ["warning"]


@pytest.mark.parametrize("hours", [6, 12, 20])
def test_tank_is_the_swing_of_an_hourly_balance(tmp_path, hours):
    results = plant(tmp_path, {"Bombeamento de água tratada (h/dia)": hours})
    total = 1200 + 12 * 8 * pi
    levels = [total * (min(hour, 12) / 12 - min(hour, hours) / hours) for hour in range(25)]
    (row,) = results.quadro("reservatorio_apoiado").rows
    assert row["needed_m3"] == approx(max(levels) - min(levels), abs=1e-9)
    assert 0 <= row["tank_m3"] - row["needed_m3"] < 1


def test_station_takes_its_flow_from_the_balance_and_a_smaller_one_fails(tmp_path):
    form = {"Bombeamento de água tratada (h/dia)": 10, "Elevatória de água tratada": "eeat"}
    results = plant(tmp_path, form, **STATION)
    assert results.quadro("elevatoria").rows[0]["flow_ls"] == approx((1200 + 96 * pi) / 36)
    headings, row = STATION["Bombas"]
    for flow, expected in ((40, {"vazao_agua_tratada"}), (41.71, set())):
        pumps = {"Bombas": [(*headings, "Vazão total (L/s)"), (*row, flow)]}
        assert failed(plant(tmp_path, form, **STATION | pumps)) == expected


@pytest.mark.parametrize(
    ("rule", "parameter", "short", "enough"),
    [
        ("velocidade_lavagem", "Velocidade de lavagem (m/min)", 0.7, 0.8),
        ("tempo_lavagem", "Tempo de lavagem (min)", 10, 15),
        ("reservatorio_apoiado", "Reservatório apoiado da ETA (m³)", 750, 751),
        ("carga_lavagem", "Carga disponível para a lavagem (m)", 5.41, 5.42),
    ],
)
def test_a_short_size_fails_until_it_is_corrected(tmp_path, rule, parameter, short, enough):
    form = WASHING | {"Bombeamento de água tratada (h/dia)": 6}
    assert failed(plant(tmp_path, form | {parameter: short})) == {rule}
    assert not failed(plant(tmp_path, form | {parameter: enough}))


def test_wash_water_is_dosed_unless_the_workbook_says_otherwise(tmp_path):
    sheets = {"Produtos químicos": [("Produto", "Dosagem (mg/L)", "Pureza (%)"), ("Sulfato", 20, 80)]}
    for form, volume in (({}, 1200 + 96 * pi), ({"Dosar também a água de lavagem": "Não"}, 1200)):
        (row,) = plant(tmp_path, form, **sheets).quadro("produtos_quimicos").rows
        assert (row["product_kg_day"], row["stock_kg"]) == approx((volume / 40, volume * 0.75))


def test_raw_water_asks_for_treatment_and_fails_nothing(tmp_path):
    water = [
        ("Característica", "Amostra", "Limite mínimo", "Limite máximo"),
        ("pH", 5, 6, 9),
        ("Cor", 15, None, 15),
    ]
    alone = compute(tmp_path, {"Água bruta": water})
    assert [row["within"] for row in alone.quadro("agua_bruta").rows] == ["Não", "Sim"]
    assert [(check.id, check.status) for check in alone.checks] == [("agua_bruta", "warning")]
    assert not checks(plant(tmp_path, **{"Água bruta": water}), "agua_bruta")


def test_itapipoca_lacks_storage_that_barrento_cannot_lend():
    (finding,) = checks(example("itapipoca"), "reservacao", "fail")
    assert (finding.where, finding.value, round(finding.limit)) == ("Itapipoca, 3ª Etapa", 500, 543)


@pytest.mark.parametrize(
    ("second", "third", "new", "failures"),
    [
        (None, None, [0, 34, 100], []),
        (100, None, [0, 100, 100], []),
        (50, None, [0, 50, 50], ["Vila, 3ª Etapa"]),
        (None, 100, [0, 0, 100], ["Vila, 2ª Etapa"]),
    ],
)
def test_new_storage_is_proposed_or_kept_from_stage_to_stage(tmp_path, second, third, new, failures):
    volumes = {f"Volume diário {n}ª Etapa (m³)": volume for n, volume in ((1, 240), (2, 400), (3, 600))}
    cells = {"Localidade": "Vila", **volumes, "Reservação elevada existente (m³)": 100}
    cells |= {"Reservação nova 2ª Etapa (m³)": second, "Reservação nova 3ª Etapa (m³)": third}
    results = compute(tmp_path, {"Localidades": [cells, cells.values()]})
    assert [results.quadro("reservacao").rows[0][f"new_m3_{n}"] for n in (1, 2, 3)] == new
    assert [check.where for check in checks(results, "reservacao", "fail")] == failures


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        ({"ETA": PLANT}, "ETA", "Falta a demanda"),
        ({"Localidades": TOWN, "ETA": {"Número de filtros": 2}}, "ETA", "Operação da ETA"),
        ({"Localidades": TOWN, "ETA": {"Operação da ETA (h/dia)": 2}}, "ETA", "gastam toda a água"),
        (
            {"Localidades": TOWN, "ETA": PLANT | {"Localidades atendidas pela ETA": "Vilar"}},
            "ETA",
            "Use 'Vila'",
        ),
        ({"Localidades": TOWN, "ETA": PLANT | {"Reservatório apoiado da ETA (m³)": 9}}, "ETA", "Bombeamento"),
        (
            {"Localidades": TOWN, "ETA": PLANT | {"Altura do leito filtrante (m)": 2}},
            "ETA",
            "carga de lavagem",
        ),
        ({"Localidades": TOWN, "ETA": PLANT | {"Elevatória de água tratada": "X"}}, "ETA", "não consta"),
        ({"Localidades": [("Localidade", "Vazão máxima diária (L/s)"), ("Vila", 5)]}, "Localidades", "Horas"),
        ({"Localidades": [*TOWN, ("Sede", None)]}, "Localidades", "Falta a demanda de Sede"),
        ({"Produtos químicos": [("Produto", "Dosagem (g/m³)"), ("Cal", 5)]}, "Produtos químicos", "ETA"),
    ],
)
def test_bad_input_is_named(tmp_path, sheets, place, words):
    found = problems(typed_book(tmp_path, sheets))
    assert any(sheet == place and words in message for (sheet, _), message in found.items()), found


@pytest.mark.parametrize("function", treatment.SUBJECT.functions, ids=lambda function: function.name)
def test_cell_function_gives_its_reference_value(function):
    assert function.example.agrees(function(*function.example.arguments))
