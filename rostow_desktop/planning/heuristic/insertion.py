"""Adds units of one stay to one floor, breaking no rule of place, height, patrol or access."""

from dataclasses import dataclass
from enum import Enum, auto
from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.constraints import patrol_gaps as patrol
from rostow_desktop.planning.constraints.access import Movement
from rostow_desktop.planning.constraints.aisles import missing_aisle
from rostow_desktop.planning.constraints.linear_limits import HEADROOM, HEEL, TRIM, WEIGHT
from rostow_desktop.planning.problem.boxes import EVERYWHERE, NO_BOXES, Box, Floats, Ints, grown
from rostow_desktop.planning.problem.lane_packing import PackingSide, clear_of, pack
from rostow_desktop.planning.problem.parking_space import ParkingSpace
from rostow_desktop.planning.problem.solution import Block, Solution, Spots, Stay

_MOST_AISLES = 10


class Order(Enum):
    """Which places are taken first when there are more places than units."""

    DEEPEST = auto()
    NEAREST = auto()
    ALONG = auto()
    ACROSS = auto()
    STEADYING = auto()


@dataclass(frozen=True)
class InsertionOptions:
    """`careless` ignores access, for runs in which blocking has a price.

    `limited` stops at the limits on weight and plugs.
    """

    side: PackingSide
    order: Order = Order.DEEPEST
    careless: bool = False
    within: Box = EVERYWHERE
    limited: bool = True


