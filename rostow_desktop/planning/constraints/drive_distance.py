"""How far each place lies from the shore by the shortest drive."""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np
import shapely

from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.parking_space import ParkingFloor
from rostow_desktop.planning.problem.ramps import FloorGraph, RampArc

_STEP_M = 1.0
_FAR_M = 1e5
_RAMP_M = 20.0
"""What the drive over a ramp counts as."""
_DETOUR = 30.0
"""A step through an obstacle costs this many, so that the way round wins."""


class DriveDistances:
    """The drive from the shore to each square metre of each floor, on the empty ship."""

    def __init__(self, floors: Sequence[ParkingFloor], ramps: FloorGraph) -> None:
        self._floors = floors
        self._ramps = ramps
        self._fields = cache(self._from_shore)
        self._from_landing = cache(self._field)

    def at(self, floor: int, ports: tuple[int, int], places: Floats) -> Floats:
        """The drive on at one port and off at the other, for each place."""
        on, off = (self._fields(self._ramps.in_use[port]).get(floor) for port in ports)
        if on is None or off is None:
            return np.zeros(len(places))
        squares = self._squares(floor, on, places)
        return on[squares] + off[squares]

    def _squares(self, floor: int, field: Floats, places: Floats) -> tuple[Ints, Ints]:
        aft, _, starboard, _ = self._floors[floor].box
        squares = ((places[:, 1::-1] - (starboard, aft)) / _STEP_M).astype(int)
        rows, columns = np.minimum(np.maximum(squares, 0), np.subtract(field.shape, 1)).T
        return rows, columns

    def _from_shore(self, ramps: frozenset[str]) -> dict[int, Floats]:
        fields: dict[int, Floats] = {}

        def enter(arc: RampArc, distance: float) -> Iterable[tuple[int, float]]:
            field = distance + self._from_landing(arc.floor, arc.landing)
            fields[arc.floor] = np.minimum(fields.get(arc.floor, field), field)
            landings = np.array(self._ramps.landings[arc.floor])
            return enumerate(field[self._squares(arc.floor, field, landings)] + _RAMP_M)

        self._ramps.walk(ramps, enter)
        return fields

    def _field(self, floor: int, landing: int) -> Floats:
        aft, fore, starboard, port = self._floors[floor].box
        xs = np.arange(aft, fore, _STEP_M) + _STEP_M / 2
        ys = np.arange(starboard, port, _STEP_M) + _STEP_M / 2
        free = shapely.contains_xy(self._floors[floor].drivable, xs[None, :], ys[:, None])
        field = np.full(free.shape, _FAR_M)
        field[self._squares(floor, field, np.array([self._ramps.landings[floor][landing]]))] = 0
        return relaxed(field, np.where(free, 1.0, _DETOUR) * _STEP_M)


def relaxed(field: Floats, costs: Floats) -> Floats:
    """Shortest distances, by sweeps in the four directions until none falls."""
    while True:
        before = field.copy()
        for turns in range(4):
            view = np.rot90(field, turns)
            walked = np.cumsum(np.rot90(costs, turns), axis=1)
            view[:] = walked + np.minimum.accumulate(view - walked, axis=1)
        if np.allclose(before, field):
            return field
