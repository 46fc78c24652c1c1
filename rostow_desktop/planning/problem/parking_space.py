"""One surface of the empty ship: where each class may stand on it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.lanes import lane_runs
from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import Area, Deck, Panel, Project, Surface
from rostow_desktop.planning.problem.boxes import (
    EPS,
    Box,
    Flags,
    Floats,
    Region,
    corners_at,
    eroded,
    shapes_at,
)
from rostow_desktop.planning.problem.cargo_groups import ParkingClass
from rostow_desktop.planning.problem.solution import Spots

_TAPER_DEG = (2.0, 40.0)
_LANE_HALF_M = 4 * EPS


@dataclass(frozen=True)
class ParkingSpace:
    """Where one class may stand.

    centres: of its fore-and-aft cells. lanes: the only y allowed, on a deck with painted lanes.
    tapers: files of turned places (x, y, angle) along slanting sides.
    """

    parking: ParkingClass
    centres: BaseGeometry
    region: Region
    lanes: Floats | None
    tapers: tuple[Floats, ...]

    @cached_property
    def extent(self) -> tuple[float, float]:
        """The furthest aft and forward that the class's body can be."""
        half = self.parking.body[0] / 2
        ends = (
            []
            if self.centres.is_empty
            else [self.centres.bounds[0] - half, self.centres.bounds[2] + half]
        )
        for places in self.tapers:
            ends += corners_at(places, *self.parking.body)[..., 0].ravel().tolist()
        return min(ends, default=0.0), max(ends, default=0.0)

    @property
    def empty(self) -> bool:
        return self.centres.is_empty and not self.tapers


