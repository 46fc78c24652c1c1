"""The processor time that it takes to find the ballast for a plan, and to work out its condition.

python -m tests.benchmarks.ballast [PROJECT ...]    else the examples that have a booklet
"""

import sys
import time

from rostow_desktop import Settings, load_project, solve
from rostow_desktop.analysis.stability.condition import leg_condition
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.planning.ballast.least_ballast import QUICK_NODES, THOROUGH_NODES, ballast_plan
from tests.builders import example


def timed(work, *arguments):
    """The second of two runs, since the first loads CBC."""
    work(*arguments)
    began = time.process_time()
    return work(*arguments), time.process_time() - began


def main(*paths):
    projects = {path: load_project(path) for path in paths}
    examples = {name: example(name) for name in ("shuttle", "half-full", "nearly-full")}
    for name, project in (projects or examples).items():
        plan = solve(project, Settings(time_limit_s=10)).plan
        _, seconds = timed(leg_condition, Stowage(project, plan), 0)
        print(f"{name}: a condition takes {1000 * seconds:.1f} ms")
        for nodes in (QUICK_NODES, THOROUGH_NODES):
            (_, legs), seconds = timed(ballast_plan, project, plan, nodes)
            tonnes = sum(leg.tonnes for leg in legs)
            print(f"  {nodes:5} nodes: {seconds / len(legs):.2f} s a leg, {tonnes:,.0f} t in all")


if __name__ == "__main__":
    main(*sys.argv[1:])
