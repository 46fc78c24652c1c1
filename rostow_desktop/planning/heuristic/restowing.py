"""Restows: a unit stands in one place up to a port, and in another after it."""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.heuristic.insertion import Insertion, Manner
from rostow_desktop.planning.problem.boxes import Ints
from rostow_desktop.planning.problem.cargo_groups import Family
from rostow_desktop.planning.problem.lane_packing import Lean
from rostow_desktop.planning.problem.solution import Draft, Stay


def restowed(task: Task, draft: Draft, family: Family, floors: list[int], random: Random) -> Draft:
    """Adds the units of a family that find room on both sides of a port, chosen at random."""
    port = random.randrange(family.first + 1, family.last)
    stays = [Stay(family, family.first, port), Stay(family, port, family.last)]
    random.shuffle(stays)
    others = random.sample(range(len(task.floors)), len(task.floors))
    half, units = _placed(task, draft, stays[0], draft.ashore(family), floors, random)
    if not len(units):
        return draft
    whole, both = _placed(task, half, stays[1], units, list(dict.fromkeys(floors + others)), random)
    return whole.without(np.setdiff1d(units, both)) if len(both) else draft


def _placed(
    task: Task, draft: Draft, stay: Stay, units: Ints, floors: list[int], random: Random
) -> tuple[Draft, Ints]:
    before, manner = draft.uses[units], Manner(Lean.draw(random))
    for floor in floors:
        waiting = units[draft.uses[units] == before]
        draft = Insertion(task, draft, floor, stay, random).place(waiting, manner)
    return draft, units[draft.uses[units] > before]
