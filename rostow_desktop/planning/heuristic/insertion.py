"""Adds units of one stay to one floor, breaking no rule of place, height or access."""

from collections.abc import Callable
from enum import Enum, auto
from functools import cached_property
from random import Random
from typing import NamedTuple

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.constraints.aisles import missing_aisle
from rostow_desktop.planning.constraints.constraint import LimitKind
from rostow_desktop.planning.heuristic.parameters import RECREATE
from rostow_desktop.planning.problem.boxes import EVERYWHERE, NO_BOXES, Box, Floats, Ints, grown
from rostow_desktop.planning.problem.lane_packing import PackingSide, clear_of, pack
from rostow_desktop.planning.problem.parking_space import ParkingSpace
from rostow_desktop.planning.problem.solution import Block, Solution, Spots, Stay


class Order(Enum):
    """Which places are taken first when there are more places than units."""

    DEEPEST = auto()
    NEAREST = auto()
    ALONG = auto()
    ACROSS = auto()
    UPRIGHT = auto()


class InsertionOptions(NamedTuple):
    """How to choose places.

    careless: ignore access, for runs in which blocking has a price.
    limited: stop at the limits on weight and reefer plugs.
    """

    side: PackingSide
    order: Order = Order.DEEPEST
    careless: bool = False
    within: Box = EVERYWHERE
    limited: bool = True


