"""The parts of the ship that one step of the search clears."""

import math
from dataclasses import dataclass
from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.heuristic.insertion import Insertion
from rostow_desktop.planning.problem.boxes import EVERYWHERE, Box, inside
from rostow_desktop.planning.problem.cargo_groups import CargoGroup
from rostow_desktop.planning.problem.solution import Fixing, FloorLayout, Solution, Stay

_PATCH_UNITS = (4.0, 50.0)
_SWAP_PANELS = 0.08


@dataclass(frozen=True)
class RuinRegion:
    """A box on a floor, from port `first` to port `last`."""

    floor: int
    box: Box
    first: int
    last: int


def cleared(solution: Solution, regions: list[RuinRegion]) -> Solution:
    for region in regions:
        layout, kept = solution.layouts[region.floor], {}
        restowed: list[int] = []
        for stay, block in layout.during(region.first, region.last):
            if stay.fixing == Fixing.FREE:
                length, breadth = stay.group.parking.cell
                kept[stay] = ~inside(
                    block.spots.places, widened(region.box, 0.4 * length, 0.4 * breadth)
                )
                restowed += [] if stay.whole else block.units[~kept[stay]].tolist()
        layout = layout.keeping(kept)
        if layout.caps and region.box is EVERYWHERE:
            layout = FloorLayout(layout.blocks)
        solution = solution.changing(region.floor, layout)
        solution = solution.without(restowed) if restowed else solution
    return solution


def widened(box: Box, along: float, across: float) -> Box:
    return (
        box
        if box is EVERYWHERE
        else (box[0] - along, box[1] + along, box[2] - across, box[3] + across)
    )


class RegionSampler:
    """Draws regions at random."""

    def __init__(self, instance: Instance, random: Random) -> None:
        self._instance, self._random = instance, random
        self._floor_odds: dict[CargoGroup, list[float]] = {}

    def group(self, solution: Solution) -> CargoGroup:
        cargo, random = self._instance.cargo, self._random
        missing = np.flatnonzero(cargo.must & (solution.uses == 0))
        if len(missing) and random.random() < 0.5:
            return cargo.groups[self._instance.group_of[random.choice(missing)]]
        odds = [math.sqrt(group.size * group.parking.area) for group in cargo.groups]
        return random.choices(cargo.groups, odds)[0]

    def floor(self, group: CargoGroup) -> int | None:
        instance = self._instance
        if group not in self._floor_odds:
            self._floor_odds[group] = [
                floor.space(group.parking, ()).centres.area ** 0.5 + 3
                if instance.welcomes(floor.index, group)
                else 0
                for floor in instance.floors
            ]
        odds = self._floor_odds[group]
        return (
            self._random.choices(range(len(odds)), [o**2 for o in odds])[0] if any(odds) else None
        )

    def regions(
        self,
        solution: Solution,
        floor: int,
        group: CargoGroup,
        legs: tuple[int, int],
        most: float | None = None,
    ) -> list[RuinRegion]:
        region = self.region(floor, group, legs, most)
        return [region, *self._across_panels(solution, region, group)]

    def region(
        self, floor: int, group: CargoGroup, legs: tuple[int, int], most: float | None = None
    ) -> RuinRegion:
        """Room for a few units of the group or for many, as a band, some lanes or a block."""
        random, place = self._random, self._instance.floors[floor]
        centres = place.space(group.parking, ()).centres
        aft, starboard, fore, port = place.bounds if centres.is_empty else centres.bounds
        length, breadth = group.parking.cell
        units = math.exp(
            random.uniform(math.log(_PATCH_UNITS[0]), math.log(most or _PATCH_UNITS[1]))
        )
        area = max(group.parking.area, 10) * units
        if area > 0.7 * place.usable.area:
            return RuinRegion(floor, EVERYWHERE, *legs)
        x = random.uniform(aft - length / 2, fore + length / 2)
        y = random.uniform(starboard - breadth / 2, port + breadth / 2)
        form = random.random()
        if form < 0.35:
            across, y = port - starboard + breadth, (port + starboard) / 2
        elif form < 0.6:
            across = breadth * random.uniform(1, 4)
        else:
            across = math.sqrt(area * random.uniform(0.1, 1.0))
        along = area / across
        return RuinRegion(
            floor, (x - along / 2, x + along / 2, y - across / 2, y + across / 2), *legs
        )

    def _across_panels(
        self, solution: Solution, region: RuinRegion, lead: CargoGroup
    ) -> list[RuinRegion]:
        """Tall cargo and the cargo on the panels over it are in each other's way."""
        instance, random, place = self._instance, self._random, self._instance.floors[region.floor]
        if place.panel is None:
            legs = range(lead.first, lead.last)
            low = instance.hoisting.low_panels(
                solution, region.floor, lead.parking.driving.height, legs
            )
            above = [index for index in low if _meets(instance.floors[index].box, region.box)]
            chosen = above if above and random.random() < 0.5 else []
            return [RuinRegion(index, EVERYWHERE, lead.first, lead.last) for index in chosen]
        stuck = not Insertion(instance, solution, region.floor, Stay.of(lead), random).possible()
        if not stuck and random.random() > _SWAP_PANELS:
            return []
        other = random.choice(list(instance.floors[place.host].overhead))
        found = [RuinRegion(region.floor, EVERYWHERE, region.first, region.last)]
        for index in dict.fromkeys(
            (region.floor, other) if random.random() < 0.5 else (region.floor,)
        ):
            found.append(
                RuinRegion(
                    place.host, widened(instance.floors[index].box, 2, 2), region.first, region.last
                )
            )
            found.append(RuinRegion(index, EVERYWHERE, region.first, region.last))
        return found


def _meets(one: Box, other: Box) -> bool:
    return one[0] < other[1] and other[0] < one[1] and one[2] < other[3] and other[2] < one[3]
