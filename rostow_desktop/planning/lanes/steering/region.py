"""Where a band along the ship is free. Boxes are rows of aft, fore, starboard and port."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.planning.problem.boxes import Floats, Ints

FAR = 1e6
TOUCH_M = 1e-4
"""Shapes that overlap by less than this only touch."""
NO_BOXES: Floats = np.empty((0, 4))

_STAIR_M = 0.5
_MOST_STAIRS = 8
_MOST_EDGES = 120

Interval = tuple[float, float]


class Gaps(NamedTuple):
    """Free intervals, each with the row that it was found in. They ascend within a row."""

    row: Ints
    low: Floats
    high: Floats

    def where(self, wanted: Ints | np.ndarray) -> "Gaps":
        return Gaps(self.row[wanted], self.low[wanted], self.high[wanted])

    def intervals(self) -> list[Interval]:
        return list(zip(self.low.tolist(), self.high.tolist(), strict=True))


def between(starts: Floats, ends: Floats, least: float = 0.0) -> Gaps:
    """The gaps between each row's blocked intervals. One that ends before it starts is none."""
    unused = starts > ends
    starts = np.sort(np.where(unused, FAR, starts), axis=1)[:, 1:]
    ends = np.sort(np.where(unused, FAR, ends), axis=1)[:, :-1]
    rows, columns = np.nonzero((starts - ends > least) & (starts < FAR))
    return Gaps(rows, ends[rows, columns], starts[rows, columns])


def clamp(values: Any, least: Any, most: Any) -> Any:
    """`np.clip`, at a third of its cost on small arrays."""
    return np.minimum(np.maximum(values, least), most)


def turned(boxes: Floats, facing: int) -> Floats:
    """As seen from a vehicle that faces the bow (1) or the stern (-1)."""
    return boxes if facing > 0 else -boxes[:, [1, 0, 3, 2]]


def grown(boxes: Floats, along: float, across: float) -> Floats:
    return boxes + np.array([-along, along, -across, across])


def box_of(shape: BaseGeometry) -> Floats:
    aft, starboard, fore, port = shape.bounds
    return np.array([[aft, fore, starboard, port]])


class Region:
    """A part of a surface, held as the edges of its outline."""

    def __init__(self, shape: BaseGeometry) -> None:
        self.shape = shape
        shapely.prepare(shape)
        self._edges = _edges(shape)

    def gaps(self, ys: Floats, half: float, boxes: Floats = NO_BOXES, least: float = 0.0) -> Gaps:
        """Where bands about `ys` lie wholly within the region and clear of `boxes`."""
        low, high = ys[:, None] - half + TOUCH_M, ys[:, None] + half - TOUCH_M
        x0, y0, x1, y1 = self._edges.T
        level = y1 - y0 < 1e-9
        slope = (x1 - x0) / np.where(level, 1.0, y1 - y0)
        first = x0 + slope * (clamp(low, y0, y1) - y0)
        last = np.where(level, x1, x0 + slope * (clamp(high, y0, y1) - y0))
        starts = np.where((y1 > low) & (y0 < high), np.minimum(first, last), FAR)
        ends = np.maximum(first, last)
        if len(boxes):
            met = (boxes[:, 3] > low) & (boxes[:, 2] < high)
            starts = np.hstack([starts, np.where(met, boxes[:, 0], FAR)])
            ends = np.hstack([ends, np.where(met, boxes[:, 1], -FAR)])
        found = between(starts, ends, max(least - TOUCH_M, TOUCH_M))
        middles = (found.low + found.high) / 2
        return found.where(shapely.contains_xy(self.shape, middles, ys[found.row]))

    def along(self, y: float, half: float, boxes: Floats = NO_BOXES) -> list[Interval]:
        return self.gaps(np.array([y]), half, boxes).intervals()

    @cached_property
    def sides(self) -> Floats:
        """The y of each edge that runs along the ship, and of the region's two extremes."""
        x0, y0, x1, y1 = self._edges.T
        lengthwise = np.abs(x1 - x0) > 50 * (y1 - y0)
        extremes = [y0.min(), y1.max()] if len(y0) else []
        return np.unique(np.concatenate([y0[lengthwise], y1[lengthwise], extremes]))

    @cached_property
    def walls(self) -> Floats:
        """Boxes that cover the outline: a staircase for each sloping edge."""
        shape = self.shape
        if len(self._edges) > _MOST_EDGES:
            shape = shape.buffer(-0.02, join_style="mitre").simplify(0.02)
        pieces = [NO_BOXES]
        for polygon in shapely.get_parts(shape):
            if polygon.geom_type != "Polygon" or polygon.is_empty:
                continue
            for ring in (polygon.exterior, *polygon.interiors):
                inside = shapely.Polygon(ring)
                solid = ring != polygon.exterior and inside.area > 0.999 * inside.envelope.area
                pieces += [box_of(ring)] if solid else map(_stairs, _edges(inside))
        return np.vstack(pieces)


def _edges(shape: BaseGeometry) -> Floats:
    """Rows of x0, y0, x1, y1, with y0 no greater than y1."""
    rings = shapely.get_rings(shapely.get_parts(shape))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    edges = np.hstack([points[:-1], points[1:]])[ring[:-1] == ring[1:]]
    return np.where(edges[:, [1]] <= edges[:, [3]], edges, edges[:, [2, 3, 0, 1]])


def _stairs(edge: Floats) -> Floats:
    x0, y0, x1, y1 = edge
    count = min(int(min(abs(x1 - x0), y1 - y0) / _STAIR_M) + 1, _MOST_STAIRS)
    x, y = np.linspace(x0, x1, count + 1), np.linspace(y0, y1, count + 1)
    return np.column_stack([np.minimum(x[:-1], x[1:]), np.maximum(x[:-1], x[1:]), y[:-1], y[1:]])
