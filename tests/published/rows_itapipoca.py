"""Quadros 1 to 7 of Itapipoca, its curves, and Annex II."""

import re

from tests.books import checks, example
from tests.published.ledger import Corrected, LeftOut, judged, plain, rows

PREFIXES = (
    *(f"ita.q{n}." for n in range(1, 8)),
    *("ita.sys.", "ita.par.", "ita.npsh.", "ita.a2.", "ita.a2q1.", "ita.a2q2.", "lez."),
)
STAGES = {1: "1ª Etapa", 2: "2ª Etapa", 3: "3ª Etapa"}
STATIONS = {"eeab1": "EEAB-I", "eeab2": "EEAB-II"}


def entries():
    results = example("itapipoca")
    return {
        **_fittings(results, "q1", "EEAB-I"),
        **_fittings(results, "q6", "EEAB-II"),
        **_sizing(results, "q2", "eeab1"),
        **_sizing(results, "q7", "eeab2"),
        **_lines(results),
        **_system_curves(results),
        **_parallel_pumps(results),
        **_annex(results),
    }


def _fittings(results, table, station):
    found = {}
    for n in STAGES:
        used = [
            r
            for r in results.quadro("perdas_elevatoria", subject=station).rows
            if r[f"loss_m_{n}"] is not None
        ]
        totals = [row for row in used if row["name"].startswith("Total")]
        for item, row in enumerate((row for row in used if not row["name"].startswith("Total")), 1):
            found[f"ita.{table}.f{item:02}.s{n}.velocity"] = row[f"velocity_ms_{n}"]
            found[f"ita.{table}.f{item:02}.s{n}.loss"] = row[f"loss_m_{n}"]
        for side, row in zip(("suction", "discharge"), totals, strict=True):
            found[f"ita.{table}.{side}.s{n}.total_loss"] = row[f"loss_m_{n}"]
    return found


def _passes(results, where, *rules):
    found = [check for rule in rules for check in checks(results, rule) if check.where == where]
    assert len(found) == len(rules)
    return all(check.status == "ok" for check in found)


def _sizing(results, table, key):
    found, station = {}, STATIONS[key]
    for n, row in enumerate(results.quadro("elevatoria", subject=station).rows, 1):
        where = f"{station}, {STAGES[n]}"
        values = {
            name: row[f"{name}_m"]
            for name in ("suction_loss", "suction_head", "discharge_loss", "discharge_head")
        }
        values |= {
            "pump_flow": row["pump_flow_ls"],
            "amt": row["amt_m"],
            "amt_adopted": row["adopted_amt_m"],
            "pump_head": row["adopted_amt_m"],
            "power": row["power_cv"],
            "motor": row["motor_cv"],
            "npsh_available": row["npsh_available_m"],
            "check_npsh": _passes(results, where, "npsh_folga", "npsh_fator"),
            "check_adopted_head": row["adopted_amt_m"] >= row["amt_m"],
            "check_pump_curve_reaches_amt": _passes(results, where, "curva_bomba"),
        }
        found |= {f"ita.{table}.{key}.s{n}.{name}": value for name, value in values.items()}
        found[f"ita.{table}.{key}.static_head"] = row["static_head_m"]
        found[f"ita.npsh.{key}.s{n}.required_plus_margin"] = row["npsh_with_margin_m"]
        found[f"ita.npsh.{key}.s{n}.required_times_factor"] = row["npsh_with_factor_m"]
    return found


def _lines(results):
    found = {}
    for n, stage in STAGES.items():
        quadro, table = results.quadro("piezometrica", stage=stage), f"ita.q{n + 2}"
        for item, row in enumerate(quadro.rows, 1):
            reach = f"{table}.seg{item:02}"
            found |= {
                f"{reach}.s{n}.hgl_start": row["start_head_m"],
                f"{reach}.s{n}.pressure_start": row["start_pressure_m"],
                f"{reach}.s{n}.hf": row["friction_loss_m"],
                f"{reach}.s{n}.hgl_end": row["end_head_m"],
                f"{reach}.s{n}.pressure_end": row["end_pressure_m"],
                f"{reach}.rise": row["rise_m"],
                f"{reach}.end_chainage": row["end_distance_m"],
            }
        for name, row in (("I", quadro.rows[0]), ("II", quadro.rows[-1])):
            found[f"{table}.reach{name}.s{n}.velocity"] = row["velocity_ms"]
            found[f"{table}.reach{name}.s{n}.unit_loss"] = row["unit_loss"]
        found[f"{table}.total.s{n}.length"] = quadro.total["length_m"]
        found[f"{table}.total.s{n}.hf"] = quadro.total["friction_loss_m"]
    # Where the stakes jump, the table's right value is the stake at which the reach before ends.
    for item in (3, 33):
        whole, offset = quadro.rows[item - 2]["end_stake"].replace(",", ".").split("+")
        found[f"ita.q3.seg{item:02}.start_chainage"] = 20 * int(whole) + float(offset)
    return found


