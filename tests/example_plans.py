"""Plans that the solver made for three of the examples."""

from functools import cache
from pathlib import Path

from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.files.project_file import load_plan
from tests.builders import example

PLANNED = "island-hops", "freight-weighed", "paper-fire"


def plan_path(name):
    return Path(__file__).parent / "data" / f"{name}-plan.json"


@cache
def planned(name):
    return Stowage(example(name), load_plan(plan_path(name)))
