"""`rostow solve`."""

import argparse
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from rostow_desktop.analysis.project_warnings import review
from rostow_desktop.cli.options import number, whole_number
from rostow_desktop.files.disk import require_writable
from rostow_desktop.files.project_file import load_project, save_plan
from rostow_desktop.files.terminal import is_terminal
from rostow_desktop.model import InputError, Project
from rostow_desktop.planning.common.settings import Progress, Result, Settings
from rostow_desktop.planning.solve import solve

_DEFAULT_LIMIT_S = 10.0
_CLOSING_S = 0.12
"""Kept back from the limit for Python's own start, and for writing the plan."""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("project", metavar="PROJECT", help="a .rostow file")
    add("-o", "--output", metavar="PLAN", help="the plan file to write")
    add(
        "--time-limit",
        type=number(0.1),
        metavar="S",
        help="wall time for the whole command (default 10)",
    )
    add("--seed", type=int, default=1, metavar="N", help="of the search (default 1)")
    add(
        "--iterations",
        type=whole_number(1),
        metavar="N",
        help="steps for each worker; without --time-limit a run repeats exactly",
    )
    add(
        "--method",
        choices=("anytime", "exact"),
        default="anytime",
        help="exact hands the whole model to CBC",
    )
    add(
        "--workers",
        type=whole_number(1, 64),
        metavar="N",
        help="processes (default: one for each core, up to 4)",
    )
    add(
        "--distance-cost",
        type=number(0),
        default=0.0,
        metavar="COST",
        help="for each metre that a unit is driven",
    )
    add(
        "--ballast-cost",
        type=number(0),
        default=0.0,
        metavar="COST",
        help="for each tonne of ballast on each leg",
    )
    add(
        "--blocking-cost",
        type=number(0),
        metavar="COST",
        help="allow blocked units at this price each",
    )
    add(
        "--few-changes",
        action="store_true",
        help="start from the project's own plan, and move little",
    )
    add(
        "--write-model",
        metavar="FILE",
        help="write the exact model as .lp or .mps; -o is then optional",
    )


def run(arguments: argparse.Namespace) -> int:
    if not arguments.output and not arguments.write_model:
        raise InputError("name the plan file to write with -o PLAN")
    project = load_project(arguments.project)
    for problem in review(project):
        print(f"rostow: {arguments.project}: warning: {problem.message}", file=sys.stderr)
    if arguments.output:
        _require_output(arguments, project)
    if arguments.write_model:
        from rostow_desktop.planning.exact.method import write_model

        write_model(project, arguments.write_model, _settings(arguments, project))
    if not arguments.output:
        return 0
    with _stop_on_interrupt() as stop:
        live = is_terminal(sys.stderr)
        show = partial(_show, priced=project.priced) if live else None
        result = solve(project, _settings(arguments, project), show, stop)
    if live:
        print("\r" + " " * 70 + "\r", end="", file=sys.stderr)
    if result.plan:
        save_plan(result.plan, arguments.output)
        print(_summary(project, result))
    for note in result.notes:
        print(
            note if result.sound else f"rostow: {arguments.project}: {note}",
            file=sys.stdout if result.sound else sys.stderr,
        )
    return 0 if result.sound else 1


def _require_output(arguments: argparse.Namespace, project: Project) -> None:
    if os.path.exists(arguments.output) and os.path.samefile(arguments.output, arguments.project):
        raise InputError(
            f"{arguments.output}: the plan would overwrite the project; choose another name"
        )
    if arguments.few_changes and project.plan is None:
        raise InputError(
            f"{arguments.project}: --few-changes needs a project that has a plan saved in it"
        )
    require_writable(arguments.output)


def _settings(arguments: argparse.Namespace, project: Project) -> Settings:
    limit = arguments.time_limit or (None if arguments.iterations else _DEFAULT_LIMIT_S)
    if limit is not None:
        writing = 2e-5 * min(sum(booking.count for booking in project.voyage.bookings), 30_000)
        limit = max(limit - (time.monotonic() - arguments.started) - _CLOSING_S - writing, 0.01)
    return Settings(
        time_limit_s=limit,
        seed=arguments.seed,
        method=arguments.method,
        iteration_limit=arguments.iterations,
        workers=arguments.workers,
        distance_cost=arguments.distance_cost,
        blocking_cost=arguments.blocking_cost,
        ballast_cost=arguments.ballast_cost,
        few_changes=arguments.few_changes,
    )


@contextmanager
def _stop_on_interrupt() -> Iterator[threading.Event]:
    """Ctrl+C is the terminal's Stop button: the best plan so far is still written."""
    stop = threading.Event()
    before = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)


def _show(progress: Progress, priced: bool) -> None:
    bar = ("#" * round(progress.fraction * 24)).ljust(24, ".")
    best = "no plan yet"
    if progress.revenue is not None:
        best = f"revenue {progress.revenue:,.0f}" if priced else "improving the plan"
    print(f"\r[{bar}] {progress.elapsed_s:5.1f} s  {best:28}", end="", file=sys.stderr, flush=True)


def _summary(project: Project, result: Result) -> str:
    assert result.plan and result.verdict
    loaded = len({unit.key for leg in result.plan.legs for unit in leg.units})
    booked = sum(booking.count for booking in project.voyage.bookings)
    revenue = f"revenue {result.plan.revenue:,.0f}, " if project.priced else ""
    said = [
        str(result.verdict),
        f"{loaded:,} of {booked:,} units, {revenue}in {result.elapsed_s:.1f} s",
    ]
    if result.bound is not None:
        said.append(f"Bound {result.bound:,.0f}, gap {result.gap:.2%}, on this method's cells only")
    return ". ".join(said) + "."
