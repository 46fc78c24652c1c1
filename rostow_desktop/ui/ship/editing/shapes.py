"""Every part of a ship as a list of points, and the edits that move those points."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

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
from rostow_desktop.ui.ship.editing.parts import change, find, surface_item, with_ship

Bounds = tuple[float, float, float, float]
"""Aft, starboard, fore, port."""
Mapping = Callable[[Point], Point]


@dataclass(frozen=True)
class PartShape:
    """A part as it shows on one surface. `kind` is the renderer's; a ramp's end is one point."""

    item: Item
    kind: str
    points: Outline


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
        *(PartShape(Item("area", a.id, surface_id), a.kind, a.outline) for a in surface.areas),
        *(
            PartShape(Item("ramp", ramp.id), "ramp", (end.at,))
            for ramp in ship.ramps
            for end in (ramp.start, ramp.end)
            if end.surface == surface_id and end.at is not None
        ),
    ]


def outline_of(ship: Ship, item: Item) -> Outline:
    part = find(ship, item)
    if isinstance(part, Ramp):
        return tuple(end.at for end in (part.start, part.end) if end.at is not None)
    return lane_outline(part) if isinstance(part, Lane) else getattr(part, "outline", ())


def reshape(project: Project, item: Item, points: Outline) -> Project:
    """A lane takes the box round the points."""
    if item.kind == "lane":
        return change(project, item, **lane_fields(points))
    return change(project, item, outline=points)


def transform(project: Project, items: Collection[Item], surface_id: str, to: Mapping) -> Project:
    """Moves whole parts. A panel takes along what is on it, and a ramp moves on one surface."""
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
        return replace(end, at=to(end.at)) if end.at and (picked or follows) else end

    ramps = tuple(
        replace(r, start=moved(r, r.start, r.end), end=moved(r, r.end, r.start)) for r in ship.ramps
    )
    return with_ship(project, ramps=ramps)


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
    if shape.kind != "lane" or len(corners) != 1:
        return move_corners(shape.points, corners, to)
    (corner,) = corners
    return rectangle(to(shape.points[corner]), shape.points[corner - 2])


def with_corner(points: Outline, after: int, corner: Point) -> Outline:
    return *points[: after + 1], corner, *points[after + 1 :]


def without_corner(points: Outline, corner: int) -> Outline:
    """Never fewer than three."""
    return points[:corner] + points[corner + 1 :] if len(points) > 3 else points
