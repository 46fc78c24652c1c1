"""Foresees the heel while a surface is filled, so that heavy rows go to the light side."""

import math

import numpy as np

from rostow_desktop.planning.lanes.building.access import FreeLane
from rostow_desktop.planning.lanes.building.stock import Stock
from rostow_desktop.planning.lanes.problem.cargo import Kind, Trip
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.problem.solution import LaneSolution, Row
from rostow_desktop.planning.lanes.problem.space import Space

_SCALE_TM = 600.0
_LEVER_M = 2.0
_ALONGSIDE = 0.4


class HeelForecast:
    """Takes it that the cargo still to come spreads evenly over the floor still free."""

    def __init__(
        self, instance: LaneInstance, solution: LaneSolution, space: Space, stock: Stock
    ) -> None:
        self._stock, parking = stock, space.parking.shape
        self._moment = np.array([-limits.upright_moment() for limits in instance.limits])
        self._stayers = np.zeros(instance.legs + 1)
        self._area = np.full(instance.legs, parking.area)
        self._area_moment = self._area * (0.0 if parking.is_empty else parking.centroid.y)
        for row in solution:
            self.add(row, here=row.space == space.index)

    def add(self, row: Row, here: bool = True) -> None:
        legs = slice(*row.trip)
        self._moment[legs] += row.weight * row.y
        self._stayers[row.trip[0] + 1 : row.trip[1]] += row.weight * row.y
        if here:
            aft, fore, starboard, port = row.cells.T
            area = float((fore - aft) @ (port - starboard))
            self._area[legs] -= area
            self._area_moment[legs] -= area * row.y

    def moment(self, trip: Trip) -> float:
        """To port, of what is aboard so far, as the mean over a trip's legs."""
        return float(np.mean([*self._moment[slice(*trip)], *self._stayers[trip[0] + 1 : trip[1]]]))

    def gain(self, kinds: list[Kind], lane: FreeLane) -> float:
        """From -1 to 1: how much better it is to put these kinds here than the average cargo."""
        metres = sum(self._stock.wanted[kind] * kind.length for kind in kinds)
        tonnes = sum(self._stock.wanted[kind] * kind.weight for kind in kinds)
        length = min(lane.fore - lane.aft, metres)
        gain = 0.0
        for moment, centre, density in map(self._forecast, kinds[0].legs):
            surplus = length * (tonnes / metres - density * kinds[0].pitch)
            gain += abs(moment) - abs(moment + surplus * (lane.y - centre))
        # The cargo that stays through a port is all that she carries there for a while.
        for moment in self._stayers[kinds[0].trip[0] + 1 : kinds[0].trip[1]]:
            added = length * tonnes / metres * lane.y
            gain += _ALONGSIDE * (abs(moment) - abs(moment + added))
        return math.tanh(gain / _SCALE_TM)

    def wants_weight(self, trip: Trip, lane: FreeLane) -> int:
        """1 on the side that will be much the lighter, -1 on the heavier, and else 0."""
        forecasts = [self._forecast(leg) for leg in range(*trip)]
        need = sum(moment * (centre - lane.y) for moment, centre, _ in forecasts) / len(forecasts)
        return 0 if abs(need) < _SCALE_TM * _LEVER_M else 1 if need > 0 else -1

    def _forecast(self, leg: int) -> tuple[float, float, float]:
        """The heeling moment, the y of the free floor's centre, and the tonnes to come on a m²."""
        wanted = self._stock.wanted.items()
        to_come = sum(kind.weight * n for kind, n in wanted if n > 0 and leg in kind.legs)
        free = max(self._area[leg], 1.0)
        centre = self._area_moment[leg] / free
        return self._moment[leg] + to_come * centre, centre, to_come / free
