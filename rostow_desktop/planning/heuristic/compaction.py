"""Slides cargo on its floor: to join small gaps into room, or to take off heel and trim."""

from itertools import product
from typing import NamedTuple

import numpy as np

from rostow_desktop.planning.ballast import sums
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.limit_repair import priced_limits
from rostow_desktop.planning.heuristic.parameters import RUIN
from rostow_desktop.planning.heuristic.recombination import fits
from rostow_desktop.planning.problem.boxes import EPS, Box, Floats, scan
from rostow_desktop.planning.problem.solution import Block, Solution, Spots, Stay

_LEAST_M = 0.01
_FAR_M = 1e4
_SHIFTS_M = np.array([0.0, *(way * 0.05 * 1.5**n for n in range(12) for way in (1, -1))])
"""The slides that are weighed for a whole floor, the least first."""
ALONG, ACROSS = range(2)


class Slide(NamedTuple):
    """Units between the lines `low` and `high` slide up to `most` along `axis` from `centre`."""

    axis: int
    centre: float
    low: float
    high: float
    most: float = np.inf

    @classmethod
    def out_of(cls, box: Box, axis: int) -> "Slide":
        ends, sides = (box[:2], box[2:]) if axis == ALONG else (box[2:], box[:2])
        return cls(axis, sum(ends) / 2, *sides)


def closed_up(instance: Instance, solution: Solution, floor: int, slide: Slide) -> Solution:
    """The solution is returned as it is if the slide would break a rule."""
    place = instance.floors[floor]
    layout = solution.layouts[floor]
    # Patrol gaps fix units along the deck, and painted lanes across it.
    if not layout.blocks or (place.patrolled if slide.axis == ALONG else place.surface.lanes):
        return solution
    slack = [_slack(instance, solution, floor, stay, slide) for stay in layout.blocks]
    counts = [len(block.units) for block in layout.blocks.values()]
    places = np.concatenate([block.spots.places for block in layout.blocks.values()])
    stays = [(*stay.group.parking.cell, stay.first, stay.last) for stay in layout.blocks]
    shifts = _shifts(
        places, np.repeat(stays, counts, axis=0), np.concatenate(slack).clip(max=slide.most), slide
    )
    blocks = {}
    for stay, shift in zip(layout.blocks, np.split(shifts, np.cumsum(counts)[:-1]), strict=True):
        if shift.any():
            moved = layout.blocks[stay].spots.places.copy()
            moved[:, slide.axis] = (moved[:, slide.axis] + shift).round(4)
            blocks[stay] = Block(Spots(stay.group.parking, moved), layout.blocks[stay].units)
    after = solution.changing(floor, layout.replacing(blocks))
    return after if blocks and fits(instance, solution, after, floor) else solution


def levelled(instance: Instance, solution: Solution, tidily: bool = False) -> Solution:
    """With whole floors of cargo slid against the limits that are broken, which costs no revenue.

    `tidily`, the preferences count too.
    """
    tables = priced_limits(instance, tidily)
    for axis, floor in product((ACROSS, ALONG), range(len(instance.floors))):
        tonnes = instance.measures.totals(solution.layouts[floor], floor)[:, sums.TONNES]
        costs = np.zeros(len(_SHIFTS_M))
        for limits, prices in tables:
            per_metre = limits.matrix[:, (sums.ALONG, sums.ACROSS)[axis]] * tonnes[limits.leg]
            after = limits.violations(solution) + np.outer(_SHIFTS_M, per_metre)
            costs += np.maximum(after, 0) @ prices
        if shift := _SHIFTS_M[costs.round(6).argmin()]:
            slide = Slide(axis, -np.sign(shift) * _FAR_M, -_FAR_M, _FAR_M, abs(shift))
            solution = max(
                solution, closed_up(instance, solution, floor, slide), key=instance.score
            )
    return solution


def _shifts(places: Floats, stays: Floats, slack: Floats, slide: Slide) -> Floats:
    """How far each unit goes before it meets a wall, or a unit that has gone as far as it can.

    `stays` has a row of cell length, cell breadth, first port and last port for each unit.
    """
    # A turned unit stays, and counts as its bounding box.
    sizes = stays[:, :2] + np.abs(np.sin(np.radians(places[:, 2:]))) * stays[:, 1::-1]
    out = places[:, slide.axis] - slide.centre
    beside = places[:, 1 - slide.axis]
    length, breadth = sizes.T if slide.axis == ALONG else sizes.T[::-1]
    first, last = stays[:, 2:].T
    movers = np.flatnonzero(slack > _LEAST_M)
    if len(movers) * len(places) > RUIN.slide_pairs:
        return np.zeros(len(places))
    movers = movers[np.argsort(-np.abs(out[movers]))]
    way = np.where(out > 0, 1.0, -1.0)
    each = movers[:, None]
    ahead = (out - out[each]) * way[each]
    in_line = np.abs(beside - beside[each]) < (breadth + breadth[each]) / 2 - 2 * EPS
    meets = (ahead > 0) & in_line & (first < last[each]) & (first[each] < last)
    gaps = np.where(meets, np.maximum(ahead - (length + length[each]) / 2, 0), np.inf)
    shifts = np.zeros(len(places))
    for unit, row in zip(movers.tolist(), gaps, strict=True):
        shift = min(slack[unit], (row + shifts).min())
        shifts[unit] = shift if shift > _LEAST_M else 0.0
    return shifts * way


def _slack(instance: Instance, solution: Solution, floor: int, stay: Stay, slide: Slide) -> Floats:
    """How far each unit of a stay could slide on the empty floor."""
    parking = stay.group.parking
    places = solution.layouts[floor].blocks[stay].spots.places
    half = parking.cell[1 - slide.axis] / 2
    beside = places[:, 1 - slide.axis]
    sliding = (beside + half > slide.low) & (beside - half < slide.high) & (places[:, 2] == 0)
    slack = np.zeros(len(places))
    if stay.fixing or not sliding.any():
        return slack
    low = instance.hoisting.low_panels(solution, floor, parking.height, stay.first, stay.last)
    space = instance.floors[floor].space(parking, low)
    region = space.region if slide.axis == ALONG else space.transposed
    lines = np.unique(beside[sliding])
    line, start, end = scan(region.edges, lines)
    at = places[sliding, slide.axis, None]
    own = (beside[sliding, None] == lines[line]) & (start <= at) & (at <= end)
    room = np.where(at > slide.centre, end - at, at - start) - EPS
    slack[sliding] = np.where(own, room, 0).max(axis=1, initial=0)
    return slack
