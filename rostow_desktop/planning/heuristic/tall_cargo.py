"""Finds room for tall must-load cargo under as little of the hoistable decks as it can.

Each panel that tall cargo stands or drives under is lost as a deck for that leg.
"""

from itertools import combinations, product
from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions, Order
from rostow_desktop.planning.heuristic.parameters import CONSTRUCTION
from rostow_desktop.planning.problem.boxes import Ints
from rostow_desktop.planning.problem.cargo_groups import CargoGroup
from rostow_desktop.planning.problem.clearance import lock_at_most
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.solution import Solution, Stay

Load = tuple[CargoGroup, Ints]
Raised = frozenset[tuple[int, int]]
"""Panels, each with a leg on which it is left stowed."""


def with_tall_cargo(
    instance: Instance,
    solution: Solution,
    floor: int,
    quotas: dict[CargoGroup, int],
    random: Random,
) -> Solution:
    place, cargo = instance.floors[floor], instance.cargo
    if place.panel or not place.overhead or not quotas:
        return solution
    half = place.deck.clear_height_m / 2 + CONSTRUCTION.tall_margin_m
    lowest = min(group.parking.height for group in cargo.groups)
    loads = []
    for group, quota in quotas.items():
        units = solution.ashore(group)[:quota]
        tall = group.parking.height > lowest and not place.clearance.clears(
            group.parking.height, half
        )
        if tall and cargo.must[units].any():
            loads.append((group, units[cargo.must[units]]))
    # The tallest go first, since the others can stand under the panels raised for them.
    noise = CONSTRUCTION.tall_noise
    loads.sort(key=lambda load: -load[0].parking.height * random.uniform(1 - noise, 1 + noise))
    best = _in_turn(instance, solution, floor, loads, random)
    # Those that were shut out go first in a second try, so that the others leave them a way.
    again = sorted(loads, key=lambda load: bool(best.uses[load[1]].all()))
    if [group for group, _ in again] != [group for group, _ in loads]:
        second = _in_turn(instance, solution, floor, again, random)
        best = max(best, second, key=lambda one: np.count_nonzero(one.uses))
    for panel in place.overhead if loads else ():
        best = best.capping(panel, None)
    return best


def _in_turn(
    instance: Instance, solution: Solution, floor: int, loads: list[Load], random: Random
) -> Solution:
    raised: Raised = frozenset()
    costs = {
        panel: instance.floors[panel].usable.area
        * random.lognormvariate(0, CONSTRUCTION.panel_noise)
        for panel in instance.floors[floor].overhead
    }
    sides = [PackingSide(random.random() < CONSTRUCTION.tall_to_bow_odds, random.random() < 0.5)]
    if instance.project.rules.patrol_gaps:
        # Gaps counted from the other end may leave room under the same panels.
        sides.append(PackingSide(not sides[0].to_bow, sides[0].to_port))
    for group, units in loads:
        start, already = solution, raised
        legs = range(group.first, group.last)
        closed = [panel for panel in costs if not already.issuperset(product([panel], legs))]
        sets = [panels for size in (0, 1, 2) for panels in combinations(closed, size)]
        sets.sort(key=lambda panels: sum(costs[panel] for panel in panels))
        for extra, side in product([*sets[: CONSTRUCTION.panel_sets], tuple(closed)], sides):
            wider = already.union(product(extra, legs))
            lowered = _lowered(instance, start, floor, wider)
            order = random.choice((Order.NEAREST, Order.ACROSS, Order.DEEPEST))
            insertion = Insertion(instance, lowered, floor, Stay.of(group), random)
            trial = insertion.place(units, InsertionOptions(side, order))
            if trial.uses[units].sum() > solution.uses[units].sum():
                solution, raised = trial, wider
            if trial.uses[units].all():
                break
    return solution


def _lowered(instance: Instance, solution: Solution, floor: int, raised: Raised) -> Solution:
    """With every panel that is not raised at half the deck's height."""
    for index, panel in instance.floors[floor].overhead.items():
        low = lock_at_most(panel, instance.floors[floor].deck.clear_height_m / 2)
        legs = range(instance.legs)
        caps = tuple(panel.stowed_height_m if (index, leg) in raised else low for leg in legs)
        if caps != solution.layouts[index].caps:
            solution = solution.capping(index, caps)
    return solution
