"""What each stage of the search adds: revenue with the stage off, over revenue with all on.

    python -m tests.benchmarks.stages [--seconds S] [--seeds N] [--workers N] [--tight] [CASES]

A run's workers take turns on one core, each with the full time, and two runs go side by side.
Time is CPU time, so other work on the machine matters little.
With --tight, only diving is tried, on random ships whose roll and trim limits bind hard.
"""

import argparse
import itertools
import multiprocessing
import os
import time

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.messages import Round
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.heuristic.annealing import Annealing
from rostow_desktop.planning.heuristic.parameters import StageShares
from tests.builders import example
from tests.planning.planners import best_offer
from tests.random_ships import random_project

MIXES = {
    "nothing": StageShares(),
    "allocation (CBC)": StageShares(allocation=False),
    "further constructions": StageShares(construction=0),
    "ruin and recreate": StageShares(ruin_recreate=0),
    "sliding": StageShares(sliding=False),
    "reconstruction": StageShares(reconstruction=0),
    "pricing": StageShares(pricing=0),
    "exchanges": StageShares(exchanges=False),
    "recombination (CBC) and pricing": StageShares(recombination=False, pricing=0),
    "diving (CBC)": StageShares(diving=False),
    "all but construction": StageShares(construction=1.1, recombination=False),
}
CASES = ("paper", "paper-fire", "ropax-6-ports", "freight-4-ports", "freight-weighed", "tight")
ROUND_S = 0.4


def case(name):
    if name == "tight":
        return random_project(102, length_m=120, must_share=0)
    return (
        random_project(int(name), length_m=160, must_share=0) if name.isdigit() else example(name)
    )


def tight_ships():
    """The first ten from seed 100 on, so that none is picked for its result."""
    names = map(str, itertools.count(100))
    return list(itertools.islice((name for name in names if case(name).ship.km_m < 9), 10))


def revenue(name, mix, seed, seconds, workers):
    time.monotonic = time.thread_time
    rounds = round(seconds / ROUND_S)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    project = case(name)
    said, solutions = [], ()
    searches = [Annealing(Instance(project, Settings()), said.append, mix) for _ in range(workers)]
    spent = [0.0] * workers
    for turn in range(rounds):
        phase, found = (turn / rounds, (turn + 1) / rounds), []
        for index, search in enumerate(searches):
            began = time.monotonic()
            until = began + seconds * phase[1] - spent[index]
            round_ = Round(
                hash((seed, turn, index)), solutions, phase, until, None, phase[1] == 1, None
            )
            found.append(search.play(round_).solution)
            spent[index] += time.monotonic() - began
        solutions = tuple(found)
    return best_offer(said).verdict.revenue


def row(found, whole):
    """Each case's share, their mean, and its standard error from the spread among the seeds."""
    gains = found.mean(axis=1) - whole.mean(axis=1)
    variance = (found.var(axis=1, ddof=1) + whole.var(axis=1, ddof=1)).sum() / found.shape[1]
    cells = [f"{share:.1%}" for share in np.exp([*gains, gains.mean()])]
    return " | ".join(cells) + f" ± {100 * variance**0.5 / len(gains):.1f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seeds", type=int, default=4)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("cases", nargs="*", default=CASES)
    parser.add_argument("--tight", action="store_true")
    arguments = parser.parse_args()
    cases = tight_ships() if arguments.tight else arguments.cases
    labels = ("nothing", "diving (CBC)") if arguments.tight else MIXES
    print("| Switched off |", " | ".join(cases), "| Mean |")
    print("|---" * (len(cases) + 2) + "|")
    seeds, whole = range(1, arguments.seeds + 1), None
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        for label in labels:
            runs = [
                (name, MIXES[label], seed, arguments.seconds, arguments.workers)
                for name in cases
                for seed in seeds
            ]
            found = np.log(pool.starmap(revenue, runs, 1)).reshape(len(cases), -1)
            if whole is None:
                whole = found
            else:
                print(f"| {label} | {row(found, whole)} |", flush=True)


if __name__ == "__main__":
    main()
