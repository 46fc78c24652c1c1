"""Which places can be driven to at a port, past the cargo that stays (equation 7)."""

from collections import OrderedDict
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rostow_desktop.model import SHORE, Point, Project
from rostow_desktop.planning.constraints.drive_grid import DriveGrid, Masks
from rostow_desktop.planning.constraints.panel_heights import Hoisting
from rostow_desktop.planning.problem.boxes import Flags, Ints
from rostow_desktop.planning.problem.cargo_groups import DrivingClass
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.solution import (
    Block,
    Fixing,
    FloorLayout,
    Solution,
    Spots,
    Stay,
)

ASHORE = -1
_REMEMBERED = 3000


class Movement(NamedTuple):
    """Vehicles of one envelope driven on (`leg` is `port`) or off (`leg` is `port - 1`)."""

    driving: DrivingClass
    port: int
    leg: int


class RampArc(NamedTuple):
    """A ramp taken in one direction. Landings are numbered within each floor."""

    ramp: str
    landing: int
    floor: int
    far_landing: int


def moves_of(stay: Stay) -> tuple[Movement, Movement]:
    driving = stay.group.parking.driving
    return Movement(driving, stay.first, stay.first), Movement(driving, stay.last, stay.last - 1)


class Reach:
    """The part of one floor that a move can get to from the landings in `entries`."""

    def __init__(self, grid: DriveGrid, masks: Masks, entries: frozenset[int]) -> None:
        self.grid, self.masks = grid, masks
        self.start = 0
        for entry in entries:
            self.start |= grid.landings[entry]
        self.bits = grid.flood(masks, self.start)
        self.exits = frozenset(i for i, bits in enumerate(grid.landings) if bits & self.bits)

    def points(self, spots: Spots) -> Ints:
        if self.grid not in spots.memo:
            spots.memo[self.grid] = self.grid.around(spots.places)
        return spots.memo[self.grid]

    def covers(self, spots: Spots) -> Flags:
        points = self.points(spots)
        return ((self._bytes[points >> 3] >> (points & 7)) & 1).any(axis=0)

    @cached_property
    def _bytes(self) -> Ints:
        return self.grid.to_bytes(self.bits)  # type: ignore[return-value]


