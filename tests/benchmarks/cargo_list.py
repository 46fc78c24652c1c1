"""Times `rostow import` on a list of 5,000 weighed trailers, start-up included."""

import csv
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import openpyxl

from rostow_desktop.files.project_file import load_project
from rostow_desktop.resources import examples

ROWS, RUNS, TARGET_S = 5_000, 5, 2.0


def make_rows():
    chance = random.Random(1)
    yield "Booking no.", "Unit type", "POL", "POD", "Weight (kg)", "Length (cm)", "Reg", "Remarks"
    for number in range(ROWS):
        start, end = (f"PORT {port}" for port in sorted(chance.sample(range(1, 5), 2)))
        kind = chance.choice(["Trailer 13.6 m", "REEFER TRAILER", "artic"])
        weight, length = chance.randrange(8_000, 42_000), chance.randrange(1_300, 1_700)
        yield f"TR-{number}", kind, start, end, weight, length, f"AB {number}", "Køge gate"


def write_lists(folder):
    with (folder / "list.csv").open("w", newline="", encoding="cp1252") as file:
        csv.writer(file, delimiter=";").writerows(make_rows())
    book = openpyxl.Workbook()
    for row in make_rows():
        book.active.append(row)
    book.save(folder / "list.xlsx")
    return folder / "list.csv", folder / "list.xlsx"


def time_import(path):
    output = path.with_suffix(".rostow")
    words = ["import", examples()["freight-4-ports"], path, "-o", output]
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "rostow_desktop", *words], check=True, capture_output=True
    )
    seconds = time.perf_counter() - start
    assert len(load_project(output).voyage.bookings) == ROWS
    return seconds


def main():
    slowest = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for path in write_lists(Path(folder)):
            median = statistics.median(time_import(path) for _ in range(RUNS))
            print(f"{path.name}: {ROWS:,} rows in {median:.2f} s (median of {RUNS})")
            slowest = max(slowest, median)
    return int(slowest > TARGET_S)


if __name__ == "__main__":
    sys.exit(main())
