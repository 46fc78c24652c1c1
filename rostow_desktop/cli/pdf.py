"""`rostow pdf`: prints a plan, with no display."""

import argparse
import os
import sys

from rostow_desktop.analysis.driving.routing import with_routes
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.cli.headless import start_qt
from rostow_desktop.files.disk import write_bytes
from rostow_desktop.files.project_file import load_plan, load_project
from rostow_desktop.model import InputError

_PAPERS = {name.lower(): name for name in ("A4", "A3", "Letter")}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", help="the .rostow file")
    parser.add_argument(
        "plan", metavar="PLAN", nargs="?", help="the plan file (default: the project's own plan)"
    )
    parser.add_argument("-o", "--output", required=True, metavar="FILE.pdf")
    parser.add_argument("--paper", type=str.lower, choices=_PAPERS, default="a4")
    parser.add_argument("--legs", type=_legs, metavar="1,3", help="these legs only, counted from 1")
    parser.add_argument("--crew", action="store_true", help="leave revenue out")


def _legs(text: str) -> tuple[int, ...]:
    try:
        return tuple(int(word) - 1 for word in text.split(","))
    except ValueError:
        raise argparse.ArgumentTypeError(f'"{text}" is not a list such as 1,3') from None


def run(arguments: argparse.Namespace) -> int:
    project = load_project(arguments.project)
    plan = load_plan(arguments.plan) if arguments.plan else project.plan
    if plan is None:
        raise InputError(f"{arguments.project}: holds no plan; name a plan file after it")
    for leg in arguments.legs or ():
        if not 0 <= leg < project.voyage.leg_count:
            count = project.voyage.leg_count
            raise InputError(
                f"{arguments.project}: has no leg {leg + 1}; its legs are 1 to {count}"
            )
    for source in filter(None, (arguments.project, arguments.plan)):
        if os.path.exists(arguments.output) and os.path.samefile(source, arguments.output):
            raise InputError(f"{arguments.output}: is an input file; choose another name")
    start_qt()
    for warning in _print(with_routes(Stowage(project, plan)), arguments):
        print(f"rostow: every page is marked: {warning}", file=sys.stderr)
    return 0


def _print(stowage: Stowage, arguments: argparse.Namespace) -> tuple[str, ...]:
    from rostow_desktop.drawing.report.document import Report
    from rostow_desktop.drawing.report.facts import Facts, ReportOptions

    facts = Facts(stowage)
    options = ReportOptions(_PAPERS[arguments.paper], arguments.legs, revenue=not arguments.crew)
    write_bytes(arguments.output, Report(facts, options).pdf() or b"")
    return facts.warnings