class Access:
    def __init__(self, project: Project, floors: list[ParkingFloor], hoisting: Hoisting) -> None:
        self._floors, self._hoisting = floors, hoisting
        self.landings: list[list[Point]] = [[] for _ in floors]
        self.arcs: dict[int, list[RampArc]] = {index: [] for index in range(ASHORE, len(floors))}
        self._link(project)
        ports = range(len(project.voyage.ports))
        self.in_use = [frozenset(ramp.id for ramp in project.ramps_at(port)) for port in ports]
        self.on_the_way = [self._on_the_way(floor.index) for floor in floors]
        self.beyond = [
            [other for other, way in enumerate(self.on_the_way) if index in way and other != index]
            for index in range(len(floors))
        ]
        self._grids: dict[tuple[int, DrivingClass], DriveGrid] = {}
        self._reaches: OrderedDict[Hashable, Reach] = OrderedDict()

    def grid(self, floor: int, driving: DrivingClass) -> DriveGrid:
        if (floor, driving) not in self._grids:
            grid = DriveGrid(self._floors[floor], driving, self.landings[floor])
            self._grids[floor, driving] = grid
        return self._grids[floor, driving]

    def reach(self, solution: Solution, move: Movement, floor: int) -> Reach | None:
        if (move, floor) not in solution.memo:
            solution.memo[move, floor] = self.reaches(solution, move, floor).get(floor)
        return solution.memo[move, floor]

    def reaches(self, solution: Solution, move: Movement, target: int) -> dict[int, Reach]:
        """By floor, for the floors between the shore and `target`."""
        wanted, usable = self.on_the_way[target], self.in_use[move.port] & move.driving.ramps
        entries: dict[int, frozenset[int]] = {}
        found: dict[int, Reach] = {}
        waiting = [arc for arc in self.arcs[ASHORE] if arc.floor in wanted]
        while waiting:
            ramp, _, floor, landing = waiting.pop()
            if ramp not in usable or landing in entries.get(floor, ()):
                continue
            if floor in found and landing in found[floor].exits:
                continue
            if floor != target and not self._passable(solution, move, floor):
                continue
            entries[floor] = entries.get(floor, frozenset()) | {landing}
            reach = found[floor] = self._flood(solution, move, floor, entries[floor])
            waiting += [
                g for g in self.arcs[floor] if g.floor in wanted and g.landing in reach.exits
            ]
        return found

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
        return np.concatenate([np.empty(0, dtype=int), *found])

    def movers(self, layout: FloorLayout) -> dict[Movement, list[Block]]:
        if "movers" not in layout.memo:
            found: dict[Movement, list[Block]] = {}
            for stay, block in layout.blocks.items():
                for move in moves_of(stay)[stay.fixing == Fixing.LOADED :]:
                    found.setdefault(move, []).append(block)
            layout.memo["movers"] = found
        return layout.memo["movers"]

    def moves_through(self, solution: Solution, floor: int) -> list[Movement]:
        """The moves that end on a floor or may pass over it."""
        floors = (floor, *self.beyond[floor])
        return list({move: 0 for index in floors for move in self.movers(solution.layouts[index])})

    def cut_off(
        self, before: Solution, after: Solution, move: Movement, floor: int
    ) -> Iterator[tuple[int, Spots, Flags]]:
        """The units that a change to `floor` has robbed of their way."""
        was, now = self.reach(before, move, floor), self.reach(after, move, floor)
        if was is None or was is now:
            return
        through = now is None or was.exits != now.exits
        for index in (floor, *(self.beyond[floor] if through else ())):
            blocks = self.movers(before.layouts[index]).get(move, ())
            if blocks and index != floor:
                was, now = self.reach(before, move, index), self.reach(after, move, index)
            for spots, _ in blocks if was is not now else ():
                kept = now.covers(spots) if now else np.zeros(len(spots), dtype=bool)
                if was and not kept.all() and (lost := was.covers(spots) & ~kept).any():
                    yield index, spots, lost

    def _passable(self, solution: Solution, move: Movement, floor: int) -> bool:
        place = self._floors[floor]
        lift = self._hoisting.heights(floor, solution.layouts[floor])[move.leg]
        return place.clears(move.driving.height, place.deck.clear_height_m - lift)

    def _flood(
        self, solution: Solution, move: Movement, floor: int, entries: frozenset[int]
    ) -> Reach:
        parked = _parked(solution.layouts[floor], move.port, move.leg)
        legs = range(move.leg, move.leg + 1)
        low = self._hoisting.low_panels(solution, floor, move.driving.height, legs)
        key = floor, move.driving, parked, low, entries
        if key in self._reaches:
            self._reaches.move_to_end(key)
            return self._reaches[key]
        grid = self.grid(floor, move.driving)
        reach = self._reaches[key] = Reach(grid, _masks(grid, parked, low), entries)
        if len(self._reaches) > _REMEMBERED:
            self._reaches.popitem(last=False)
        return reach

    def _link(self, project: Project) -> None:
        index = {floor.surface.id: floor.index for floor in self._floors} | {SHORE: ASHORE}
        for ramp in project.ship.ramps:
            ends = []
            for end in (ramp.start, ramp.end):
                floor = index[end.surface]
                ends.append((floor, len(self.landings[floor])))
                if floor != ASHORE and end.at:
                    self.landings[floor].append(end.at)
            for (floor, landing), far in (ends, ends[::-1]):
                self.arcs[floor].append(RampArc(ramp.id, landing, *far))

    def _on_the_way(self, target: int) -> frozenset[int]:
        """The floors left when dead ends, other than the target, are pruned."""
        floors = set(self.arcs)
        while True:
            ends = {f for f in floors if len({g.floor for g in self.arcs[f]} & floors - {f}) < 2}
            if not ends - {ASHORE, target}:
                return frozenset(floors - {ASHORE})
            floors -= ends - {ASHORE, target}


def _parked(layout: FloorLayout, port: int, leg: int) -> frozenset[Spots]:
    if (key := ("parked", port, leg)) not in layout.memo:
        layout.memo[key] = frozenset(
            b.spots for s, b in layout.blocks.items() if s.parked_at(port, leg)
        )
    return layout.memo[key]


def _masks(grid: DriveGrid, parked: frozenset[Spots], low: tuple[int, ...]) -> Masks:
    along = across = 0
    for panel in low:
        along |= grid.beneath(panel)
    for spots in parked:
        if (key := ("shadows", grid)) not in spots.memo:
            spots.memo[key] = grid.shadows(spots.bodies)
        along |= spots.memo[key][0]
        across |= spots.memo[key][1]
    return grid.open ^ (grid.open & along), grid.open ^ (grid.open & (along | across))
