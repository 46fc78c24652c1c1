"""No plan leaves a worker until the checker has passed it. What it finds is repaired first."""

from dataclasses import dataclass
from random import Random

import numpy as np

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.model import UnitKey
from rostow_desktop.planning.common.convert import starting_solution, to_plan
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.limit_repair import within_limits
from rostow_desktop.planning.common.messages import Incumbent
from rostow_desktop.planning.common.notes import notes_on
from rostow_desktop.planning.problem.solution import Solution

_MOST_REPAIRS = 12
_SUMS = ("stability", "load", "headroom")


@dataclass(frozen=True)
class Repaired:
    """A solution after its check. `incumbent` is None if it could not be repaired."""

    solution: Solution
    incumbent: Incumbent | None
    verdict: Verdict

    @property
    def notes(self) -> tuple[str, ...]:
        faults = () if self.incumbent else self.verdict.breaches[:3]
        return tuple(f"No sound plan was found. {fault}" for fault in faults)


class Repairer:
    """Checks solutions, and takes out the units at fault. `fixed` has the fixed units alone.

    The only faults let through are those that the officer chose: by pins, or by pricing blocks.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        start = starting_solution(instance)
        self.fixed = start.without(np.arange(len(start.uses)))
        self._chosen: set[tuple[object, ...]] = set()
        if self.fixed.uses.any() or instance.hoisting.pins:
            verdict = judge(self._stowage(self.fixed)[0])
            self._chosen = {_identity(fault) for fault in verdict.breaches}

    def repaired(self, solution: Solution) -> Repaired:
        instance = self._instance
        for attempt in range(_MOST_REPAIRS):
            stowage, verdict, leaving = self._inspect(solution, attempt)
            if leaving is None:
                notes = notes_on(stowage, verdict, instance.settings.blocking_cost is not None)
                incumbent = Incumbent.of(stowage.plan, verdict, instance.score(solution), notes)
                return Repaired(solution, incumbent, verdict)
            repaired = within_limits(instance, solution.without(leaving), Random(attempt))
            if repaired is solution and attempt:
                break
            solution = repaired
        return Repaired(solution, None, verdict)

    def without_misplaced(self, solution: Solution) -> Solution:
        """Takes out the units that break a rule where they stand; sums and moments can wait."""
        for attempt in range(_MOST_REPAIRS):
            if not (leaving := self._inspect(solution, attempt)[2]):
                break
            solution = solution.without(leaving)
        return solution

    def _stowage(self, solution: Solution) -> tuple[Stowage, dict[UnitKey, int]]:
        plan, index = to_plan(self._instance, solution)
        for rule in self._instance.constraints:
            plan = rule.completed(plan)
        self._instance.renew_limits()
        return Stowage(self._instance.project, plan), index

    def _inspect(
        self, solution: Solution, attempt: int
    ) -> tuple[Stowage, Verdict, list[int] | None]:
        """With the units to take out, or None if the solution may be offered as it is."""
        stowage, index = self._stowage(solution)
        verdict = judge(stowage)
        if faults := [fault for fault in verdict.breaches if not self._let_through(fault)]:
            units = {unit.key: unit for leg in stowage.legs for unit in leg}
            free = {key: unit for key, unit in units.items() if not self.fixed.uses[index[key]]}
            leaving = []
            for fault in faults:
                suspects = [free[key] for key in fault.units if key in free]
                suspects.sort(key=lambda unit: self._instance.cargo.value[index[unit.key]])
                leaving += [index[unit.key] for unit in self._culprits(fault, suspects, attempt)]
                if fault.rule == "access" and not suspects:
                    leaving += self._blockers(solution, fault, attempt)
            return stowage, verdict, leaving
        stuck = {index[key] for f in verdict.faults if f.rule == "order" for key in f.units}
        movable = [unit for unit in sorted(stuck) if not self.fixed.uses[unit]]
        return stowage, verdict, self._nearest(solution, movable, 2**attempt) or None

    def _let_through(self, fault: Fault) -> bool:
        priced = self._instance.settings.blocking_cost is not None and fault.rule == "access"
        return priced or fault.rule == "order" or _identity(fault) in self._chosen

    def _culprits(self, fault: Fault, suspects: list[Unit], attempt: int) -> list[Unit]:
        for rule in self._instance.constraints:
            if (culprits := rule.culprits(fault, suspects, attempt)) is not None:
                return culprits
        # Of a pair, one is enough.
        return suspects[:1] if len(fault.units) == 2 else suspects

    def _nearest(self, solution: Solution, units: list[int], count: int) -> list[int]:
        """A deadlock is at the front of the queue that it holds up."""
        drive = np.zeros(len(solution.uses))
        for floor, stay, block in solution.blocks() if units else ():
            drive[block.units] = self._instance.drive_m(floor, stay, block.spots.places)
        must = self._instance.cargo.must
        return sorted(units, key=lambda unit: (must[unit], drive[unit]))[:count]

    def _blockers(self, solution: Solution, fault: Fault, attempt: int) -> list[int]:
        """What is in a fixed unit's way: on its floor, then on the way to it, then overhead."""
        floors = self._instance.floors
        own = next(floor.index for floor in floors if floor.surface.id == fault.surface)
        way = self._instance.ramps.on_the_way[own] if attempt else {own}
        panels = {panel for floor in way for panel in floors[floor].overhead if attempt > 1}
        return [
            unit
            for floor, stay, block in solution.blocks()
            if floor in panels or (floor in way and stay.first < (fault.port or 0) < stay.last)
            for unit in block.units.tolist()
            if not stay.fixing
        ]


def _identity(fault: Fault) -> tuple[object, ...]:
    """A sum is the same fault whichever units add up to it."""
    return (fault.identity[:-1],) if fault.rule in _SUMS else fault.identity
