"""A solution's units as arrays, for the limits that are sums over them."""

import copy

import numpy as np

from rostow_desktop.planning.ballast.sums import panel_sums, unit_sums
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.problem.solution import LaneSolution
from rostow_desktop.planning.problem.boxes import Floats, Ints


class Weights:
    """An entry for each place in each row, in the solution's order.

    `lot` says whose unit stands there, and is changed by swapping like units. `kept` is false
    for a place that is left empty after all.
    """

    def __init__(self, instance: LaneInstance, solution: LaneSolution) -> None:
        self._instance, self.solution = instance, solution
        rows, spaces = list(solution), instance.spaces
        sizes = [len(row.lots) for row in rows]
        table = [
            (row.y, row.angle_deg, spaces[row.space].floor_m(solution.heights[row.trip[0]]))
            for row in rows
        ]
        y, angle, floor = np.repeat(np.reshape(table, (-1, 3)), sizes, axis=0).T
        facts = [(row.space, *row.trip, bool(row.fixed)) for row in rows]
        self.space, first, last, fixed = np.repeat(
            np.array(facts, dtype=int).reshape(-1, 4), sizes, axis=0
        ).T
        self.lot: Ints = np.array([lot.index for row in rows for lot in row.lots], dtype=int)
        self.kept = np.ones(len(self.lot), dtype=bool)
        self.free = fixed == 0
        legs = np.arange(instance.legs)[:, None]
        self.aboard = (first <= legs) & (legs < last)
        """By leg and place."""
        self.staying = (first < legs[1:]) & (legs[1:] < last)
        """By port on the way, and place."""
        ahead, vcg, length = (
            instance.figure(name)[self.lot] for name in ("ahead_m", "vcg_m", "length_m")
        )
        x = np.array([x for row in rows for x in row.xs]) + ahead * np.cos(np.radians(angle))
        y = y + ahead * np.sin(np.radians(angle))
        self.per_tonne = unit_sums(instance.project.ship, 1.0, x, y, floor + vcg, length)

    def without(self, places: list[int]) -> "Weights":
        fewer = copy.copy(self)
        fewer.lot, fewer.kept = self.lot.copy(), self.kept.copy()
        fewer.kept[places] = False
        return fewer

    @property
    def tonnes(self) -> Floats:
        return self._instance.figure("weight_t")[self.lot] * self.kept

    def heights(self) -> list[dict[str, float]]:
        """The panels' heights on each leg, with those that carry nothing stowed if they can be."""
        instance, found = self._instance, []
        for leg, planned in enumerate(self.solution.heights):
            used = set(self.space[self.aboard[leg] & self.kept].tolist())
            used |= {
                space
                for row in self.solution
                if planned
                for port, space, _ in row.crossings
                if leg == (port if port == row.trip[0] else port - 1)
            }
            idle = [s for s in instance.spaces if s.panel and s.index not in used]
            found.append({**planned, **{s.id: instance.empty.heights[leg][s.id] for s in idle}})
        return found

    def sums(self) -> Floats:
        """By leg, with the panels."""
        ship = self._instance.project.ship
        panels = np.array([panel_sums(ship, heights) for heights in self.heights()])
        return (self.aboard * self.tonnes) @ self.per_tonne + panels
