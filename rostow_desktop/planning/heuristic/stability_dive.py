"""When a draft is far outside its stability limits, CBC chooses which of its places to use.

The free room is first laid out with spare places, so that weight can move as well as go ashore.
"""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.common.milp import Milp
from rostow_desktop.planning.heuristic.allocation_lp import add_demand
from rostow_desktop.planning.heuristic.insertion import Insertion, Manner, Order
from rostow_desktop.planning.problem.boxes import Flags, Ints
from rostow_desktop.planning.problem.lane_packing import Lean
from rostow_desktop.planning.problem.solution import Block, Draft, Hold, Stay

_MOST_PLACES = 2500
_MOST_DIVES = 60
_STAYING_FARES = 0.02

Seat = tuple[int, Stay]


def steadied(task: Task, draft: Draft, random: Random) -> Draft:
    """Near to the limits or within them. A draft too large for this is returned as it is."""
    if np.count_nonzero(draft.uses) > _MOST_PLACES:
        return draft
    roomy = _with_spare_places(task, draft, random)
    seats = [
        (floor, stay) for floor, stay, _ in roomy.blocks() if stay.hold == Hold.FREE and stay.whole
    ]
    if not seats:
        return draft
    milp, columns = Milp(), {}
    for floor, stay in seats:
        spare = np.arange(len(roomy.layouts[floor].blocks[stay].units)) >= _count(
            draft, floor, stay
        )
        columns[floor, stay] = milp.add_columns(_STAYING_FARES * task.manifest.fare * (0.5 - spare))
    rest = draft.without(np.concatenate([_units(draft, *seat) for seat in seats]))
    for family in dict.fromkeys(stay.family for _, stay in seats):
        places = np.concatenate(
            [found for (_, stay), found in columns.items() if stay.family is family]
        )
        sold = add_demand(milp, task.manifest, rest.ashore(family))
        milp.add_row([*sold, *places], [1.0] * len(sold) + [-1.0] * len(places), 0.0, "=")
    factors = np.concatenate(
        [task.ledger.placed(roomy, *seat, slice(None)) for seat in seats], axis=1
    )
    everything = np.concatenate(list(columns.values()))
    room = factors.sum(axis=1) - task.ledger.excess(roomy)
    for row in np.flatnonzero(factors.clip(min=0).sum(axis=1) > room):
        milp.add_row(everything, factors[row], max(room[row], 0.0))
    values = milp.dive(np.abs(factors).max(axis=0), _MOST_DIVES)
    if values is None:
        return draft
    return _seated(draft, roomy, {seat: values[found] > 0.5 for seat, found in columns.items()})


def _units(draft: Draft, floor: int, stay: Stay) -> Ints:
    block = draft.layouts[floor].blocks.get(stay)
    return block.units if block else np.empty(0, dtype=int)


def _count(draft: Draft, floor: int, stay: Stay) -> int:
    return len(_units(draft, floor, stay))


def _with_spare_places(task: Task, draft: Draft, random: Random) -> Draft:
    """Each spare place holds a copy of a middling unit. Heavy families get theirs first."""
    manifest, manner = task.manifest, Manner(Lean.draw(random), Order.STEADYING, limited=False)
    families = task.families_of(draft.uses > 0)
    weights = {f: manifest.weight[f.units].mean() * random.lognormvariate(0, 0.5) for f in families}
    for family in sorted(families, key=lambda family: -weights[family]):
        units = np.arange(family.units.start, family.units.stop)
        middling = units[manifest.weight[units].argsort()[len(units) // 2]]
        for floor in range(len(task.floors)):
            copies = np.repeat(middling, min(family.size + 4, _MOST_PLACES // len(task.floors)))
            insertion = Insertion(task, draft, floor, Stay.of(family), random)
            draft = insertion.place(copies, manner)
    return draft


def _seated(draft: Draft, roomy: Draft, chosen: dict[Seat, Flags]) -> Draft:
    """Units keep the places that are still used; the others take the spare places, best first."""
    leaving = [_units(draft, *seat)[~used[: _count(draft, *seat)]] for seat, used in chosen.items()]
    result = draft.without(np.concatenate(leaving))
    for (floor, stay), used in chosen.items():
        spare = np.flatnonzero(used)
        spare, units = spare[spare >= _count(draft, floor, stay)], result.ashore(stay.family)
        if len(spare := spare[: len(units)]):
            spots = roomy.layouts[floor].blocks[stay].part(spare).spots
            result = result.changing(
                floor, result.layouts[floor].adding(stay, Block(spots, units[: len(spare)]))
            )
    return result
