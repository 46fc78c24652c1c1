"""Times `rostow pdf`, start-up included, and the search for a driving order.

With --replay, each port's order is also driven unit by unit; car-carrier then takes minutes.
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pypdf

from rostow_desktop.analysis.sequence.port_sequence import port_sequences, stuck_units
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.files.project_file import load_plan, load_project
from rostow_desktop.resources import examples
from tests.analysis.sequence.replay import blocked_moves

TARGETS_S, RUNS = {"paper": 2.0, "car-carrier": 15.0}, 3


def rostow(*words):
    start = time.perf_counter()
    command = [sys.executable, "-m", "rostow_desktop", *words]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def measure(name, folder, arguments):
    project, plan, pdf = examples()[name], folder / "plan.json", folder / "plan.pdf"
    rostow("solve", project, "-o", plan, "--time-limit", arguments.seconds)
    seconds = statistics.median(rostow("pdf", project, plan, "-o", pdf) for _ in range(RUNS))
    stowage, start = Stowage(load_project(project), load_plan(plan)), time.process_time()
    faults = len(stuck_units(stowage))
    ordering = time.process_time() - start
    print(
        f"{name}: {sum(stowage.loaded.values()):,} units, {len(pypdf.PdfReader(pdf).pages)} pages "
        f"in {seconds:.2f} s (median of {RUNS}); {faults} stuck, found in {ordering:.2f} s"
    )
    if arguments.replay:
        faults += sum(len(blocked_moves(stowage, each)) for each in port_sequences(stowage))
        print(f"{name}: {faults} blocked moves")
    return not faults and seconds <= TARGETS_S.get(name, seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(TARGETS_S), help="examples")
    parser.add_argument("--seconds", default="30", help="the solver's time for each")
    parser.add_argument("--replay", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        passed = [measure(name, Path(folder), arguments) for name in arguments.names]
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