class ParkingFloor:
    """`low` arguments name the panels overhead that are too low for the class, by floor index.

    `widest` is the breadth of the widest cargo. With `within`, bodies are kept inside that area.
    """

    def __init__(
        self, project: Project, surface: Surface, widest: float = 0.0, within: Area | None = None
    ) -> None:
        self._widest, self._within = widest, within
        ends = (end for ramp in project.ship.ramps for end in (ramp.start, ramp.end))
        self._landings = [shapely.Point(end.at) for end in ends if end.surface == surface.id]
        ids = list(project.ship.surfaces())
        self.surface, self.index, self.rules = surface, ids.index(surface.id), project.rules
        self.deck = project.ship.deck_of(surface.id)
        self.host = ids.index(self.deck.id)
        self.panel = surface if isinstance(surface, Panel) else None
        panels = surface.panels if isinstance(surface, Deck) else ()
        self.overhead = {ids.index(panel.id): panel for panel in panels}
        self.outline = polygon(surface.outline)
        self.bounds: tuple[float, float, float, float] = self.outline.bounds
        self.box: Box = (*self.bounds[::2], *self.bounds[1::2])
        patrolled = isinstance(surface, Deck) and surface.fire_patrol
        self.patrol = project.rules.patrol_gaps if patrolled else None
        self._fitting = cache(lambda cell: eroded(self.usable, *cell))
        self.space = lru_cache(maxsize=512)(self._space)

    @cached_property
    def usable(self) -> BaseGeometry:
        excluded = [a for a in self.surface.areas if a.kind in ("obstacle", "keep_clear")]
        return self.outline.difference(shapely.union_all([_union(excluded), *self._mouths()]))

    def _mouths(self) -> Iterator[BaseGeometry]:
        """A ramp in a wall is entered dead straight, so cargo beside it would lock itself in."""
        free = self.outline.difference(
            _union([a for a in self.surface.areas if a.kind == "obstacle"])
        )
        radius = self._widest / 2
        for landing in self._landings:
            if (
                free.boundary.distance(landing) < radius / 2
                and not (room := free.buffer(-radius)).is_empty
            ):
                line = shapely.shortest_line(room, landing)
                if line.length < 1.5 * radius:
                    yield shapely.Point(line.coords[0]).buffer(radius + 0.1, cap_style="square")

    def clears(self, height: float, clear_height: float) -> bool:
        return height + self.rules.overhead_gap_m <= clear_height + 1e-9

    def takes_height(self, height: float) -> bool:
        """With the surface as low as it goes."""
        panel, lift = self.panel, 0.0
        if panel:
            levels = [h for h in panel.levels_m if h >= panel.min_height_m]
            lift = min(levels, default=panel.min_height_m)
        return self.clears(height, self.deck.clear_height_m - lift)

    def too_low(self, height: float) -> list[Area]:
        limits = (area for area in self.surface.areas if area.clear_height_m is not None)
        return [area for area in limits if not self.clears(height, area.clear_height_m or 0.0)]

    def admits(self, parking: ParkingClass) -> bool:
        return (
            (not parking.surfaces or self.surface.id in parking.surfaces)
            and parking.pressure <= self.surface.max_pressure_t_m2
            and self.takes_height(parking.driving.height)
        )

    def body_room(self, parking: ParkingClass, low: tuple[int, ...] = ()) -> BaseGeometry:
        """The part of the floor that the class's body may cover."""
        if not self.admits(parking):
            return shapely.Polygon()
        areas = self.surface.areas
        barred = self.too_low(parking.driving.height)
        barred += [
            area for area in areas if parking.pressure > (area.max_pressure_t_m2 or math.inf)
        ]
        barred += [
            area for area in areas if area.exclusive and parking.tags.isdisjoint(area.accepts)
        ]
        room = self.usable.difference(_union(barred)) if barred else self.usable
        for index in low:
            room = room.difference(polygon(self.overhead[index].outline))
        for tag in sorted(parking.tags.intersection(self.rules.confine_tags)):
            room = room.intersection(_union([area for area in areas if tag in area.accepts]))
        return _solid(room.intersection(_union([self._within])) if self._within else room)

    def under(self, panel: int, spots: Spots) -> Flags:
        """Which of the spots have a body partly under a panel."""
        if (key := ("under", panel)) not in spots.memo:
            bodies = shapes_at(spots.places, *spots.parking.body)
            spots.memo[key] = shapely.intersects(polygon(self.overhead[panel].outline), bodies)
        return spots.memo[key]

    def _space(self, parking: ParkingClass, low: tuple[int, ...]) -> ParkingSpace:
        room = self.body_room(parking, low)
        centres = room if room.is_empty else self._fitting(parking.cell)
        if room.area < self.usable.area:
            centres = _solid(centres.intersection(eroded(room, *parking.body)))
        if not self.surface.lanes:
            return ParkingSpace(
                parking, centres, Region.of(centres), None, self._tapers(parking, room, low)
            )
        strips = self._lane_strips(parking)
        centres = _solid(centres.intersection(shapely.union_all(strips)))
        lanes = np.unique([round(strip.centroid.y, 6) for strip in strips])
        return ParkingSpace(parking, centres, Region.of(centres), lanes, ())

    def _lane_strips(self, parking: ParkingClass) -> list[BaseGeometry]:
        length, breadth = parking.body
        reach = length / 2 - EPS
        return [
            shapely.box(aft + reach, y - _LANE_HALF_M, fore - reach, y + _LANE_HALF_M)
            for y, aft, fore in lane_runs(self.surface.lanes, breadth)
            if fore - aft >= length
        ]

    def _tapers(
        self, parking: ParkingClass, room: BaseGeometry, low: tuple[int, ...]
    ) -> tuple[Floats, ...]:
        if low:
            whole = self.space(parking, ()).tapers
            kept = (p[shapely.covers(room, shapes_at(p, *parking.body))] for p in whole)
            return tuple(places for places in kept if len(places))
        runs = []
        ring = shapely.orient_polygons(self.outline).exterior.coords
        for start, end in () if room.is_empty else pairwise(np.array(ring)):
            for places in _along(start, end, *parking.cell):
                fits = shapely.covers(self.usable, shapes_at(places, *parking.cell))
                fits &= shapely.covers(room, shapes_at(places, *parking.body))
                runs.append(places[fits])
        return tuple(places for places in runs if len(places))


def _along(start: Floats, end: Floats, length: float, breadth: float) -> list[Floats]:
    """Cells against a slanting side, packed from each of its ends."""
    span = math.dist(start, end)
    unit = (end - start) / (span or 1.0)
    angle = math.degrees(math.atan2(unit[1] * np.sign(unit[0]), abs(unit[0])))
    if span < length or not _TAPER_DEG[0] <= abs(angle) <= _TAPER_DEG[1]:
        return []
    # Rounding the angle and the centre must not push a corner through the side.
    pitch, inset = length + 0.001, breadth / 2 + 0.001
    steps = (np.arange(int(span / pitch)) + 0.5) * pitch
    runs = []
    for offsets in (steps, span - steps):
        centres = start + offsets[:, None] * unit + inset * np.array([-unit[1], unit[0]])
        runs.append(np.column_stack([centres, np.full(len(steps), round(angle, 3))]))
    return runs


def _union(areas: list[Area]) -> BaseGeometry:
    return shapely.union_all([polygon(area.outline) for area in areas])


def _solid(parking: BaseGeometry) -> BaseGeometry:
    """Without the lines and points that are left where two classes only touch."""
    parts = shapely.get_parts(shapely.get_parts(parking))
    return shapely.MultiPolygon(list(parts[shapely.area(parts) > 0]))
