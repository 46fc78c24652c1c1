"""Planted lists in which every unit differs and all must go, with the driving rule on.

    python -m tests.benchmarks.everyday [--seconds S] [--seed N] [--save FOLDER] [CASE ...]

Gives the time to the first plan and to all aboard, and the peak memory of all processes
together. The ship's limits on moments and weight are widened until the planted stow keeps them.
The car carriers' stows are not given routes, since that search takes minutes.
Needs `.[benchmark]`.
"""

import argparse
import multiprocessing
from contextlib import suppress
from pathlib import Path

import psutil

from rostow_desktop import Settings, save_project, solve
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.arrangement.ship_types.new_project import new_project
from rostow_desktop.arrangement.ship_types.parts import MainDeck
from rostow_desktop.model import replace
from rostow_desktop.planning.ballast.sums import ACROSS, ALONG, TONNES, leg_sums
from tests.planning.lanes.planted import planted
from tests.planning.planners import placements

# The type of ship, her main deck if it is not the usual one, and how the stow is planted.
CASES = {
    "ferry": ("ferry", MainDeck(160, 28, 5, 4.5), {"fullness": 0.95, "car_lanes": 1.0}),
    "freighter": ("freight", None, {"fullness": 0.9, "turned_over": ("main",)}),
    "ro-pax": ("ro-pax", None, {"fullness": 0.9}),
    "car-carrier-500": (
        "car-carrier",
        MainDeck(120, 22, 2.3, 5),
        {"fullness": 0.5, "routed": False},
    ),
    "car-carrier-1000": (
        "car-carrier",
        MainDeck(140, 24, 2.3, 7.5),
        {"fullness": 0.7, "routed": False},
    ),
    "car-carrier-2000": (
        "car-carrier",
        MainDeck(190, 31, 2.3, 10),
        {"fullness": 0.58, "routed": False},
    ),
}


def known_to_fit(name, seed):
    kind, size, how = CASES[name]
    project, plan = planted(new_project(kind, name, size), seed=seed, **how)
    ship, legs = project.ship, [leg_sums(project, leg) for leg in plan.legs]
    needs = {
        "max_cargo_t": [sums[TONNES] for sums in legs],
        "max_roll_moment_tm": [abs(sums[ACROSS]) for sums in legs],
        "max_trim_moment_tm": [abs(sums[ALONG] - ship.lcg_m * sums[TONNES]) for sums in legs],
    }
    wider = {key: max(getattr(ship, key), float(max(need)) + 1) for key, need in needs.items()}
    project = replace(project, ship=replace(ship, **wider))
    if faults := judge(Stowage(project, plan), quick=not how.get("routed", True)).faults:
        raise SystemExit(f"The stow planted on {name} is not sound: {faults[0]}")
    return project


def measure(name, project, seconds, seed):
    plans, peaks, me = [], [0], psutil.Process()

    def watch(progress):
        plans.extend([progress] if progress.plan else [])
        with suppress(psutil.Error):
            peaks.append(sum(one.memory_info().rss for one in (me, *me.children())))

    result = solve(project, Settings(time_limit_s=seconds, seed=seed), watch)
    first = next((f"{one.elapsed_s:.1f} s" for one in plans), "none")
    whole = next((f"{one.elapsed_s:.1f} s" for one in plans if one.verdict.sound), "never")
    aboard = len(placements(result.plan)) if result.plan else 0
    units = f"{aboard:,} of {len(project.voyage.bookings):,}"
    return f"| {name} | {units} | {first} | {whole} | {max(peaks) / 1e6:,.0f} MB |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="for the planted projects")
    given = parser.parse_args()
    print("| Case | Units loaded | First plan | All aboard | Peak memory |\n|---|---|---|---|---|")
    for name in given.cases or CASES:
        project = known_to_fit(name, given.seed)
        if given.save:
            save_project(project, given.save / f"{name}.rostow")
        # A fresh process, so that the memory used in planting is not counted.
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            print(pool.apply(measure, (name, project, given.seconds, given.seed)), flush=True)


if __name__ == "__main__":
    main()