# Static head, adopted heads [m] and flows [m³/h] of the source's parabolas, without its slips.
_FLOWS = {1: 124.32 * 3.6, 2: 147.76 * 3.6, 3: 171.42 * 3.6}
_PARABOLAS = {
    "eeab1": (16.5, {1: 20, 2: 21, 3: 21}),
    "eeab2": (117.655 + 3 - 40.486, {1: 98, 2: 104, 3: 111}),
}
# As the source types them.
_SLIPPED_LIFTS = {"eeab1": 16.5, "eeab2": 80.164}
_SLIPPED_FLOWS = {("eeab1", 1): 447.558, ("eeab2", 3): 617.04}
_SLIPS = {
    "eeab1": "The source types 447.558 m³/h for 124.32 L/s, which is 447.552 m³/h",
    "eeab2": "The parabola starts from 80.164 m, which the table itself calls a convention: the static head is "
    "80.169 m. The third stage also has 617.04 m³/h for 617.11",
}


def _system_curves(results):
    static = results.quadro("elevatoria", subject="EEAB-II").rows[0]["static_head_m"]
    key = "ita.sys.eeab2.static_head"
    found = {key: Corrected(static, plain(key), _SLIPS["eeab2"])}
    for key in rows():
        match = re.fullmatch(r"ita\.sys\.(eeab\d)(?:_(low|high))?(?:_q(\d+))?\.s(\d)\.(k|head)", key)
        if not match:
            continue
        station, level, flow, n = match[1], match[2], float(match[3] or 0), int(match[4])
        lift, heads = _PARABOLAS[station]
        exact, slipped = (
            _parabola(start, heads[n], design, level, None if match[5] == "k" else flow)
            for start, design in (
                (lift, _FLOWS[n]),
                (_SLIPPED_LIFTS[station], _SLIPPED_FLOWS.get((station, n), _FLOWS[n])),
            )
        )
        if match[5] == "k":
            ours = _point(results, station, n, level)["system_k"]
        else:
            ours = _system_head(results, station, n, level, flow)
        found[key] = judged(key, ours, exact, _SLIPS[station], slipped)
    return found


def _parabola(lift, head, design_flow, level, flow):
    """The head at a flow, or with none, k."""
    k = (head - lift) / design_flow**2
    return k if flow is None else lift - 9 * (level == "high") + k * flow**2


def _point(results, station, n, level):
    wanted = (STAGES[n], "NA máximo" if level == "high" else "NA mínimo")
    points = results.quadro("ponto_operacao", subject=STATIONS[station]).rows
    return next(row for row in points if (row["stage"], row["level"]) == wanted)


def _curve_row(results, station, n, flow):
    table = results.quadro("curvas", subject=STATIONS[station], stage=STAGES[n]).rows
    return next((row for row in table if abs(row["flow_m3h"] - flow) < 1e-6), None)


def _system_head(results, station, n, level, flow):
    if row := _curve_row(results, station, n, flow):
        return row["system_max_level_m" if level == "high" else "system_min_level_m"]
    # The source goes on beyond the pumps' last point, where our table stops.
    point = _point(results, station, n, level)
    return point["static_head_m"] + point["system_k"] * flow**2


def _parallel_pumps(results):
    matches = (re.fullmatch(r"ita\.par\.pumps(\d)_q(\d+)\.s(\d)\.head", key) for key in rows())
    return {
        m[0]: _curve_row(results, "eeab2", int(m[3]), float(m[2]))[f"pumps_{m[1]}_m"] for m in matches if m
    }


def _annex(results):
    devices = {
        row["name"]: row["distance_m"] for row in results.quadro("dispositivos", scenario="Com proteção").rows
    }
    line = results.quadro("piezometrica", stage=STAGES[3])
    other = LeftOut(
        "Another program's envelope, less the ground. Ours is set beside it in [validation.md](validation.md)"
    )
    return {key: other for key in rows() if key.startswith("ita.a2q")} | {
        "ita.a2.main.length": line.total["length_m"],
        "ita.a2.one_way.distance": devices["One-way"],
        "ita.a2.surge_tower.distance": devices["Chaminé"],
        "ita.a2.high_point.distance": next(
            r["end_distance_m"] for r in line.rows if r["end_stake"] == "1051+0,00"
        ),
        "ita.a2.surge_tower.top_level": LeftOut("An input: the adopted top of the tower"),
    }