class Insertion:
    """One stay and one floor of a solution."""

    def __init__(
        self, instance: Instance, solution: Solution, floor: int, stay: Stay, random: Random
    ) -> None:
        self._instance = instance
        self._solution = solution
        self._floor = floor
        self._stay = stay
        self._parking = stay.group.parking
        self._random = random

    def place(self, units: Ints, options: InsertionOptions) -> Solution:
        """The solution with as many of `units`, from the first, as find room."""
        if not len(units) or not self._instance.welcomes(self._floor, self._stay.group):
            return self._solution
        space = self._space()
        taken = self._taken(space, options.side)
        best, aisles = self._attempt(space, taken, units, options)
        if len(aisles):
            # Lanes laid beside the aisles waste less than lanes cut by them.
            again, _ = self._attempt(space, np.concatenate([taken, aisles]), units, options)
            best = max(again, best, key=lambda solution: solution.uses[units].sum())
        return best

    def restore(self, block: Block) -> Solution:
        """The solution with those units of `block` that can have their old places back."""
        if not len(block.units) or not self.possible():
            return self._solution
        unit_at = dict(zip(map(bytes, block.spots.places), block.units.tolist(), strict=True))
        taken = self._taken(self._space(), PackingSide())
        places = self._drivable(clear_of(block.spots.places, self._parking, taken))
        return self._yielding(
            self._apart(places), lambda kept: np.array([unit_at[bytes(one)] for one in kept])
        )[0]

    def possible(self, careless: bool = False) -> bool:
        instance = self._instance
        if not instance.welcomes(self._floor, self._stay.group):
            return False
        if instance.floors[self._floor].panel and not self._panel_can_drop(careless):
            return False
        return careless or instance.access.open_to(self._solution, self._floor, self._stay)

    def _with(self, places: Floats, units: Ints) -> Solution:
        return self._solution.adding(self._floor, self._stay, places, units)

    @cached_property
    def _dropped(self) -> Solution:
        """With the floor as low as it will hang for the stay, if it is a panel."""
        hoisting = self._instance.hoisting
        layout = self._solution.layouts[self._floor]
        if self._instance.floors[self._floor].panel and self._stay not in layout.blocks:
            heights = hoisting.heights_with(layout, self._floor, self._stay)
            if heights != hoisting.heights(layout, self._floor):
                return self._solution.capping(self._floor, heights)
        return self._solution

    def _space(self) -> ParkingSpace:
        instance, stay = self._instance, self._stay
        low = instance.hoisting.low_panels(
            self._solution, self._floor, self._parking.height, stay.first, stay.last
        )
        return instance.floors[self._floor].space(self._parking, low)

    def _taken(self, space: ParkingSpace, side: PackingSide) -> Floats:
        """The boxes that the new cells must keep off."""
        instance, stay = self._instance, self._stay
        floor = instance.floors[self._floor]
        layout = self._solution.layouts[self._floor]
        barred = [
            rule.keep_off(floor, layout, stay, space, side.to_bow, self._random)
            for rule in instance.constraints
        ]
        barred.append(instance.separation.keep_off(self._solution, self._floor, stay))
        boxes = [block.spots.cells for _, block in layout.during(stay.first, stay.last)]
        boxes += [self._for_cells(found) for found in barred if found is not None and len(found)]
        return np.concatenate([NO_BOXES, *boxes])

    def _attempt(
        self, space: ParkingSpace, taken: Floats, units: Ints, options: InsertionOptions
    ) -> tuple[Solution, Floats]:
        """The solution with the places found, and the aisles that they had to leave."""
        places = pack(space, taken, options.side, self._random, options.within)
        if not len(places) or not self.possible(options.careless):
            return self._solution, NO_BOXES
        if not options.careless:
            places = self._drivable(places)
        if price := self._instance.settings.distance_cost:
            cost = price * self._instance.drive_m(self._floor, self._stay, places)
            places = places[cost < self._instance.cargo.value[units[0]]]
        if len(places) > 1:
            places = places[np.argsort(self._ranks(places, units, options), kind="stable")]
        places = self._apart(places)
        places = self._within_limits(places, units) if options.limited else places[: len(units)]
        if options.careless:
            return self._with(places, units), NO_BOXES
        return self._yielding(places, lambda _: units)

    def _apart(self, places: Floats) -> Floats:
        return self._instance.separation.thinned(self._solution, self._floor, self._stay, places)

    def _drivable(self, places: Floats) -> Floats:
        # A panel drops for its cargo, which then has to drive under it to the ramp.
        spots = Spots(self._parking, places)
        return places[self._instance.access.drivable(self._dropped, self._floor, self._stay, spots)]

    def _yielding(self, places: Floats, units: Callable[[Floats], Ints]) -> tuple[Solution, Floats]:
        """With the places left once all that moves during the stay has its aisle; and the aisles.

        `units` gives the units for some of the places.
        """
        access, stay = self._instance.access, self._stay
        before = self._solution
        after = self._with(places, units(places))
        aisles = NO_BOXES
        if after is before or stay.last - stay.first == 1:
            return after, aisles
        moves = access.moves_through(before, self._floor)
        moves = [move for move in moves if stay.first < move.port < stay.last]
        # The aisle of a large vehicle often serves the small ones too.
        for move in sorted(moves, key=lambda move: -move.driving.length):
            for _ in range(RECREATE.aisles):
                aisle = missing_aisle(access, before, after, move, self._floor, self._random)
                if aisle is None:
                    break
                aisles = np.concatenate([aisles, self._for_cells(aisle)])
                fewer = clear_of(places, self._parking, aisles)
                if len(fewer) in (0, len(places)):
                    return before, aisles
                places = fewer
                after = self._with(places, units(places))
            else:
                return before, aisles
        return after, aisles

    def _for_cells(self, boxes: Floats) -> Floats:
        """Boxes that bodies must keep off, as boxes for cells to keep off."""
        sample = self._parking.sample
        boxes = grown(boxes, -sample.end_gap_m / 2, -sample.side_gap_m / 2)
        # Turned inside out, a box would let the cells on its two sides overlap.
        if (inverted := boxes[:, 0] > boxes[:, 1]).any():
            boxes[inverted, :2] = boxes[inverted, :2].mean(axis=1, keepdims=True)
        return boxes

    def _ranks(self, places: Floats, units: Ints, options: InsertionOptions) -> Floats:
        if options.order is Order.UPRIGHT:
            return self._imbalance(places, units[: len(places)])
        if options.order in (Order.DEEPEST, Order.NEAREST):
            drive = self._instance.drive_m(self._floor, self._stay, places)
            return -drive if options.order is Order.DEEPEST else drive
        along = places[:, 0] * (-1 if options.side.to_bow else 1)
        across = places[:, 1] * (-1 if options.side.to_port else 1)
        return along + 1e-3 * across if options.order is Order.ALONG else across + 1e-4 * along

    def _imbalance(self, places: Floats, units: Ints) -> Floats:
        """How far from upright and level the ship would be, were all the units in each place."""
        limits = self._instance.limits
        sample = Block(Spots(self._parking, places), np.full(len(places), units[0]))
        added = len(units) * limits.coefficients(self._floor, self._stay, sample, 0.0)
        violations = limits.violations(self._solution)
        imbalance = np.zeros(len(places))
        for kind in (LimitKind.HEEL, LimitKind.TRIM):
            if (rows := limits.bearing_on(self._floor, self._stay) & (limits.kind == kind)).any():
                # Opposed rows cancel, which leaves half the width between them.
                half_width = max(-violations[rows].mean(), 1e-3)
                imbalance += np.square((violations[rows, None] + added[rows]) / half_width).mean(0)
        return imbalance

    def _within_limits(self, places: Floats, units: Ints) -> Floats:
        """Stops at a limit on weight or plugs. Moments can be offset, so they come later."""
        if not len(places):
            return places
        limits, cargo = self._instance.limits, self._instance.cargo
        room = -limits.violations(self._solution)
        rows = limits.bearing_on(self._floor, self._stay)
        counts = np.flatnonzero(rows & (limits.kind == LimitKind.PLACES))
        if len(counts) and self._parking.sample.tags:
            sample = Block(Spots(self._parking, places), np.full(len(places), units[0]))
            inside = limits.coefficients(self._floor, self._stay, sample, 0.0, counts)
            over = (np.cumsum(inside, axis=1) > room[counts, None]) & (inside > 0)
            places = places[~over.any(axis=0)]
        spare = room[rows & (limits.kind == LimitKind.LOAD)].min()
        if self._stay.group in self._instance.weighed_groups:
            spare += RECREATE.swap_allowance * cargo.weight[units[0]]
        return places[: cargo.weight[units[: len(places)]].cumsum().searchsorted(spare, "right")]

    def _panel_can_drop(self, careless: bool) -> bool:
        """Whether the panel can come down far enough for the stay, over the cargo beneath it."""
        instance, before, panel = self._instance, self._solution, self._floor
        layout = before.layouts[panel]
        if self._stay in layout.blocks:
            return True
        heights = instance.hoisting.heights_with(layout, panel, self._stay)
        after = self._dropped
        if heights is None or not instance.hoisting.keeps_apart(after, panel, loading=True):
            return False
        for floor in () if after is before else instance.hoisting.beneath[panel]:
            if not instance.hoisting.leaves_headroom(after, floor):
                return False
            clearance = instance.floors[floor].clearance
            for move in [] if careless else instance.access.moves_through(before, floor):
                too_low = clearance.hangs_too_low(panel, heights[move.leg], move.driving.height)
                if too_low and any(instance.access.cut_off(before, after, move, floor)):
                    return False
        return True
