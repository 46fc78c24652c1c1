"""The default method beside the paper's, on CBC and on HiGHS, under one time limit.

    python -m tests.benchmarks.methods [--seconds S] [NAMES]

The paper's method is one regular grid for each size, and the whole model handed to a solver. It
has Rostow's clique and path rows, which are tighter than the paper's own. Needs `.[benchmark]`.
"""

import argparse
import multiprocessing
import os
import time

import numpy as np

from rostow_desktop import Settings, solve
from rostow_desktop.planning.common.check_and_repair import Repairer
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.exact.cell_model import CellModel
from rostow_desktop.resources import examples
from tests.builders import example


def by_cbc(milp, seconds):
    return milp.solve(seconds).values


def by_highs(milp, seconds):
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("time_limit", seconds)
    count = len(milp.objective)
    highs.addVars(count, np.array(milp.lower), np.array(milp.upper))
    highs.changeColsCost(count, np.arange(count), np.array(milp.objective))
    highs.changeColsIntegrality(count, np.arange(count), np.array(milp.integer, dtype=np.uint8))
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    columns, factors, senses, bounds = zip(*milp.rows, strict=True)
    lower = np.where(np.array(senses) == "<", -np.inf, bounds)
    upper = np.where(np.array(senses) == ">", np.inf, bounds)
    starts = np.cumsum([0, *map(len, columns)])
    indexes, values = (np.array([n for row in rows for n in row]) for rows in (columns, factors))
    highs.addRows(len(bounds), lower, upper, starts[-1], starts[:-1], indexes, values)
    highs.run()
    found = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    return np.array(highs.getSolution().col_value) if found else None


def papers_method(name, solver, seconds):
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    began, instance = time.monotonic(), Instance(example(name), Settings())
    repairer = Repairer(instance)
    model = CellModel(instance, repairer.fixed, tapers=False)
    left = seconds - (time.monotonic() - began)
    values = solver(model.milp, left) if left > 0 else None
    offer = None if values is None else repairer.repaired(model.solution(values)).incumbent
    return offer.verdict.revenue if offer and offer.verdict.sound else 0, time.monotonic() - began


def within_reason(name, solver, seconds):
    """Neither solver keeps well to a limit, so each may run half as long again."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(papers_method, (name, solver, seconds)).get(1.5 * seconds + 2)
        except multiprocessing.TimeoutError:
            return 0, None


def compared(history, revenue, took):
    """The other's revenue; ours over it; and its time over ours to earn as much."""
    if not revenue:
        return "no plan | | "
    matched = next((seconds for seconds, ours in history if ours >= revenue), None)
    speed = f"{took / matched:.1f}" if matched else "never"
    return f"{revenue:,.0f} | {history[-1][1] / revenue:.2f} | {speed}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(examples()))
    parser.add_argument("--seconds", type=float, default=10)
    arguments = parser.parse_args()
    print(
        "| Case | Default | CBC | Revenue ratio | Time ratio | HiGHS | Revenue ratio | Time ratio |"
    )
    print("|---" * 8 + "|")
    for name in arguments.names:
        told = []
        solve(example(name), Settings(time_limit_s=arguments.seconds), told.append)
        history = [(t.elapsed_s, t.revenue) for t in told if t.plan and t.verdict.sound] or [(0, 0)]
        others = [
            compared(history, *within_reason(name, solver, arguments.seconds))
            for solver in (by_cbc, by_highs)
        ]
        print(f"| {name} | {history[-1][1]:,.0f} |", " | ".join(others), "|", flush=True)


if __name__ == "__main__":
    main()
