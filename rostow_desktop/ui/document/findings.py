"""What the window knows about a project and its plan, found a step at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from rostow_desktop.analysis.driving.routing import Routing
from rostow_desktop.analysis.left_ashore.explain import Ashore, left_ashore
from rostow_desktop.analysis.project_warnings import review
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.rules.driving import route_fault
from rostow_desktop.analysis.sequence.port_sequence import port_sequences
from rostow_desktop.analysis.stability.alongside import Alongside
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.analysis.wording import port_name
from rostow_desktop.model import Problem, Project, UnitKey
from rostow_desktop.ui.forms.error_wording import reworded
from rostow_desktop.ui.jobs import STILL_BUSY

_MOST_EARLY_FAULTS = 50


@dataclass(frozen=True)
class Findings:
    """Each is None until it is known."""

    problems: tuple[Problem, ...] | None = None
    verdict: Verdict | None = None
    ashore: tuple[Ashore, ...] | None = None
    heel_warnings: tuple[tuple[int, str], ...] | None = None
    """For each port at which the order of work heels her too far: its number, and the words."""
    routed: Stowage | None = None
    """With the driving rule on: the stowage with all the routes that could be found."""
    failure: str | None = None

    @cached_property
    def errors(self) -> tuple[Problem, ...]:
        return tuple(problem for problem in self.problems or () if problem.severity == "error")

    def faulty(self, leg: int) -> set[UnitKey]:
        faults = self.verdict.faults if self.verdict else ()
        return {key for fault in faults if fault.leg in (None, leg) for key in fault.units}


def assess(
    project: Project, stowage: Stowage | None, routed: Stowage | None = None
) -> Iterator[object]:
    """The quickest findings first, so that an edit need not wait for the slowest.

    `routed` is given if the stowage's routes have been searched for already.
    """
    found = Findings(problems=tuple(reworded(project, review(project))), routed=routed)
    yield found
    if stowage is None:
        return
    verdict = judge(stowage, quick=True)
    found = replace(found, verdict=verdict)
    yield found
    if project.rules.driving and not routed:
        routing = Routing(stowage)
        for bad in routing.steps():
            fault = route_fault(stowage, bad) if bad and verdict.pending else None
            if fault and len(verdict.breaches) < _MOST_EARLY_FAULTS and fault not in verdict.faults:
                verdict = replace(verdict, faults=(*verdict.faults, fault))
                yield replace(found, verdict=verdict)
            else:
                yield STILL_BUSY
        stowage = routing.stowage
        found = replace(found, routed=stowage)
    if verdict.pending or found.routed:
        found = replace(found, verdict=judge(stowage) if verdict.pending else verdict)
        yield found
    if not found.errors:
        found = replace(found, ashore=tuple(left_ashore(stowage)))
        yield found
        yield replace(found, heel_warnings=tuple(_heel_warnings(stowage)))


def _heel_warnings(stowage: Stowage) -> Iterator[tuple[int, str]]:
    for call in port_sequences(stowage):
        if words := Alongside(stowage, call.port, call.discharge, call.load).warning():
            yield call.port, f"At {port_name(stowage.project, call.port)}: {words}"
