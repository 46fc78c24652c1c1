"""The quick steps of the search: clear a region of deck for some legs, and pack it afresh."""

from random import Random

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.heuristic.construction import density
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions, Order
from rostow_desktop.planning.heuristic.restowing import restowed
from rostow_desktop.planning.heuristic.ruin_regions import (
    RegionSampler,
    RuinRegion,
    cleared,
    widened,
)
from rostow_desktop.planning.problem.boxes import EVERYWHERE, Box, Floats
from rostow_desktop.planning.problem.cargo_groups import CargoGroup
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.solution import Solution, Stay

# The odds of each way in which a step can vary.
_ALL_LEGS = 0.12
_SECOND_PATCH = 0.3
_LEAD_FIRST = 0.5
_LEAD_CAPPED = 0.3
_ELSEWHERE = 0.3
_CARELESS = 0.3

_RANK_NOISE = 0.25
_MARGIN_ACROSS_M = 2.5

Room = tuple[int, Box]


class RuinRecreate:
    def __init__(self, instance: Instance, random: Random) -> None:
        self._instance, self._random = instance, random
        self._sampler = RegionSampler(instance, random)

    def step(self, solution: Solution, restowing: bool = False) -> Solution:
        """With `restowing`, the room left is offered to units that change place on the way."""
        random, sampler = self._random, self._sampler
        lead, regions = self._draw(solution, restowing)
        if not regions:
            return solution
        if random.random() < _SECOND_PATCH:
            regions.append(
                sampler.region(sampler.floor(lead) or 0, lead, (regions[0].first, regions[0].last))
            )
        ruined = cleared(solution, regions)
        displaced = self._instance.groups_of(ruined.uses < solution.uses)
        refilled = self._refilled(ruined, regions, displaced, lead, None)
        for group in displaced:
            if len(refilled.ashore(group)) > len(solution.ashore(group)):
                refilled = self._elsewhere(refilled, group, regions[0].floor)
        if restowing:
            for group in dict.fromkeys([lead, *displaced]):
                if group.last - group.first > 1:
                    refilled = restowed(self._instance, refilled, group, [regions[0].floor], random)
        return refilled

    def priced(self, solution: Solution, duals: Floats) -> Solution:
        """Repacks as if the units on other floors were ashore, each worth its price.

        The solution may name a unit twice. It is good only as a layout for the market.
        """
        lead, regions = self._draw(solution)
        if not regions:
            return solution
        uses = solution.uses.copy()
        for floor, stay, block in solution.blocks():
            uses[block.units] *= floor == regions[0].floor or bool(stay.fixing)
        ruined = cleared(Solution(solution.layouts, uses), regions[:1])
        return self._refilled(
            ruined, regions[:1], self._instance.groups_of(ruined.uses < uses), lead, duals
        )

    def _draw(
        self, solution: Solution, one_leg: bool = False
    ) -> tuple[CargoGroup, list[RuinRegion]]:
        """A group to make room for, and the regions to clear for it."""
        lead = self._sampler.group(solution)
        floor = self._sampler.floor(lead)
        legs = (
            (0, self._instance.legs)
            if self._random.random() < _ALL_LEGS
            else (lead.first, lead.last)
        )
        if one_leg:
            leg = self._random.randrange(lead.first, lead.last)
            legs = leg, leg + 1
        return lead, [] if floor is None else self._sampler.regions(solution, floor, lead, legs)

    def _refilled(
        self,
        solution: Solution,
        regions: list[RuinRegion],
        displaced: list[CargoGroup],
        lead: CargoGroup,
        duals: Floats | None,
    ) -> Solution:
        random, side = self._random, PackingSide.draw(self._random)
        rooms = _rooms(regions, max((group.parking.cell[0] for group in displaced), default=0.0))
        random.shuffle(rooms)
        first = min([regions[0].first, *(group.first for group in displaced)])
        last = max([regions[0].last, *(group.last for group in displaced)])
        queue = self._queue(solution, first, last, duals)
        if random.random() < _LEAD_FIRST:
            most = int(random.expovariate(0.12)) + 1 if random.random() < _LEAD_CAPPED else None
            solution = self._insert(solution, rooms[:1], lead, side, most)
        for group in queue:
            solution = self._insert(solution, rooms, group, side)
        return solution

    def _queue(
        self, solution: Solution, first: int, last: int, duals: Floats | None
    ) -> list[CargoGroup]:
        """The groups that wait for these legs, roughly the best paying first."""
        instance, random, ranks = self._instance, self._random, {}
        noise, patience = random.uniform(0, _RANK_NOISE), random.choice((0.0, 0.0, 0.1, 0.5))
        for group in instance.cargo.groups:
            if (
                first <= group.first
                and group.last <= last
                and (rank := density(instance, solution, group, duals))
            ):
                ranks[group] = (
                    rank * random.lognormvariate(0, noise) * (group.last - group.first) ** patience
                )
        return sorted(ranks, key=lambda group: -ranks[group])

    def _elsewhere(self, solution: Solution, group: CargoGroup, floor: int) -> Solution:
        """Looks for holes beyond the region, for units that lost their places in it."""
        if self._random.random() > _ELSEWHERE:
            return solution
        floors = [floor, self._sampler.floor(group) or 0]
        if self._instance.cargo.must[solution.ashore(group)[0]]:
            floors += range(len(self._instance.floors))
        return self._insert(
            solution,
            [(index, EVERYWHERE) for index in dict.fromkeys(floors)],
            group,
            PackingSide.draw(self._random),
        )

    def _insert(
        self,
        solution: Solution,
        rooms: list[Room],
        group: CargoGroup,
        side: PackingSide,
        most: int | None = None,
    ) -> Solution:
        instance, random = self._instance, self._random
        for floor, box in rooms:
            units = solution.ashore(group)[:most]
            if len(units) and instance.cargo.must[units[0]] and random.random() < 0.7:
                # The group's optional units wait their turn behind those that pay better.
                units = units[instance.cargo.must[units]]
            careless = instance.settings.blocking_cost is not None and random.random() < _CARELESS
            options = InsertionOptions(side, random.choice(list(Order)), careless, box)
            solution = Insertion(instance, solution, floor, Stay.of(group), random).place(
                units, options
            )
        return solution


def _rooms(regions: list[RuinRegion], margin: float) -> list[Room]:
    whole = {region.floor for region in regions if region.box is EVERYWHERE}
    rooms = [
        (p.floor, EVERYWHERE if p.floor in whole else widened(p.box, margin, _MARGIN_ACROSS_M))
        for p in regions
    ]
    return list(dict.fromkeys(rooms))
