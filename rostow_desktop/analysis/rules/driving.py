"""Routes for the vehicles' real bodies and turning circles."""

from collections.abc import Iterable

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Project


class Driving(Rule):
    """Each unit has a route between its place and the shore that its vehicle can drive."""

    title = "turning"
    slow = True

    def is_on(self, project: Project) -> bool:
        return project.rules.driving

    def unchecked(self, project: Project) -> str | None:
        return "turning"

    def faults(self, stowage: Stowage) -> Iterable[Fault]:
        return ()
