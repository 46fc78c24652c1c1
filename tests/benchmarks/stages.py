"""What each stage of the search adds: revenue with the stage off, over revenue with all on.

    python -m tests.benchmarks.stages [--seconds S] [--seeds N]

Each run is one worker, and two runs go side by side.
"""

import argparse
import multiprocessing
import os
import time
from statistics import geometric_mean

from rostow_desktop.planning.job import Settings
from rostow_desktop.planning.protocol import Round
from rostow_desktop.planning.search import Mix, Search
from rostow_desktop.planning.task import Task
from tests.builders import example
from tests.planning.planners import best_offer
from tests.random_ships import random_project

MIXES = {
    "nothing": Mix(),
    "allocating (CBC)": Mix(allocating=False),
    "steadying (CBC)": Mix(steadying=False),
    "trading (CBC) and borrowing": Mix(trading=False, borrowing=0),
    "borrowing": Mix(borrowing=0),
    "further builds": Mix(building=0),
    "rebuilding": Mix(rebuilding=0),
    "repacking": Mix(repacking=0),
}
CASES = ("paper", "paper-fire", "ropax-6-ports", "freight-4-ports", "tight")
ROUNDS = 12


def revenue(name, mix, seed, seconds):
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # A random ship whose roll and trim limits bind hard.
    project = random_project(102, length_m=120, must_share=0) if name == "tight" else example(name)
    said, drafts, began = [], (), time.monotonic()
    search = Search(Task(project, Settings()), said.append, mix)
    for turn in range(ROUNDS):
        phase = turn / ROUNDS, (turn + 1) / ROUNDS
        spell = Round(
            100 * seed + turn, drafts, phase, began + seconds * phase[1], None, phase[1] == 1, None
        )
        drafts = (search.play(spell).draft,)
    return best_offer(said).verdict.revenue


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seeds", type=int, default=2)
    arguments = parser.parse_args()
    print("| Switched off |", " | ".join(CASES), "| Mean |")
    print("|---" * (len(CASES) + 2) + "|")
    whole = None
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        for label, mix in MIXES.items():
            seeds = range(1, arguments.seeds + 1)
            runs = [[(name, mix, seed, arguments.seconds) for seed in seeds] for name in CASES]
            found = [geometric_mean(pool.starmap(revenue, jobs)) for jobs in runs]
            whole = whole or found
            shares = [one / full for one, full in zip(found, whole, strict=True)]
            cells = [f"{share:.1%}" for share in (*shares, geometric_mean(shares))]
            print(f"| {label} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
