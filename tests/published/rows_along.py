"""Air valves, earthworks and the float of Itapipoca, and the thrust limits of Muriaé."""

import csv
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openpyxl

from tests.books import checks, example, example_book
from tests.outside import shared
from tests.published.ledger import Corrected, Disputed, judged, plain, rows
from xlcalc import job

PREFIXES = ("ita.air.", "ita.earth.", "ita.float.", "mur.thrust.")


def entries():
    return _air() | _earth() | _float() | _thrust()


def _annex_levels(distances):
    """The schedule's levels belong to the annex's profile, so its valves are put on that one."""
    with TemporaryDirectory() as folder:
        path = example_book(Path(folder), "itapipoca_anexo2")
        book = openpyxl.load_workbook(path)
        sheet = book.create_sheet("Ventosas")
        sheet.append(["Tipo de ventosa", "Distância acumulada (m)"])
        for distance in distances:
            sheet.append(["Tríplice função", distance])
        book.save(path)
        return {row["distance_m"]: row["level_m"] for row in job.compute(path).quadro("ventosas").rows}


def _air():
    keys = {
        int(key.split(".")[2][1:]): key for key in rows() if key.startswith("ita.air.") and "elevation" in key
    }
    with shared("reference/itapipoca/transient_profile.csv").open(encoding="utf-8") as stream:
        nodes = np.array([(float(r["distance_m"]), float(r["ground_m"])) for r in csv.DictReader(stream)])
    levels, found, (along, ground) = _annex_levels(keys), {}, nodes.T
    why = "The level is interpolated between nodes cut to 0.1 m. Annex II prints them to 1 mm"
    for distance, key in keys.items():
        exact, slipped = (float(np.interp(distance, along, z)) for z in (ground, np.floor(ground * 10) / 10))
        found[key] = judged(key, levels[distance], exact, why, slipped)
    (rating,) = checks(example("itapipoca"), "ventosa_pressao")
    first = example("itapipoca").quadro("ventosas").rows[0]["stake"]
    found["ita.air.x750.s3.check_valve_rating"] = int(not (rating.status == "fail" and first in rating.where))
    return found


def _earth():
    (row,) = example("itapipoca").quadro("valas").rows
    total = 23419.5 * 1.00 * (1.20 + 0.3 * 0.10)
    why = (
        "The value is the source's estimate for the second category times a ratio of shares, and no trench gives it. "
        "It implies 39,147 m³, with the Barrento branch, whose length is not printed. The main's trench holds 28,806 m³"
    )
    return {
        f"ita.earth.category{n}.volume": Disputed(row[key], share * total, why, 7829.33 * share / 0.2)
        for n, key, share in ((1, "first_m3", 0.7), (3, "third_m3", 0.1))
    }


def _float():
    results = example("itapipoca")
    weights, (row,) = results.quadro("flutuante_pesos"), results.quadro("flutuante").rows
    items = zip(("pumps", "gantry", "platform", "couplings"), weights.rows, strict=True)
    whole = {
        "mass": weights.total["mass_kg"],
        "moment": weights.total["moment_kgm"],
        "vcg": weights.total["vcg_m"],
        "inertia": row["inertia_m4"],
        "gm": row["gm_m"],
        "wind_area": row["wind_area_m2"],
        "wind_pressure": Corrected(
            row["wind_pressure_tf_m2"], plain("ita.float.float.wind_pressure"), "truncated"
        ),
        "wind_arm": row["wind_arm_m"],
        "tan_heel": row["tan_heel"],
        "gm_required": row["required_gm_m"],
        "check_stability": len(checks(results, "flutuante_estabilidade", "ok")),
    }
    return {f"ita.float.{name}.moment": item["moment_kgm"] for name, item in items} | {
        f"ita.float.float.{name}": value for name, value in whole.items()
    }


def _thrust():
    return {
        f"mur.thrust.{size}.limit": example("muriae").quadro("empuxos", subject=line).rows[0]["unblocked_kn"]
        for size, line in (("dn100", "LR-01"), ("dn200", "LR-03"))
    }
