"""What lies under the pointer. Hover and click ask the same function, so they cannot disagree."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import shapely

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import Item, Outline, Point
from rostow_desktop.ui.ship.editing.shapes import Bounds, PartShape, bounds

_BEHIND = {"panel": 1, "lane": 2, "outline": 3}
"""Panels and lanes may cover a whole deck, and must not hide its areas from the mouse."""


@dataclass(frozen=True)
class Hit:
    """A shape's corner, its edge from corner `edge` to the next, or else its body."""

    shape: PartShape
    corner: int | None = None
    edge: int | None = None

    @property
    def corners(self) -> tuple[int, ...]:
        """Those that a drag moves; none if it moves the whole shape."""
        if self.edge is not None:
            return self.edge, (self.edge + 1) % len(self.shape.points)
        return () if self.corner is None else (self.corner,)


def edges(points: Outline) -> Iterator[tuple[Point, Point]]:
    return zip(points, points[1:] + points[:1], strict=True)


def nearest_on_edge(start: Point, end: Point, at: Point) -> Point:
    along, across = end[0] - start[0], end[1] - start[1]
    square = along * along + across * across
    share = ((at[0] - start[0]) * along + (at[1] - start[1]) * across) / square if square else 0
    share = min(max(share, 0), 1)
    return start[0] + share * along, start[1] + share * across


def is_near(points: Outline, at: Point, reach: float) -> bool:
    """A quick test against the box round the points."""
    aft, starboard, fore, port = bounds(points)
    inside = aft - reach <= at[0] <= fore + reach and starboard - reach <= at[1] <= port + reach
    return bool(points) and inside


def pick(
    shapes: Sequence[PartShape], at: Point, reach: float, selected: Collection[Item] = ()
) -> Hit | None:
    """The handles of what is selected, then ramps, what is selected, and the smallest shape.

    The surface's own outline lies under everything, so it wins only by its edge or by default.
    """
    near = under(shapes, at, reach)
    chosen = [shape for shape in near if shape.item in selected]
    floors = [shape for shape in near if shape.kind == "outline"]
    ramps = [shape for shape in (*chosen, *near) if shape.is_point]
    handled = chosen if len(selected) == 1 else []
    for shape in handled:
        if (hit := _handle(shape, at, reach)) and (hit.corner is not None or not ramps):
            return hit
    for shape in (*ramps, *chosen, *near):
        if shape.kind != "outline":
            return Hit(shape)
    return (_handle(floors[0], at, reach) or Hit(floors[0])) if floors else None


def under(shapes: Sequence[PartShape], at: Point, reach: float) -> list[PartShape]:
    """Those that hold the point before those only close to it; then areas first, and by size."""
    found = []
    for order, shape in enumerate(shapes):
        margin = reach * 1.5 if shape.is_point else reach
        if not is_near(shape.points, at, margin):
            continue
        body = polygon(shape.points)
        inside = shapely.intersects_xy(body, *at)
        if inside or _edge_distances(shape.points, at)[0][0] <= margin:
            tiny = _least_side(shape) < reach
            found.append(
                (not (inside or tiny), _BEHIND.get(shape.kind, 0), body.area, -order, shape)
            )
    return [row[-1] for row in sorted(found, key=lambda row: row[:-1])]


def _least_side(shape: PartShape) -> float:
    aft, starboard, fore, port = bounds(shape.points)
    return min(fore - aft, port - starboard)


def _edge_distances(points: Outline, at: Point) -> list[tuple[float, int]]:
    nearest = (nearest_on_edge(start, end, at) for start, end in edges(points))
    return sorted((math.dist(point, at), index) for index, point in enumerate(nearest))


def _handle(shape: PartShape, at: Point, reach: float) -> Hit | None:
    if shape.is_point:
        return None
    # The middle of a narrow shape has to stay free, to move it by.
    if _least_side(shape) < reach * 3 and shapely.intersects_xy(polygon(shape.points), *at):
        reach = _least_side(shape) / 4 if _least_side(shape) > reach else 0
    distance, corner = min((math.dist(point, at), n) for n, point in enumerate(shape.points))
    if distance < reach:
        return Hit(shape, corner=corner)
    distance, edge = _edge_distances(shape.points, at)[0]
    return Hit(shape, edge=edge) if distance < reach else None


def within(shapes: Sequence[PartShape], box: Bounds) -> list[Item]:
    """The shapes that lie wholly in a box, but for the surface's own outline."""
    aft, starboard, fore, port = box
    return [
        shape.item
        for shape in shapes
        if shape.kind != "outline"
        and all(aft <= x <= fore and starboard <= y <= port for x, y in shape.points)
    ]
