"""Tells the decks among a drawing's shapes from what stands on them, or only divides them."""

import math
from collections.abc import Iterator, Sequence

import shapely
from shapely.ops import split

from rostow_desktop.model import Outline

_NEAR_M = 0.3
"""How far a casing's wall may stop short of the ship's side, or run past it."""
_SLACK_M = 0.02
_CASING_SHARE = 0.4
"""The most of a deck that a casing takes."""
_ACROSS_SHARE = 0.6
"""The least of a deck's breadth that a bulkhead spans."""
_LEAST_DECK_M2 = 50.0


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
    shapes = [_shape(outline) for outline in outlines]
    tree = shapely.STRtree(shapes)
    groups: dict[int, list[int]] = {}
    group_of: dict[int, int] = {}
    obstacles = []
    for index in sorted(range(len(shapes)), key=lambda index: -shapes[index].area):
        shape = shapes[index]
        near = [int(face) for face in tree.query(shape, "dwithin", _NEAR_M) if face in group_of]
        common = {face: shape.intersection(shapes[face]) for face in near}
        overlaps = any(part.area > _SLACK_M**2 for part in common.values())
        adjoined = set() if overlaps else {group_of[face] for face in near if common[face].length}
        if not adjoined and any(_stands_on(shape, shapes[face]) for face in near):
            obstacles.append(outlines[index])
            continue
        # Faces that share an edge are one deck. The largest group takes the others in.
        first = max(adjoined, key=lambda group: len(groups[group]), default=index)
        joining = [index, *(face for group in adjoined - {first} for face in groups.pop(group))]
        groups.setdefault(first, []).extend(joining)
        group_of |= dict.fromkeys(joining, first)
    decks = []
    for faces in groups.values():
        deck, casings = outlines[faces[0]], list[Outline]()
        if len(faces) > 1:
            deck, casings = _joined([shapes[face] for face in faces])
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


def _stands_on(shape: shapely.Polygon, deck: shapely.Polygon) -> bool:
    is_small = shape.area < _CASING_SHARE * deck.area
    return deck.covers(shape) or (is_small and deck.dwithin(shape, _NEAR_M))


def _joined(faces: list[shapely.Polygon]) -> tuple[Outline, list[Outline]]:
    """One deck from the faces that lines have cut it into, and those faces that are casings."""
    whole = shapely.union_all(faces)
    inner = shapely.union_all([face.exterior for face in faces]).difference(whole.boundary)
    lines, floor = inner.buffer(_SLACK_M, quad_segs=1), whole.buffer(-_SLACK_M)
    shapely.prepare(lines)
    casings: set[int] = set()
    outside: set[int] = set()
    for smaller, wall in _walls(faces):
        if not _runs_through(wall, lines, floor):
            casings.add(smaller)
            # Such as a stern ramp: it has one wall only, and the deck's outline goes on past it.
            if _is_straight(faces[smaller].exterior.intersection(inner)):
                outside.add(smaller)
    kept = shapely.union_all([face for index, face in enumerate(faces) if index not in outside])
    deck = max(shapely.get_parts(kept), key=lambda part: part.area)
    return _outline(deck), [_outline(faces[index]) for index in sorted(casings)]


def _walls(faces: list[shapely.Polygon]) -> Iterator[tuple[int, shapely.Geometry]]:
    """Each wall between two faces, with the smaller of them."""
    for one, other in zip(*shapely.STRtree(faces).query(faces, "intersects"), strict=True):
        wall = faces[one].exterior.intersection(faces[other].exterior)
        if (faces[one].area, one) < (faces[other].area, other) and wall.length:
            yield int(one), wall


def _runs_through(wall: shapely.Geometry, lines: shapely.Geometry, deck: shapely.Geometry) -> bool:
    """Whether `lines` continue it straight across the deck, or along it."""
    if not _is_straight(wall):
        return False
    start, end = _ends(wall)
    line = shapely.LineString([_beyond(end, start, deck.length), _beyond(start, end, deck.length)])
    chord = line.intersection(deck)
    _, starboard, _, port = deck.bounds
    return chord.length >= _ACROSS_SHARE * (port - starboard) and lines.covers(chord)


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
