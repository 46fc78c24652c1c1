"""Where a rectangle's centre may go, and the free stretches along a lane.

Boxes are rows of aft, fore, starboard and port.
"""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]

EPS = 2e-4
"""Rectangles are this much smaller all round, so that an exact fit leaves a sliver of room."""

Box = tuple[float, float, float, float]
EVERYWHERE: Box = (-np.inf, np.inf, -np.inf, np.inf)
NO_BOXES: Floats = np.empty((0, 4))
_ORIGIN_M = 4096.0
_TICKS_PER_M = 2.0**22
_SLICES = 8
_CORNERS = np.array([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)])


def _sides(shape: BaseGeometry) -> Floats:
    """Each side as a start and an end, with the inside on its left."""
    parts = shapely.get_parts(shapely.orient_polygons(shape))
    points, ring = shapely.get_coordinates(shapely.get_rings(parts), return_index=True)
    return np.stack([points[:-1], points[1:]], axis=1)[ring[:-1] == ring[1:]]


def _swept(shape: BaseGeometry, length: float, breadth: float) -> BaseGeometry:
    sides = _sides(shape)
    if not len(sides):
        return shapely.Polygon()
    corners = _CORNERS * (length / 2 - EPS, breadth / 2 - EPS)
    points = (sides[:, :, None, :] + corners).reshape(-1, 8, 2)
    return shapely.union_all(shapely.convex_hull(shapely.linestrings(points)))


def eroded(shape: BaseGeometry, length: float, breadth: float) -> BaseGeometry:
    """The centres of the fore-and-aft rectangles that lie inside `shape`."""
    if shape.is_empty:
        return shapely.Polygon()
    aft, starboard, fore, port = shape.bounds
    if shape.area < (fore - aft) * (port - starboard) - 1e-9:
        return shape.difference(_swept(shape, length, breadth))
    # Most panels and zones are plain rectangles.
    along, across = length / 2 - EPS, breadth / 2 - EPS
    if 2 * along >= fore - aft or 2 * across >= port - starboard:
        return shapely.Polygon()
    return shapely.box(aft + along, starboard + across, fore - along, port - across)


def dilated(shape: BaseGeometry, length: float, breadth: float) -> BaseGeometry:
    """The centres of the fore-and-aft rectangles that meet `shape`."""
    return shape.union(_swept(shape, length, breadth))


@dataclass(frozen=True)
class ScanShape:
    """A shape made ready for `scan`.

    edges: rows of lowest y, highest y, x at the lowest, slope, and +1 in or -1 out.
    anchors, stops: the y and x at which a rectangle touches a wall.
    """

    edges: Floats
    anchors: Floats
    stops: Floats

    @classmethod
    def of(cls, shape: BaseGeometry) -> "ScanShape":
        sides = _sides(shape)
        (x0, y0), (x1, y1) = sides[:, 0].T, sides[:, 1].T
        level = np.abs(y1 - y0) < 1e-9
        square = np.abs(x1 - x0) < 1e-9
        slope = (x1 - x0) / np.where(level, 1.0, y1 - y0)
        rising = y1 > y0
        low, high = np.minimum(y0, y1), np.maximum(y0, y1)
        edges = np.stack([low, high, np.where(rising, x0, x1), slope, np.where(rising, -1.0, 1.0)])
        slanting = ~level & ~square
        walls = (y0 + EPS * np.sign(x1 - x0))[level]
        anchors = np.concatenate([walls, low[slanting] + EPS, high[slanting] - EPS])
        stops = (x0 - EPS * np.sign(y1 - y0))[square]
        return cls(edges[:, y0 != y1], np.unique(anchors.round(4)), np.unique(stops.round(4)))


def box_edges(boxes: Floats) -> Floats:
    """Edges that take the boxes out of a region."""
    count = len(boxes)
    edges = np.zeros((5, 2 * count))
    edges[:2, :count] = edges[:2, count:] = boxes[:, 2:].T
    edges[2] = boxes[:, :2].T.ravel()
    edges[4, :count], edges[4, count:] = -1.0, 1.0
    return edges


