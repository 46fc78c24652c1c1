"""`rostow check`."""

import argparse

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.files.project_file import load_plan, load_project


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", help="a .rostow file")
    parser.add_argument("plan", metavar="PLAN", help="a plan file")


def run(arguments: argparse.Namespace) -> int:
    project = load_project(arguments.project)
    verdict = check(project, load_plan(arguments.plan))
    for fault in verdict.faults:
        print(f"{fault.rule}: {fault}")
    print(f"{verdict}." + f" Revenue {verdict.revenue:,.0f}." * project.priced)
    return 0 if verdict.sound else 1
