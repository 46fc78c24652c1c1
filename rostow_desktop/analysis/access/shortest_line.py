"""A line between two points of a room: the space in which a vehicle's centre can move."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.model import Point

_ROUNDING_M = 0.001
_STOPS = 40
"""How many places along its lane are tried for a unit to cross the deck."""


def line_through(room: BaseGeometry, start: Point, goal: Point) -> tuple[Point, ...]:
    """Fore and aft and square across where the room allows; else cutting corners.

    A point outside the room, as a ramp end may be, stands for the nearest point inside.
    """
    start, goal = (shapely.shortest_line(room, shapely.Point(p)).coords[0] for p in (start, goal))
    space = room.buffer(_ROUNDING_M, join_style="mitre")
    shapely.prepare(space)
    lane = [(x, start[1]) for x in np.linspace(start[0], goal[0], _STOPS).tolist()]
    crossings = [[start, turn, (turn[0], goal[1]), goal] for turn in lane]
    clear = np.flatnonzero(shapely.covers(space, shapely.linestrings(crossings)))
    if len(clear) and clear[-1]:
        return _corners(crossings[clear[-1]])
    # No way with one crossing; still, the unit should leave its place lengthwise.
    runs = shapely.covers(space, shapely.linestrings([[start, turn] for turn in lane]))
    turn = lane[int(runs.sum()) // 2]
    return _corners([start, *_straightened(space, _by_triangles(space, turn, goal))])


def _corners(line: Sequence[Point]) -> tuple[Point, ...]:
    return tuple(point for point, _ in groupby(shapely.LineString(line).simplify(0).coords))


def _squared(start: Point, goal: Point) -> Iterator[list[Point]]:
    yield [start, (goal[0], start[1]), goal]
    yield [start, (start[0], goal[1]), goal]


def _by_triangles(space: BaseGeometry, start: Point, goal: Point) -> list[Point]:
    """Through the middles of the triangles' shared sides, which finds any way there is."""
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(space))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)
    middles = [list(map(tuple, row)) for row in ((corners[:, 1:] + corners[:, :-1]) / 2).tolist()]
    for end in (start, goal):
        middles[int(np.argmin(shapely.distance(triangles, shapely.Point(end))))].append(end)
    beside: dict[Point, list[Point]] = defaultdict(list)
    for points in middles:
        for point in points:
            beside[point] += points
    before: dict[Point, Point] = {}
    waiting = [(0.0, start, start)]
    while goal not in before:
        cost, point, last = heapq.heappop(waiting)
        if point not in before:
            before[point] = last
            for other in beside[point]:
                heapq.heappush(waiting, (cost + math.dist(point, other), other, point))
    line = [goal]
    while line[-1] != start:
        line.append(before[line[-1]])
    return line[::-1]


def _straightened(space: BaseGeometry, line: Sequence[Point]) -> list[Point]:
    """From each corner, goes as far along the line as a square or straight way allows."""
    result, at = [line[0]], 0
    while at < len(line) - 1:
        here, ahead = line[at], line[at + 1 :]
        options = [way for point in ahead for way in (*_squared(here, point), [here, here, point])]
        fits = shapely.covers(space, shapely.linestrings(options)).reshape(-1, 3)
        fits[0, 2] = True
        square = np.flatnonzero(fits[:, :2].any(axis=1))
        step = int(square[-1] if len(square) else np.flatnonzero(fits[:, 2])[-1])
        result += options[3 * step + int(np.argmax(fits[step]))][1:]
        at += step + 1
    return result
