"""One surface of the empty ship: where each parking class may stand on it."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.lanes import lane_runs
from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import Area, Panel, Project, Surface
from rostow_desktop.planning.problem.boxes import (
    EPS,
    Box,
    Flags,
    Floats,
    ScanShape,
    corners_at,
    eroded,
    shapes_at,
)
from rostow_desktop.planning.problem.caching import memoised
from rostow_desktop.planning.problem.cargo_groups import ParkingClass
from rostow_desktop.planning.problem.clearance import Clearance
from rostow_desktop.planning.problem.solution import Spots

_TAPER_DEG = (2.0, 40.0)
_LANE_HALF_M = 4 * EPS
_ROUNDING_M = 0.001

RoomRule = Callable[[Surface, ParkingClass], BaseGeometry | None]
"""Gives all that a class's body may cover on a surface, or None if it sets no limit."""


@dataclass(frozen=True)
class ParkingSpace:
    """Where one parking class may stand.

    centres: of its fore-and-aft cells. lanes: the only y allowed, on a deck with painted lanes.
    tapers: runs of turned places (x, y, angle) along slanting sides.
    """

    parking: ParkingClass
    centres: BaseGeometry
    lanes: Floats | None
    tapers: tuple[Floats, ...]

    @cached_property
    def region(self) -> ScanShape:
        return ScanShape.of(self.centres)

    @cached_property
    def transposed(self) -> ScanShape:
        """With x and y exchanged, for scans across the ship."""
        return ScanShape.of(shapely.transform(self.centres, lambda points: points[:, ::-1]))

    @cached_property
    def extent(self) -> tuple[float, float]:
        """The furthest aft and forward that a body can be."""
        ends = [x for run in self.tapers for x in corners_at(run, *self.parking.body)[..., 0].flat]
        if not self.centres.is_empty:
            half = self.parking.body[0] / 2
            ends += [self.centres.bounds[0] - half, self.centres.bounds[2] + half]
        return min(ends, default=0.0), max(ends, default=0.0)

    @cached_property
    def empty(self) -> bool:
        return self.centres.is_empty and not self.tapers


