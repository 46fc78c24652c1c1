"""One unit's way to the shore, as a line on each surface that it crosses."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.access.ramps import RampGraph
from rostow_desktop.analysis.access.reachability import DISC_SLACK_M, Roads
from rostow_desktop.analysis.access.shortest_line import line_through
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, Unit
from rostow_desktop.model import SHORE, Point, Ramp

_RAMP_M = 15.0
"""What a ramp counts for when routes are compared."""


@dataclass(frozen=True)
class Stretch:
    """The part of a route on one surface. It ends at the foot or head of `ramp`."""

    surface: str
    points: tuple[Point, ...]
    ramp: str

    def backwards(self) -> "Stretch":
        return Stretch(self.surface, self.points[::-1], self.ramp)


@dataclass(frozen=True)
class _Crossing:
    """The way across one room, to the ramp by which a route leaves it."""

    surface: str
    room: BaseGeometry
    start: Point
    goal: Point
    ramp: Ramp


def unit_route(
    stowage: Stowage, port: int, leg: int, unit: Unit, parked: Sequence[Unit] | None = None
) -> list[Stretch] | None:
    """From the unit to the shore, or None if there is no way.

    `leg` is `port` for loading and `port - 1` for discharge. The way leads round `parked`,
    or else round the units that stay through the call.
    """
    others = [u for u in (stowage.stayers(port) if parked is None else parked) if u.key != unit.key]
    for coarse in (True, False):
        crossings = _crossings(stowage, Roads(stowage, port, others, coarse), port, leg, unit)
        if crossings:
            return [
                Stretch(c.surface, line_through(c.room, c.start, c.goal), c.ramp.id)
                for c in crossings
            ]
    return None


def _crossings(
    stowage: Stowage, roads: Roads, port: int, leg: int, unit: Unit
) -> tuple[_Crossing, ...]:
    """The shortest chain of rooms, as the crow flies within each."""
    cargo, place, turn = unit.cargo, unit.placement, count(1)
    ramps = RampGraph(stowage.project.ramps_at(port)).taking(cargo)
    landing = cargo.breadth_m / 2 + DISC_SLACK_M
    waiting: list[tuple[float, int, str, Point | None, tuple[_Crossing, ...]]]
    waiting, seen = [(0.0, 0, place.surface, (place.x_m, place.y_m), ())], set()
    while waiting:
        cost, _, surface, at, chain = heapq.heappop(waiting)
        if surface == SHORE:
            return chain
        if at is None or surface not in stowage.surfaces or (surface, at, not chain) in seen:
            continue
        seen.add((surface, at, not chain))
        rooms = roads.rooms(leg, cargo, surface)
        for room in rooms[shapely.dwithin(rooms, shapely.Point(at), landing if chain else SLACK_M)]:
            for ramp, near, far in ramps.ways_from(surface):
                if near.at and room.dwithin(shapely.Point(near.at), landing):
                    longer = (*chain, _Crossing(surface, room, at, near.at, ramp))
                    further = cost + math.dist(at, near.at) + _RAMP_M
                    heapq.heappush(waiting, (further, next(turn), far.surface, far.at, longer))
    return ()
