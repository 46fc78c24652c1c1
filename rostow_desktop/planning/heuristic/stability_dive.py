"""When a solution is far outside its stability limits, CBC chooses which of its places to use.

The free room is first laid out with spare places, so that weight can move as well as go ashore.
"""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.heuristic.allocation_lp import add_demand, add_preferences
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions, Order
from rostow_desktop.planning.heuristic.parameters import DIVE
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.milp import Milp
from rostow_desktop.planning.problem.solution import Solution, Stay


def dived(instance: Instance, solution: Solution, random: Random) -> Solution:
    """Near to the limits or within them. A solution too large for this is returned as it is."""
    if np.count_nonzero(solution.uses) > DIVE.places:
        return solution
    roomy = _with_spare_places(instance, solution, random)
    seats = [seat for seat in roomy.blocks() if not seat[1].fixing]
    if not seats:
        return solution
    milp = Milp()
    columns = []
    spares = []
    for floor, stay, block in seats:
        old = solution.layouts[floor].blocks.get(stay)
        spares.append(np.arange(len(block.units)) >= (len(old.units) if old else 0))
        staying = DIVE.staying_fares * instance.cargo.fare * np.where(spares[-1], -1, 1)
        columns.append(milp.add_columns(staying))
    everything = np.concatenate(columns)
    groups = np.concatenate([instance.group_of[block.units] for _, _, block in seats])
    fixed = solution.without(np.arange(len(solution.uses)))
    for group in dict.fromkeys(stay.group for _, stay, _ in seats):
        places = everything[groups == group.index]
        add_demand(milp, instance.cargo, fixed.ashore(group), places)
    hard, soft = (
        np.hstack([limits.placed(roomy, floor, stay) for floor, stay, _ in seats])
        for limits in (instance.limits, instance.preferences)
    )
    room = hard.sum(axis=1) - instance.limits.violations(roomy)
    for row in np.flatnonzero(hard.clip(min=0).sum(axis=1) > room):
        milp.add_row(everything, hard[row], max(room[row], 0.0))
    room = soft.sum(axis=1) - instance.preferences.violations(roomy)
    add_preferences(milp, instance, everything, soft, room)
    values = milp.dive(np.abs(hard).max(axis=0), DIVE.solves)
    if values is None:
        return solution
    # Units keep the places that are still used; the others take the spare places, best first.
    units = np.concatenate([block.units for _, _, block in seats])
    solution = solution.without(units[(values < 0.5) & ~np.concatenate(spares)])
    for (floor, stay, block), own, spare in zip(seats, columns, spares, strict=True):
        ashore = solution.ashore(stay.group)
        taken = block.spots.places[spare & (values[own] >= 0.5)]
        solution = solution.adding(floor, stay, taken[: len(ashore)], ashore)
    return solution


def _with_spare_places(instance: Instance, solution: Solution, random: Random) -> Solution:
    """Each spare place holds a copy of a middling unit. Heavy groups get theirs first."""
    weight = instance.cargo.weight
    options = InsertionOptions(PackingSide.draw(random), Order.UPRIGHT, limited=False)
    groups = instance.groups_of(solution.uses > 0)
    groups.sort(key=lambda g: -weight[g.units].mean() * random.lognormvariate(0, DIVE.weight_noise))
    for group in groups:
        middling = group.units.start + weight[group.units].argsort()[group.size // 2]
        count = min(group.size + DIVE.spare_places, DIVE.places // len(instance.floors))
        for floor in range(len(instance.floors)):
            insertion = Insertion(instance, solution, floor, Stay.of(group), random)
            solution = insertion.place(np.full(count, middling), options)
    return solution
