"""Fitted cells: as many places for one class as go into the free room, in straight lanes."""

from bisect import bisect_right
from dataclasses import dataclass
from random import Random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rostow_desktop.planning.problem.boxes import (
    EPS,
    EVERYWHERE,
    Box,
    Floats,
    Ints,
    box_edges,
    covering,
    grown,
    inside,
    meeting,
    scan,
)
from rostow_desktop.planning.problem.cargo_groups import ParkingClass
from rostow_desktop.planning.problem.parking_space import ParkingSpace
from rostow_desktop.planning.problem.solution import Spots

NO_PLACES: Floats = np.empty((0, 3))


@dataclass(frozen=True)
class PackingParameters:
    """How lanes are laid."""

    passes: int = 4
    anchors: int = 14
    """The most lanes from which others are counted off."""
    in_line: float = 0.02
    """What it is worth, in units, for a lane to go on from one that is there already."""
    to_bow_odds: float = 0.6
    taper_odds: float = 0.12


PACKING = PackingParameters()


class PackingSide(NamedTuple):
    """Which way cells are pushed, so that the spare room is left in one piece."""

    to_bow: bool = True
    to_port: bool = True
    tapers: bool = False

    @classmethod
    def draw(cls, random: Random, askew: bool = False) -> "PackingSide":
        tapers = askew and random.random() < PACKING.taper_odds
        return cls(random.random() < PACKING.to_bow_odds, random.random() < 0.5, tapers)


