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
from rostow_desktop.planning.common.messages import Rank, Round, RoundResult
from rostow_desktop.planning.heuristic.construction import topped_up
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions, Order
from rostow_desktop.planning.heuristic.parameters import RECREATE, REPLANNING
from rostow_desktop.planning.heuristic.ruin_regions import (
    RegionSampler,
    RuinRegion,
    cleared,
    widened,
)
from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.cargo_groups import CargoGroup
from rostow_desktop.planning.problem.clearance import lock_at_most
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.solution import Solution, Stay

Neighbour = tuple[int, float, float, float]
"""A unit's floor, x and y, and the odds of clearing a region about it."""


class Replanner:
    """Mends the project's plan. A move costs more than a unit pays, so none is made for revenue."""

    def __init__(self, instance: Instance, say: Callable[[object], None]) -> None:
        self._instance = instance
        self._say = say
        self._random = Random()
        self._sampler = RegionSampler(instance, self._random)
        self._repairer = Repairer(instance)
        self._start = _with_old_heights(instance, starting_solution(instance))
        self._was_aboard = self._start.uses > 0
        self._old_places = _places(self._start)
        self._move_cost = REPLANNING.move_fares * float(instance.cargo.worth.max(initial=1.0))
        self._until = math.inf

    def play(self, round_: Round) -> RoundResult:
        self._random.seed(round_.seed)
        began = time.monotonic()
        self._instance.adapt(self._start)
        mended = self._repairer.without_misplaced(self._start)
        self._until = (round_.until or math.inf) - 2 * (time.monotonic() - began)
        best = self._offered(self._completed(mended))
        for _ in range(REPLANNING.more_passes):
            complete = best.incumbent and not best.verdict.incomplete
            good = complete and self._moves(best.solution) <= REPLANNING.few_moves
            if good or time.monotonic() > self._until:
                break
            solution = self._completed(mended)
            if self._rank(solution) > self._rank(best.solution):
                checked = self._offered(solution)
                best = checked if checked.incumbent else best
        return RoundResult(finished=time.monotonic() < self._until, notes=best.notes)

    def _offered(self, solution: Solution) -> Repaired:
        checked = self._repairer.repaired(solution)
        if checked.incumbent:
            self._say(checked.incumbent.ranked(self._rank(checked.solution)))
        return checked

    def _moves(self, solution: Solution) -> int:
        elsewhere = (np.abs(_places(solution) - self._old_places) >= 1e-3).any(axis=1)
        moved = self._was_aboard & elsewhere
        return int(np.where(solution.uses[moved], 1, REPLANNING.ashore_moves).sum())

    def _rank(self, solution: Solution) -> Rank:
        """Limits and must-load cargo come before any number of moves."""
        cargo = self._instance.cargo
        aboard = solution.uses > 0
        violation = self._instance.limits.total_violation(solution)
        duty = -1 - violation if violation else cargo.must[aboard].sum()
        worth = cargo.worth[aboard].sum() - self._move_cost * self._moves(solution)
        return float(duty), float(worth)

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
        solution = self._feasible(solution, solution)
        # A unit that is put ashore to make room is not owed a second search.
        for group, owed in [(group, self._owed(solution, group)) for group in groups]:
            for unit in owed.tolist():
                if not solution.uses[unit]:
                    solution = self._make_room(solution, group, unit)
                if not solution.uses[unit]:
                    break
        fuller = topped_up(instance, solution, list(range(len(instance.floors))), random)
        return max(solution, self._feasible(solution, fuller), key=self._rank)

    def _feasible(self, solution: Solution, changed: Solution) -> Solution:
        """The changed solution within the limits, by whichever means disturbs least."""
        instance = self._instance
        if not instance.limits.total_violation(changed):
            return changed
        newcomers = (changed.uses > 0) & (solution.uses == 0) & ~instance.cargo.must
        means = (False, None), (True, None), (False, newcomers)
        return max(
            (within_limits(instance, changed, self._random, *m) for m in means), key=self._rank
        )

    def _seated(
        self, solution: Solution, group: CargoGroup, units: Ints, floors: list[int] | None = None
    ) -> Solution:
        random = self._random
        count = len(self._instance.floors)
        for floor in floors or random.sample(range(count), count):
            order = random.choice((Order.DEEPEST, Order.UPRIGHT))
            options = InsertionOptions(PackingSide.draw(random), order)
            insertion = Insertion(self._instance, solution, floor, Stay.of(group), random)
            solution = insertion.place(units[solution.uses[units] == 0], options)
        return solution

    def _make_room(self, solution: Solution, group: CargoGroup, unit: int) -> Solution:
        """The least disturbing way found to get one more unit aboard."""
        best = solution
        moves = self._moves(solution)
        neighbours = self._neighbours(solution, group)
        efforts = None if self._instance.cargo.must[unit] else REPLANNING.optional_efforts
        for size, tries in REPLANNING.efforts[:efforts]:
            for _ in range(tries):
                regions = self._draw_regions(solution, group, size, neighbours)
                if not regions or time.monotonic() > self._until:
                    return best
                trial = self._displacing(solution, regions, group, unit)
                if trial.uses[unit]:
                    best = max(best, self._feasible(solution, trial), key=self._rank)
                if best is not solution and self._moves(best) < moves:
                    return best
            if best is not solution and self._moves(best) - moves <= size * REPLANNING.ashore_moves:
                break
        return best

    def _neighbours(self, solution: Solution, group: CargoGroup) -> list[Neighbour]:
        """Each unit that stands where the group could."""
        instance = self._instance
        found = []
        for floor, stay, block in solution.blocks():
            in_the_way = not stay.fixing and stay.overlaps(group.first, group.last)
            if not in_the_way or not instance.welcomes(floor, group):
                continue
            centres = instance.floors[floor].space(group.parking, ()).centres
            x, y, _ = block.spots.places.T
            odds = np.where(instance.cargo.must[block.units], REPLANNING.must_load_odds, 1.0)
            odds *= shapely.dwithin(centres, shapely.points(x, y), REPLANNING.neighbour_m)
            if stay.group.parking.area < REPLANNING.like_area_share * group.parking.area:
                odds *= REPLANNING.unlike_odds
            if (stay.first, stay.last) != (group.first, group.last):
                odds *= REPLANNING.unlike_odds
            found += [(floor, *row) for row in zip(x, y, odds, strict=True) if row[2]]
        return found

    def _draw_regions(
        self, solution: Solution, group: CargoGroup, size: float, neighbours: list[Neighbour]
    ) -> list[RuinRegion]:
        random = self._random
        trip = group.first, group.last
        if not neighbours or size == REPLANNING.efforts[-1][0]:
            most = max(size, REPLANNING.least_region_units)
            return self._sampler.regions(solution, group, trip, most)
        floor, x, y, _ = random.choices(neighbours, [row[3] for row in neighbours])[0]
        reach = (side * random.uniform(0, math.sqrt(size) - 1) for side in group.parking.cell)
        return [RuinRegion(floor, widened((x, x, y, y), *reach), *trip)]

    def _displacing(
        self, solution: Solution, regions: list[RuinRegion], group: CargoGroup, unit: int
    ) -> Solution:
        """Displaced units go back where they were if they still can, or else anywhere."""
        instance = self._instance
        trial = cleared(solution, regions)
        floor, box, _, _ = regions[0]
        room = widened(box, *group.parking.cell)
        rivals = instance.separation.barring(trial, floor, Stay.of(group), room)
        if len(rivals) and self._random.random() < RECREATE.eviction_odds:
            trial = trial.without(rivals)
        displaced = trial.uses < solution.uses
        trial = self._seated(trial, group, np.array([unit]), [floor])
        for other in instance.groups_of(displaced) if trial.uses[unit] else ():
            for floor, layout in enumerate(solution.layouts):
                if block := layout.blocks.get(Stay.of(other)):
                    insertion = Insertion(instance, trial, floor, Stay.of(other), self._random)
                    trial = insertion.restore(block.part(displaced[block.units]))
            units = np.flatnonzero(displaced[other.units]) + other.units.start
            trial = self._seated(trial, other, units)
        return trial


def _places(solution: Solution) -> Floats:
    """For each unit, the floor, x and y of the place that it is loaded to."""
    table = np.full((len(solution.uses), 3), -1.0)
    for floor, stay, block in solution.blocks():
        if stay.first == stay.group.first:
            table[block.units, 0] = floor
            table[block.units, 1:] = block.spots.places[:, :2]
    return table


def _with_old_heights(instance: Instance, solution: Solution) -> Solution:
    legs = instance.project.plan.legs if instance.project.plan else ()
    for floor in instance.floors:
        old = [leg.panel_heights_m.get(floor.surface.id, math.inf) for leg in legs]
        if floor.panel and len(old) == instance.legs:
            caps = tuple(lock_at_most(floor.panel, height) for height in old)
            solution = solution.capping(floor.index, caps)
    return solution
