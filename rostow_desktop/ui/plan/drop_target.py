"""Where carried units would come to stand, and which rules that would break. Free of Qt."""

import itertools
from collections.abc import Mapping, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.checker import judge, rules_on
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, Unit, make_units, parking_floor
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.model import Placement, Point, UnitKey
from rostow_desktop.ui.plan.edits import posed

Boxes = NDArray[np.float64]
_NEIGHBOURHOOD_M = 3.0
_MOST_PULL_M = 1.5
_OUTWARDS = np.array([-1, -1, 1, 1])


def unit_at(units: Sequence[Unit], at: Point, reach: float = 0.0) -> Unit | None:
    """What hover lights and a click takes. Of units on top of each other, the last."""
    if not units:
        return None
    distances = shapely.distance([unit.body for unit in units], shapely.Point(at))[::-1]
    nearest = int(distances.argmin())
    return units[-1 - nearest] if distances[nearest] <= reach else None


def _cell_boxes(units: Sequence[Unit]) -> Boxes:
    boxes = np.asarray(shapely.bounds([unit.cell for unit in units])).reshape(-1, 4)
    return boxes + _OUTWARDS * SLACK_M


class DropTarget:
    """Units on their way to a new place. `legs` has those on which each would stand there."""

    def __init__(
        self, stowage: Stowage, places: Sequence[Placement], legs: Mapping[UnitKey, Sequence[int]]
    ) -> None:
        self._stowage, self.places, self._legs = stowage, list(places), legs
        self._all_legs = sorted({leg for each in legs.values() for leg in each})
        self._others: dict[tuple[int, str], tuple[list[Unit], Boxes]] = {}
        self._floors: dict[str, shapely.Geometry] = {}

    def landed(self, surface: str, shift: Point, reach: float) -> list[Unit]:
        """Shifted, and then drawn to the neighbours and walls within `reach`."""
        units = self._shifted(surface, shift)
        if reach <= 0:
            return units
        pull = self._pull(surface, units, min(reach, _MOST_PULL_M))
        return self._shifted(surface, (shift[0] + pull[0], shift[1] + pull[1]))

    def quick_faults(self, units: Sequence[Unit]) -> list[Fault]:
        """The rules that the neighbourhood alone decides, on every leg."""
        found: list[Fault] = []
        for leg in self._all_legs:
            carried = [unit for unit in units if leg in self._legs[unit.key]]
            for rule in rules_on(self._stowage.project):
                found += rule.faults_on_drop(self._stowage, leg, carried)
        return found

    def _shifted(self, surface: str, shift: Point) -> list[Unit]:
        places = [
            posed(place, (surface, place.x_m + shift[0], place.y_m + shift[1], place.angle_deg))
            for place in self.places
        ]
        return make_units(places, self._stowage.cargo)

    def _near(self, leg: int, surface: str, box: Boxes, margin: float) -> tuple[list[Unit], Boxes]:
        if (leg, surface) not in self._others:
            units = [u for u in self._stowage.units_on(leg, surface) if u.key not in self._legs]
            self._others[leg, surface] = units, _cell_boxes(units)
        units, boxes = self._others[leg, surface]
        near = np.flatnonzero(_meets(boxes, box, margin))
        return [units[index] for index in near], boxes[near]

    def _pull(self, surface: str, units: Sequence[Unit], reach: float) -> Point:
        """The least shift that lines the units up, by preference one that leaves them clear."""
        if surface not in self._floors:
            self._floors[surface] = parking_floor(self._stowage.surfaces[surface])
            shapely.prepare(self._floors[surface])
        floor, own = self._floors[surface], _cell_boxes(units)
        box = _around(own)
        near = [self._near(leg, surface, box, _NEIGHBOURHOOD_M)[1] for leg in self._all_legs]
        others = np.concatenate(near)
        window = shapely.box(*(box + _OUTWARDS * _NEIGHBOURHOOD_M))
        corners = shapely.get_coordinates(floor.intersection(window))
        steps = [
            _steps(np.r_[others[:, axis::2].ravel(), corners[:, axis]], box[axis::2], reach)
            for axis in (0, 1)
        ]

        def length(step: tuple[float | None, ...]) -> float:
            return sum(reach if way is None else abs(way) for way in step)

        def clear(step: tuple[float | None, ...]) -> bool:
            inner = own + np.tile([way or 0.0 for way in step], 2) - _OUTWARDS * SLACK_M
            if _meets(others, inner[:, None, :], 0).any():
                return False
            return bool(shapely.covers(floor, shapely.box(*inner.T)).all())

        choices = sorted(itertools.product(*steps), key=length)
        along, across = next(filter(clear, choices), choices[0])
        return along or 0.0, across or 0.0


def _steps(edges: Boxes, sides: Boxes, reach: float) -> list[float | None]:
    """The few smallest shifts that put one of two sides on an edge, and None for no snap."""
    shifts = np.unique(np.round(edges[:, None] - sides, 4))
    return [*sorted(shifts[abs(shifts) <= reach].tolist(), key=abs)[:4], None]


def _around(boxes: Boxes) -> Boxes:
    return np.r_[boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)]


def _meets(boxes: Boxes, box: Boxes, margin: float) -> NDArray[np.bool_]:
    apart = (boxes[:, :2] >= box[..., 2:] + margin) | (boxes[:, 2:] <= box[..., :2] - margin)
    return np.asarray(~apart.any(axis=-1))


def new_faults(after: Stowage, before: Verdict | None, keys: Sequence[UnitKey]) -> list[Fault]:
    """By the whole checker: what a move would break, or leave broken about the units moved."""
    known = {(fault.identity, fault.message) for fault in before.faults} if before else set()
    return [
        fault
        for fault in judge(after).breaches
        if (fault.identity, fault.message) not in known or not set(keys).isdisjoint(fault.units)
    ]
