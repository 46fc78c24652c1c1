"""No blocking: can a disc as wide as the vehicle get between its place and the shore?"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.access.ramps import RampGraph
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, Unit, floor_without
from rostow_desktop.model import SHORE, Cargo, RampEnd

DISC_SLACK_M = 0.01
"""The disc is this much smaller in radius, so that a gap of just the vehicle's breadth passes."""
_MOST_CORNERS = 500_000
"""Of the rooms that are kept. A list of measured units has rooms for each of its breadths."""

Room = tuple[str, int]
"""A surface, and one connected part of the space in which the disc's centre can move."""


class Roads:
    """The ways through the ship at one port, round the units that are `parked`.

    With `coarse`, each row of parked units counts as one solid block. That is much
    quicker and never finds a way that is not there, but may miss one.
    """

    def __init__(
        self, stowage: Stowage, port: int, parked: Sequence[Unit], coarse: bool = False
    ) -> None:
        self._stowage, self._coarse = stowage, coarse
        self._ramps = RampGraph(stowage.project.ramps_at(port))
        self._parked = defaultdict(list)
        for unit in parked:
            self._parked[unit.placement.surface].append(unit)
        self._floors: dict[str, BaseGeometry] = {}
        self._rooms: dict[tuple[Hashable, ...], NDArray[np.object_]] = {}
        self._reach: dict[tuple[Hashable, ...], dict[str, list[BaseGeometry]]] = {}
        self._corners = 0

    def blocked(self, leg: int, units: Sequence[Unit]) -> list[Unit]:
        """Those of `units` with no way to the shore under the panel heights of `leg`."""
        by_booking, alike = defaultdict(list), defaultdict(list)
        for unit in units:
            by_booking[unit.key[0]].append(unit)
        for group in by_booking.values():
            alike[self._stowage.driving_class(group[0].cargo)].extend(group)
        groups = list(alike.values())
        # Groups of one breadth share their rooms, so they are judged one after the other.
        by_breadth = sorted(range(len(groups)), key=lambda n: groups[n][0].cargo.breadth_m)
        cut_off = {n: self._cut_off(leg, groups[n]) for n in by_breadth}
        return [unit for n in range(len(groups)) for unit in cut_off[n]]

    def reach(self, leg: int, cargo: Cargo) -> dict[str, list[BaseGeometry]]:
        """By surface, where the centre of such a vehicle can get to from the shore."""
        if self._corners > _MOST_CORNERS:
            self._rooms, self._reach, self._corners = {}, {}, 0
        key = leg, self._stowage.driving_class(cargo)
        if key not in self._reach:
            self._reach[key] = self._explore(leg, cargo)
        return self._reach[key]

    def _explore(self, leg: int, cargo: Cargo) -> dict[str, list[BaseGeometry]]:
        ramps = self._ramps.taking(cargo)
        seen: set[Room] = set()
        waiting: list[Room] = [(SHORE, 0)]
        while waiting:
            room = waiting.pop()
            if room not in seen:
                seen.add(room)
                waiting.extend(self._beyond(leg, cargo, room, ramps))
        found = defaultdict(list)
        for surface, index in sorted(seen - {(SHORE, 0)}):
            found[surface].append(self.rooms(leg, cargo, surface)[index])
        return found

    def rooms(self, leg: int, cargo: Cargo, surface_id: str) -> NDArray[np.object_]:
        """The connected parts of a surface in which the vehicle's disc has room."""
        asked = leg, self._stowage.driving_class(cargo), surface_id
        if asked not in self._rooms:
            self._rooms[asked] = self._rooms_under(leg, cargo, surface_id)
        return self._rooms[asked]

    def _rooms_under(self, leg: int, cargo: Cargo, surface_id: str) -> NDArray[np.object_]:
        """Legs and heights with the same things too low share their rooms."""
        low = self._stowage.impassable(leg, surface_id, cargo)
        key = (surface_id, cargo.breadth_m, *low)
        if key not in self._rooms:
            floor = self._floor(surface_id)
            floor = floor.difference(shapely.union_all(low)) if low else floor
            parts = shapely.get_parts(floor.buffer(DISC_SLACK_M - cargo.breadth_m / 2))
            self._rooms[key] = parts[~shapely.is_empty(parts)]
            shapely.prepare(self._rooms[key])
            self._corners += int(shapely.get_num_coordinates(parts).sum())
        return self._rooms[key]

    def _cut_off(self, leg: int, units: list[Unit]) -> list[Unit]:
        reach = self._explore(leg, units[0].cargo)
        surfaces = np.array([unit.placement.surface for unit in units], dtype=object)
        centres = np.asarray(shapely.points([unit.placement.pose[1:3] for unit in units]))
        free = np.zeros(len(units), dtype=bool)
        for surface, rooms in reach.items():
            here = np.flatnonzero(surfaces == surface)
            for room in rooms:
                free[here] |= shapely.dwithin(room, centres[here], SLACK_M)
        return [units[index] for index in np.flatnonzero(~free)]

    def _beyond(self, leg: int, cargo: Cargo, room: Room, ramps: RampGraph) -> Iterator[Room]:
        for way in ramps.ways_from(room[0]):
            if room in self._landings(leg, cargo, way.near):
                yield from self._landings(leg, cargo, way.far)

    def _landings(self, leg: int, cargo: Cargo, end: RampEnd) -> list[Room]:
        if end.surface == SHORE:
            return [(SHORE, 0)]
        if end.at is None or end.surface not in self._stowage.surfaces:
            return []
        rooms = self.rooms(leg, cargo, end.surface)
        near = shapely.dwithin(rooms, shapely.Point(end.at), cargo.breadth_m / 2 + DISC_SLACK_M)
        return [(end.surface, int(index)) for index in np.flatnonzero(near)]

    def _floor(self, surface_id: str) -> BaseGeometry:
        if surface_id not in self._floors:
            parked = self._parked[surface_id]
            solids = _rows(parked) if self._coarse else [unit.body for unit in parked]
            floor = floor_without(self._stowage.surfaces[surface_id], "obstacle")
            self._floors[surface_id] = floor.difference(shapely.union_all(solids))
        return self._floors[surface_id]


def _rows(units: Sequence[Unit]) -> list[BaseGeometry]:
    """One box round each run of like units that stand nose to tail."""
    square = [unit.body for unit in units if unit.placement.angle_deg == 0]
    boxes: list[list[float]] = []
    bounds = shapely.bounds(square).reshape(-1, 4).tolist()
    for aft, right, fore, left in sorted(bounds, key=lambda box: (box[1], box[3], box[0])):
        if boxes and boxes[-1][1::2] == [right, left] and 0 <= aft - boxes[-1][2] < 1:
            boxes[-1][2] = fore
        else:
            boxes.append([aft, right, fore, left])
    turned = [unit.body for unit in units if unit.placement.angle_deg != 0]
    return [*(shapely.box(*box) for box in boxes), *turned]
