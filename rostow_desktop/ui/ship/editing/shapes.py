"""Every part of a ship as a list of points, and the edits that move those points."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from rostow_desktop.arrangement.ramps import Footprint, direction_deg, footprint, laid, unit_vector
from rostow_desktop.model import (
    Deck,
    Item,
    Lane,
    Outline,
    Point,
    Project,
    Ramp,
    RampEnd,
    Ship,
    replace,
)
from rostow_desktop.ui.ship.editing.parts import change, find, put, surface_item, with_ship

Bounds = tuple[float, float, float, float]
"""Aft, starboard, fore, port."""
Mapping = Callable[[Point], Point]
_LEAST_RAMP_M = 1.0


@dataclass(frozen=True)
class PartShape:
    """A part as it shows on one surface. `kind` is the renderer's.

    A ramp is its footprint, or one point if it is only its ends.
    """

    item: Item
    kind: str
    points: Outline

    @property
    def is_point(self) -> bool:
        return self.kind == "ramp" and len(self.points) == 1

    @property
    def is_rectangle(self) -> bool:
        """Whether it has to stay one, so that no corner can be added or taken away."""
        return self.kind in ("lane", "ramp")


def tidy(number: float) -> float:
    """Without the noise of binary fractions, so that 0.1 + 0.2 is the 0.3 that was typed."""
    return round(number, 6) + 0.0


def bounds(points: Sequence[Point]) -> Bounds:
    xs, ys = zip(*points, strict=True) if points else ((0.0,), (0.0,))
    return min(xs), min(ys), max(xs), max(ys)


def rectangle(one: Point, other: Point) -> Outline:
    aft, starboard, fore, port = bounds((one, other))
    return (aft, starboard), (fore, starboard), (fore, port), (aft, port)


def lane_outline(lane: Lane) -> Outline:
    starboard, port = (tidy(lane.y_m + side * lane.width_m / 2) for side in (-1, 1))
    return rectangle((lane.aft_m, starboard), (lane.fore_m, port))


def lane_fields(points: Outline) -> dict[str, float]:
    aft, starboard, fore, port = bounds(points)
    middle, width = tidy((starboard + port) / 2), tidy(port - starboard)
    return {"y_m": middle, "width_m": width, "aft_m": aft, "fore_m": fore}


def shapes_on(ship: Ship, surface_id: str) -> list[PartShape]:
    surface = ship.surfaces().get(surface_id)
    if surface is None:
        return []
    panels = surface.panels if isinstance(surface, Deck) else ()
    return [
        PartShape(surface_item(surface), "outline", surface.outline),
        *(PartShape(Item("panel", panel.id), "panel", panel.outline) for panel in panels),
        *(
            PartShape(Item("lane", n.id, surface_id), "lane", lane_outline(n))
            for n in surface.lanes
        ),
        *(
            PartShape(Item("area", area.id, surface_id), area.kind, area.outline)
            for area in surface.areas
            if area.ramp is None
        ),
        *(
            PartShape(Item("ramp", ramp.id), "ramp", _ramp_outline(ramp) or (end.at,))
            for ramp in ship.ramps
            for end in (ramp.start, ramp.end)
            if end.surface == surface_id and end.at is not None
        ),
    ]


def _ramp_outline(ramp: Ramp) -> Outline:
    place = footprint(ramp)
    return place.outline if place else ()


def outline_of(ship: Ship, item: Item) -> Outline:
    part = find(ship, item)
    if isinstance(part, Ramp):
        ends = (part.start.at, part.end.at)
        return _ramp_outline(part) or tuple(at for at in ends if at is not None)
    return lane_outline(part) if isinstance(part, Lane) else getattr(part, "outline", ())


def reshape(project: Project, item: Item, points: Outline) -> Project:
    """A lane takes the box round the points."""
    if item.kind == "lane":
        return change(project, item, **lane_fields(points))
    if item.kind == "ramp":
        return put(project, item, laid(find(project.ship, item), Footprint.from_outline(points)))
    return change(project, item, outline=points)


def transform(project: Project, items: Collection[Item], surface_id: str, to: Mapping) -> Project:
    """Moves whole parts. A panel takes along what is on it.

    A ramp that is only its ends moves on one surface.
    """
    ship = project.ship
    panels = {item.id for item in items if item.kind == "panel"}
    carried = [
        shape.item
        for panel in panels
        for shape in shapes_on(ship, panel)
        if shape.item.kind in ("area", "lane")
    ]
    for item in dict.fromkeys([*items, *carried]):
        if item.kind not in ("ramp", "ship"):
            project = reshape(project, item, tuple(map(to, outline_of(ship, item))))

    def moved(ramp: Ramp, end: RampEnd, other: RampEnd) -> RampEnd:
        # The two ends of a ramp to a panel lie one over the other, and stay so.
        stacked = end.at == other.at and {end.surface, other.surface} & ship.panels().keys()
        picked = Item("ramp", ramp.id) in items and (end.surface == surface_id or stacked)
        follows = end.surface in panels or (stacked and other.surface in panels)
        return _moved_end(end, to) if picked or follows else end

    def moved_ramp(ramp: Ramp) -> Ramp:
        start, end = ramp.start, ramp.end
        if not (outline := _ramp_outline(ramp)):
            return replace(ramp, start=moved(ramp, start, end), end=moved(ramp, end, start))
        if Item("ramp", ramp.id) in items or panels & {start.surface, end.surface}:
            return laid(ramp, Footprint.from_outline(tuple(map(to, outline))))
        return ramp

    ramps = tuple(map(moved_ramp, ship.ramps))
    return with_ship(project, ramps=ramps)


def _moved_end(end: RampEnd, to: Mapping) -> RampEnd:
    if end.at is None:
        return end
    if end.heading_deg is None:
        return replace(end, at=to(end.at))
    ahead = Footprint(end.at, end.heading_deg, 0, 0).point(100)
    return replace(end, at=to(end.at), heading_deg=direction_deg(to(end.at), to(ahead)))


def shift(start: Point, end: Point) -> Mapping:
    """Takes `start` to exactly `end`, and what was in line with it to exactly that line."""

    def along(value: float, axis: int) -> float:
        if start[axis] == end[axis]:
            return value
        return end[axis] if value == start[axis] else tidy(value + end[axis] - start[axis])

    return lambda point: (along(point[0], 0), along(point[1], 1))


def mirror(point: Point) -> Point:
    return point[0], 0.0 - point[1]


def move_corners(points: Outline, corners: Collection[int], to: Mapping) -> Outline:
    return tuple(to(point) if index in corners else point for index, point in enumerate(points))


def drag_corners(shape: PartShape, corners: Collection[int], to: Mapping) -> Outline:
    """A lane stays a rectangle, so one of its corners takes two sides along."""
    if shape.kind == "ramp":
        return _dragged_ramp(shape.points, corners, to)
    if shape.kind != "lane" or len(corners) != 1:
        return move_corners(shape.points, corners, to)
    (corner,) = corners
    return rectangle(to(shape.points[corner]), shape.points[corner - 2])


def _dragged_ramp(points: Outline, corners: Collection[int], to: Mapping) -> Outline:
    """The sides that meet at those corners move, and the ramp keeps its direction."""
    place = Footprint.from_outline(points)
    cos, sin = unit_vector(place.direction_deg)
    first = min(corners)
    x, y = (to(points[first])[axis] - points[first][axis] for axis in (0, 1))
    along, left = x * cos + y * sin, y * cos - x * sin
    near = along if {*corners} <= {0, 3} else 0.0
    far = place.length_m + (along if {*corners} <= {1, 2} else 0.0)
    right = -place.width_m / 2 + (left if {*corners} <= {0, 1} else 0.0)
    other = place.width_m / 2 + (left if {*corners} <= {2, 3} else 0.0)
    sizes = max(far - near, _LEAST_RAMP_M), max(other - right, _LEAST_RAMP_M)
    origin = place.point(min(near, far - _LEAST_RAMP_M), (right + other) / 2)
    return Footprint(origin, place.direction_deg, *sizes).outline


def with_corner(points: Outline, after: int, corner: Point) -> Outline:
    return *points[: after + 1], corner, *points[after + 1 :]


def without_corner(points: Outline, corner: int) -> Outline:
    """Never fewer than three."""
    return points[:corner] + points[corner + 1 :] if len(points) > 3 else points
