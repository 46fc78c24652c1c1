"""Routes for the vehicles' real bodies and turning circles."""

from collections.abc import Iterator

from rostow_desktop.analysis.driving.replay import BadRoute, Flaw, bad_routes
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Project

_FLAWS = {
    Flaw.WRONG_RAMP: "takes a ramp that it cannot use from {surface}",
    Flaw.NOT_ASHORE: "ends on {surface} and not ashore",
    Flaw.TOO_LONG: "is too long on {surface}",
    Flaw.TOO_TIGHT: "turns too tightly on {surface}",
    Flaw.TOO_MANY_SHUNTS: "changes direction too often on {surface}",
    Flaw.STARTS_OFF_RAMP: "does not start from the ramp on {surface}",
    Flaw.TURNS_ON_RAMP: "turns round on the ramp to {surface}",
    Flaw.HITS_SHIP: "hits the ship on {surface}",
    Flaw.HITS_UNIT: "hits {other} on {surface}",
    Flaw.ENDS_OFF_RAMP: "does not end on the ramp from {surface}",
}


class Driving(Rule):
    """Each unit has a route between its place and the shore that its vehicle can drive.

    It replays the routes that the plan holds, and searches for none.
    """

    title = "turning"
    slow = True

    def is_on(self, project: Project) -> bool:
        return project.rules.driving

    def unchecked(self, project: Project) -> str | None:
        return None if self.is_on(project) else "turning"

    def faults(self, stowage: Stowage) -> Iterator[Fault]:
        for bad in bad_routes(stowage):
            code = bad.flaw.name.lower().replace("_", "-")
            surface, keys = bad.unit.placement.surface, (bad.unit.key,)
            yield Fault("driving", _message(stowage, bad), bad.leg, surface, keys, bad.port, code)


def _message(stowage: Stowage, bad: BadRoute) -> str:
    names = {name: surface.name for name, surface in stowage.surfaces.items()}
    unit = f"{bad.unit.label} on {names[bad.unit.placement.surface]}"
    port = stowage.project.voyage.ports[bad.port].name
    work = f"{'loading' if bad.leg == bad.port else 'discharge'} at {port}"
    if bad.flaw is Flaw.MISSING:
        return f"{unit}: no route found for {work}"
    surface, other = names.get(bad.surface, bad.surface), bad.other and bad.other.label
    return f"{unit}: its route for {work} {_FLAWS[bad.flaw].format(surface=surface, other=other)}"
