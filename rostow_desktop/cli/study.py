"""`rostow study`: the paper's section 5, for the project's own ship."""

import argparse
import os
import sys
import time
from pathlib import Path

from rostow_desktop.cli.headless import start_qt
from rostow_desktop.cli.main import INTERRUPTED
from rostow_desktop.cli.options import number, whole_number
from rostow_desktop.files.project_file import load_project
from rostow_desktop.files.spreadsheet import save_sheet
from rostow_desktop.files.terminal import is_terminal
from rostow_desktop.model import InputError
from rostow_desktop.study.folder import Method
from rostow_desktop.study.measures import NAMES
from rostow_desktop.study.run import PAYLOADS, PRICED, Study, StudyResults
from rostow_desktop.study.searches import run_jobs
from rostow_desktop.study.tables import sheets

_MOST_JOBS = 8
_RESUME = "The same command goes on from here."


def configure(parser: argparse.ArgumentParser) -> None:
    usual = Method()
    parser.add_argument("project", metavar="PROJECT", help="a .rostow file")
    parser.add_argument(
        "-o", "--output", required=True, metavar="FOLDER", help="a new folder, or one to resume"
    )
    for flag, kind, default, metavar, words in (
        ("--voyages", whole_number(1, 999), 20, "N", "random voyages that price the measures"),
        ("--timed", whole_number(0, PAYLOADS), 20, "N", "random payloads that are timed"),
        ("--time-limit", number(0.1), usual.time_limit_s, "S", "seconds for each search"),
        ("--iterations", whole_number(1), None, "N", "steps, not seconds, for the voyages"),
        ("--demand", number(0.01, 100), usual.demand, "F", "scales the optional cargo offered"),
        ("--seed", whole_number(0), usual.seed, "N", "of the voyages and the searches"),
        ("--jobs", whole_number(1, 64), min(_cores(), _MOST_JOBS), "N", "searches at a time"),
    ):
        said = f"{words} (default {default:g})" if default else f"{words}; they then repeat exactly"
        parser.add_argument(flag, type=kind, default=default, metavar=metavar, help=said)


def _cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores or 1


def run(arguments: argparse.Namespace) -> int:
    project = load_project(arguments.project)
    if not project.cargo_types:
        raise InputError(f"{arguments.project}: has no cargo types to draw voyages from")
    method = Method(
        seed=arguments.seed,
        time_limit_s=arguments.time_limit,
        iterations=arguments.iterations,
        demand=arguments.demand,
    )
    # The figures come last, but what they lack should be told first.
    start_qt()
    study = Study(project, Path(arguments.output), method, arguments.voyages, arguments.timed)
    try:
        if failures := _search(study, arguments.jobs):
            print(*(f"rostow: {line}" for line in (*failures, _RESUME)), sep="\n", file=sys.stderr)
            return 1
        results = study.results()
        _save(results, study)
    except KeyboardInterrupt:
        print(f"rostow: interrupted; the finished searches are kept. {_RESUME}", file=sys.stderr)
        return INTERRUPTED
    print(*_summary(results), f"The figures and tables are in {study.folder.path}", sep="\n")
    if any(results.losses(variant) for variant in PRICED):
        return 0
    print("rostow: no voyage could be priced; revenue.csv has the details", file=sys.stderr)
    return 1


def _search(study: Study, parallel: int) -> list[str]:
    jobs = list(study.jobs())
    left = [job for job in jobs if study.folder.load(job.name) is None]
    if len(left) < len(jobs):
        print(f"Resuming: {len(jobs) - len(left)} of {len(jobs)} searches are done.", flush=True)
    meter = _Meter(len(jobs), len(left))
    meter.show(0)
    try:
        return run_jobs(left, study.folder, parallel, meter.show)
    finally:
        meter.clear()


def _save(results: StudyResults, study: Study) -> None:
    from rostow_desktop.cli.study_figures import save_figures

    for sheet in sheets(results):
        save_sheet(sheet, study.folder.path / f"{sheet.name}.csv")
    save_figures(results, study.folder)


def _summary(results: StudyResults) -> list[str]:
    rows = [(f"Revenue lost: {NAMES[key].lower()}", results.losses(key), "%") for key in PRICED]
    rows += [(f"Time: {name.lower()}", times, " s") for name, times in results.times().items()]
    lines = [f"{'':36}{'Samples':>8}{'Median':>9}{'Most':>9}"]
    for name, box, unit in rows:
        figures = [f"{value:.1f}{unit}" for value in (box.median, max(box.values))] if box else []
        count = len(box.values) if box else 0
        lines.append(f"{name:36}{count:8}" + "".join(figure.rjust(9) for figure in figures))
    for key in filter(results.left_out, PRICED):
        lines.append(
            f"{NAMES[key]}: {results.left_out(key)} of {len(results.voyages)} voyages are left "
            "out, for must-load cargo ashore or for lack of a plan or revenue; see revenue.csv."
        )
    for key in results.voyages[0].comparison.measures.each:
        if results.idle(key) == len(results.voyages):
            why = results.voyages[0].comparison.measures.each[key].idle
            lines.append(f"{NAMES[key]}: applies to none of the voyages; on the first, {why}.")
    return lines


class _Meter:
    """A bar on a terminal, and a line for each search in a log."""

    def __init__(self, total: int, left: int) -> None:
        self._total, self._left, self._ended = total, left, 0
        self._began = self._due = time.monotonic()
        self._live = is_terminal(sys.stderr)

    def show(self, ended: int) -> None:
        now, done = time.monotonic(), self._total - self._left + ended
        news, self._ended = ended > self._ended, ended
        if news:
            self._due = self._began + (now - self._began) * self._left / ended
        words = f"{done} of {self._total} searches"
        if ended and ended < self._left:
            seconds = max(self._due - now, 1)
            span = f"{seconds / 60:.0f} min" if seconds > 90 else f"{seconds:.0f} s"
            words += f", about {span} left"
        if self._live:
            bar = ("#" * (24 * done // self._total)).ljust(24, ".")
            print(f"\r[{bar}] {words:46}", end="", file=sys.stderr, flush=True)
        elif news:
            print(words, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._live:
            print("\r" + " " * 76 + "\r", end="", file=sys.stderr)
