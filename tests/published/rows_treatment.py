"""Itapipoca's treatment plant and storage: Quadros 8 to 12, the filter and its washing."""

from tests.books import checks, example
from tests.published.ledger import Corrected, Disputed, plain

PREFIXES = ("ita.q8.", "ita.q9.", "ita.q10.", "ita.q11.", "ita.q12.", "ita.filter.", "ita.wash.")

PRODUCTS = {
    "alum": "Sulfato de alumínio",
    "lime": "Cal hidratada",
    "fluorosilicate": "Fluorsilicato de sódio",
    "chlorine": "Cloro gasoso",
}
STAGES = {1: "1ª Etapa", 2: "2ª Etapa", 3: "3ª Etapa"}
TOWN_FLOWS = {1: 122.98, 2: 146.17, 3: 169.57}
BARRENTO_VOLUMES = {1: 96.15, 2: 114.39, 3: 132.74}


def entries():
    results = example("itapipoca")
    parts = (raw_water, tank, station, storage, chemicals, filters, washing)
    return {f"ita.{key}": value for part in parts for key, value in part(results)}


def holds(results, rule, where):
    found = [check for check in checks(results, rule) if where in check.where]
    assert found, (rule, where)
    return all(check.status == "ok" for check in found)


def raw_water(results):
    for n, row in enumerate(results.quadro("agua_bruta").rows, 1):
        if row["within"]:
            yield f"q8.row{n:02}.within_limit", row["within"] == "Sim"


def tank(results):
    keys = {
        "supply_flow": "inflow_m3h",
        "supplied_while_pumping": "passing_m3",
        "volume": "needed_m3",
        "pump_flow": "pump_flow_m3h",
    }
    rows = results.quadro("reservatorio_apoiado").rows
    for n, row in enumerate(rows, 1):
        yield from ((f"q9.tank.s{n}.{name}", row[key]) for name, key in keys.items())
        yield f"q9.tank.s{n}.check_tank_volume", holds(results, "reservatorio_apoiado", STAGES[n])
    key = "q9.tank.s1.volume"
    yield key, Corrected(rows[0]["needed_m3"], plain(f"ita.{key}"), "the source truncates the wash volume")


def station(results):
    keys = {
        "pump_flow": "pump_flow_ls",
        "suction_head": "suction_head_m",
        "discharge_head": "discharge_head_m",
        "amt": "amt_m",
        "amt_adopted": "adopted_amt_m",
        "pump_head": "adopted_amt_m",
        "power": "power_cv",
        "motor": "motor_cv",
        "npsh_available": "npsh_available_m",
    }
    rows = results.quadro("elevatoria", subject="EEAT").rows
    for n, row in enumerate(rows, 1):
        yield from ((f"q10.eeat.s{n}.{name}", row[key]) for name, key in keys.items())
        npsh = (holds(results, rule, f"EEAT, {STAGES[n]}") for rule in ("npsh_folga", "npsh_fator"))
        yield f"q10.eeat.s{n}.check_npsh", all(npsh)
        yield f"q10.eeat.s{n}.check_adopted_head", row["adopted_amt_m"] >= row["amt_m"]
    why = "The adopted 18 m is compared with the printed 18.10 m, itself an erratum: the parts add up to 17.40 m"
    yield (
        "q10.eeat.s2.check_adopted_head",
        Disputed(rows[1]["adopted_amt_m"] >= rows[1]["amt_m"], 1, why, 18 >= 18.1),
    )
    why = "the source's 19 m is carried from its wrong AMT; 17.5 m rounds up to 18 m"
    yield "q10.eeat.s3.power", Corrected(rows[2]["power_cv"], 1.2 * 14.863 / 3.6 * 18 / (75 * 0.71), why)


def storage(results):
    quadro = results.quadro("reservacao")
    (town, barrento), total = quadro.rows, quadro.total
    yield "q11.town.existing", town["existing_m3"]
    yield "q11.barrento.existing", barrento["existing_m3"]
    yield "q11.town.s3.check_new_reservoir", holds(results, "reservacao", "Itapipoca, 3ª Etapa")
    why = "the source's flows for the town have digits that it does not print"
    for n in STAGES:
        yield f"q11.barrento.s{n}.needed", barrento[f"needed_m3_{n}"]
        yield f"q11.barrento.s{n}.shortfall", barrento[f"shortfall_m3_{n}"]
        key = f"q11.town.s{n}.shortfall"
        yield key, Corrected(town[f"shortfall_m3_{n}"], plain(f"ita.{key}"), why)
        ours, expected = total[f"needed_m3_{n}"], (TOWN_FLOWS[n] * 72 + BARRENTO_VOLUMES[n]) / 3
        yield f"q11.total.s{n}.needed", Corrected(ours, expected, why)
        yield f"q11.total.s{n}.shortfall", Corrected(ours - total["existing_m3"], expected - 3527 - 135, why)


def chemicals(results):
    keys = {
        "daily_active": "active_kg_day",
        "daily_salt": "compound_kg_day",
        "daily_product": "product_kg_day",
        "stock": "stock_kg",
        "packages": "packages",
        "solution": "solution_l_day",
    }
    rows = {(row["name"], row["stage"]): row for row in results.quadro("produtos_quimicos").rows}
    for product, name in PRODUCTS.items():
        for n, stage in STAGES.items():
            yield from ((f"q12.{product}.s{n}.{item}", rows[name, stage][key]) for item, key in keys.items())


def filters(results):
    for n, row in enumerate(results.quadro("filtros").rows, 1):
        values = {
            "flow": row["demand_flow_ls"] / 1000,
            "area_needed": row["mean_area_m2"],
            "capacity": row["demand_m3"] / 1000,
            "min_count": row["least_count"],
            "diameter_needed": row["mean_diameter_m"],
            "area": row["area_m2"],
            "rate": row["mean_rate"],
            "wash_flow": row["wash_flow_ls"] / 1000,
            "wash_volume": Corrected(
                row["wash_volume_m3"], plain("ita.filter.filter.s3.wash_volume"), "truncated"
            ),
        }
        yield from ((f"filter.filter.s{n}.{name}", value) for name, value in values.items())


def washing(results):
    quadro = results.quadro("lavagem")
    heads = {row["name"]: row["head_m"] for row in quadro.rows}
    supply = [row for row in quadro.rows if row["diameter_mm"] == 200]
    hazen = (0.051 / 100) ** 1.85 * 0.2**-4.87 * 41.65
    values = {
        "bed_loss": heads["Leito filtrante expandido"],
        "conduit_loss": heads["Conduto central"],
        "lateral_loss": heads["Lateral perfurada"],
        "equivalent_length": sum(row["length_m"] for row in supply),
        "supply_loss": Disputed(
            sum(row["head_m"] for row in supply),
            10.643 * hazen,
            "Hazen-Williams' 10.643 is cut to 10.64, which shows in the fourth decimal",
            10.64 * hazen,
        ),
        "total_head": quadro.total["head_m"],
        "check_head_available": holds(results, "carga_lavagem", "ETA"),
    }
    return ((f"wash.backwash.{name}", value) for name, value in values.items())
