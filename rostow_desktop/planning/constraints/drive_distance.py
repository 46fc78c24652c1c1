"""How far each place lies from the shore by the shortest drive: the paper's d*."""

import numpy as np
import shapely

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.planning.constraints.access import ASHORE, Access
from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.parking_space import ParkingFloor

_STEP_M = 1.0
_FAR_M = 1e5
_RAMP_M = 20.0
"""The drive over a ramp, whose length the project does not give."""
_DETOUR = 30.0
"""A step through an obstacle costs this many, so that the way round wins."""


class DistanceField:
    def __init__(self, floors: list[ParkingFloor], access: Access) -> None:
        self._floors, self._access = floors, access
        self._fields: dict[tuple[int, int], Floats] = {}
        self._by_ramps: dict[frozenset[str], dict[int, Floats]] = {}

    def at(self, floor: int, port: int, places: Floats) -> Floats:
        ramps = self._access.in_use[port]
        if ramps not in self._by_ramps:
            self._by_ramps[ramps] = self._from_shore(ramps)
        field = self._by_ramps[ramps].get(floor)
        return np.zeros(len(places)) if field is None else self._read(floor, field, places)

    def _read(self, floor: int, field: Floats, places: Floats) -> Floats:
        return field[self._cell(floor, field.shape, places)]

    def _cell(self, floor: int, size: tuple[int, ...], places: Floats) -> tuple[Ints, Ints]:
        aft, starboard, _, _ = self._floors[floor].bounds
        rows = ((places[:, 1] - starboard) / _STEP_M).astype(int).clip(0, size[0] - 1)
        return rows, ((places[:, 0] - aft) / _STEP_M).astype(int).clip(0, size[1] - 1)

    def _from_shore(self, ramps: frozenset[str]) -> dict[int, Floats]:
        fields: dict[int, Floats] = {}
        waiting = [(0.0, arc) for arc in self._access.arcs[ASHORE]]
        done = set()
        while waiting:
            waiting.sort(reverse=True)
            distance, (ramp, _, floor, landing) = waiting.pop()
            if ramp not in ramps or floor == ASHORE or ramp in done:
                continue
            done.add(ramp)
            field = distance + self._field(floor, landing)
            fields[floor] = np.minimum(fields.get(floor, field), field)
            ends = self._read(floor, field, np.array(self._access.landings[floor]))
            waiting += [(ends[arc.landing] + _RAMP_M, arc) for arc in self._access.arcs[floor]]
        return fields

    def _field(self, floor: int, landing: int) -> Floats:
        if (floor, landing) not in self._fields:
            costs = _step_costs(self._floors[floor])
            field: Floats = np.full(costs.shape, _FAR_M)
            field[
                self._cell(floor, field.shape, np.array([self._access.landings[floor][landing]]))
            ] = 0
            self._fields[floor, landing] = _relaxed(field, costs)
        return self._fields[floor, landing]


def _step_costs(floor: ParkingFloor) -> Floats:
    aft, starboard, fore, port = floor.bounds
    solid = [polygon(area.outline) for area in floor.surface.areas if area.kind == "obstacle"]
    free = floor.outline.difference(shapely.union_all(solid))
    xs, ys = (
        np.arange(low, high, _STEP_M) + _STEP_M / 2
        for low, high in ((aft, fore), (starboard, port))
    )
    return np.where(shapely.contains_xy(free, xs[None, :], ys[:, None]), 1.0, _DETOUR) * _STEP_M


def _relaxed(field: Floats, costs: Floats) -> Floats:
    """Sweeps the four directions until no distance falls."""
    while True:
        before = field.copy()
        for turns in range(4):
            view, walked = np.rot90(field, turns), np.cumsum(np.rot90(costs, turns), axis=1)
            view[:] = walked + np.minimum.accumulate(view - walked, axis=1)
        if np.allclose(before, field):
            return field
