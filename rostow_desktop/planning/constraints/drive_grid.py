"""The points of a surface where one kind of vehicle can be, as the bits of an integer.

A vehicle drives fore and aft between neighbouring points, and changes lane only where the
parked cargo leaves a gap longer than itself. That is stricter than the rule's disc, which
would slip a trailer sideways through a gap of its own breadth.
"""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import Point
from rostow_desktop.planning.problem.boxes import (
    EPS,
    Flags,
    Floats,
    Ints,
    ScanShape,
    dilated,
    eroded,
    grown,
    scan,
)
from rostow_desktop.planning.problem.caching import memoised
from rostow_desktop.planning.problem.cargo_groups import DrivingClass
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.solution import Spots

_STEP_ALONG_M = 0.5
_STEP_ACROSS_M = (0.2, 0.3)
_MOST_WALL_LINES = 80
_SWING_M = 0.25

Masks = tuple[int, int]
"""The points open to driving along the deck, and to changing lane."""


class DriveGrid:
    """A configuration-space grid for one floor and class. `landings` are the ends of ramps."""

    def __init__(
        self, floor: ParkingFloor, driving: DrivingClass, landings: list[Point], side_gap: float
    ) -> None:
        self._floor = floor
        self.driving = driving
        self._free = floor.drivable.difference(floor.clearance.barred(driving))
        room = ScanShape.of(eroded(self._free, driving.breadth, driving.breadth))
        aft, fore, starboard, port = floor.box
        # A step shorter than the vehicle's breadth cannot jump an obstacle.
        along = min(_STEP_ALONG_M, 0.9 * driving.breadth)
        across = min(float(np.clip(side_gap, *_STEP_ACROSS_M)), along)
        self.xs = _lines(aft, fore, along, room.stops, [x for x, _ in landings])
        self.ys = _lines(starboard, port, across, room.anchors, [y for _, y in landings])
        # The spare column keeps a flood from running off one row onto the next.
        self.width = len(self.xs) + 1
        self.size = self.width * len(self.ys)
        self.open = self._bits_in(room)
        self.landings = [self._landing(point) for point in landings]
        self._beneath = cache(self._under_panel)

    def masks(self, parked: Iterable[Spots], low: tuple[int, ...]) -> Masks:
        """What stays open between parked cargo, and the panels that are too low."""
        along = across = 0
        for panel in low:
            along |= self._beneath(panel)
        for spots in parked:
            shadows = self._shadows(spots)
            along |= shadows[0]
            across |= shadows[1]
        # A negative integer is slow, so nothing is inverted.
        return self.open ^ (self.open & along), self.open ^ (self.open & (along | across))

    def reaches(self, across: bool) -> tuple[float, float]:
        """Half the length and breadth of the space that the vehicle needs about a point."""
        swing = self.driving.end_gap + _SWING_M if across else 0.0
        return self.driving.length / 2 + swing, self.driving.breadth / 2

    def paint(self, boxes: Floats) -> int:
        flags = np.zeros((len(self.ys), self.width), dtype=bool)
        columns = np.searchsorted(self.xs, boxes[:, :2]).tolist()
        rows = np.searchsorted(self.ys, boxes[:, 2:]).tolist()
        for (aft, fore), (low, high) in zip(columns, rows, strict=True):
            flags[low:high, aft:fore] = True
        return to_bits(flags)

    @memoised
    def around(self, spots: Spots) -> Ints:
        """The four points about each place, a column for each place."""
        places = spots.places
        column = np.searchsorted(self.xs[1:-1], places[:, 0])
        row = np.searchsorted(self.ys[1:-1], places[:, 1])
        return row * self.width + column + np.array([[0], [1], [self.width], [self.width + 1]])

    def bits_at(self, points: Ints) -> int:
        flags = np.zeros(self.size, dtype=bool)
        flags[points] = True
        return to_bits(flags)

    def to_bytes(self, bits: int) -> NDArray[np.uint8]:
        return np.frombuffer(bits.to_bytes(self.size // 8 + 1, "little"), dtype=np.uint8)

    def to_grid(self, bits: int) -> Flags:
        flat = np.unpackbits(self.to_bytes(bits), count=self.size, bitorder="little")
        return flat.view(np.bool_).reshape(-1, self.width)

    def spread(self, masks: Masks, start: int, across: bool = False) -> Iterator[tuple[bool, int]]:
        """The points reached after each straight move, and whether that move was across."""
        ladders = _ladder(masks[0], 1), _ladder(masks[1], self.width)
        reached = start & masks[0]
        idle = 0
        while idle < 2:
            moved = reached & masks[across]
            for shift, mask in ladders[across]:
                moved |= ((moved & mask) << shift) | ((moved >> shift) & mask)
            moved |= reached
            idle = idle + 1 if moved == reached else 1
            if moved != reached:
                yield across, moved
            reached = moved
            across = not across

    def flood(self, masks: Masks, start: int) -> int:
        reached = start & masks[0]
        for _, further in self.spread(masks, reached) if reached else ():
            reached = further
        return reached

    def _under_panel(self, panel: int) -> int:
        outline = polygon(self._floor.overhead[panel].outline)
        breadth = self.driving.breadth
        return self._bits_in(ScanShape.of(dilated(outline, breadth, breadth)))

    @memoised
    def _shadows(self, spots: Spots) -> Masks:
        """The points that parked bodies close."""
        along, across = (np.subtract(self.reaches(way), EPS) for way in (False, True))
        return self.paint(grown(spots.bodies, *along)), self.paint(grown(spots.bodies, *across))

    def _bits_in(self, region: ScanShape) -> int:
        row, aft, fore = scan(region.edges, self.ys)
        y = self.ys[row]
        return self.paint(np.stack([aft, fore, y, y + 1e-7], axis=1))

    def _landing(self, point: Point) -> int:
        """The points from which the vehicle reaches a ramp's end."""
        radius = self.driving.breadth / 2
        near = self._within(point, radius + EPS)
        if near or not _disc_reaches(self._free, point, radius):
            return near
        # A square needs more room than the vehicle does by a slanting wall.
        return self._within(point, 1.5 * radius + _STEP_ALONG_M)

    def _within(self, point: Point, distance: float) -> int:
        half = np.sqrt((distance**2 - (self.ys - point[1]) ** 2).clip(min=0))
        y = self.ys[half > 0]
        half = half[half > 0]
        return self.paint(np.array([point[0] - half, point[0] + half, y, y + 1e-7]).T) & self.open


def to_bits(flags: Flags) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _ladder(mask: int, shift: int) -> list[tuple[int, int]]:
    """For 1, 2, 4 ... steps: the points from which so many steps are open."""
    rungs = []
    mask &= mask >> shift
    while mask:
        rungs.append((shift, mask))
        mask &= mask >> shift
        shift *= 2
    return rungs


def _lines(low: float, high: float, step: float, walls: Floats, landings: list[float]) -> Floats:
    """Lines along the walls let a vehicle through a door only just wider than itself."""
    even = np.linspace(low, high, int((high - low) / step) + 2)
    walls = walls[:: len(walls) // _MOST_WALL_LINES + 1]
    return np.unique(np.concatenate([even, walls, np.clip(landings, low, high)]).round(4))


def _disc_reaches(free: BaseGeometry, point: Point, radius: float) -> bool:
    return bool(shapely.dwithin(free.buffer(-radius), shapely.Point(point), radius + 0.005))
