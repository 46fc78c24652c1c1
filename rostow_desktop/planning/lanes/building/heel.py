"""Foresees the heel while a surface is filled, so that heavy rows go to the light side."""

import math

import numpy as np

from rostow_desktop.planning.lanes.building.access import Lane
from rostow_desktop.planning.lanes.building.stock import Stock
from rostow_desktop.planning.lanes.problem.cargo import Kind
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.problem.solution import LaneSolution, Row
from rostow_desktop.planning.lanes.problem.space import Space

_SCALE_TM = 600.0


class HeelForecast:
    """Takes it that the cargo still to come spreads evenly over the floor still free."""

    def __init__(
        self, instance: LaneInstance, solution: LaneSolution, space: Space, stock: Stock
    ) -> None:
        self._stock, parking = stock, space.parking.shape
        self._moment = np.array([-limits.upright_moment() for limits in instance.limits])
        self._area = np.full(instance.legs, parking.area)
        self._area_moment = self._area * (0.0 if parking.is_empty else parking.centroid.y)
        for row in solution:
            self.add(row, here=row.space == space.index)

    def add(self, row: Row, here: bool = True) -> None:
        legs = slice(*row.trip)
        self._moment[legs] += row.weight * row.y
        if here:
            aft, fore, starboard, port = row.cells.T
            area = float((fore - aft) @ (port - starboard))
            self._area[legs] -= area
            self._area_moment[legs] -= area * row.y

    def gain(self, kinds: list[Kind], lane: Lane) -> float:
        """From -1 to 1: how much better it is to put these kinds here than the average cargo."""
        wanted = [(kind, count) for kind, count in self._stock.wanted.items() if count > 0]
        metres = sum(self._stock.wanted[kind] * kind.length for kind in kinds)
        tonnes = sum(self._stock.wanted[kind] * kind.weight for kind in kinds)
        length = min(lane.fore - lane.aft, metres)
        gain = 0.0
        for leg in kinds[0].legs:
            free = max(self._area[leg], 1.0)
            centre = self._area_moment[leg] / free
            to_come = sum(kind.weight * count for kind, count in wanted if leg in kind.legs)
            moment = self._moment[leg] + to_come * centre
            surplus = length * (tonnes / metres - to_come / free * kinds[0].pitch)
            gain += abs(moment) - abs(moment + surplus * (lane.y - centre))
        return math.tanh(gain / _SCALE_TM)
