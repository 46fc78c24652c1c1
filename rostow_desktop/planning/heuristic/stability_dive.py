"""When a solution is far outside its stability limits, CBC chooses which of its places to use.

The free room is first laid out with spare places, so that weight can move as well as go ashore.
"""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.heuristic.allocation_lp import add_demand
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions, Order
from rostow_desktop.planning.problem.boxes import Flags, Ints
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.milp import Milp
from rostow_desktop.planning.problem.solution import Block, Fixing, Solution, Stay

_MOST_PLACES = 2500
_MOST_DIVES = 60
_STAYING_FARES = 0.02

Seat = tuple[int, Stay]


def dived(instance: Instance, solution: Solution, random: Random) -> Solution:
    """Near to the limits or within them. A solution too large for this is returned as it is."""
    if np.count_nonzero(solution.uses) > _MOST_PLACES:
        return solution
    roomy = _with_spare_places(instance, solution, random)
    seats = [
        (floor, stay)
        for floor, stay, _ in roomy.blocks()
        if stay.fixing == Fixing.FREE and stay.whole
    ]
    if not seats:
        return solution
    milp, columns = Milp(), {}
    for floor, stay in seats:
        spare = np.arange(len(roomy.layouts[floor].blocks[stay].units)) >= _count(
            solution, floor, stay
        )
        columns[floor, stay] = milp.add_columns(
            _STAYING_FARES * instance.cargo.fare * (0.5 - spare)
        )
    rest = solution.without(np.concatenate([_units(solution, *seat) for seat in seats]))
    for group in dict.fromkeys(stay.group for _, stay in seats):
        places = np.concatenate(
            [found for (_, stay), found in columns.items() if stay.group is group]
        )
        sold = add_demand(milp, instance.cargo, rest.ashore(group))
        milp.add_row([*sold, *places], [1.0] * len(sold) + [-1.0] * len(places), 0.0, "=")
    coefficients = np.concatenate(
        [instance.limits.placed(roomy, *seat, slice(None)) for seat in seats], axis=1
    )
    everything = np.concatenate(list(columns.values()))
    room = coefficients.sum(axis=1) - instance.limits.violations(roomy)
    for row in np.flatnonzero(coefficients.clip(min=0).sum(axis=1) > room):
        milp.add_row(everything, coefficients[row], max(room[row], 0.0))
    values = milp.dive(np.abs(coefficients).max(axis=0), _MOST_DIVES)
    if values is None:
        return solution
    return _seated(solution, roomy, {seat: values[found] > 0.5 for seat, found in columns.items()})


def _units(solution: Solution, floor: int, stay: Stay) -> Ints:
    block = solution.layouts[floor].blocks.get(stay)
    return block.units if block else np.empty(0, dtype=int)


def _count(solution: Solution, floor: int, stay: Stay) -> int:
    return len(_units(solution, floor, stay))


def _with_spare_places(instance: Instance, solution: Solution, random: Random) -> Solution:
    """Each spare place holds a copy of a middling unit. Heavy groups get theirs first."""
    cargo, options = (
        instance.cargo,
        InsertionOptions(PackingSide.draw(random), Order.STEADYING, limited=False),
    )
    groups = instance.groups_of(solution.uses > 0)
    weights = {f: cargo.weight[f.units].mean() * random.lognormvariate(0, 0.5) for f in groups}
    for group in sorted(groups, key=lambda group: -weights[group]):
        units = np.arange(group.units.start, group.units.stop)
        middling = units[cargo.weight[units].argsort()[len(units) // 2]]
        for floor in range(len(instance.floors)):
            copies = np.repeat(middling, min(group.size + 4, _MOST_PLACES // len(instance.floors)))
            insertion = Insertion(instance, solution, floor, Stay.of(group), random)
            solution = insertion.place(copies, options)
    return solution


def _seated(solution: Solution, roomy: Solution, chosen: dict[Seat, Flags]) -> Solution:
    """Units keep the places that are still used; the others take the spare places, best first."""
    leaving = [
        _units(solution, *seat)[~used[: _count(solution, *seat)]] for seat, used in chosen.items()
    ]
    result = solution.without(np.concatenate(leaving))
    for (floor, stay), used in chosen.items():
        spare = np.flatnonzero(used)
        spare, units = spare[spare >= _count(solution, floor, stay)], result.ashore(stay.group)
        if len(spare := spare[: len(units)]):
            spots = roomy.layouts[floor].blocks[stay].part(spare).spots
            result = result.changing(
                floor, result.layouts[floor].adding(stay, Block(spots, units[: len(spare)]))
            )
    return result