class Insertion:
    def __init__(
        self, instance: Instance, solution: Solution, floor: int, stay: Stay, random: Random
    ) -> None:
        self._instance, self._solution, self._index, self._stay = instance, solution, floor, stay
        self._random, self._floor, self._parking = (
            random,
            instance.floors[floor],
            stay.group.parking,
        )
        self._layout = solution.layouts[floor]

    def place(self, units: Ints, options: InsertionOptions) -> Solution:
        """The solution with as many of `units`, from the first, as find room."""
        if not len(units) or not self._instance.welcomes(self._index, self._stay.group):
            return self._solution
        space = self.space()
        taken = self.taken(space, options.side)
        best, aisles = self._attempt(space, taken, units, options)
        if len(aisles):
            # Lanes laid beside the aisles waste less than lanes cut by them.
            again, _ = self._attempt(space, np.concatenate([taken, aisles]), units, options)
            best = max(again, best, key=len)
        return self.with_places(best, units)

    def restore(self, block: Block) -> Solution:
        """The solution with those units of `block` that can have their old places back."""
        if not len(block.units) or not self.possible():
            return self._solution
        unit_at = dict(
            zip(map(tuple, block.spots.places.tolist()), block.units.tolist(), strict=True)
        )
        places = clear_of(
            block.spots.places, self._parking, self.taken(self.space(), PackingSide())
        )
        places = self.drivable(places, block.units) if len(places) else places
        places = self.yielding(places, block.units)[0] if len(places) else places
        return self.with_places(
            places, np.array([unit_at[tuple(p)] for p in places.tolist()], dtype=int)
        )

    def with_places(self, places: Floats, units: Ints) -> Solution:
        if not len(places):
            return self._solution
        block = Block(Spots(self._parking, places), units[: len(places)])
        return self._solution.changing(self._index, self._layout.adding(self._stay, block))

    def possible(self, careless: bool = False) -> bool:
        instance = self._instance
        if not instance.welcomes(self._index, self._stay.group):
            return False
        if self._floor.panel and not self._panel_can_drop(careless):
            return False
        return careless or instance.access.open_to(self._solution, self._index, self._stay)

    def space(self) -> ParkingSpace:
        legs, height = range(self._stay.first, self._stay.last), self._parking.driving.height
        low = self._instance.hoisting.low_panels(self._solution, self._index, height, legs)
        return self._floor.space(self._parking, low)

    def taken(self, space: ParkingSpace, side: PackingSide) -> Floats:
        """The boxes that the new cells must keep off."""
        stay = self._stay
        boxes = [block.spots.cells for _, block in self._layout.during(stay.first, stay.last)]
        if self._floor.patrol:
            extent = (*space.extent, *self._floor.box[2:])
            shortfall = self._random.choice((0, 0, 0, 1, 2))
            gaps = patrol.gaps_for(
                self._layout, stay, self._floor.patrol, extent, side.to_bow, shortfall
            )
            boxes.append(self._for_cells(gaps))
        return np.concatenate([NO_BOXES, *boxes])

    def drivable(self, places: Floats, units: Ints) -> Floats:
        # A panel drops for its cargo, which then has to drive under it to the ramp.
        solution = self.with_places(places[:1], units) if self._floor.panel else self._solution
        spots = Spots(self._parking, places)
        return places[self._instance.access.drivable(solution, self._index, self._stay, spots)]

    def yielding(self, places: Floats, units: Ints) -> tuple[Floats, Floats]:
        """The places left once all that moves during the stay has its aisle; and the aisles."""
        access, stay, aisles = self._instance.access, self._stay, NO_BOXES
        moves = (
            access.moves_through(self._solution, self._index) if stay.last - stay.first > 1 else []
        )
        moves = [move for move in moves if stay.first < move.port < stay.last]
        # The aisle of a large vehicle often serves the small ones too.
        moves.sort(key=lambda move: -move.driving.length)
        after = self.with_places(places, units)
        for move in moves:
            for _ in range(_MOST_AISLES):
                aisle = missing_aisle(
                    access, self._solution, after, move, self._index, self._random
                )
                if aisle is None:
                    break
                aisles = np.concatenate([aisles, self._for_cells(aisle)])
                fewer = clear_of(places, self._parking, aisles)
                if len(fewer) == len(places):
                    return places[:0], aisles
                places, after = fewer, self.with_places(fewer, units)
            else:
                return places[:0], aisles
        return places, aisles

    def _attempt(
        self, space: ParkingSpace, taken: Floats, units: Ints, options: InsertionOptions
    ) -> tuple[Floats, Floats]:
        places = pack(space, self._parking, taken, options.side, self._random, options.within)
        if not len(places) or not self.possible(options.careless):
            return places[:0], NO_BOXES
        if not options.careless:
            places = self.drivable(places, units)
        if price := self._instance.settings.distance_cost:
            cost = price * self._instance.drive_m(self._index, self._stay, places)
            places = places[cost < self._instance.cargo.value[units[0]]]
        if len(places):
            places = self._ranked(places, units, options)
            places = self._within_limits(places, units) if options.limited else places[: len(units)]
        if options.careless or not len(places):
            return places, NO_BOXES
        return self.yielding(places, units)

    def _for_cells(self, boxes: Floats) -> Floats:
        """Boxes that bodies must keep off, as boxes for cells to keep off."""
        boxes = grown(boxes, -self._parking.driving.end_gap / 2, -self._parking.side_gap / 2)
        # Turned inside out, a box would let the cells on its two sides overlap.
        inverted = boxes[:, 0] > boxes[:, 1]
        boxes[inverted, :2] = boxes[inverted, :2].mean(axis=1, keepdims=True)
        return boxes

    def _ranked(self, places: Floats, units: Ints, options: InsertionOptions) -> Floats:
        along = places[:, 0] * (-1 if options.side.to_bow else 1)
        across = places[:, 1] * (-1 if options.side.to_port else 1)
        if options.order is Order.ALONG:
            key = along + 1e-3 * across
        elif options.order is Order.ACROSS:
            key = across + 1e-4 * along
        elif options.order is Order.STEADYING:
            key = self._unsteadiness(places, units[: len(places)])
        else:
            key = self._instance.drive_m(self._index, self._stay, places)
            key = -key if options.order is Order.DEEPEST else key
        return places[np.argsort(key, kind="stable")]

    def _unsteadiness(self, places: Floats, units: Ints) -> Floats:
        """How far each place is from where the units would bring the ship upright and level."""
        limits, ship = self._instance.limits, self._instance.project.ship
        moments = (limits.violations(self._solution) + limits.bound) / limits.scale
        legs = (self._stay.first <= limits.leg) & (limits.leg < self._stay.last)
        weight = self._instance.cargo.weight[units].sum()
        roll, trim = (moments[legs & (limits.figure == f)].mean() / weight for f in (HEEL, TRIM))
        heel = (places[:, 1] + roll) / (ship.max_roll_moment_tm + 1)
        return np.hypot(heel, (places[:, 0] - ship.lcg_m + trim) / (ship.max_trim_moment_tm + 1))

    def _within_limits(self, places: Floats, units: Ints) -> Floats:
        """Stops at a limit on weight or plugs. Moments can be offset, so they come later."""
        instance, limits = self._instance, self._instance.limits
        room = -limits.violations(self._solution)
        legs = (self._stay.first <= limits.leg) & (limits.leg < self._stay.last)
        plugs = np.flatnonzero(legs & (limits.figure > HEADROOM) & (limits.floor == self._index))
        if len(plugs) and self._parking.tags:
            block = Block(Spots(self._parking, places), np.repeat(units[:1], len(places)))
            inside = limits.figures(self._index, block, 0.0)[limits.figure[plugs]]
            over = (np.cumsum(inside, axis=1) > room[plugs, None]) & (inside > 0)
            places = places[~over.any(axis=0)]
        loads = (
            legs & (limits.figure == WEIGHT) & ((limits.floor == self._index) | (limits.floor < 0))
        )
        weights = np.cumsum(instance.cargo.weight[units[: len(places)]])
        spare = room[loads].min()
        if self._stay.group in instance.weighed_groups:
            spare += 0.5 * instance.cargo.weight[units[0]]
        return places[: np.searchsorted(weights, spare, side="right")]

    def _panel_can_drop(self, careless: bool) -> bool:
        """Whether the panel can come down far enough for the stay, over the cargo beneath it."""
        instance, floor, host = self._instance, self._floor, self._floor.host
        heights = instance.hoisting.heights_with(self._index, self._layout, self._stay)
        if heights is None or heights == instance.hoisting.heights(self._index, self._layout):
            return heights is not None
        clear = [height - (floor.panel.thickness_m if floor.panel else 0) for height in heights]
        for stay, block in self._solution.layouts[host].blocks.items():
            lowest = min(clear[stay.first : stay.last])
            too_tall = not floor.clears(stay.group.parking.driving.height, lowest)
            if too_tall and instance.floors[host].under(self._index, block.spots).any():
                return False
        after = self.with_places(
            np.array([[*floor.bounds[:2], 0.0]]), np.array([self._stay.group.units.start])
        )
        moves: list[Movement] = (
            [] if careless else instance.access.moves_through(self._solution, host)
        )
        low = [move for move in moves if not floor.clears(move.driving.height, clear[move.leg])]
        return not any(any(instance.access.cut_off(self._solution, after, m, host)) for m in low)
