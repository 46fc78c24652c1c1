"""Restows: a unit stands in one place up to a port, and in another after it."""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions
from rostow_desktop.planning.problem.boxes import Ints
from rostow_desktop.planning.problem.cargo_groups import CargoGroup
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.solution import Solution, Stay


def restowed(
    instance: Instance, solution: Solution, group: CargoGroup, floors: list[int], random: Random
) -> Solution:
    """Adds the units of a group that find room on both sides of a port, chosen at random."""
    port = random.randrange(group.first + 1, group.last)
    stays = [Stay(group, group.first, port), Stay(group, port, group.last)]
    random.shuffle(stays)
    others = random.sample(range(len(instance.floors)), len(instance.floors))
    half, units = _placed(instance, solution, stays[0], solution.ashore(group), floors, random)
    if not len(units):
        return solution
    whole, both = _placed(
        instance, half, stays[1], units, list(dict.fromkeys(floors + others)), random
    )
    return whole.without(np.setdiff1d(units, both)) if len(both) else solution


def _placed(
    instance: Instance,
    solution: Solution,
    stay: Stay,
    units: Ints,
    floors: list[int],
    random: Random,
) -> tuple[Solution, Ints]:
    before, options = solution.uses[units], InsertionOptions(PackingSide.draw(random))
    for floor in floors:
        waiting = units[solution.uses[units] == before]
        solution = Insertion(instance, solution, floor, stay, random).place(waiting, options)
    return solution, units[solution.uses[units] > before]
