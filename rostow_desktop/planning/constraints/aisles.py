"""Aisles that new cargo must leave open for the cargo that moves while it stays."""

from random import Random

import numpy as np

from rostow_desktop.planning.constraints.access import AccessFloods, Movement
from rostow_desktop.planning.constraints.drive_grid import DriveGrid, Masks
from rostow_desktop.planning.problem.boxes import NO_BOXES, Flags, Floats, grown
from rostow_desktop.planning.problem.solution import Solution

_TRIES = 5


def missing_aisle(
    access: AccessFloods,
    before: Solution,
    after: Solution,
    move: Movement,
    floor: int,
    random: Random,
) -> Floats | None:
    """Boxes that, kept clear on `floor`, give some of the cut-off units their way back.

    None if no unit is cut off; no boxes if some are and no aisle helps.
    """
    lost = list(access.cut_off(before, after, move, floor))
    was = access.reach(before, move, floor)
    now = access.reach(after, move, floor)
    if not lost or was is None:
        return None
    if now is None:
        return NO_BOXES
    grid = was.grid
    goal = 0
    for index, spots, flags in lost:
        if index == floor:
            goal |= grid.bits_at(grid.around(spots)[:, flags])
            continue
        for arc in access.ramps.arcs[floor]:
            onward = arc.floor in access.ramps.on_the_way[index] and arc.ramp in move.driving.ramps
            if onward and arc.source_landing in was.exits - now.exits:
                goal |= grid.landings[arc.source_landing]
    # Any point of the pocket that the cut-off units stand in will do.
    goal = grid.flood(now.masks, goal) or goal
    return route(grid, was.masks, now.bits or was.start, goal, random)


def route(grid: DriveGrid, masks: Masks, start: int, goal: int, random: Random) -> Floats:
    """The boxes swept on a way with few turns from `start` to `goal`; none if there is no way."""
    start &= masks[0]
    ways = []
    if start & goal:
        row, column = random.choice(np.argwhere(grid.to_grid(start & goal)).tolist())
        return swept(grid, (row, column), (row, column), False)[None, :]
    for across in (False, True):
        layers = [(across, start)]
        for layer in grid.spread(masks, start, across):
            layers.append(layer)
            if layer[1] & goal:
                ways += _ways_back(grid, masks, layers, goal, random)
                break
    return min(ways, key=_area, default=NO_BOXES)


def _area(boxes: Floats) -> float:
    return float(((boxes[:, 1] - boxes[:, 0]) * (boxes[:, 3] - boxes[:, 2])).sum())


def _ways_back(
    grid: DriveGrid, masks: Masks, layers: list[tuple[bool, int]], goal: int, random: Random
) -> list[Floats]:
    reached = [grid.to_grid(bits) for _, bits in layers]
    opens = [grid.to_grid(mask) for mask in masks]
    hits = layers[-1][1] & goal
    # Only the rim of the goal matters, since the rest of it is open already.
    step = grid.width if layers[-1][0] else 1
    ends = np.flatnonzero(grid.to_grid(hits ^ (hits & (hits << step) & (hits >> step))))
    ways = []
    for end in {ends[0], ends[-1], *(random.choice(ends) for _ in range(_TRIES - 2))}:
        point = divmod(int(end), grid.width)
        boxes = []
        for (across, _), earlier in zip(layers[:0:-1], reached[-2::-1], strict=True):
            if not earlier[point]:
                turn = step_back(point, across, opens[across], earlier)
                boxes.append(swept(grid, point, turn, across))
                point = turn
        ways.append(np.array(boxes))
    return ways


def step_back(point: tuple[int, int], across: bool, free: Flags, earlier: Flags) -> tuple[int, int]:
    """The nearest point of the earlier layer in a straight open line."""
    row, column = point
    line = (slice(None), column) if across else (row, slice(None))
    here = row if across else column
    stretch = np.cumsum(~free[line])
    found = np.flatnonzero(earlier[line] & free[line] & (stretch == stretch[here]))
    nearest = int(found[np.abs(found - here).argmin()])
    return (nearest, column) if across else (row, nearest)


def swept(grid: DriveGrid, one: tuple[int, int], other: tuple[int, int], across: bool) -> Floats:
    """The box that a vehicle covers between two points in line."""
    xs = sorted(grid.xs[[one[1], other[1]]])
    ys = sorted(grid.ys[[one[0], other[0]]])
    return grown(np.array([*xs, *ys]), *grid.reaches(across))
