"""What a unit in a place does to the limits on stability, with the tanks as they are."""

from collections.abc import Sequence

import numpy as np

from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.model import Plan
from rostow_desktop.planning.ballast.sums import ACROSS, TONNES, leg_sums, unit_sums
from rostow_desktop.planning.lanes.problem.cargo import Trip
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.problem.boxes import Floats

_UPRIGHT_LEVER_M = 150.0


class Limits:
    """`excess` has a figure for each limit of each leg, roughly in tonnes. Above 0 is a breach."""

    def __init__(self, instance: LaneInstance, plan: Plan) -> None:
        self._instance, self._legs = instance, plan.legs
        self._matrices, excess, heeling = [], [], []
        for limits, leg in zip(instance.limits, plan.legs, strict=True):
            sums = leg_sums(instance.project, leg)
            rows = limits.rows(float(sums[TONNES]), leg.ballast_t)
            self._matrices.append(rows.matrix)
            excess.append(rows.excess(sums) - rows.safety)
            heeling.append(sums[ACROSS] - limits.upright_moment(leg.ballast_t))
        self.excess: Floats = np.concatenate(excess)
        self._heeling = np.array(heeling)

    def per_tonne(self, units: Sequence[Unit], trips: Sequence[Trip]) -> Floats:
        """By unit, what a tonne of it adds to each figure."""
        instance, table = self._instance, []
        for unit, trip in zip(units, trips, strict=True):
            (surface, x, y, angle), cargo = unit.placement.pose, unit.cargo
            floor = instance.space_of[surface].floor_m(self._legs[trip[0]].panel_heights_m)
            table.append((x, y, angle, floor + cargo.vcg_m, cargo.ahead_m, cargo.length_m, *trip))
        x, y, angle, z, ahead, length, first, last = np.reshape(table, (-1, 8)).T
        x, y = x + ahead * np.cos(np.radians(angle)), y + ahead * np.sin(np.radians(angle))
        sums = unit_sums(instance.project.ship, 1.0, x, y, z, length)
        return np.hstack(
            [
                sums @ matrix.T * ((first <= leg) & (leg < last))[:, None]
                for leg, matrix in enumerate(self._matrices)
            ]
        )

    def strain(self, units: Sequence[Unit], trip: Trip) -> Floats:
        """For each of some places of one unit: the breaches with it there, and the heel."""
        tonnes = units[0].cargo.weight_t
        breach = (self.excess + tonnes * self.per_tonne(units, [trip] * len(units))).clip(min=0)
        moments = np.array([[tonnes * unit.placement.y_m] for unit in units])
        heeling = np.abs(self._heeling[slice(*trip)] + moments).sum(axis=1)
        return breach.sum(axis=1) + heeling / _UPRIGHT_LEVER_M
