"""Fitted cells: as many places for one class as go into the free room, in straight lanes."""

from bisect import bisect_right
from dataclasses import dataclass
from random import Random

import numpy as np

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
_MOST_PASSES = 4
_MOST_ANCHORS = 14
_IN_LINE = 0.02
"""What it is worth, in units, for a lane to go on from one that is there already."""


@dataclass(frozen=True)
class PackingSide:
    """Which way cells are pushed, so that the spare room is left in one piece."""

    to_bow: bool = True
    to_port: bool = True
    tapers: bool = False

    @classmethod
    def draw(cls, random: Random) -> "PackingSide":
        return cls(random.random() < 0.6, random.random() < 0.5, random.random() < 0.12)


class FreeRoom:
    """The room for one class's cells between the `taken` boxes, with centres `within` a box."""

    def __init__(
        self, space: ParkingSpace, parking: ParkingClass, taken: Floats, within: Box = EVERYWHERE
    ) -> None:
        length, breadth = parking.cell
        self.parking, self._within = parking, within
        barred = grown(taken, length / 2 - EPS, breadth / 2 - EPS)
        aft, fore, starboard, port = within
        near = (barred[:, 1] > aft - length) & (barred[:, 0] < fore + length)
        barred = barred[near & (barred[:, 3] > starboard) & (barred[:, 2] < port)]
        self._edges = np.concatenate([space.region.edges, box_edges(barred)], axis=1)
        self.painted = space.lanes is not None
        # The lanes of neighbours of the same breadth.
        alike = np.abs(barred[:, 3] - barred[:, 2] - 2 * breadth) < 4 * EPS
        self.in_line = ((barred[alike, 2] + barred[alike, 3]) / 2).round(4)
        ys = space.lanes
        if ys is None:
            touching = [
                space.region.anchors,
                barred[:, 2] - EPS,
                barred[:, 3] + EPS,
                self.in_line,
            ]
            ys = np.unique(np.concatenate(touching).round(4))
            # In open space nothing may be near enough to touch, so far walls set the lanes.
            if within is not EVERYWHERE and len(ys):
                ys = np.append(
                    ys, ys[[0, -1]] + ((starboard + port) / 2 - ys[[0, -1]]) // breadth * breadth
                )
        self.anchors = np.sort(ys[(ys >= starboard) & (ys <= port)])

    def stretches(self, ys: Floats) -> tuple[Ints, Floats, Floats]:
        line, aft, fore = scan(self._edges, ys)
        if self._within is EVERYWHERE:
            return line, aft, fore
        # Cut by whole cells, so that the cells still line up with what ends the stretch.
        pitch, (low, high, _, _) = self.parking.cell[0], self._within
        aft = aft + np.maximum(np.floor((low - aft) / pitch), 0) * pitch
        fore = fore - np.maximum(np.floor((fore - high) / pitch), 0) * pitch
        kept = (fore - aft > EPS) & (fore > low) & (aft < high)
        return line[kept], aft[kept], fore[kept]

    def abreast(self, anchors: Floats, steps: Floats, random: Random) -> Floats:
        """The anchors, and the lanes at `steps` to either side of some of them."""
        seeds, (_, _, starboard, port) = anchors, self._within
        if len(anchors) > _MOST_ANCHORS:
            seeds = anchors[[0, -1, *random.sample(range(1, len(anchors) - 1), _MOST_ANCHORS - 2)]]
        ys = (seeds[:, None] + np.concatenate([steps, -steps])).ravel()
        low, high = max(starboard, self._edges[0].min()), min(port, self._edges[1].max())
        return np.unique(np.concatenate([anchors, ys[(ys > low) & (ys < high)]]).round(4))

    def best_lanes(self, side: PackingSide, random: Random) -> Floats:
        length, breadth = self.parking.cell
        ys = self.anchors
        line, aft, fore = self.stretches(ys)
        if not len(line):
            return NO_PLACES
        span = min(self._within[3] - self._within[2], np.ptp(self._edges[:2]))
        if not self.painted and (
            self._within is not EVERYWHERE or ys[line[-1]] - ys[line[0]] >= breadth - EPS
        ):
            ys = self.abreast(
                ys[np.unique(line)], np.arange(1, span / breadth + 1) * breadth, random
            )
            line, aft, fore = self.stretches(ys)
        counts = np.bincount(line, _counts(aft, fore, length), len(ys))
        worths = counts + (ys - ys[0] if side.to_port else ys[-1] - ys) * 1e-4
        worths += _IN_LINE * (np.abs(ys[:, None] - self.in_line) < EPS).any(axis=1)
        chosen = np.zeros(len(ys), dtype=bool)
        used = np.flatnonzero(counts)
        chosen[used[_richest(ys[used].tolist(), worths[used].tolist(), breadth)]] = True
        keep = chosen[line]
        return places_along(ys[line[keep]], aft[keep], fore[keep], length, side.to_bow)


def pack(
    space: ParkingSpace,
    parking: ParkingClass,
    taken: Floats,
    side: PackingSide,
    random: Random,
    within: Box = EVERYWHERE,
) -> Floats:
    """Places whose cells keep off the boxes in `taken`, and off each other."""
    found = []
    if side.tapers:
        for places in random.sample(space.tapers, len(space.tapers)):
            found.append(clear_of(places[inside(places, within)], parking, taken))
            taken = np.concatenate([taken, covering(found[-1], *parking.cell)[0]])
    for _ in range(_MOST_PASSES):
        places = FreeRoom(space, parking, taken, within).best_lanes(side, random)
        found.append(places)
        if not len(places):
            break
        taken = np.concatenate([taken, Spots(parking, places).cells])
    return np.concatenate(found)


def clear_of(places: Floats, parking: ParkingClass, taken: Floats) -> Floats:
    boxes, owner = covering(places, *parking.cell)
    return np.delete(places, owner[meeting(boxes, taken).any(axis=1)], axis=0)


def places_along(ys: Floats, aft: Floats, fore: Floats, pitch: float, to_bow: bool) -> Floats:
    """Each stretch filled from one end."""
    counts = _counts(aft, fore, pitch)
    steps = np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(counts)
    places = np.zeros((len(steps), 3))
    places[:, 0] = (fore - EPS if to_bow else aft + EPS).repeat(counts)
    places[:, 0] += steps * (-pitch if to_bow else pitch)
    places[:, 1] = ys.repeat(counts)
    return places.round(4)


def _counts(aft: Floats, fore: Floats, pitch: float) -> Ints:
    return ((fore - aft - EPS) / pitch).astype(int) + 1


def _richest(ys: list[float], worths: list[float], breadth: float) -> list[int]:
    """The lanes, no two closer than `breadth`, of the greatest worth."""
    best, earlier = [0.0], []
    for y, worth in zip(ys, worths, strict=True):
        earlier.append(bisect_right(ys, y - breadth + EPS))
        best.append(max(best[-1], best[earlier[-1]] + worth))
    chosen, index = [], len(ys)
    while index:
        if best[index] > best[index - 1]:
            chosen.append(index - 1)
            index = earlier[index - 1]
        else:
            index -= 1
    return chosen
