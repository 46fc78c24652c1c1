"""Adds units of one stay to one floor, breaking no rule of place, height, patrol or access."""

from dataclasses import dataclass
from enum import Enum, auto
from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.constraints import patrol_gaps as patrol
from rostow_desktop.planning.constraints.access import Move
from rostow_desktop.planning.constraints.aisles import missing_aisle
from rostow_desktop.planning.constraints.linear_limits import HEADROOM, ROLL, TRIM, WEIGHT
from rostow_desktop.planning.problem.boxes import EVERYWHERE, NO_BOXES, Box, Floats, Ints, grown
from rostow_desktop.planning.problem.lane_packing import Lean, clear_of, pack
from rostow_desktop.planning.problem.parking_space import Parking
from rostow_desktop.planning.problem.solution import Block, Draft, Spots, Stay

_MOST_AISLES = 10


class Order(Enum):
    """Which places are taken first when there are more places than units."""

    DEEPEST = auto()
    NEAREST = auto()
    ALONG = auto()
    ACROSS = auto()
    STEADYING = auto()


@dataclass(frozen=True)
class Manner:
    """`careless` ignores access, for runs in which blocking has a price.

    `limited` stops at the limits on weight and sockets.
    """

    lean: Lean
    order: Order = Order.DEEPEST
    careless: bool = False
    within: Box = EVERYWHERE
    limited: bool = True