def scan(edges: Floats, ys: Floats) -> tuple[Ints, Floats, Floats]:
    """The free stretches on the rising lines `ys`: each one's line, aft end and fore end."""
    first, stop = ys.searchsorted(edges[:2])
    counts = stop - first
    edge = np.arange(len(counts)).repeat(counts)
    line = np.arange(len(edge)) + (first - counts.cumsum() + counts)[edge]
    x = edges[2][edge] + edges[3][edge] * (ys[line] - edges[0][edge])
    # Line, x and direction are packed into one integer, which sorts far faster than by index.
    events = (
        (line << 36) + (((x + _ORIGIN_M) * _TICKS_PER_M).astype(int) << 1) + (edges[4] > 0)[edge]
    )
    events.sort()
    free = ((events & 1) * 2 - 1).cumsum() == 1
    starts, ends = events[free], events[1:][free[:-1]]
    aft, fore = ((np.array([starts, ends]) & (2**36 - 1)) >> 1) / _TICKS_PER_M - _ORIGIN_M
    kept = fore - aft > EPS
    return starts[kept] >> 36, aft[kept], fore[kept]


def grown(boxes: Floats, along: float, across: float) -> Floats:
    return boxes + np.array([-along, along, -across, across])


def inside(places: Floats, box: Box) -> Flags:
    x, y = places[:, 0], places[:, 1]
    return (x >= box[0]) & (x <= box[1]) & (y >= box[2]) & (y <= box[3])


def meeting(boxes: Floats, others: Floats) -> Flags:
    """A row for each box and a column for each of the others. Touching does not count."""
    one, other = grown(boxes, -EPS, -EPS).T[:, :, None], others.T[:, None, :]
    return (one[0] < other[1]) & (other[0] < one[1]) & (one[2] < other[3]) & (other[2] < one[3])


def boxes_at(x: Floats, y: Floats, length: float, breadth: float) -> Floats:
    return grown(np.array([x, x, y, y]).T, length / 2, breadth / 2)


def corners_at(places: Floats, length: float, breadth: float) -> Floats:
    """The corners of a rectangle at each of `places`, which are rows of x, y and angle."""
    angle = np.radians(places[:, 2:])
    along, across = (_CORNERS * (length / 2, breadth / 2)).T
    x = places[:, :1] + along * np.cos(angle) - across * np.sin(angle)
    y = places[:, 1:2] + along * np.sin(angle) + across * np.cos(angle)
    return np.stack([x, y], axis=-1)


def bounds_at(places: Floats, length: float, breadth: float) -> Floats:
    """The bounding box of a rectangle at each place."""
    corners = corners_at(places, length, breadth)
    return np.stack([corners.min(axis=1), corners.max(axis=1)], axis=2).reshape(-1, 4)


def shapes_at(places: Floats, length: float, breadth: float) -> NDArray[np.object_]:
    return np.asarray(shapely.polygons(corners_at(places, length - 2 * EPS, breadth - 2 * EPS)))


def covering(places: Floats, length: float, breadth: float) -> tuple[Floats, Ints]:
    """Boxes that cover a rectangle at each place, and the place of each. A turned one gets many."""
    straight = np.flatnonzero(places[:, 2] == 0)
    turned = np.flatnonzero(places[:, 2] != 0)
    boxes = boxes_at(places[straight, 0], places[straight, 1], length, breadth)
    if not len(turned):
        return boxes, straight
    slices = np.repeat(places[turned], _SLICES, axis=0)
    offset = np.tile((np.arange(_SLICES) + 0.5) / _SLICES - 0.5, len(turned)) * length
    slices[:, 0] += offset * np.cos(np.radians(slices[:, 2]))
    slices[:, 1] += offset * np.sin(np.radians(slices[:, 2]))
    steps = bounds_at(slices, length / _SLICES, breadth)
    return np.concatenate([boxes, steps]), np.concatenate([straight, np.repeat(turned, _SLICES)])
