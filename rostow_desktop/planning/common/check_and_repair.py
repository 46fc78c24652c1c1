"""No plan leaves a worker until the checker has passed it. What it finds is repaired first."""

from dataclasses import dataclass
from random import Random

import numpy as np

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.model import UnitKey
from rostow_desktop.planning.common.convert import starting_solution, to_plan
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.limit_repair import within_limits
from rostow_desktop.planning.common.messages import Incumbent
from rostow_desktop.planning.common.notes import notes_on
from rostow_desktop.planning.problem.solution import Fixing, Solution

_MOST_MENDS = 12
_SUMS = ("stability", "load", "headroom")


@dataclass(frozen=True)
class Repaired:
    """`offer` is None if the solution could not be repaired."""

    solution: Solution
    offer: Incumbent | None
    verdict: Verdict

    @property
    def notes(self) -> tuple[str, ...]:
        faults = () if self.offer else self.verdict.breaches[:3]
        return tuple(f"No sound plan was found. {fault}" for fault in faults)


class Repairer:
    """The only faults let through are those the officer chose: by pins, or by pricing blocks."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        start = starting_solution(instance)
        self.fixed = start.without(np.arange(len(start.uses)))
        self._chosen: set[tuple[object, ...]] = set()
        if self.fixed.uses.any() or instance.hoisting.pins:
            verdict = judge(Stowage(instance.project, to_plan(instance, self.fixed)[0]))
            self._chosen = {_identity(fault) for fault in verdict.breaches}

    def repaired(self, solution: Solution) -> Repaired:
        instance = self._instance
        for attempt in range(_MOST_MENDS):
            stowage, verdict, leaving = self._inspect(solution, attempt)
            if leaving is None:
                notes = notes_on(instance, stowage, verdict)
                return Repaired(
                    solution,
                    Incumbent.of(stowage.plan, verdict, instance.score(solution), notes),
                    verdict,
                )
            mended = within_limits(instance, solution.without(leaving), Random(attempt))
            if mended is solution:
                break
            solution = mended
        return Repaired(solution, None, verdict)

    def without_misplaced(self, solution: Solution) -> Solution:
        """Takes out the units that break a rule where they stand; sums and moments can wait."""
        for attempt in range(_MOST_MENDS):
            if not (leaving := self._inspect(solution, attempt)[2]):
                break
            solution = solution.without(leaving)
        return solution

    def _inspect(
        self, solution: Solution, attempt: int
    ) -> tuple[Stowage, Verdict, list[int] | None]:
        """With the units to take out, or None if the solution may be offered as it is."""
        plan, index = to_plan(self._instance, solution)
        stowage = Stowage(self._instance.project, plan)
        verdict = judge(stowage)
        if faults := [fault for fault in verdict.breaches if not self._let_through(fault)]:
            return (
                stowage,
                verdict,
                [u for fault in faults for u in self._culprits(solution, fault, index, attempt)],
            )
        stuck = {index[key] for f in verdict.faults if f.rule == "order" for key in f.units}
        free = [unit for unit in sorted(stuck) if not self.fixed.uses[unit]]
        return stowage, verdict, self._nearest(solution, free, 2**attempt) or None

    def _nearest(self, solution: Solution, units: list[int], count: int) -> list[int]:
        """A deadlock is at the front of the queue that it holds up."""
        drive = np.zeros(len(solution.uses))
        for floor, stay, block in solution.blocks() if units else ():
            drive[block.units] = self._instance.drive_m(floor, stay, block.spots.places)
        must = self._instance.cargo.must
        return sorted(units, key=lambda unit: (must[unit], drive[unit]))[:count]

    def _let_through(self, fault: Fault) -> bool:
        priced = self._instance.settings.blocking_cost is not None and fault.rule == "access"
        return priced or fault.rule == "order" or _identity(fault) in self._chosen

    def _culprits(
        self, solution: Solution, fault: Fault, index: dict[UnitKey, int], attempt: int
    ) -> list[int]:
        """The free units whose going mends a fault."""
        units = [index[key] for key in fault.units if not self.fixed.uses[index[key]]]
        units.sort(key=lambda unit: self._instance.cargo.value[unit])
        if fault.rule == "access" and not units:
            return self._blockers(solution, fault, attempt)
        if fault.rule == "overlap":
            return units[:1]
        if fault.rule == "patrol" and attempt < 2:
            return self._across_the_middle(solution, units)
        # The ledger knows best which units to take out of a full zone.
        return [] if fault.rule == "zone" and len(fault.units) > 1 and not attempt else units

    def _blockers(self, solution: Solution, fault: Fault, attempt: int) -> list[int]:
        """What stays in the way of a fixed unit: first on its own floor, then on the way to it."""
        instance, port = self._instance, fault.port or 0
        floor = next(floor.index for floor in instance.floors if floor.surface.id == fault.surface)
        floors = instance.access.on_the_way[floor] if attempt else {floor}
        panels = {
            panel for index in floors for panel in instance.floors[index].overhead if attempt > 1
        }
        return [
            unit
            for index, stay, block in solution.blocks()
            if stay.fixing == Fixing.FREE
            and (index in panels or (index in floors and stay.first < port < stay.last))
            for unit in block.units.tolist()
        ]

    def _across_the_middle(self, solution: Solution, units: list[int]) -> list[int]:
        """The row of units that stands in the middle of a stretch with no patrol gap."""
        wanted = set(units)
        spans = [
            (x, block.spots.parking.cell[0] / 2, unit)
            for _, _, block in solution.blocks()
            for x, unit in zip(block.spots.places[:, 0].tolist(), block.units.tolist(), strict=True)
            if unit in wanted
        ]
        middle = sorted(spans)[len(spans) // 2][0] if spans else 0.0
        return [unit for x, half, unit in spans if abs(x - middle) < half + 0.5]


def _identity(fault: Fault) -> tuple[object, ...]:
    """A sum is the same fault whatever its figure; any other is known by its units."""
    kind = fault.subject
    return (
        fault.rule,
        fault.leg,
        fault.surface,
        fault.port,
        kind if fault.rule in _SUMS else frozenset(fault.units),
    )
