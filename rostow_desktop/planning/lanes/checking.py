"""No lane plan is offered until the checker has passed it. What it refuses is taken out."""

from dataclasses import replace

from rostow_desktop.analysis.driving.routing import with_routes
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.planning.common.messages import Incumbent, Rank
from rostow_desktop.planning.common.notes import notes_on
from rostow_desktop.planning.lanes.balance import Balanced, Balancer
from rostow_desktop.planning.lanes.convert import PlanWriter
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.problem.weights import Weights

_MOST_REPAIRS = 4


class PlanCheck:
    """The only faults let through are those that the officer's pins have by themselves."""

    def __init__(self, instance: LaneInstance) -> None:
        self._instance = instance
        self._chosen: set[object] = set()
        self.notes: tuple[str, ...] = ()
        """Why the last plan was refused, while there has been none to offer."""
        self._offered = False
        if instance.fixed_keys or instance.pinned_heights:
            weights = Weights(instance, instance.with_fixed(instance.empty))
            verdict = self._judged(PlanWriter(instance, Balancer(instance, weights).balanced(0)))[1]
            self._chosen = {fault.identity for fault in verdict.breaches}

    def checked(self, balanced: Balanced, rank: Rank) -> Incumbent | None:
        instance, before = self._instance, balanced.value
        for _ in range(_MOST_REPAIRS):
            writer = PlanWriter(instance, balanced)
            stowage, verdict = self._judged(writer)
            faults = [fault for fault in verdict.breaches if fault.identity not in self._chosen]
            if not faults:
                self.notes, self._offered = (), True
                notes = notes_on(stowage, verdict, blocking=False, reasons=False)
                lower = rank[0] - before + balanced.value, rank[1]
                return Incumbent.of(stowage.plan, verdict, lower, notes)
            if not (leaving := [place for fault in faults for place in _culprits(fault, writer)]):
                break
            balanced = Balancer(instance, balanced.weights.without(leaving)).balanced(0)
        if not self._offered:
            said = [f"No sound plan was found. {fault}" for fault in faults[:3]]
            self.notes = (*said, *balanced.notes)
        return None

    def explained(self, incumbent: Incumbent) -> Incumbent:
        """With the reasons for which must-load cargo is shut out, which are slow to find."""
        stowage = Stowage(self._instance.project, incumbent.plan())
        notes = notes_on(stowage, incumbent.verdict, blocking=False)
        return replace(incumbent, notes=notes)

    def _judged(self, writer: PlanWriter) -> tuple[Stowage, Verdict]:
        """A fixed unit that the planner found no route for gets the checker's longer search."""
        stowage = Stowage(self._instance.project, writer.plan())
        if self._instance.fixed_keys:
            stowage = with_routes(stowage)
        return stowage, judge(stowage)


def _culprits(fault: Fault, writer: PlanWriter) -> list[int]:
    places = [writer.places[key] for key in fault.units if key in writer.places]
    return places[-1:] if fault.rule in ("overlap", "zone", "segregation") else places
