"""Tells the decks among a drawing's shapes from what stands on them, or only divides them."""

import math
from collections.abc import Iterator, Sequence

import shapely
from shapely.ops import split

from rostow_desktop.model import Outline, limits

_NEAR_M = 0.3
"""How far a casing's wall may stop short of the ship's side, or run past it."""
_SLACK_M = 0.02
_CASING_SHARE = 0.4
"""The most of a deck that a casing takes."""
_ACROSS_SHARE = 0.6
"""The least of a deck's breadth that a bulkhead spans."""
_LEAST_DECK_M2 = 50.0
_MOST_FACES = 200


def close_against_sides(
    lines: Sequence[Outline], outlines: Sequence[Outline]
) -> tuple[list[Outline], list[Outline]]:
    """The casings that open lines make with the sides of `outlines`, and the other lines."""
    shapes = map(shapely.Polygon, outlines if lines else ())
    decks = [deck for deck in shapes if deck.is_valid and deck.area >= _LEAST_DECK_M2]
    if not decks:
        return [], list(lines)
    sides = shapely.STRtree([deck.exterior for deck in decks])
    casings, rest = [], []
    for line in shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines))):
        ends = (shapely.Point(line.coords[end]) for end in (0, -1))
        first, last = (set(sides.query(end, "dwithin", _NEAR_M)) for end in ends)
        hosts = () if _is_straight(line) else sorted(first & last)
        if casing := next(filter(None, (_cut_off(decks[host], line) for host in hosts)), None):
            casings.append(_outline(casing))
        else:
            rest.append(tuple(line.coords))
    return casings, rest if casings else list(lines)


def _cut_off(deck: shapely.Polygon, line: shapely.LineString) -> shapely.Polygon | None:
    points = list(line.coords)
    before, after = _beyond(points[1], points[0], 1.0), _beyond(points[-2], points[-1], 1.0)
    parts = split(deck, shapely.LineString([before, *points, after])).geoms
    smallest = min(parts, key=lambda part: part.area)
    return smallest if len(parts) == 2 and smallest.area < _CASING_SHARE * deck.area else None


def decks_and_obstacles(outlines: Sequence[Outline]) -> tuple[list[Outline], list[Outline]]:
    """Of the shapes on a layer of decks. Those within a deck, or across its side, are obstacles."""
    groups: list[list[Outline]] = []
    obstacles, shapes = [], {outline: _shape(outline) for outline in outlines}
    for outline in sorted(outlines, key=lambda outline: -shapes[outline].area):
        shape = shapes[outline]
        near = [g for g in groups if any(shapes[o].dwithin(shape, _NEAR_M) for o in g)]
        beside = [g for g in near if _adjoins(shape, [shapes[other] for other in g])]
        if beside and sum(map(len, beside)) < _MOST_FACES:
            beside[0] += [*(face for group in beside[1:] for face in group), outline]
            groups = [group for group in groups if not any(group is g for g in beside[1:])]
        elif any(_stands_on(shape, shapes[other]) for group in near for other in group):
            obstacles.append(outline)
        else:
            groups.append([outline])
        if len(groups) > limits.MAX_SURFACES:
            break
    decks = []
    for group in groups:
        deck, casings = (group[0], []) if len(group) == 1 else _joined([shapes[o] for o in group])
        decks.append(deck)
        obstacles += casings
    return decks, obstacles


def _shape(outline: Outline) -> shapely.Polygon:
    """One that crosses itself is for the officer to mend; until then its hull stands for it."""
    shape = shapely.Polygon(outline)
    return shape if shape.is_valid else shape.convex_hull


def _outline(shape: shapely.Polygon) -> Outline:
    corners = shapely.orient_polygons(shape.simplify(0.001)).exterior.coords[:-1]
    return tuple((round(x, 3) + 0.0, round(y, 3) + 0.0) for x, y in corners)


def _adjoins(shape: shapely.Polygon, faces: Sequence[shapely.Polygon]) -> bool:
    """Whether it shares an edge with one of the faces, and no floor with any."""
    common = [shape.intersection(face) for face in faces]
    return all(part.area < _SLACK_M**2 for part in common) and any(p.length for p in common)


def _stands_on(shape: shapely.Polygon, deck: shapely.Polygon) -> bool:
    is_small = shape.area < _CASING_SHARE * deck.area
    return deck.covers(shape) or (is_small and deck.dwithin(shape, _NEAR_M))


def _joined(faces: list[shapely.Polygon]) -> tuple[Outline, list[Outline]]:
    """One deck from the faces that lines have cut it into, and those faces that are casings."""
    whole = shapely.union_all(faces)
    inner = shapely.union_all([face.exterior for face in faces]).difference(whole.boundary)
    casings: set[int] = set()
    outside: set[int] = set()
    for smaller, wall in _walls(faces):
        if not _runs_through(wall, inner, whole):
            casings.add(smaller)
            # Such as a stern ramp: it has one wall only, and the deck's outline goes on past it.
            if _is_straight(faces[smaller].exterior.intersection(inner)):
                outside.add(smaller)
    floor = shapely.union_all([face for index, face in enumerate(faces) if index not in outside])
    deck = max(shapely.get_parts(floor), key=lambda part: part.area)
    return _outline(deck), [_outline(faces[index]) for index in sorted(casings)]


def _walls(faces: list[shapely.Polygon]) -> Iterator[tuple[int, shapely.Geometry]]:
    """Each wall between two faces, with the smaller of them."""
    for one, other in zip(*shapely.STRtree(faces).query(faces, "intersects"), strict=True):
        wall = faces[one].exterior.intersection(faces[other].exterior)
        if (faces[one].area, one) < (faces[other].area, other) and wall.length:
            yield int(one), wall


def _runs_through(wall: shapely.Geometry, inner: shapely.Geometry, deck: shapely.Geometry) -> bool:
    """Whether it is part of one straight line right across the deck, or along it."""
    if not _is_straight(wall):
        return False
    start, end = _ends(wall)
    line = shapely.LineString([_beyond(end, start, deck.length), _beyond(start, end, deck.length)])
    chord = line.intersection(deck.buffer(-_SLACK_M))
    _, starboard, _, port = deck.bounds
    return chord.length >= _ACROSS_SHARE * (port - starboard) and inner.buffer(_SLACK_M).covers(
        chord
    )


def _ends(lines: shapely.Geometry) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The two of its points that lie farthest apart, if it is straight."""
    points = [tuple(point) for point in shapely.get_coordinates(lines)]
    start = max(points, key=lambda point: math.dist(point, points[0]))
    return start, max(points, key=lambda point: math.dist(point, start))


def _is_straight(lines: shapely.Geometry) -> bool:
    return shapely.LineString(_ends(lines)).buffer(_SLACK_M).covers(lines)


def _beyond(start: Sequence[float], end: Sequence[float], metres: float) -> tuple[float, float]:
    share = metres / (math.dist(start, end) or 1)
    return end[0] + (end[0] - start[0]) * share, end[1] + (end[1] - start[1]) * share
