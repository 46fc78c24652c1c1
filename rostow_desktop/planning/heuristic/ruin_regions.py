"""The parts of the ship that one step of the search clears."""

import math
from functools import cache
from random import Random
from typing import NamedTuple

import numpy as np
import shapely

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.heuristic.insertion import Insertion
from rostow_desktop.planning.heuristic.parameters import RUIN
from rostow_desktop.planning.problem.boxes import EVERYWHERE, NO_BOXES, Box, inside, meeting
from rostow_desktop.planning.problem.cargo_groups import CargoGroup
from rostow_desktop.planning.problem.solution import Solution, Stay

Ports = tuple[int, int]


class RuinRegion(NamedTuple):
    """A box on a floor, from port `first` to port `last`."""

    floor: int
    box: Box
    first: int
    last: int


def cleared(solution: Solution, regions: list[RuinRegion], longer: bool = True) -> Solution:
    """Without `longer`, the stays that reach beyond a region's ports are left."""
    for floor, box, first, last in regions:
        layout = solution.layouts[floor]
        kept = {}
        restowed: list[int] = []
        for stay, block in layout.during(first, last):
            if not stay.fixing and (longer or (first <= stay.first and stay.last <= last)):
                reach = (RUIN.cell_share * size for size in stay.group.parking.cell)
                kept[stay] = ~inside(block.spots.places, widened(box, *reach))
                restowed += [] if stay.whole else block.units[~kept[stay]].tolist()
        solution = solution.changing(floor, layout.keeping(kept))
        if layout.caps and box is EVERYWHERE:
            solution = solution.capping(floor, None)
        if restowed:
            solution = solution.without(restowed)
    return solution


def widened(box: Box, along: float, across: float) -> Box:
    if box is EVERYWHERE:
        return box
    return box[0] - along, box[1] + along, box[2] - across, box[3] + across


class RegionSampler:
    """Draws groups to make room for, and regions to clear for them, at random."""

    def __init__(self, instance: Instance, random: Random) -> None:
        self._instance = instance
        self._random = random
        self._group_odds = [math.sqrt(g.size * g.parking.area) for g in instance.cargo.groups]
        legs = range(instance.legs)
        self._aboard = np.array(
            [[g.first <= n < g.last for n in legs] for g in instance.cargo.groups]
        )
        self._floor_odds = cache(self._room_by_floor)

    def group(self, solution: Solution) -> CargoGroup:
        cargo, random = self._instance.cargo, self._random
        waiting = self._instance.waiting(solution)
        missing = np.flatnonzero(cargo.must & waiting)
        if len(missing) and random.random() < RUIN.must_load_odds:
            return cargo.groups[self._instance.group_of[random.choice(missing)]]
        wanted = self._aboard[self._instance.group_of[waiting]].any(axis=0)
        odds = np.where(self._aboard @ wanted, 1.0, RUIN.idle_leg_odds) * self._group_odds
        return random.choices(cargo.groups, odds.tolist())[0]

    def floor(self, group: CargoGroup) -> int | None:
        odds = self._floor_odds(group)
        return self._random.choices(range(len(odds)), odds)[0] if any(odds) else None

    def regions(
        self, solution: Solution, group: CargoGroup, ports: Ports, most: float | None = None
    ) -> list[RuinRegion]:
        """A region of up to `most` units, and those that go with it on or under the panels."""
        if (floor := self.floor(group)) is None:
            return []
        region = self.region(solution, floor, group, ports, most)
        if self._instance.floors[floor].panel:
            return [region, *self._beneath(solution, region, group)]
        return [region, *self._overhead(solution, region, group)]

    def region(
        self,
        solution: Solution,
        floor: int,
        group: CargoGroup,
        ports: Ports,
        most: float | None = None,
    ) -> RuinRegion:
        """Room for a few units of the group or for many, as a band, some lanes or a block."""
        random, place = self._random, self._instance.floors[floor]
        centres = place.space(group.parking, ()).centres
        aft, starboard, fore, port = (place.outline if centres.is_empty else centres).bounds
        length, breadth = group.parking.cell
        units = math.exp(random.uniform(math.log(RUIN.units[0]), math.log(most or RUIN.units[1])))
        area = max(group.parking.area, RUIN.least_unit_m2) * units
        if area > RUIN.whole_floor_share * place.usable.area:
            return RuinRegion(floor, EVERYWHERE, *ports)
        extent = widened((aft, fore, starboard, port), length / 2, breadth / 2)
        x, y = self._centre(solution, floor, extent, random.randrange(*ports))
        form = random.random()
        if form < RUIN.band_odds:
            y = (port + starboard) / 2
            across = port - starboard + breadth
        elif form < RUIN.band_odds + RUIN.lanes_odds:
            across = breadth * random.uniform(*RUIN.lanes)
        else:
            across = math.sqrt(area * random.uniform(*RUIN.aspects))
        return RuinRegion(floor, widened((x, x, y, y), area / across / 2, across / 2), *ports)

    def _centre(self, solution: Solution, floor: int, box: Box, leg: int) -> list[float]:
        """A point in a box: mostly one that no cell covers, since there is most to gain there."""
        random = self._random
        shares = np.array([random.random() for _ in range(2 * RUIN.hole_samples)]).reshape(-1, 2)
        points = box[::2] + shares * np.subtract(box[1::2], box[::2])
        if random.random() > RUIN.hole_odds:
            return points[0].tolist()
        cells = [block.spots.cells for _, block in solution.layouts[floor].during(leg, leg + 1)]
        covered = meeting(points.repeat(2, axis=1), np.concatenate([NO_BOXES, *cells])).any(axis=1)
        usable = shapely.contains_xy(self._instance.floors[floor].usable, points)
        return points[np.argmax(usable & ~covered)].tolist()

    def _room_by_floor(self, group: CargoGroup) -> list[float]:
        return [
            (math.sqrt(floor.space(group.parking, ()).centres.area) + RUIN.floor_margin_m) ** 2
            * self._instance.welcomes(floor.index, group)
            for floor in self._instance.floors
        ]

    def _overhead(
        self, solution: Solution, region: RuinRegion, lead: CargoGroup
    ) -> list[RuinRegion]:
        """The panels that are too low for the group, emptied so that they can rise."""
        instance = self._instance
        trip = lead.first, lead.last
        low = instance.hoisting.low_panels(solution, region.floor, lead.parking.height, *trip)
        if not low or self._random.random() > RUIN.panel_odds:
            return []
        met = meeting(
            np.array([instance.floors[panel].box for panel in low]), np.array([region.box])
        )
        return [RuinRegion(low[index], EVERYWHERE, *trip) for index in np.flatnonzero(met)]

    def _beneath(
        self, solution: Solution, region: RuinRegion, lead: CargoGroup
    ) -> list[RuinRegion]:
        """A whole panel and the deck under it, so that it can drop; at times a second one too."""
        instance, random = self._instance, self._random
        possible = Insertion(instance, solution, region.floor, Stay.of(lead), random).possible()
        if possible and random.random() > RUIN.swap_panels_odds:
            return []
        host = instance.floors[region.floor].host
        panels = {region.floor}
        if random.random() < RUIN.panel_odds:
            panels.update(random.choices(list(instance.floors[host].overhead) or [region.floor]))
        found = []
        for panel in sorted(panels):
            under = widened(instance.floors[panel].box, RUIN.panel_margin_m, RUIN.panel_margin_m)
            found.append(region._replace(floor=host, box=under))
            found.append(region._replace(floor=panel, box=EVERYWHERE))
        return found
