"""What each rule of a real ship costs in revenue and time, and what the lane planner's stages add.

python -m tests.benchmarks.rules [--stages]
"""

import argparse
import threading
import time
from collections import Counter
from contextlib import nullcontext
from dataclasses import replace as changed
from functools import partial
from statistics import geometric_mean
from unittest.mock import patch

from rostow_desktop import Settings, solve
from rostow_desktop.arrangement.ramp_proposals import with_proposals
from rostow_desktop.model import replace
from rostow_desktop.planning.common.messages import Round
from rostow_desktop.planning.lanes import allocation, search
from rostow_desktop.planning.lanes.building.heel import HeelForecast
from rostow_desktop.planning.lanes.moves import ruin
from tests.builders import example


def with_rules(project, driving=False, booklet=False, imdg=False):
    rules = replace(project.rules, driving=driving, imdg=project.rules.imdg if imdg else None)
    ports = project.voyage.ports
    if not booklet:
        ports = tuple(replace(port, tanks_t=None) for port in ports)
    return replace(
        project,
        ship=project.ship if booklet else replace(project.ship, stability=None),
        voyage=replace(project.voyage, ports=ports),
        rules=rules,
        plan=None,
    )


def overbooked(project):
    """The same list half as long again, with every unit optional."""
    bookings = [replace(booking, optional=True) for booking in project.voyage.bookings]
    extra = [replace(booking, id=f"{booking.id}+") for booking in bookings[::2]]
    return replace(project, voyage=replace(project.voyage, bookings=(*bookings, *extra)))


def first_sound_s(project):
    sound = []

    def watch(progress):
        if progress.verdict and progress.verdict.sound:
            sound.append(progress.elapsed_s)
            stop.set()

    stop = threading.Event()
    solve(project, Settings(), watch, stop)
    return sound[0] if sound else float("nan")


def rule_costs():
    listed, base = example("nearly-full"), None
    print("| Rules | All aboard | Revenue when overbooked |\n|---|---|---|")
    for name, rules in {
        "None": {},
        "Driving": {"driving": True},
        "Booklet": {"booklet": True},
        "Dangerous goods": {"imdg": True},
        "All three": {"driving": True, "booklet": True, "imdg": True},
    }.items():
        project = with_rules(listed, **rules)
        revenue = solve(overbooked(project), Settings()).plan.revenue
        base = base or revenue
        print(f"| {name} | {first_sound_s(project):.1f} s | {revenue / base:.1%} |", flush=True)


def unshared(self):
    """No allocation: each surface takes what pays best."""
    return {space: allocation.Share(Counter(), 0.0, 1.0) for space in self._spaces}


def lane_revenue(project, seed, seconds, steps=None):
    offers = []
    planner = search.LaneSearch(project, Settings(), offers.append)
    planner.play(Round(seed, (), (0, 1), time.monotonic() + seconds, steps, True, None))
    return offers[-1].verdict.revenue


def stage_gains(seconds=4.0, seeds=(1, 2)):
    names = "paper", "freight-4-ports", "freight-weighed"
    projects = [example(name) for name in names]
    projects = [replace(p, ship=with_proposals(p.ship)) for p in projects]
    projects = [replace(p, rules=replace(p.rules, driving=True)) for p in projects]
    stages = {
        "Nothing": nullcontext,
        "Allocation (CBC)": partial(patch.object, allocation.Allocation, "shares", unshared),
        "Heavy rows to the light side": partial(
            patch.multiple, HeelForecast, gain=lambda *_: 0.0, wants_weight=lambda *_: 0
        ),
        "A few rows in their turn": partial(
            patch.object, ruin, "RuinOdds", partial(changed, ruin.RuinOdds(), few_rows=0.0)
        ),
        "All ruin and recreate": nullcontext,
    }
    base = None
    for stage, switch in stages.items():
        steps = 0 if stage.startswith("All ruin") else None
        with switch():
            found = [
                geometric_mean(lane_revenue(project, seed, seconds, steps) for seed in seeds)
                for project in projects
            ]
        base = base or found
        shares = [ours / all_on for ours, all_on in zip(found, base, strict=True)]
        cells = " | ".join(f"{share:.1%}" for share in (*shares, geometric_mean(shares)))
        print(f"| {stage} | {cells} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stages", action="store_true")
    stage_gains() if parser.parse_args().stages else rule_costs()
