"""The default method beside the paper's, on CBC, under one time limit.

    python -m tests.benchmarks.methods [--seconds S] [NAMES]

The paper's method is one regular grid for each size, and the whole model handed to a solver. It
has Rostow's clique and path rows, which are tighter than the paper's own.
"""

import argparse
import multiprocessing
import os
import time

from rostow_desktop import Settings, solve
from rostow_desktop.planning.common.check_and_repair import Repairer
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.exact.cell_model import CellModel
from rostow_desktop.resources import examples
from tests.builders import example


def papers_method(name, seconds):
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    began, instance = time.monotonic(), Instance(example(name), Settings())
    repairer = Repairer(instance)
    model = CellModel(instance, repairer.fixed, tapers=False)
    left = seconds - (time.monotonic() - began)
    values = model.milp.solve(left).values if left > 0 else None
    offer = None if values is None else repairer.repaired(model.solution(values)).incumbent
    return offer.verdict.revenue if offer and offer.verdict.sound else 0, time.monotonic() - began


def within_reason(name, seconds):
    """CBC does not keep well to a limit, so it may run half as long again."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(papers_method, (name, seconds)).get(1.5 * seconds + 2)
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
    parser.add_argument(
        "names", nargs="*", default=[n for n in examples() if not example(n).rules.driving]
    )
    parser.add_argument("--seconds", type=float, default=10)
    arguments = parser.parse_args()
    print("| Case | Default | CBC | Revenue ratio | Time ratio |")
    print("|---" * 5 + "|")
    for name in arguments.names:
        told = []
        solve(example(name), Settings(time_limit_s=arguments.seconds), told.append)
        history = [(t.elapsed_s, t.revenue) for t in told if t.plan and t.verdict.sound] or [(0, 0)]
        other = compared(history, *within_reason(name, arguments.seconds))
        print(f"| {name} | {history[-1][1]:,.0f} | {other} |", flush=True)


if __name__ == "__main__":
    main()
