"""The quick steps of the search: clear a region of deck for some legs, and pack it afresh."""

from random import Random

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.heuristic.compaction import ACROSS, ALONG, Slide, closed_up
from rostow_desktop.planning.heuristic.construction import density
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions, Order
from rostow_desktop.planning.heuristic.parameters import RECREATE, RUIN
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

Room = tuple[int, Box]
_ORDERS = tuple(Order)


class RuinRecreate:
    """Makes neighbours of a solution. A step's lead is the group that it makes room for."""

    def __init__(self, instance: Instance, random: Random, sliding: bool = True) -> None:
        self._instance = instance
        self._sliding = sliding
        self._random = random
        self.sampler = RegionSampler(instance, random)

    def step(self, solution: Solution) -> Solution:
        return self.around(solution, *self._draw(solution))

    def around(self, solution: Solution, lead: CargoGroup, regions: list[RuinRegion]) -> Solution:
        """The solution with these regions packed afresh, and at times one more."""
        if not regions:
            return solution
        if self._random.random() < RUIN.second_region_odds:
            floor = self.sampler.floor(lead) or 0
            regions = [*regions, self.sampler.region(solution, floor, lead, regions[0][2:])]
        askew = bool(self._instance.waiting(solution).any())
        side = PackingSide.draw(self._random, askew)
        ruined = self._ahead_of_rivals(self._ruined(solution, regions), lead, regions[0], side)
        displaced = self._instance.groups_of(ruined.uses < solution.uses)
        refilled = self._refilled(ruined, regions, displaced, lead, side, None)
        for group in displaced:
            lost = len(refilled.ashore(group)) > len(solution.ashore(group))
            if lost and self._random.random() < RECREATE.elsewhere_odds:
                refilled = self._elsewhere(refilled, group, regions[0].floor, side)
        return refilled

    def priced(self, solution: Solution, duals: Floats) -> Solution:
        """Packs a region as if the units on other floors were ashore, each worth its dual.

        The solution may name a unit twice. It is good only as a column for the pool.
        """
        lead, regions = self._draw(solution)
        if not regions:
            return solution
        uses = solution.uses.copy()
        for floor, stay, block in solution.blocks():
            if floor != regions[0].floor and not stay.fixing:
                uses[block.units] = 0
        ruined = self._ruined(Solution(solution.layouts, uses), regions[:1])
        displaced = self._instance.groups_of(ruined.uses < uses)
        side = PackingSide.draw(self._random, bool(self._instance.waiting(solution).any()))
        return self._refilled(ruined, regions[:1], displaced, lead, side, duals)

    def _draw(self, solution: Solution) -> tuple[CargoGroup, list[RuinRegion]]:
        lead = self.sampler.group(solution)
        all_legs = self._random.random() < RUIN.all_legs_odds
        ports = (0, self._instance.legs) if all_legs else (lead.first, lead.last)
        return lead, self.sampler.regions(solution, lead, ports)

    def _ruined(self, solution: Solution, regions: list[RuinRegion]) -> Solution:
        """With the regions cleared, and at times the cargo about the first closed up."""
        random = self._random
        solution = cleared(solution, regions, random.random() > RUIN.short_stays_odds)
        floor, box, _, _ = regions[0]
        for axis in random.sample((ALONG, ACROSS), 2) if self._sliding else ():
            if box is not EVERYWHERE and random.random() < RUIN.slide_odds[axis]:
                solution = closed_up(self._instance, solution, floor, Slide.out_of(box, axis))
        return solution

    def _ahead_of_rivals(
        self, solution: Solution, lead: CargoGroup, region: RuinRegion, side: PackingSide
    ) -> Solution:
        """Seats one unit of the lead as if those that it must keep from were not aboard.

        They may stand far outside the region. Each gets its place back if it can, or else another.
        """
        instance = self._instance
        rivals = instance.separation.barring(solution, region.floor, Stay.of(lead), region.box)
        if not len(rivals) or self._random.random() > RECREATE.eviction_odds:
            return solution
        emptied = solution.without(rivals)
        seated = self._insert(emptied, [(region.floor, region.box)], lead, side, most=1)
        if seated is emptied:
            return solution
        evicted = emptied.uses < solution.uses
        for floor, stay, block in solution.blocks():
            if stay.whole and not stay.fixing:
                ashore = evicted[block.units] & (seated.uses[block.units] == 0)
                insertion = Insertion(instance, seated, floor, stay, self._random)
                seated = insertion.restore(block.part(ashore))
        for group in instance.groups_of(evicted & (seated.uses == 0)):
            seated = self._elsewhere(seated, group, region.floor, side)
        return seated

    def _refilled(
        self,
        solution: Solution,
        regions: list[RuinRegion],
        displaced: list[CargoGroup],
        lead: CargoGroup,
        side: PackingSide,
        duals: Floats | None,
    ) -> Solution:
        random = self._random
        rooms = _rooms(regions, max((group.parking.cell[0] for group in displaced), default=0.0))
        random.shuffle(rooms)
        first = min([regions[0].first, *(group.first for group in displaced)])
        last = max([regions[0].last, *(group.last for group in displaced)])
        queue = self._queue(solution, first, last, duals)
        if random.random() < RECREATE.lead_first_odds:
            most = None
            if random.random() < RECREATE.lead_capped_odds:
                most = int(random.expovariate(1 / RECREATE.lead_cap_units)) + 1
            solution = self._insert(solution, rooms[:1], lead, side, most)
        for group in queue:
            solution = self._insert(solution, rooms, group, side)
        return solution

    def _queue(
        self, solution: Solution, first: int, last: int, duals: Floats | None
    ) -> list[CargoGroup]:
        """The groups that wait for these legs, roughly the best paying first."""
        random = self._random
        noise = random.uniform(0, RECREATE.rank_noise)
        power = random.choice(RECREATE.long_stay_powers)
        ranks = {}
        for group in self._instance.groups_of(solution.uses == 0):
            if first <= group.first and group.last <= last:
                rank = density(self._instance, solution, group, duals)
                ranks[group] = rank * random.lognormvariate(0, noise) * group.legs**power
        return sorted(ranks, key=lambda group: -ranks[group])

    def _elsewhere(
        self, solution: Solution, group: CargoGroup, floor: int, side: PackingSide
    ) -> Solution:
        """Looks for holes beyond the region, for units that lost their places in it."""
        floors = [floor, self.sampler.floor(group) or 0]
        if self._instance.cargo.must[solution.ashore(group)[0]]:
            floors += range(len(self._instance.floors))
        return self._insert(solution, [(f, EVERYWHERE) for f in dict.fromkeys(floors)], group, side)

    def _insert(
        self,
        solution: Solution,
        rooms: list[Room],
        group: CargoGroup,
        side: PackingSide,
        most: int | None = None,
    ) -> Solution:
        instance, random = self._instance, self._random
        must = instance.cargo.must
        blocking = instance.settings.blocking_cost is not None
        for floor, box in rooms:
            units = solution.ashore(group)[:most]
            if len(units) and must[units[0]] and random.random() < RECREATE.must_load_only_odds:
                # The group's optional units wait their turn behind those that pay better.
                units = units[must[units]]
            careless = blocking and random.random() < RECREATE.careless_odds
            options = InsertionOptions(side, random.choice(_ORDERS), careless, box)
            insertion = Insertion(instance, solution, floor, Stay.of(group), random)
            solution = insertion.place(units, options)
        return solution


def _rooms(regions: list[RuinRegion], margin: float) -> list[Room]:
    whole = {region.floor for region in regions if region.box is EVERYWHERE}
    rooms = [
        (floor, EVERYWHERE if floor in whole else widened(box, margin, RECREATE.margin_across_m))
        for floor, box, _, _ in regions
    ]
    return list(dict.fromkeys(rooms))
