"""Aisles that new cargo must leave open for the cargo that moves while it stays."""

from random import Random

import numpy as np

from rostow_desktop.planning.constraints.access import Move, Traffic
from rostow_desktop.planning.constraints.drive_grid import Lattice, Masks
from rostow_desktop.planning.problem.boxes import Flags, Floats, grown
from rostow_desktop.planning.problem.solution import Draft

_TRIES = 5


def missing_aisle(
    traffic: Traffic, before: Draft, after: Draft, move: Move, floor: int, random: Random
) -> Floats | None:
    """Boxes that, kept clear on `floor`, give some of the cut-off units their way back.

    None if no unit is cut off; no boxes if some are and no aisle helps.
    """
    lost = list(traffic.cut_off(before, after, move, floor))
    was, now = traffic.reach(before, move, floor), traffic.reach(after, move, floor)
    if not lost or was is None:
        return None
    if now is None:
        return np.empty((0, 4))
    lattice, goal = was.lattice, 0
    for index, spots, flags in lost:
        if index == floor:
            goal |= lattice.bits_at(was.points(spots)[:, flags])
            continue
        for gate in traffic.gates[floor]:
            onward = gate.floor in traffic.on_the_way[index] and gate.ramp in move.envelope.ramps
            if onward and gate.landing in was.exits - now.exits:
                goal |= lattice.landings[gate.landing]
    # Any point of the pocket that the cut-off units stand in will do.
    goal = lattice.flood(now.masks, goal) or goal
    return route(lattice, was.masks, now.bits or was.start, goal, random)


def route(lattice: Lattice, masks: Masks, start: int, goal: int, random: Random) -> Floats:
    """The boxes swept on a way with few turns from `start` to `goal`; none if there is no way."""
    start &= masks[0]
    ways = []
    if start & goal:
        row, column = random.choice(np.argwhere(lattice.to_grid(start & goal)).tolist())
        return swept(lattice, (row, column), (row, column), False)[None, :]
    for across in (False, True):
        layers = [(across, start)]
        for layer in lattice.spread(masks, start, across):
            layers.append(layer)
            if layer[1] & goal:
                ways += _ways_back(lattice, masks, layers, goal, random)
                break
    return min(ways, key=_area, default=np.empty((0, 4)))


def _area(boxes: Floats) -> float:
    return float(((boxes[:, 1] - boxes[:, 0]) * (boxes[:, 3] - boxes[:, 2])).sum())


def _ways_back(
    lattice: Lattice, masks: Masks, layers: list[tuple[bool, int]], goal: int, random: Random
) -> list[Floats]:
    grids = [lattice.to_grid(bits) for _, bits in layers]
    opens = [lattice.to_grid(mask) for mask in masks]
    hits = layers[-1][1] & goal
    # Only the rim of the goal matters, since the rest of it is open already.
    step = lattice.width if layers[-1][0] else 1
    ends = np.flatnonzero(lattice.to_grid(hits ^ (hits & (hits << step) & (hits >> step))))
    ways = []
    for end in {ends[0], ends[-1], *(random.choice(ends) for _ in range(_TRIES - 2))}:
        point, boxes = divmod(int(end), lattice.width), []
        for (across, _), earlier in zip(layers[:0:-1], grids[-2::-1], strict=True):
            if not earlier[point]:
                turn = step_back(point, across, opens[across], earlier)
                boxes.append(swept(lattice, point, turn, across))
                point = turn
        ways.append(np.array(boxes))
    return ways


def step_back(point: tuple[int, int], across: bool, free: Flags, earlier: Flags) -> tuple[int, int]:
    """The nearest point of the earlier layer in a straight open line."""
    row, column = point
    line = (slice(None), column) if across else (row, slice(None))
    here, stretch = (row if across else column), np.cumsum(~free[line])
    found = np.flatnonzero(earlier[line] & free[line] & (stretch == stretch[here]))
    nearest = int(found[np.abs(found - here).argmin()])
    return (nearest, column) if across else (row, nearest)


def swept(lattice: Lattice, one: tuple[int, int], other: tuple[int, int], across: bool) -> Floats:
    xs, ys = sorted(lattice.xs[[one[1], other[1]]]), sorted(lattice.ys[[one[0], other[0]]])
    return grown(np.array([*xs, *ys]), *lattice.reaches(across))
