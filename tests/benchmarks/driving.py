"""The work on a driven plan's routes, in seconds of CPU time.

python -m tests.benchmarks.driving PROJECT PLAN
"""

import pickle
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from random import Random

from rostow_desktop import load_plan, load_project, save_plan
from rostow_desktop.analysis.driving.replay import bad_routes
from rostow_desktop.analysis.driving.routing import Routing
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.sequence.port_sequence import port_sequences
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import replace

MOVES, TRIES = 10, 400


@contextmanager
def timed(what):
    began = time.process_time()
    yield
    print(f"{what:28}{time.process_time() - began:7.2f} s")


def hand_moves(stowage):
    """Plans in which one unit is dropped at a random place that breaks no quick rule."""
    random, units = Random(1), sorted({u for leg in stowage.legs for u in leg}, key=lambda u: u.key)
    for _ in range(TRIES):
        unit, near = random.choice(units).placement, random.choice(units).placement
        place = {"surface": near.surface, "x_m": near.x_m + random.uniform(-30, 30)}
        moved = replace(unit, **place, y_m=near.y_m, angle_deg=random.choice([0, 180]))
        legs = tuple(
            replace(leg, units=tuple(moved if u == unit else u for u in leg.units))
            for leg in stowage.plan.legs
        )
        after = Stowage(stowage.project, replace(stowage.plan, legs=legs), stowage)
        if all(fault.rule == "stability" for fault in judge(after, quick=True).breaches):
            yield after


def main(project_path, plan_path):
    with timed("load the plan"):
        plan = load_plan(plan_path)
    stowage = Stowage(load_project(project_path), plan)
    with timed("replay"):
        assert not bad_routes(stowage)
    with timed("order of work"):
        port_sequences(stowage)
    with timed("pickle and unpickle"):
        pickle.loads(pickle.dumps(plan))
    with tempfile.TemporaryDirectory() as folder:
        with timed("save the plan"):
            save_plan(plan, Path(folder, "plan.json"))
        print(f"{Path(folder, 'plan.json').stat().st_size / 1e6:.2f} MB")
    for _, after in zip(range(MOVES), hand_moves(stowage), strict=False):
        began, routing = time.process_time(), Routing(after)
        told = [time.process_time() - began for bad in routing.steps() if bad]
        first = f"first word of no route after {told[0]:.2f} s" if told else "routes found"
        print(f"hand move{time.process_time() - began:26.2f} s, {first}")


if __name__ == "__main__":
    main(*sys.argv[1:])