class Insertion:
    def __init__(self, task: Task, draft: Draft, floor: int, stay: Stay, random: Random) -> None:
        self._task, self._draft, self._index, self._stay = task, draft, floor, stay
        self._random, self._floor, self._shape = random, task.floors[floor], stay.family.shape
        self._layout = draft.layouts[floor]

    def place(self, units: Ints, manner: Manner) -> Draft:
        """The draft with as many of `units`, from the first, as find room."""
        if not len(units) or not self._task.welcomes(self._index, self._stay.family):
            return self._draft
        parking = self.parking()
        taken = self.taken(parking, manner.lean)
        best, aisles = self._attempt(parking, taken, units, manner)
        if len(aisles):
            # Lanes laid beside the aisles waste less than lanes cut by them.
            again, _ = self._attempt(parking, np.concatenate([taken, aisles]), units, manner)
            best = max(again, best, key=len)
        return self.with_places(best, units)

    def restore(self, block: Block) -> Draft:
        """The draft with those units of `block` that can have their old places back."""
        if not len(block.units) or not self.possible():
            return self._draft
        unit_at = dict(
            zip(map(tuple, block.spots.places.tolist()), block.units.tolist(), strict=True)
        )
        places = clear_of(block.spots.places, self._shape, self.taken(self.parking(), Lean()))
        places = self.drivable(places, block.units) if len(places) else places
        places = self.yielding(places, block.units)[0] if len(places) else places
        return self.with_places(
            places, np.array([unit_at[tuple(p)] for p in places.tolist()], dtype=int)
        )

    def with_places(self, places: Floats, units: Ints) -> Draft:
        if not len(places):
            return self._draft
        block = Block(Spots(self._shape, places), units[: len(places)])
        return self._draft.changing(self._index, self._layout.adding(self._stay, block))

    def possible(self, careless: bool = False) -> bool:
        task = self._task
        if not task.welcomes(self._index, self._stay.family):
            return False
        if self._floor.panel and not self._panel_can_drop(careless):
            return False
        return careless or task.traffic.open_to(self._draft, self._index, self._stay)

    def parking(self) -> Parking:
        legs, height = range(self._stay.first, self._stay.last), self._shape.envelope.height
        low = self._task.hoisting.low_panels(self._draft, self._index, height, legs)
        return self._floor.parking(self._shape, low)

    def taken(self, parking: Parking, lean: Lean) -> Floats:
        """The boxes that the new cells must keep off."""
        stay = self._stay
        boxes = [block.spots.cells for _, block in self._layout.during(stay.first, stay.last)]
        if self._floor.patrol:
            extent = (*parking.extent, *self._floor.box[2:])
            shortfall = self._random.choice((0, 0, 0, 1, 2))
            gaps = patrol.gaps_for(
                self._layout, stay, self._floor.patrol, extent, lean.to_bow, shortfall
            )
            boxes.append(self._for_cells(gaps))
        return np.concatenate([NO_BOXES, *boxes])

    def drivable(self, places: Floats, units: Ints) -> Floats:
        # A panel drops for its cargo, which then has to drive under it to the ramp.
        draft = self.with_places(places[:1], units) if self._floor.panel else self._draft
        spots = Spots(self._shape, places)
        return places[self._task.traffic.drivable(draft, self._index, self._stay, spots)]

    def yielding(self, places: Floats, units: Ints) -> tuple[Floats, Floats]:
        """The places left once all that moves during the stay has its aisle; and the aisles."""
        traffic, stay, aisles = self._task.traffic, self._stay, NO_BOXES
        moves = (
            traffic.moves_through(self._draft, self._index) if stay.last - stay.first > 1 else []
        )
        moves = [move for move in moves if stay.first < move.port < stay.last]
        # The aisle of a large vehicle often serves the small ones too.
        moves.sort(key=lambda move: -move.envelope.length)
        after = self.with_places(places, units)
        for move in moves:
            for _ in range(_MOST_AISLES):
                aisle = missing_aisle(traffic, self._draft, after, move, self._index, self._random)
                if aisle is None:
                    break
                aisles = np.concatenate([aisles, self._for_cells(aisle)])
                fewer = clear_of(places, self._shape, aisles)
                if len(fewer) == len(places):
                    return places[:0], aisles
                places, after = fewer, self.with_places(fewer, units)
            else:
                return places[:0], aisles
        return places, aisles

    def _attempt(
        self, parking: Parking, taken: Floats, units: Ints, manner: Manner
    ) -> tuple[Floats, Floats]:
        places = pack(parking, self._shape, taken, manner.lean, self._random, manner.within)
        if not len(places) or not self.possible(manner.careless):
            return places[:0], NO_BOXES
        if not manner.careless:
            places = self.drivable(places, units)
        if price := self._task.settings.distance_cost:
            cost = price * self._task.drive_m(self._index, self._stay, places)
            places = places[cost < self._task.manifest.value[units[0]]]
        if len(places):
            places = self._ranked(places, units, manner)
            places = self._within_limits(places, units) if manner.limited else places[: len(units)]
        if manner.careless or not len(places):
            return places, NO_BOXES
        return self.yielding(places, units)

    def _for_cells(self, boxes: Floats) -> Floats:
        """Boxes that bodies must keep off, as boxes for cells to keep off."""
        boxes = grown(boxes, -self._shape.envelope.end_gap / 2, -self._shape.side_gap / 2)
        # Turned inside out, a box would let the cells on its two sides overlap.
        inverted = boxes[:, 0] > boxes[:, 1]
        boxes[inverted, :2] = boxes[inverted, :2].mean(axis=1, keepdims=True)
        return boxes

    def _ranked(self, places: Floats, units: Ints, manner: Manner) -> Floats:
        along = places[:, 0] * (-1 if manner.lean.to_bow else 1)
        across = places[:, 1] * (-1 if manner.lean.to_port else 1)
        if manner.order is Order.ALONG:
            key = along + 1e-3 * across
        elif manner.order is Order.ACROSS:
            key = across + 1e-4 * along
        elif manner.order is Order.STEADYING:
            key = self._unsteadiness(places, units[: len(places)])
        else:
            key = self._task.drive_m(self._index, self._stay, places)
            key = -key if manner.order is Order.DEEPEST else key
        return places[np.argsort(key, kind="stable")]

    def _unsteadiness(self, places: Floats, units: Ints) -> Floats:
        """How far each place is from where the units would bring the ship upright and level."""
        ledger, ship = self._task.ledger, self._task.project.ship
        moments = (ledger.excess(self._draft) + ledger.bound) / ledger.scale
        legs = (self._stay.first <= ledger.leg) & (ledger.leg < self._stay.last)
        weight = self._task.manifest.weight[units].sum()
        roll, trim = (moments[legs & (ledger.figure == f)].mean() / weight for f in (ROLL, TRIM))
        heel = (places[:, 1] + roll) / (ship.max_roll_moment_tm + 1)
        return np.hypot(heel, (places[:, 0] - ship.lcg_m + trim) / (ship.max_trim_moment_tm + 1))

    def _within_limits(self, places: Floats, units: Ints) -> Floats:
        """Stops at a limit on weight or sockets. Moments can be offset, so they come later."""
        task, ledger = self._task, self._task.ledger
        room = -ledger.excess(self._draft)
        legs = (self._stay.first <= ledger.leg) & (ledger.leg < self._stay.last)
        sockets = np.flatnonzero(legs & (ledger.figure > HEADROOM) & (ledger.floor == self._index))
        if len(sockets) and self._shape.tags:
            block = Block(Spots(self._shape, places), np.repeat(units[:1], len(places)))
            inside = ledger.figures(self._index, block, 0.0)[ledger.figure[sockets]]
            over = (np.cumsum(inside, axis=1) > room[sockets, None]) & (inside > 0)
            places = places[~over.any(axis=0)]
        loads = (
            legs & (ledger.figure == WEIGHT) & ((ledger.floor == self._index) | (ledger.floor < 0))
        )
        weights = np.cumsum(task.manifest.weight[units[: len(places)]])
        spare = room[loads].min()
        if self._stay.family in task.weighed_families:
            spare += 0.5 * task.manifest.weight[units[0]]
        return places[: np.searchsorted(weights, spare, side="right")]

    def _panel_can_drop(self, careless: bool) -> bool:
        """Whether the panel can come down far enough for the stay, over the cargo beneath it."""
        task, floor, host = self._task, self._floor, self._floor.host
        heights = task.hoisting.heights_with(self._index, self._layout, self._stay)
        if heights is None or heights == task.hoisting.heights(self._index, self._layout):
            return heights is not None
        clear = [height - (floor.panel.thickness_m if floor.panel else 0) for height in heights]
        for stay, block in self._draft.layouts[host].blocks.items():
            lowest = min(clear[stay.first : stay.last])
            too_tall = not floor.clears(stay.family.shape.envelope.height, lowest)
            if too_tall and task.floors[host].under(self._index, block.spots).any():
                return False
        after = self.with_places(
            np.array([[*floor.bounds[:2], 0.0]]), np.array([self._stay.family.units.start])
        )
        moves: list[Move] = [] if careless else task.traffic.moves_through(self._draft, host)
        low = [move for move in moves if not floor.clears(move.envelope.height, clear[move.leg])]
        return not any(any(task.traffic.cut_off(self._draft, after, m, host)) for m in low)