class ParkingFloor:
    """A deck or a panel as the planner sees it. `host` is the index of its deck.

    `low` arguments name the panels overhead that are too low for the class, by floor index.
    `widest` is the breadth of the widest cargo.
    """

    def __init__(
        self, project: Project, surface: Surface, rules: Sequence[RoomRule], widest: float = 0.0
    ) -> None:
        ids = list(project.ship.surfaces())
        self.surface = surface
        self.index = ids.index(surface.id)
        self.deck = project.ship.deck_of(surface.id)
        self.host = ids.index(self.deck.id)
        self.panel = surface if isinstance(surface, Panel) else None
        self.patrolled = bool(
            project.rules.patrol_gaps and self.deck.fire_patrol and not self.panel
        )
        self.clearance = Clearance(project, surface)
        self.overhead = self.clearance.overhead
        self.outline = polygon(surface.outline)
        aft, starboard, fore, port = self.outline.bounds
        self.box: Box = aft, fore, starboard, port
        self._rules = rules
        self._widest = widest
        ends = (end for ramp in project.ship.ramps for end in (ramp.start, ramp.end))
        self._landings = [shapely.Point(end.at) for end in ends if end.surface == surface.id]
        self._fitting = cache(lambda cell: eroded(self.usable, *cell))
        self.body_room = lru_cache(maxsize=512)(self._body_room)
        self.space = lru_cache(maxsize=512)(self._space)

    @cached_property
    def drivable(self) -> BaseGeometry:
        """The floor less its obstacles. Those of a deck go up through its panels."""
        areas = (*self.surface.areas, *(self.deck.areas if self.panel else ()))
        return self.outline.difference(union(area for area in areas if area.kind == "obstacle"))

    @cached_property
    def usable(self) -> BaseGeometry:
        """The part that cells may cover."""
        clear = union(area for area in self.surface.areas if area.kind == "keep_clear")
        return self.drivable.difference(shapely.union_all([clear, *self._mouths()]))

    @memoised
    def under(self, spots: Spots, panel: int) -> Flags:
        """Which of the spots have a body partly under a panel."""
        bodies = shapes_at(spots.places, *spots.parking.body)
        return shapely.intersects(polygon(self.overhead[panel].outline), bodies)

    def _mouths(self) -> Iterator[BaseGeometry]:
        """A ramp in a wall is entered dead straight, so cargo beside it would lock itself in."""
        radius = self._widest / 2
        for landing in self._landings:
            in_a_wall = self.drivable.boundary.distance(landing) < radius / 2
            if in_a_wall and not (room := self.drivable.buffer(-radius)).is_empty:
                line = shapely.shortest_line(room, landing)
                if line.length < 1.5 * radius:
                    yield shapely.Point(line.coords[0]).buffer(radius + 0.1, cap_style="square")

    def _body_room(self, parking: ParkingClass) -> BaseGeometry:
        """The part of the floor that a body may cover, with the panels out of the way."""
        if self.surface.id not in (parking.sample.booking.surfaces or [self.surface.id]):
            return shapely.Polygon()
        room = self.usable.difference(self.clearance.barred(parking.driving))
        for rule in self._rules:
            if (allowed := rule(self.surface, parking)) is not None:
                room = _solid(room.intersection(allowed))
        return _solid(room)

    def _space(self, parking: ParkingClass, low: tuple[int, ...]) -> ParkingSpace:
        room = self.body_room(parking)
        for index in low:
            room = _solid(room.difference(polygon(self.overhead[index].outline)))
        centres = room if room.is_empty else self._fitting(parking.cell)
        if room.area < self.usable.area - 1e-9:
            centres = _solid(centres.intersection(eroded(room, *parking.body)))
        if not self.surface.lanes:
            return ParkingSpace(parking, centres, None, self._tapers(parking, room, low))
        length, breadth = parking.body
        reach = length / 2 - EPS
        strips = [
            shapely.box(aft + reach, y - _LANE_HALF_M, fore - reach, y + _LANE_HALF_M)
            for y, aft, fore in lane_runs(self.surface.lanes, breadth)
            if fore - aft >= length
        ]
        centres = _solid(centres.intersection(shapely.union_all(strips)))
        lanes = np.unique([round(strip.centroid.y, 6) for strip in strips])
        return ParkingSpace(parking, centres, lanes, ())

    def _tapers(
        self, parking: ParkingClass, room: BaseGeometry, low: tuple[int, ...]
    ) -> tuple[Floats, ...]:
        if room.is_empty:
            return ()
        if low:
            runs = list(self.space(parking, ()).tapers)
        else:
            corners = np.array(shapely.orient_polygons(self.outline).exterior.coords)
            runs = [run for side in pairwise(corners) for run in _along(*side, *parking.cell)]
            runs = [run[shapely.covers(self.usable, shapes_at(run, *parking.cell))] for run in runs]
        runs = [run[shapely.covers(room, shapes_at(run, *parking.body))] for run in runs]
        return tuple(run for run in runs if len(run))


def union(areas: Iterable[Area]) -> BaseGeometry:
    return shapely.union_all([polygon(area.outline) for area in areas])


def _along(start: Floats, end: Floats, length: float, breadth: float) -> list[Floats]:
    """Cells against a slanting side, packed from each of its ends."""
    span = math.dist(start, end)
    unit = (end - start) / (span or 1.0)
    angle = math.degrees(math.atan2(unit[1] * np.sign(unit[0]), abs(unit[0])))
    if span < length or not _TAPER_DEG[0] <= abs(angle) <= _TAPER_DEG[1]:
        return []
    # Rounding the angle and the centre must not push a corner through the side.
    pitch = length + _ROUNDING_M
    inset = (breadth / 2 + _ROUNDING_M) * np.array([-unit[1], unit[0]])
    steps = (np.arange(int(span / pitch)) + 0.5) * pitch
    angles = np.full(len(steps), round(angle, 3))
    return [
        np.column_stack([start + s[:, None] * unit + inset, angles]) for s in (steps, span - steps)
    ]


def _solid(shape: BaseGeometry) -> BaseGeometry:
    """Without the lines and points that are left where two shapes only touch."""
    if shape.geom_type in ("Polygon", "MultiPolygon"):
        return shape
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon(list(parts[shapely.area(parts) > 0]))
