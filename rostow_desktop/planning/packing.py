"""Fitted cells: as many places for one shape as go into the free room, in straight lanes."""

from bisect import bisect_right
from dataclasses import dataclass
from random import Random

import numpy as np

from rostow_desktop.planning.draft import Spots
from rostow_desktop.planning.families import Shape
from rostow_desktop.planning.floor import Parking
from rostow_desktop.planning.geometry import (
    EPS,
    Floats,
    Ints,
    box_edges,
    covering,
    grown,
    meeting,
    scan,
)

NO_PLACES: Floats = np.empty((0, 3))
_MOST_PASSES = 4
_MOST_ANCHORS = 14


@dataclass(frozen=True)
class Lean:
    """Which way cells are pushed, so that the spare room is left in one piece."""

    to_bow: bool = True
    to_port: bool = True
    tapers: bool = False

    @classmethod
    def draw(cls, random: Random) -> "Lean":
        return cls(random.random() < 0.6, random.random() < 0.5, random.random() < 0.12)


def pack(parking: Parking, shape: Shape, taken: Floats, lean: Lean, random: Random) -> Floats:
    """Places whose cells keep off the boxes in `taken`, and off each other."""
    found = []
    if lean.tapers:
        for places in random.sample(parking.tapers, len(parking.tapers)):
            found.append(clear_of(places, shape, taken))
            taken = np.concatenate([taken, covering(found[-1], *shape.cell)[0]])
    for _ in range(_MOST_PASSES):
        places = _best_lanes(parking, shape, taken, lean, random)
        if not len(places):
            break
        found.append(places)
        taken = np.concatenate([taken, Spots(shape, places).cells])
    return np.concatenate([NO_PLACES, *found])


def clear_of(places: Floats, shape: Shape, taken: Floats) -> Floats:
    boxes, owner = covering(places, *shape.cell)
    return np.delete(places, owner[meeting(boxes, taken).any(axis=1)], axis=0)


def free_edges(parking: Parking, shape: Shape, taken: Floats) -> tuple[Floats, Floats]:
    """The edges of the room left for the shape's centre, and each y at which it touches something."""
    length, breadth = shape.cell
    barred = grown(taken, length / 2 - EPS, breadth / 2 - EPS)
    edges = np.concatenate([parking.region.edges, box_edges(barred)], axis=1)
    if parking.lanes is not None:
        return edges, parking.lanes
    touching = [parking.region.anchors, barred[:, 2] - EPS, barred[:, 3] + EPS]
    return edges, np.unique(np.concatenate(touching).round(4))


def places_along(ys: Floats, aft: Floats, fore: Floats, pitch: float, to_bow: bool) -> Floats:
    """Each stretch filled from one end."""
    counts = _counts(aft, fore, pitch)
    steps = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    places = np.zeros((len(steps), 3))
    places[:, 0] = np.repeat(fore - EPS if to_bow else aft + EPS, counts)
    places[:, 0] += steps * (-pitch if to_bow else pitch)
    places[:, 1] = np.repeat(ys, counts)
    return places.round(4)


def _counts(aft: Floats, fore: Floats, pitch: float) -> Ints:
    return ((fore - aft - EPS) / pitch).astype(int) + 1


def _best_lanes(
    parking: Parking, shape: Shape, taken: Floats, lean: Lean, random: Random
) -> Floats:
    length, breadth = shape.cell
    edges, ys = free_edges(parking, shape, taken)
    line, aft, fore = scan(edges, ys)
    if not len(line):
        return NO_PLACES
    anchors = ys[np.unique(line)]
    if parking.lanes is None and anchors[-1] - anchors[0] >= breadth - EPS:
        ys = _abreast(anchors, breadth, random)
        line, aft, fore = scan(edges, ys)
    counts = np.bincount(line, _counts(aft, fore, length), len(ys))
    side = (ys - ys[0] if lean.to_port else ys[-1] - ys) * 1e-4
    chosen = np.zeros(len(ys), dtype=bool)
    chosen[_richest(ys.tolist(), np.where(counts > 0, counts + side, 0).tolist(), breadth)] = True
    keep = chosen[line]
    return places_along(ys[line[keep]], aft[keep], fore[keep], length, lean.to_bow)


def _abreast(anchors: Floats, breadth: float, random: Random) -> Floats:
    """The anchors, and whole numbers of lanes to either side of some of them."""
    seeds = anchors
    if len(anchors) > _MOST_ANCHORS:
        seeds = anchors[[0, -1, *random.sample(range(1, len(anchors) - 1), _MOST_ANCHORS - 2)]]
    most = int((anchors[-1] - anchors[0]) / breadth) + 1
    ys = (seeds[:, None] + np.arange(-most, most + 1) * breadth).ravel()
    return np.unique(np.concatenate([anchors, ys[(ys > anchors[0]) & (ys < anchors[-1])].round(4)]))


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
