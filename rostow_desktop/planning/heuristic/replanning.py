"""Re-planning with few changes: mend the plan there is, and move as few units as possible."""

import math
import time
from collections.abc import Callable
from random import Random

import numpy as np
import shapely

from rostow_desktop.planning.common.check_and_repair import Repaired, Repairer
from rostow_desktop.planning.common.convert import starting_solution
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.limit_repair import within_limits
from rostow_desktop.planning.common.messages import Round, RoundResult
from rostow_desktop.planning.constraints.panel_heights import lock_at_most
from rostow_desktop.planning.heuristic.construction import topped_up
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions, Order
from rostow_desktop.planning.heuristic.ruin_regions import RegionSampler, RuinRegion, cleared
from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.cargo_groups import CargoGroup
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.solution import Fixing, FloorLayout, Solution, Stay

_MORE_PASSES = 2
_FEW_MOVES = 15
"""A plan with no more moves than this is not worth another pass."""
_ASHORE_MOVES = 3
"""Losing its place counts as this many moves, so a unit rather swaps with another."""
_EFFORTS = ((1.0, 12), (3.0, 12), (8.0, 30), (60.0, 200))
"""Ever larger regions, in units, and how many of each size to try."""
_EFFORTS_IF_OPTIONAL = 2


class Replanner:
    """A move costs more than any one unit pays, so nothing moves for the sake of revenue."""

    def __init__(self, instance: Instance, say: Callable[[object], None]) -> None:
        self._instance, self._say, self._random = instance, say, Random()
        self._sampler, self._repairer = RegionSampler(instance, self._random), Repairer(instance)
        self._start = _with_old_heights(instance, starting_solution(instance))
        self._was_aboard = self._start.uses > 0
        self._old_places = _places(self._start)
        self._move_cost = 10 * float(instance.cargo.worth.max(initial=1.0))
        self._until = math.inf

    def play(self, round_: Round) -> RoundResult:
        self._random.seed(round_.seed)
        began = time.monotonic()
        mended = self._repairer.without_misplaced(self._start)
        self._until = (round_.until or math.inf) - 2 * (time.monotonic() - began)
        best = self._offered(self._completed(mended))
        for _ in range(_MORE_PASSES):
            if time.monotonic() > self._until or (
                best.offer
                and self._moves(best.solution) <= _FEW_MOVES
                and not best.verdict.incomplete
            ):
                break
            solution = self._completed(mended)
            if (
                self._worth(solution) > self._worth(best.solution)
                and (checked := self._offered(solution)).offer
            ):
                best = checked
        return RoundResult(finished=time.monotonic() < self._until, notes=best.notes)

    def _offered(self, solution: Solution) -> Repaired:
        checked = self._repairer.repaired(solution)
        if checked.offer:
            self._say(checked.offer.ranked(self._worth(checked.solution)))
        return checked

    def _moves(self, solution: Solution) -> int:
        moved = self._was_aboard & (np.abs(_places(solution) - self._old_places) >= 1e-3).any(
            axis=1
        )
        return int(np.where(solution.uses[moved], 1, _ASHORE_MOVES).sum())

    def _worth(self, solution: Solution) -> tuple[float, float]:
        """Limits and must-load cargo come before any number of moves."""
        cargo, aboard = self._instance.cargo, solution.uses > 0
        duty = (
            -1 - self._instance.limits.total_violation(solution)
            if self._instance.limits.total_violation(solution)
            else cargo.must[aboard].sum()
        )
        return float(duty), float(cargo.worth[aboard].sum()) - self._move_cost * self._moves(
            solution
        )

    def _owed(self, solution: Solution, group: CargoGroup) -> Ints:
        """The units that have to go, or that had a place before."""
        units = solution.ashore(group)
        return units[self._instance.cargo.must[units] | self._was_aboard[units]]

    def _completed(self, solution: Solution) -> Solution:
        instance, random = self._instance, self._random
        groups = random.sample(instance.cargo.groups, len(instance.cargo.groups))
        groups.sort(key=lambda group: not instance.cargo.must[solution.ashore(group)].any())
        for group in groups:
            solution = self._seated(solution, group, self._owed(solution, group))
        # Only now, since late cargo in the places of no-shows often restores the trim.
        solution = self._repaired(solution, solution)
        # A unit that is put ashore to make room is not owed a second search.
        for group, owed in [(group, self._owed(solution, group)) for group in groups]:
            for unit in owed.tolist():
                solution = (
                    solution if solution.uses[unit] else self._make_room(solution, group, unit)
                )
                if not solution.uses[unit]:
                    break
        fuller = topped_up(instance, solution, list(range(len(instance.floors))), random)
        return max(solution, self._repaired(solution, fuller), key=self._worth)

    def _repaired(self, solution: Solution, changed: Solution) -> Solution:
        """Within the limits, by whichever means disturbs least."""
        instance, random = self._instance, self._random
        if not instance.limits.total_violation(changed):
            return changed
        newcomers = (changed.uses > 0) & (solution.uses == 0) & ~instance.cargo.must
        candidates = [
            within_limits(instance, changed, random, swapping) for swapping in (False, True)
        ]
        return max(
            *candidates, within_limits(instance, changed, random, False, newcomers), key=self._worth
        )

    def _seated(
        self, solution: Solution, group: CargoGroup, units: Ints, floors: list[int] | None = None
    ) -> Solution:
        random, count = self._random, len(self._instance.floors)
        for floor in floors or random.sample(range(count), count):
            options = InsertionOptions(
                PackingSide.draw(random), random.choice((Order.DEEPEST, Order.STEADYING))
            )
            units = units[solution.uses[units] == 0]
            solution = Insertion(self._instance, solution, floor, Stay.of(group), random).place(
                units, options
            )
        return solution

    def _make_room(self, solution: Solution, group: CargoGroup, unit: int) -> Solution:
        """The least disturbing way found to get one more unit aboard."""
        best, neighbours = solution, self._neighbours(solution, group)
        for size, tries in _EFFORTS[
            : None if self._instance.cargo.must[unit] else _EFFORTS_IF_OPTIONAL
        ]:
            for _ in range(tries):
                regions = self._draw_patches(solution, group, size, neighbours)
                if not regions or time.monotonic() > self._until:
                    return best
                trial = self._displacing(solution, regions, group, unit)
                if trial.uses[unit]:
                    best = max(best, self._repaired(solution, trial), key=self._worth)
                if best is not solution and self._moves(best) < self._moves(solution):
                    return best
            if (
                best is not solution
                and self._moves(best) - self._moves(solution) <= size * _ASHORE_MOVES
            ):
                break
        return best

    def _neighbours(
        self, solution: Solution, group: CargoGroup
    ) -> list[tuple[int, float, float, float]]:
        """Each unit that stands where the group could: its floor, x, y and odds of a trade."""
        instance, found = self._instance, []
        for floor, stay, block in solution.blocks():
            if (
                stay.fixing == Fixing.FREE
                and stay.overlaps(group.first, group.last)
                and instance.welcomes(floor, group)
            ):
                centres, (x, y, _) = (
                    instance.floors[floor].space(group.parking, ()).centres,
                    block.spots.places.T,
                )
                odds = np.where(instance.cargo.must[block.units], 0.05, 1.0) * shapely.dwithin(
                    centres, shapely.points(x, y), 1.5
                )
                odds *= 1.0 if stay.group.parking.area >= 0.9 * group.parking.area else 0.2
                odds *= 1.0 if (stay.first, stay.last) == (group.first, group.last) else 0.2
                found += [(floor, *row) for row in zip(x, y, odds, strict=True) if row[2]]
        return found

    def _draw_patches(
        self,
        solution: Solution,
        group: CargoGroup,
        size: float,
        neighbours: list[tuple[int, float, float, float]],
    ) -> list[RuinRegion]:
        random, trip = self._random, (group.first, group.last)
        if neighbours and size < _EFFORTS[-1][0]:
            floor, x, y, _ = random.choices(neighbours, [row[3] for row in neighbours])[0]
            along, across = (
                extent * random.uniform(0, math.sqrt(size) - 1) for extent in group.parking.cell
            )
            return [RuinRegion(floor, (x - along, x + along, y - across, y + across), *trip)]
        where = self._sampler.floor(group)
        return (
            []
            if where is None
            else self._sampler.regions(solution, where, group, trip, max(size, 5))
        )

    def _displacing(
        self, solution: Solution, regions: list[RuinRegion], group: CargoGroup, unit: int
    ) -> Solution:
        """Displaced units go back where they were if they still can, or else anywhere."""
        instance, trial = self._instance, cleared(solution, regions)
        displaced = trial.uses < solution.uses
        trial = self._seated(trial, group, np.array([unit]), [regions[0].floor])
        for other in instance.groups_of(displaced) if trial.uses[unit] else ():
            for floor, layout in enumerate(solution.layouts):
                if block := layout.blocks.get(Stay.of(other)):
                    insertion = Insertion(instance, trial, floor, Stay.of(other), self._random)
                    trial = insertion.restore(block.part(displaced[block.units]))
            trial = self._seated(
                trial, other, np.flatnonzero(displaced[other.units]) + other.units.start
            )
        return trial


def _places(solution: Solution) -> Floats:
    """For each unit, the floor, x and y of the place that it is loaded to."""
    table = np.full((len(solution.uses), 3), -1.0)
    for floor, stay, block in solution.blocks():
        if stay.first == stay.group.first:
            table[block.units, 0], table[block.units, 1:] = floor, block.spots.places[:, :2]
    return table


def _with_old_heights(instance: Instance, solution: Solution) -> Solution:
    legs = instance.project.plan.legs if instance.project.plan else ()
    for floor in instance.floors:
        old = [leg.panel_heights_m.get(floor.surface.id, math.inf) for leg in legs]
        if floor.panel and len(old) == instance.legs:
            caps = tuple(lock_at_most(floor.panel, height) for height in old)
            solution = solution.changing(
                floor.index, FloorLayout(solution.layouts[floor.index].blocks, caps)
            )
    return solution
