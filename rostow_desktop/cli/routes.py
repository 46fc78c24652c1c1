"""`rostow routes`."""

import argparse
import os
import sys

from rostow_desktop.analysis.driving.routing import with_routes
from rostow_desktop.analysis.rules.driving import Driving
from rostow_desktop.analysis.sequence.port_sequence import port_sequences
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.files.disk import require_writable, write_bytes
from rostow_desktop.files.project_file import load_plan, load_project
from rostow_desktop.files.routes import routes_file
from rostow_desktop.model import InputError, replace


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", help="a .rostow file")
    parser.add_argument("plan", metavar="PLAN", help="a plan file")
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="the routes file")


def run(arguments: argparse.Namespace) -> int:
    project, plan = load_project(arguments.project), load_plan(arguments.plan)
    if not project.rules.driving:
        raise InputError(f"{arguments.project}: routes need the driving rule, which is off")
    for source in (arguments.project, arguments.plan):
        if os.path.exists(arguments.output) and os.path.samefile(source, arguments.output):
            raise InputError(f"{arguments.output}: is an input file; choose another name")
    require_writable(arguments.output)
    stowage = with_routes(Stowage(project, plan))
    routes = tuple(sequence.routes for sequence in port_sequences(stowage))
    write_bytes(arguments.output, routes_file(routes))
    # What is judged is what was written: these routes, in this order.
    faults = list(Driving().faults(Stowage(project, replace(plan, routes=routes), stowage)))
    for fault in faults:
        print(f"{fault.rule}: {fault}", file=sys.stderr)
    return 1 if faults else 0