class FreeRoom:
    """The room for one class's cells between the `taken` boxes, with centres `within` a box.

    `anchors` are the y at which a cell touches a wall or a neighbour, or lies in line with one.
    """

    def __init__(self, space: ParkingSpace, taken: Floats, within: Box) -> None:
        self._length, self._breadth = length, breadth = space.parking.cell
        self._within = within
        self._painted = space.lanes is not None
        barred = grown(taken, length / 2 - EPS, breadth / 2 - EPS)
        aft, fore, starboard, port = within
        near = (barred[:, 1] > aft - length) & (barred[:, 0] < fore + length)
        barred = barred[near & (barred[:, 3] > starboard) & (barred[:, 2] < port)]
        self._edges = np.concatenate([space.region.edges, box_edges(barred)], axis=1)
        low, high = barred[:, 2:].T
        as_broad = np.abs(high - low - 2 * breadth) < 4 * EPS
        self._in_line = ((low + high)[as_broad] / 2).round(4)
        ys = space.lanes
        if ys is None:
            walls = space.region.anchors
            ys = np.concatenate([walls, low - EPS, high + EPS, self._in_line])
            if within is not EVERYWHERE and len(walls):
                # In open space nothing may be near enough to touch, so far walls set the lanes.
                far = walls[[0, -1]]
                ys = np.append(ys, far + ((starboard + port) / 2 - far) // breadth * breadth)
        self.anchors = _distinct(ys[(ys >= starboard) & (ys <= port)].round(4))

    def best_lanes(self, side: PackingSide, random: Random) -> Floats:
        """The places in the set of lanes that holds most."""
        ys = self.anchors
        line, aft, fore = self._stretches(ys)
        if not len(line):
            return NO_PLACES
        wide = ys[line[-1]] - ys[line[0]] >= self._breadth - EPS
        if not self._painted and (wide or self._within is not EVERYWHERE):
            ys = self._abreast(ys[_distinct(line)], random)
            line, aft, fore = self._stretches(ys)
        counts = np.bincount(line, _counts(aft, fore, self._length), len(ys))
        used = counts.nonzero()[0]
        lanes = ys[used]
        worths = counts[used] + (lanes - ys[0] if side.to_port else ys[-1] - lanes) * 1e-4
        worths += PACKING.in_line * (np.abs(lanes[:, None] - self._in_line) < EPS).any(axis=1)
        chosen = np.zeros(len(ys), dtype=bool)
        chosen[used[richest_lanes(lanes.tolist(), worths.tolist(), self._breadth)]] = True
        keep = chosen[line]
        return _places_along(ys[line[keep]], aft[keep], fore[keep], self._length, side.to_bow)

    def _stretches(self, ys: Floats) -> tuple[Ints, Floats, Floats]:
        line, aft, fore = scan(self._edges, ys)
        if self._within is EVERYWHERE or not len(line):
            return line, aft, fore
        # Cut by whole cells, so that the cells still line up with what ends the stretch.
        low, high, _, _ = self._within
        aft = aft + np.maximum((low - aft) // self._length, 0) * self._length
        fore = fore - np.maximum((fore - high) // self._length, 0) * self._length
        kept = (fore - aft > EPS) & (fore > low) & (aft < high)
        return line[kept], aft[kept], fore[kept]

    def _abreast(self, anchors: Floats, random: Random) -> Floats:
        """The anchors, and the lanes side by side with some of them."""
        seeds = anchors
        if len(anchors) > PACKING.anchors:
            seeds = anchors[
                [0, -1, *random.sample(range(1, len(anchors) - 1), PACKING.anchors - 2)]
            ]
        low = max(self._within[2], self._edges[0].min())
        high = min(self._within[3], self._edges[1].max())
        count = int((high - low) / self._breadth)
        ys = (seeds[:, None] + np.arange(-count, count + 1) * self._breadth).ravel()
        return _distinct(np.concatenate([anchors, ys[(ys > low) & (ys < high)].round(4)]))


def pack(
    space: ParkingSpace, taken: Floats, side: PackingSide, random: Random, within: Box = EVERYWHERE
) -> Floats:
    """Places whose cells keep off the boxes in `taken`, and off each other."""
    parking = space.parking
    found = [NO_PLACES]
    for places in random.sample(space.tapers, len(space.tapers)) if side.tapers else ():
        found.append(clear_of(places[inside(places, within)], parking, taken))
        taken = np.concatenate([taken, covering(found[-1], *parking.cell)[0]])
    for _ in range(PACKING.passes):
        places = FreeRoom(space, taken, within).best_lanes(side, random)
        if not len(places):
            break
        found.append(places)
        taken = np.concatenate([taken, Spots(parking, places).cells])
    return np.concatenate(found)


def clear_of(places: Floats, parking: ParkingClass, taken: Floats) -> Floats:
    boxes, owner = covering(places, *parking.cell)
    return np.delete(places, owner[meeting(boxes, taken).any(axis=1)], axis=0)


def _places_along(ys: Floats, aft: Floats, fore: Floats, pitch: float, to_bow: bool) -> Floats:
    """Each stretch filled from one end."""
    counts = _counts(aft, fore, pitch)
    steps = np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(counts)
    places = np.zeros((len(steps), 3))
    places[:, 0] = (fore - EPS if to_bow else aft + EPS).repeat(counts)
    places[:, 0] += steps * (-pitch if to_bow else pitch)
    places[:, 1] = ys.repeat(counts)
    return places.round(4)


def _distinct(values: NDArray[Any]) -> NDArray[Any]:
    """As `np.unique`, which is several times slower on short arrays."""
    values = np.sort(values)
    return np.concatenate([values[:1], values[1:][values[1:] != values[:-1]]])


def _counts(aft: Floats, fore: Floats, pitch: float) -> Ints:
    return ((fore - aft - EPS) / pitch).astype(int) + 1


def richest_lanes(ys: list[float], worths: list[float], breadth: float) -> list[int]:
    """The lanes, no two closer than `breadth`, of the greatest worth."""
    best = [0.0]
    earlier = []
    for y, worth in zip(ys, worths, strict=True):
        earlier.append(bisect_right(ys, y - breadth + EPS))
        best.append(max(best[-1], best[earlier[-1]] + worth))
    chosen = []
    index = len(ys)
    while index:
        if best[index] > best[index - 1]:
            chosen.append(index - 1)
            index = earlier[index - 1]
        else:
            index -= 1
    return chosen
