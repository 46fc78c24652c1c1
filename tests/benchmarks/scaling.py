"""Time to the first plan, and the peak memory of all processes together.

    python -m tests.benchmarks.scaling [--seconds S]

Needs `.[benchmark]`.
"""

import argparse
import math
import multiprocessing
from contextlib import suppress

import psutil

from rostow_desktop import Settings, solve
from rostow_desktop.model import replace
from tests.builders import example


def enlarged(project, times):
    """The same ship with `times` the deck area, and `times` the cargo."""
    scale = math.sqrt(times)

    def stretched(item):
        return replace(item, outline=tuple((x * scale, y * scale) for x, y in item.outline))

    def end(one):
        return replace(one, at=one.at and (one.at[0] * scale, one.at[1] * scale))

    ship = project.ship
    decks = [
        replace(stretched(d), areas=tuple(map(stretched, d.areas)), max_load_t=d.max_load_t * times)
        for d in ship.decks
    ]
    ship = replace(
        ship,
        decks=tuple(decks),
        ramps=tuple(replace(r, start=end(r.start), end=end(r.end)) for r in ship.ramps),
        lcg_m=ship.lcg_m * scale,
        lightweight_t=ship.lightweight_t * times,
        max_cargo_t=ship.max_cargo_t * times,
        max_roll_moment_tm=ship.max_roll_moment_tm * times * scale,
        max_trim_moment_tm=ship.max_trim_moment_tm * times * scale,
    )
    bookings = tuple(replace(one, count=one.count * times) for one in project.voyage.bookings)
    return replace(project, ship=ship, voyage=replace(project.voyage, bookings=bookings))


def measure(name, times, seconds):
    project = enlarged(example(name), times) if times > 1 else example(name)
    plans, peaks, me = [], [0], psutil.Process()

    def watch(progress):
        plans.extend([progress.elapsed_s] if progress.plan else [])
        with suppress(psutil.Error):
            peaks.append(sum(one.memory_info().rss for one in (me, *me.children())))

    result = solve(project, Settings(time_limit_s=seconds), watch)
    units = len({unit.key for leg in result.plan.legs for unit in leg.units})
    return f"| {name} × {times} | {units:,} | {plans[0]:.1f} s | {max(peaks) / 1e6:,.0f} MB |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    seconds = parser.parse_args().seconds
    jobs = [("paper", 1, seconds), ("car-carrier", 1, 3 * seconds)]
    jobs += [("freight-4-ports", times, seconds) for times in (1, 2, 5, 10)]
    print("| Case | Units loaded | First plan | Peak memory |\n|---|---|---|---|")
    for job in jobs:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            print(pool.apply(measure, job), flush=True)


if __name__ == "__main__":
    main()
