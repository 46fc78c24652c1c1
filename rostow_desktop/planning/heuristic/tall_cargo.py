"""Finds room for tall must-load cargo under as little of the hoistable decks as it can.

Each panel that tall cargo stands or drives under is lost as a deck for that leg.
"""

from itertools import combinations, product
from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.constraints.panel_heights import lock_at_most
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions, Order
from rostow_desktop.planning.problem.boxes import Ints
from rostow_desktop.planning.problem.cargo_groups import CargoGroup
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.solution import FloorLayout, Solution, Stay

_MOST_SETS = 24
Load = tuple[CargoGroup, Ints]
Raised = frozenset[tuple[int, int]]
"""Panels, each with a leg on which it is left stowed."""


def holds_up_panels(instance: Instance, floor: int, group: CargoGroup) -> bool:
    """Whether some panel is of no use to the lowest cargo with this group under it."""
    place = instance.floors[floor]
    lowest = min(f.parking.driving.height for f in instance.cargo.groups)
    room = place.deck.clear_height_m / 2 + 0.3 - place.rules.overhead_gap_m
    return bool(place.overhead) and group.parking.driving.height > max(room, lowest)


def with_tall_cargo(
    instance: Instance, solution: Solution, floor: int, loads: list[Load], random: Random
) -> Solution:
    # The tallest go first, since the others can stand under the panels raised for them.
    loads = sorted(
        loads, key=lambda load: -load[0].parking.driving.height * random.uniform(0.9, 1.1)
    )
    best = _in_turn(instance, solution, floor, loads, random)
    # Those that were shut out go first in a second try, so that the others leave them a way.
    again = sorted(loads, key=lambda load: bool(best.uses[load[1]].all()))
    if any(one is not other for one, other in zip(again, loads, strict=True)):
        second = _in_turn(instance, solution, floor, again, random)
        best = max(best, second, key=lambda one: np.count_nonzero(one.uses))
    for panel in instance.floors[floor].overhead:
        best = best.changing(panel, FloorLayout(best.layouts[panel].blocks))
    return best


def _in_turn(
    instance: Instance, solution: Solution, floor: int, loads: list[Load], random: Random
) -> Solution:
    raised: Raised = frozenset()
    costs = {
        panel: instance.floors[panel].usable.area * random.lognormvariate(0, 0.25)
        for panel in instance.floors[floor].overhead
    }
    sides = [PackingSide(random.random() < 0.3, random.random() < 0.5)]
    if instance.floors[floor].patrol:
        # Gaps counted from the other end may leave room under the same panels.
        sides.append(PackingSide(not sides[0].to_bow, sides[0].to_port))
    for group, units in loads:
        best, best_raised, legs = solution, raised, range(group.first, group.last)
        sets = _sets_to_try(costs, {p for p in costs if all((p, leg) in raised for leg in legs)})
        for extra, side in product(sets, sides):
            trial_raised = raised | {(panel, leg) for panel in extra for leg in legs}
            lowered = _lowered(instance, solution, floor, trial_raised)
            options = InsertionOptions(
                side, random.choice((Order.NEAREST, Order.ACROSS, Order.DEEPEST))
            )
            trial = Insertion(instance, lowered, floor, Stay.of(group), random).place(
                units, options
            )
            if trial.uses[units].sum() > best.uses[units].sum():
                best, best_raised = trial, trial_raised
            if trial.uses[units].all():
                break
        solution, raised = best, best_raised
    return solution


def _sets_to_try(costs: dict[int, float], raised: set[int]) -> list[tuple[int, ...]]:
    closed = [panel for panel in costs if panel not in raised]
    sets = [panels for size in (0, 1, 2) for panels in combinations(closed, size)]
    sets.sort(key=lambda panels: sum(costs[panel] for panel in panels))
    return [*sets[:_MOST_SETS], tuple(closed)]


def _lowered(instance: Instance, solution: Solution, floor: int, raised: Raised) -> Solution:
    for index, panel in instance.floors[floor].overhead.items():
        low = lock_at_most(panel, instance.floors[floor].deck.clear_height_m / 2)
        caps = tuple(
            panel.stowed_height_m if (index, leg) in raised else low for leg in range(instance.legs)
        )
        solution = solution.changing(index, FloorLayout(solution.layouts[index].blocks, caps))
    return solution
