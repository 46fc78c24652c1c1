"""Routes for the vehicles' real bodies and turning circles."""

from collections.abc import Iterator

from rostow_desktop.analysis.driving.replay import BadRoute, bad_routes
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Project


class Driving(Rule):
    """Each unit has a route between its place and the shore that its vehicle can drive.

    It replays the routes that the plan holds, and searches for none.
    """

    title = "turning"
    slow = True
    # Most hand moves upset the ballast, and the officer still has to hear of a missing route.
    despite = Rule.despite | {"stability", "ballast", "load", "zone", "segregation", "headroom"}

    def is_on(self, project: Project) -> bool:
        return project.rules.driving

    def unchecked(self, project: Project) -> str | None:
        return None if self.is_on(project) else "turning"

    def faults(self, stowage: Stowage) -> Iterator[Fault]:
        return (route_fault(stowage, bad) for bad in bad_routes(stowage))


def route_fault(stowage: Stowage, bad: BadRoute) -> Fault:
    """Its code says what is wrong with the stored route, which the search could not better."""
    unit, surface = bad.unit, stowage.surfaces[bad.unit.placement.surface]
    work = "loading" if bad.leg == bad.port else "discharge"
    port = stowage.project.voyage.ports[bad.port].name
    message = f"{unit.label} on {surface.name}: no route found for its {work} at {port}"
    if bad.other:
        message += f"; {bad.other.label} is in the way"
    code = bad.flaw.name.lower().replace("_", "-")
    return Fault("driving", message, bad.leg, surface.id, (unit.key,), bad.port, code)
