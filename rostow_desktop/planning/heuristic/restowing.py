"""Restows: a unit stands in one place up to a port, and in another after it."""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.limit_repair import promoted, within_limits
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions
from rostow_desktop.planning.heuristic.parameters import ANNEALING
from rostow_desktop.planning.heuristic.ruin_recreate import RuinRecreate
from rostow_desktop.planning.problem.boxes import Ints
from rostow_desktop.planning.problem.cargo_groups import CargoGroup
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.solution import Solution, Stay


class RestowSearch:
    """A local search with restows, beside the search without them and from its best solution.

    It draws its own random numbers and hands nothing back, so the other search runs as it would
    with restows forbidden, and allowing them cannot earn less.
    """

    def __init__(self, instance: Instance, start: Solution) -> None:
        self._instance = instance
        self.random = Random()
        self._ruin_recreate = RuinRecreate(instance, self.random)
        self._odds = ANNEALING.restow_odds[1]
        self.best = start

    def follow(self, plain: Solution) -> None:
        """Takes a step now and then: the more often, the more they earn."""
        instance = self._instance
        if self.random.random() > self._odds:
            return
        before = max(plain, self.best, key=instance.score)
        trial = within_limits(instance, promoted(instance, self._step(before)), self.random)
        self.best = max(before, trial, key=instance.score)
        least, _, most = ANNEALING.restow_odds
        ahead = self.best.restows and instance.score(self.best).value > instance.score(plain).value
        owing = (instance.cargo.must & instance.waiting(self.best)).any()
        self._odds = most if ahead or owing else max(self._odds * ANNEALING.restow_decay, least)

    def _step(self, solution: Solution) -> Solution:
        """Packs one leg of a region afresh, and offers the room left to units that change place."""
        sampler = self._ruin_recreate.sampler
        lead = sampler.group(solution)
        leg = self.random.randrange(lead.first, lead.last)
        regions = sampler.regions(solution, lead, (leg, leg + 1))
        trial = self._ruin_recreate.around(solution, lead, regions)
        waiting = self._instance.groups_of(self._instance.waiting(trial))
        groups = [g for g in waiting if regions and g.legs > 1 and g.first <= leg < g.last]
        for group in self.random.sample(groups, min(len(groups), ANNEALING.restow_groups)):
            trial = self._restowed(trial, group, regions[0].floor)
        return trial

    def _restowed(self, solution: Solution, group: CargoGroup, floor: int) -> Solution:
        """Adds the units of a group that find room on both sides of a port, chosen at random."""
        random = self.random
        port = random.randrange(group.first + 1, group.last)
        one, other = random.sample(
            [Stay(group, group.first, port), Stay(group, port, group.last)], 2
        )
        half, units = self._placed(solution, one, solution.ashore(group), [floor])
        floors = random.sample(range(len(solution.layouts)), len(solution.layouts))
        whole, both = self._placed(half, other, units, list(dict.fromkeys([floor, *floors])))
        return whole.without(np.setdiff1d(units, both)) if len(both) else solution

    def _placed(
        self, solution: Solution, stay: Stay, units: Ints, floors: list[int]
    ) -> tuple[Solution, Ints]:
        before = solution.uses[units]
        options = InsertionOptions(PackingSide.draw(self.random))
        for floor in floors:
            insertion = Insertion(self._instance, solution, floor, stay, self.random)
            solution = insertion.place(units[solution.uses[units] == before], options)
        return solution, units[solution.uses[units] > before]
