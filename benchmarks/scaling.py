"""How `xlcalc run` grows with the number of stakes, and what formatted empty rows cost, as ratios in one run."""

import json
import math
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import openpyxl

from xlcalc.memorial.build import TABLES
from xlcalc.workbook.reading import open_source, read_inputs

HEADINGS = ["Estaca", "Cota do terreno (m)", "Vazão (L/s)", "Diâmetro interno (mm)", "Rugosidade (mm)"]
LAST_ROW = 1_048_576
REPEATS = 3
# A process of its own runs the command, so that the peak is that of one run.
METER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
"""


def stake_table(path, stakes):
    book = openpyxl.Workbook()
    book.active.append(HEADINGS)
    for stake in range(stakes):
        level = round(100 + 30 * math.sin(stake / 50), 3)
        book.active.append([f"{stake}+0,00", level, *([171.42, 492.5, 0.06] if stake == 0 else [])])
    book.active["H1"].number_format = "0.000"  # style 1, for `formatted`
    book.save(path)
    return path


def formatted(source, path, stakes, row):
    """A copy of a stake table with `row` for every row below its data."""
    rows = "".join(row.format(number) for number in range(stakes + 2, LAST_ROW + 1)).encode()
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", rows + b"</sheetData>"))
    return path


def run(path, stakes):
    """Processor seconds and peak MB of the whole command."""
    command = ["-m", "xlcalc", "run", path, "-o", path.with_name("out.xlsx"), "--json"]
    done = subprocess.run(
        [sys.executable, "-c", METER, sys.executable, *command], capture_output=True, check=True
    )
    path.with_name("out.xlsx").unlink()
    results, usage = done.stdout.splitlines()
    line = next(quadro for quadro in json.loads(results)["quadros"] if quadro["kind"] == "piezometrica")
    assert len(line["rows"]) == stakes - 1
    return [float(figure) for figure in usage.split()]


def read(path):
    start = time.process_time()
    read_inputs(open_source(path).book, TABLES, {})
    return time.process_time() - start


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small = stake_table(folder / "small.xlsx", 1200)
        cases = {
            "1,200 stakes": (small, 1200),
            "12,000 stakes": (stake_table(folder / "large.xlsx", 12_000), 12_000),
            "1,200 and a million formatted rows": (
                formatted(small, folder / "rows.xlsx", 1200, '<row r="{0}" s="1" customFormat="1"/>'),
                1200,
            ),
            "1,200 and a million formatted cells": (
                formatted(small, folder / "cells.xlsx", 1200, '<row r="{0}"><c r="B{0}" s="1"/></row>'),
                1200,
            ),
        }
        rounds = [
            [(read(path), *run(path, stakes)) for path, stakes in cases.values()] for _ in range(REPEATS)
        ]
    best = [[min(figures) for figures in zip(*case, strict=True)] for case in zip(*rounds, strict=True)]
    print(f"{'':36}{'reading':>18}{'xlcalc run':>18}{'peak memory':>18}")
    for label, figures in zip(cases, best, strict=True):
        cells = zip(figures, best[0], ("{:.2f} s", "{:.2f} s", "{:.0f} MB"), strict=True)
        print(
            f"{label:36}"
            + "".join(
                f"{shape.format(value)} ({value / base:.1f}x)".rjust(18) for value, base, shape in cells
            )
        )
    ratios = [[value / base for value, base in zip(figures, best[0], strict=True)] for figures in best]
    return max(ratios[1]) <= 12 and all(max(whole_run) <= 1.25 for _, *whole_run in ratios[2:])


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
