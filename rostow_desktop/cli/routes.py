"""`rostow routes`."""

import argparse
import sys

from rostow_desktop.analysis.rules.driving import Driving
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.files.disk import write_bytes
from rostow_desktop.files.project_file import load_plan, load_project
from rostow_desktop.files.routes import routes_file
from rostow_desktop.model import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", help="a .rostow file")
    parser.add_argument("plan", metavar="PLAN", help="a plan file")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="the routes file")


def run(arguments: argparse.Namespace) -> int:
    project, plan = load_project(arguments.project), load_plan(arguments.plan)
    if not project.rules.driving:
        raise InputError(f"{arguments.project}: routes need the driving rule, which is off")
    faults = list(Driving().faults(Stowage(project, plan)))
    write_bytes(arguments.output, routes_file(plan.routes))
    for fault in faults:
        print(f"{fault.rule}: {fault}", file=sys.stderr)
    return 1 if faults else 0
