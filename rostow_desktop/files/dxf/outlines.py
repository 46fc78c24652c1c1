"""Turning the lines of a DXF layer into closed outlines in metres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING

import shapely

from rostow_desktop.files.dxf.decks import close_against_sides
from rostow_desktop.model import InputError, Outline, Point, limits

if TYPE_CHECKING:
    from ezdxf.path import Path

    from rostow_desktop.files.dxf.reading import DxfDrawing

ARC_ERROR_M = 0.008
"""How far a curve may lie from the straight edges that stand for it."""
JOIN_M = 0.01
"""Ends this close together are one corner."""
MAX_POINTS = 1_000_000
"""In a whole drawing, once its curves have become straight edges."""
_TOO_MANY_POINTS = (
    f"In this unit the drawing's curves need over {MAX_POINTS:,} points. "
    "Check its unit, or export only the layers of one deck."
)
_LEAST_AREA_M2 = 1e-3


@dataclass(frozen=True)
class LayerShapes:
    """`outlines` are anticlockwise, largest first. `loose` are the lines that close nothing.

    `closed_by_sides` of the outlines were open, and have a larger shape's side as their last wall.
    """

    outlines: tuple[Outline, ...]
    loose: tuple[Outline, ...]
    closed_by_sides: int = 0


@dataclass(frozen=True)
class DrawingSheet:
    """A drawing's layers in metres, taking its unit to be `metres_per_unit`."""

    drawing: "DxfDrawing"
    metres_per_unit: float
    shapes: dict[str, LayerShapes]


def sheet_of(drawing: "DxfDrawing", metres_per_unit: float | None = None) -> DrawingSheet:
    """By default in the unit that the drawing names, or else the one that its size suggests."""
    unit = metres_per_unit or drawing.metres_per_unit or _likely_unit(drawing)
    flat: dict[str, list[Outline]] = {name: [] for name in drawing.layers}
    points = 0
    for name, lines in drawing.layers.items():
        for line in lines:
            flat[name].append(_flatten(line, unit))
            if (points := points + len(flat[name][-1])) > MAX_POINTS:
                raise InputError(_TOO_MANY_POINTS)
    shapes = {name: _layer_shapes(lines) for name, lines in flat.items()}
    return DrawingSheet(drawing, unit, _with_open_casings(shapes))


def _with_open_casings(layers: dict[str, LayerShapes]) -> dict[str, LayerShapes]:
    """A casing is often drawn with three walls, and the ship's side for its fourth."""
    outlines = [outline for shapes in layers.values() for outline in shapes.outlines]
    largest = sorted(outlines, key=_area, reverse=True)[: limits.MAX_SURFACES]
    found = {}
    for name, shapes in layers.items():
        casings, loose = close_against_sides(shapes.loose, largest)
        by_size = sorted((*shapes.outlines, *casings), key=_area, reverse=True)
        found[name] = LayerShapes(tuple(by_size), tuple(loose), len(casings))
    return found


def _area(outline: Outline) -> float:
    return shapely.Polygon(outline).area


def _likely_unit(drawing: "DxfDrawing") -> float:
    """No ship is a kilometre long."""
    ends = [at.x for lines in drawing.layers.values() for n in lines for at in n.control_vertices()]
    return 0.001 if max(ends) - min(ends) > 1000 else 1.0


def _layer_shapes(flat: Sequence[Outline]) -> LayerShapes:
    rings = [points[:-1] for points in flat if _closes(points)]
    joined, loose = _join([points for points in flat if not _closes(points)])
    # A hatch lies on its boundary, and drawings often hold one line twice.
    distinct: dict[object, tuple[float, Outline]] = {}
    for ring in (*rings, *joined):
        shape = _tidy(ring)
        if shape.convex_hull.area >= _LEAST_AREA_M2:
            key = tuple(round(n, 2) for n in (*shape.bounds, shape.area, *shape.centroid.coords[0]))
            distinct.setdefault(key, (shape.area, tuple(shape.exterior.coords[:-1])))
    by_size = sorted(distinct.values(), key=lambda found: -found[0])
    return LayerShapes(tuple(outline for _, outline in by_size), tuple(loose))


def _flatten(line: "Path", scale: float) -> Outline:
    points = [complex(line.start.x, line.start.y) * scale]
    for command in line.commands():
        end, *controls = (complex(at.x, at.y) * scale for at in command)
        points += _curve(points[-1], controls, end) if controls else [end]
        if len(points) > MAX_POINTS:
            raise InputError(_TOO_MANY_POINTS)
    return tuple((round(at.real, 3) + 0.0, round(at.imag, 3) + 0.0) for at in points)


def _curve(start: complex, controls: list[complex], end: complex) -> list[complex]:
    """Points of a Bézier curve. ezdxf's own flattening never ends on a curve that is far out."""
    if len(controls) == 1:
        controls = [(start + 2 * controls[0]) / 3, (end + 2 * controls[0]) / 3]
    one, two = controls
    bend = max(abs(start - 2 * one + two), abs(one - 2 * two + end))
    # In the wrong unit a curve is kilometres long, and must not get thousands of edges.
    steps = (
        math.ceil(math.sqrt(0.75 * bend / ARC_ERROR_M)) if bend < limits.MAX_DECK_BREADTH_M else 4
    )
    shares = ((step / steps, 1 - step / steps) for step in range(1, steps))
    return [*(u**3 * start + 3 * u * t * (u * one + t * two) + t**3 * end for t, u in shares), end]


def _closes(points: Outline) -> bool:
    return len(points) > 3 and math.dist(points[0], points[-1]) <= JOIN_M


def _tidy(ring: Outline) -> shapely.Polygon:
    """A ring that crosses itself is kept as it is, for the officer to mend."""
    shape = shapely.Polygon(ring)
    return shapely.orient_polygons(shape.simplify(0.001)) if shape.is_valid else shape


def _join(lines: list[Outline]) -> tuple[list[Outline], list[Outline]]:
    """The rings that lines and arcs make end to end, and what is left over."""
    ends: dict[tuple[int, int], Point] = {}
    welded = [(_weld(line[0], ends), *line[1:-1], _weld(line[-1], ends)) for line in lines]
    once = dict.fromkeys(min(line, line[::-1]) for line in welded if len(set(line)) > 1)
    faces, *rest = shapely.polygonize_full([shapely.LineString(line) for line in once])
    rings = [tuple(face.exterior.coords[:-1]) for face in faces.geoms]
    return rings, [tuple(line.coords) for group in rest for line in group.geoms]


def _weld(point: Point, ends: dict[tuple[int, int], Point]) -> Point:
    column, row = (math.floor(n / JOIN_M) for n in point)
    for cell in product(range(column - 1, column + 2), range(row - 1, row + 2)):
        if cell in ends and math.dist(ends[cell], point) <= JOIN_M:
            return ends[cell]
    return ends.setdefault((column, row), point)
