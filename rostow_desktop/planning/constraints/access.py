"""Which places can be driven to at a port, past the cargo that stays aboard."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rostow_desktop.planning.constraints.drive_grid import DriveGrid, Masks
from rostow_desktop.planning.constraints.panel_heights import Hoisting
from rostow_desktop.planning.problem.boxes import Flags, Ints
from rostow_desktop.planning.problem.caching import memoised
from rostow_desktop.planning.problem.cargo_groups import DrivingClass
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.ramps import FloorGraph, RampArc
from rostow_desktop.planning.problem.solution import (
    NO_UNITS,
    Fixing,
    FloorLayout,
    Solution,
    Spots,
    Stay,
)

_REMEMBERED_FLOODS = 3000


class Movement(NamedTuple):
    """Vehicles of one class driven on (`leg` is `port`) or off (`leg` is `port - 1`)."""

    driving: DrivingClass
    port: int
    leg: int


def moves_of(stay: Stay) -> tuple[Movement, ...]:
    driving = stay.group.parking.driving
    off = Movement(driving, stay.last, stay.last - 1)
    if stay.fixing == Fixing.LOADED:
        return (off,)
    return Movement(driving, stay.first, stay.first), off


class Reach:
    """The part of one floor that a vehicle can get to from the landings in `entries`."""

    def __init__(self, grid: DriveGrid, masks: Masks, entries: frozenset[int]) -> None:
        self.grid = grid
        self.masks = masks
        self.start = 0
        for entry in entries:
            self.start |= grid.landings[entry]
        self.bits = grid.flood(masks, self.start)
        self.exits = frozenset(i for i, bits in enumerate(grid.landings) if bits & self.bits)

    def covers(self, spots: Spots) -> Flags:
        points = self.grid.around(spots)
        return ((self._bytes[points >> 3] >> (points & 7)) & 1).any(axis=0)

    @cached_property
    def _bytes(self) -> NDArray[np.uint8]:
        return self.grid.to_bytes(self.bits)


class AccessFloods:
    """Floods the floors from the shore, for each movement of a solution."""

    def __init__(
        self, floors: Sequence[ParkingFloor], ramps: FloorGraph, hoisting: Hoisting, side_gap: float
    ) -> None:
        self._floors = floors
        self.ramps = ramps
        self._hoisting = hoisting
        self._side_gap = side_gap
        self.grid = cache(self._grid)
        self._flood = lru_cache(_REMEMBERED_FLOODS)(self._flooded)

    @memoised
    def reach(self, solution: Solution, move: Movement, target: int) -> Reach | None:
        """None if the movement cannot get to the floor at all."""
        entries: dict[int, frozenset[int]] = {}
        found: dict[int, Reach] = {}
        height = move.driving.height

        def enter(arc: RampArc, _: float) -> Iterable[tuple[int, float]]:
            floor = arc.floor
            if floor in found and arc.landing in found[floor].exits:
                return ()
            if floor != target and not self._passable(solution, move, floor):
                return ()
            entries[floor] = entries.get(floor, frozenset()) | {arc.landing}
            parked = self._parked(solution.layouts[floor], move.port, move.leg)
            low = self._hoisting.low_panels(solution, floor, height, move.leg, move.leg + 1)
            found[floor] = self._flood(floor, move.driving, parked, low, entries[floor])
            return [(landing, 0.0) for landing in found[floor].exits]

        self.ramps.walk(self.ramps.in_use[move.port] & move.driving.ramps, enter, target)
        return found.get(target)

    def drivable(self, solution: Solution, floor: int, stay: Stay, spots: Spots) -> Flags:
        """Which of the spots the stay can be driven to, and off again."""
        free = np.ones(len(spots), dtype=bool)
        for move in moves_of(stay):
            reach = self.reach(solution, move, floor)
            free &= reach.covers(spots) if reach else False
        return free

    def open_to(self, solution: Solution, floor: int, stay: Stay) -> bool:
        """Whether the stay can get on and off the floor at all."""
        reaches = (self.reach(solution, move, floor) for move in moves_of(stay))
        return all(reach is not None and reach.bits for reach in reaches)

    def blocked(self, solution: Solution) -> Ints:
        found = [
            block.units[~self.drivable(solution, floor, stay, block.spots)]
            for floor, stay, block in solution.blocks()
            if stay.fixing != Fixing.LOADED
        ]
        return np.concatenate([NO_UNITS, *found])

    def moves_through(self, solution: Solution, floor: int) -> list[Movement]:
        """The movements that end on a floor or may pass over it."""
        layouts = (solution.layouts[index] for index in (floor, *self.ramps.beyond[floor]))
        return list(dict.fromkeys(move for layout in layouts for move in self._movers(layout)))

    def cut_off(
        self, before: Solution, after: Solution, move: Movement, floor: int
    ) -> Iterator[tuple[int, Spots, Flags]]:
        """The units that a change to `floor` has robbed of their way."""
        was = self.reach(before, move, floor)
        now = self.reach(after, move, floor)
        if was is None or was is now:
            return
        through = now is None or was.exits != now.exits
        for index in (floor, *(self.ramps.beyond[floor] if through else ())):
            for spots in self._movers(before.layouts[index]).get(move, ()):
                was = self.reach(before, move, index)
                now = self.reach(after, move, index)
                if was is None or was is now:
                    break
                kept = now.covers(spots) if now else np.zeros(len(spots), dtype=bool)
                if not kept.all() and (lost := was.covers(spots) & ~kept).any():
                    yield index, spots, lost

    @memoised
    def _movers(self, layout: FloorLayout) -> dict[Movement, list[Spots]]:
        found: dict[Movement, list[Spots]] = {}
        for stay, block in layout.blocks.items():
            for move in moves_of(stay):
                found.setdefault(move, []).append(block.spots)
        return found

    @memoised
    def _parked(self, layout: FloorLayout, port: int, leg: int) -> frozenset[Spots]:
        return frozenset(b.spots for stay, b in layout.blocks.items() if stay.parked_at(port, leg))

    def _passable(self, solution: Solution, move: Movement, floor: int) -> bool:
        lift = self._hoisting.heights(solution.layouts[floor], floor)[move.leg]
        return not lift or self._floors[floor].clearance.carries(move.driving.height, lift)

    def _grid(self, floor: int, driving: DrivingClass) -> DriveGrid:
        return DriveGrid(self._floors[floor], driving, self.ramps.landings[floor], self._side_gap)

    def _flooded(
        self,
        floor: int,
        driving: DrivingClass,
        parked: frozenset[Spots],
        low: tuple[int, ...],
        entries: frozenset[int],
    ) -> Reach:
        grid = self.grid(floor, driving)
        return Reach(grid, grid.masks(parked, low), entries)
