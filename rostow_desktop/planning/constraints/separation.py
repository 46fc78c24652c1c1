"""Keeps pairs of units as far apart as the rules ask, on one floor and between floors."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from rostow_desktop.planning.constraints.constraint import Constraint
from rostow_desktop.planning.problem.boxes import (
    NO_BOXES,
    Box,
    Floats,
    Ints,
    bounds_at,
    grown,
    meeting,
)
from rostow_desktop.planning.problem.cargo_groups import ParkingClass
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.solution import NO_UNITS, Block, Solution, Stay

_FAR_M = 1000.0
"""Stands for an infinite distance, which boxes cannot take."""
_MARGIN_M = 0.002

Gap = tuple[float, float]


class PairSeparation:
    """`rivals(floor, parking)` maps each floor and class to keep from to the gap needed."""

    def __init__(
        self,
        constraints: Sequence[Constraint],
        floors: Sequence[ParkingFloor],
        classes: Sequence[ParkingClass],
    ) -> None:
        self._rules = [c for c in constraints if type(c).separation is not Constraint.separation]
        self._floors = floors
        self._classes = classes
        self.rivals = cache(self._rivals)

    def keep_off(self, solution: Solution, floor: int, stay: Stay) -> Floats:
        """Boxes that the stay's bodies must keep off, for the units aboard with it."""
        found = self._rivals_aboard(solution, floor, stay)
        return np.concatenate([NO_BOXES, *(boxes for _, boxes in found)])

    def barring(self, solution: Solution, floor: int, stay: Stay, box: Box) -> Ints:
        """The units, on any floor, that keep the stay off some of a box."""
        found = self._rivals_aboard(solution, floor, stay)
        units = (block.units[meeting(boxes, np.array([box]))[:, 0]] for block, boxes in found)
        return np.concatenate([NO_UNITS, *units])

    def thinned(self, solution: Solution, floor: int, stay: Stay, places: Floats) -> Floats:
        """Those of the new places, from the first, that are far enough from all the rest."""
        parking = stay.group.parking
        if not (rivals := self.rivals(floor, parking)):
            return places
        bodies = bounds_at(places, *parking.body)
        kept = meeting(bodies, self.keep_off(solution, floor, stay)).sum(axis=1) == 0
        if gap := rivals.get((floor, parking)):
            near = meeting(bodies, grown(bodies, *gap))
            for index in range(len(places)):
                kept[index] &= not (near[index, :index] & kept[:index]).any()
        return places[kept]

    def holds_for(self, solution: Solution, floor: int) -> bool:
        """Whether the free units on a floor are far enough from all others."""
        for stay, block in solution.layouts[floor].blocks.items():
            if not stay.fixing and self.rivals(floor, stay.group.parking):
                rest = solution.layouts[floor].replacing({stay: block.part(slice(0))})
                kept = self.thinned(solution.changing(floor, rest), floor, stay, block.spots.places)
                if len(kept) < len(block.units):
                    return False
        return True

    def _rivals_aboard(
        self, solution: Solution, floor: int, stay: Stay
    ) -> Iterator[tuple[Block, Floats]]:
        """Each block that the stay has to keep from, with a box for each of its units."""
        rivals = self.rivals(floor, stay.group.parking)
        for index, other, block in solution.blocks() if rivals else ():
            gap = rivals.get((index, other.group.parking))
            if gap and other.overlaps(stay.first, stay.last):
                yield block, grown(bounds_at(block.spots.places, *other.group.parking.body), *gap)

    def _rivals(self, floor: int, parking: ParkingClass) -> dict[tuple[int, ParkingClass], Gap]:
        found = {}
        surface = self._floors[floor].surface
        for place in self._floors if self._rules else ():
            for other in self._classes:
                gaps = [r.separation(parking, surface, other, place.surface) for r in self._rules]
                if asked := [gap for gap in gaps if gap and min(gap) > 0]:
                    along, across = np.max(asked, axis=0).clip(max=_FAR_M) + _MARGIN_M
                    found[place.index, other] = float(along), float(across)
        return found
