"""Finds room for tall must-load cargo under as little of the hoistable decks as it can.

Each panel that tall cargo stands or drives under is lost as a deck for that leg.
"""

from itertools import combinations, product
from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.constraints.panel_heights import lock_at_most
from rostow_desktop.planning.heuristic.insertion import Insertion, Manner, Order
from rostow_desktop.planning.problem.boxes import Ints
from rostow_desktop.planning.problem.cargo_groups import Family
from rostow_desktop.planning.problem.lane_packing import Lean
from rostow_desktop.planning.problem.solution import Draft, Layout, Stay

_MOST_SETS = 24
Load = tuple[Family, Ints]
Raised = frozenset[tuple[int, int]]
"""Panels, each with a leg on which it is left stowed."""


def holds_up_panels(task: Task, floor: int, family: Family) -> bool:
    """Whether some panel is of no use to the lowest cargo with this family under it."""
    place = task.floors[floor]
    lowest = min(f.shape.envelope.height for f in task.manifest.families)
    room = place.deck.clear_height_m / 2 + 0.3 - place.rules.overhead_gap_m
    return bool(place.overhead) and family.shape.envelope.height > max(room, lowest)


def with_tall_cargo(
    task: Task, draft: Draft, floor: int, loads: list[Load], random: Random
) -> Draft:
    # The tallest go first, since the others can stand under the panels raised for them.
    loads = sorted(
        loads, key=lambda load: -load[0].shape.envelope.height * random.uniform(0.9, 1.1)
    )
    best = _in_turn(task, draft, floor, loads, random)
    # Those that were shut out go first in a second try, so that the others leave them a way.
    again = sorted(loads, key=lambda load: bool(best.uses[load[1]].all()))
    if any(one is not other for one, other in zip(again, loads, strict=True)):
        second = _in_turn(task, draft, floor, again, random)
        best = max(best, second, key=lambda one: np.count_nonzero(one.uses))
    for panel in task.floors[floor].overhead:
        best = best.changing(panel, Layout(best.layouts[panel].blocks))
    return best


def _in_turn(task: Task, draft: Draft, floor: int, loads: list[Load], random: Random) -> Draft:
    raised: Raised = frozenset()
    costs = {
        panel: task.floors[panel].usable.area * random.lognormvariate(0, 0.25)
        for panel in task.floors[floor].overhead
    }
    leans = [Lean(random.random() < 0.3, random.random() < 0.5)]
    if task.floors[floor].patrol:
        # Gaps counted from the other end may leave room under the same panels.
        leans.append(Lean(not leans[0].to_bow, leans[0].to_port))
    for family, units in loads:
        best, best_raised, legs = draft, raised, range(family.first, family.last)
        sets = _sets_to_try(costs, {p for p in costs if all((p, leg) in raised for leg in legs)})
        for extra, lean in product(sets, leans):
            trial_raised = raised | {(panel, leg) for panel in extra for leg in legs}
            lowered = _lowered(task, draft, floor, trial_raised)
            manner = Manner(lean, random.choice((Order.NEAREST, Order.ACROSS, Order.DEEPEST)))
            trial = Insertion(task, lowered, floor, Stay.of(family), random).place(units, manner)
            if trial.uses[units].sum() > best.uses[units].sum():
                best, best_raised = trial, trial_raised
            if trial.uses[units].all():
                break
        draft, raised = best, best_raised
    return draft


def _sets_to_try(costs: dict[int, float], raised: set[int]) -> list[tuple[int, ...]]:
    closed = [panel for panel in costs if panel not in raised]
    sets = [panels for size in (0, 1, 2) for panels in combinations(closed, size)]
    sets.sort(key=lambda panels: sum(costs[panel] for panel in panels))
    return [*sets[:_MOST_SETS], tuple(closed)]


def _lowered(task: Task, draft: Draft, floor: int, raised: Raised) -> Draft:
    for index, panel in task.floors[floor].overhead.items():
        low = lock_at_most(panel, task.floors[floor].deck.clear_height_m / 2)
        caps = tuple(
            panel.stowed_height_m if (index, leg) in raised else low for leg in range(task.legs)
        )
        draft = draft.changing(index, Layout(draft.layouts[index].blocks, caps))
    return draft
