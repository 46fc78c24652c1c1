"""The stability booklet: limits that ballast helps to keep, at a price."""

from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np

from rostow_desktop.model import Plan, Project
from rostow_desktop.planning.ballast.cuts import feasibility_cut, unballasted_rows
from rostow_desktop.planning.ballast.least_ballast import Ballast, ballast_plan, pinned_tanks
from rostow_desktop.planning.ballast.limits import Contents, LegLimits
from rostow_desktop.planning.ballast.sums import FIRST_FRAME, TONNES, Floats, sum_count, unit_sums
from rostow_desktop.planning.constraints.constraint import Constraint, LimitKind, LimitRow, Weights
from rostow_desktop.planning.constraints.stability import stability_row
from rostow_desktop.planning.problem.parking_space import ParkingFloor

BALLAST_TONNE_FARES = 0.002
"""What a tonne of ballast on one leg takes off the tidiness."""

_KEPT_CUTS = 5
_NEAR_T = 400.0
"""A limit with more room than this is left out until the next round, which saves time."""

_SPARE_T = 2.0
"""The search aims this far inside a limit, as a stow just outside it takes a whole puddle."""

_CUT_DEPTH_T = 3.0
"""How far at least a refused stow lies beyond the cut that bars it."""


class BookletStability(Constraint):
    """The search sees no tanks, only their effect (Benders' decomposition).

    Soft rows price the ballast that a stow needs, and cuts bar the stows that no ballast saves.
    CBC sets the tanks for each plan that is checked.
    """

    inexact = "the stability booklet, since it cannot choose ballast"

    def __init__(self, project: Project, ballast_cost: float = 0.0) -> None:
        super().__init__(project, ballast_cost)
        self.measure_names = range(FIRST_FRAME, sum_count(project.ship))
        pinned = pinned_tanks(project, project.plan)
        self._legs = [_LegRows(project, leg, held, ballast_cost) for leg, held in enumerate(pinned)]

    @classmethod
    def is_on(cls, project: Project) -> bool:
        return project.ship.stability is not None

    def measures(self, floor: ParkingFloor, weights: Weights) -> Floats:
        sums = unit_sums(self.project.ship, weights.tonnes, weights.x, 0.0, 0.0, weights.length)
        return sums[:, FIRST_FRAME:].T

    def rows(self, floors: Sequence[ParkingFloor]) -> Iterator[LimitRow]:
        for leg in self._legs:
            yield from leg.rows()

    def adapt(self, totals: Floats) -> None:
        for leg, sums in zip(self._legs, totals, strict=True):
            leg.adapt(sums)

    def completed(self, plan: Plan) -> Plan:
        plan, found = ballast_plan(self.project, plan)
        for leg, ballast in zip(self._legs, found, strict=True):
            if ballast.in_the_way:
                leg.refuse(ballast)
        return plan


class _LegRows:
    """One leg's rows, which follow the stow as the search changes it."""

    def __init__(self, project: Project, leg: int, pinned: Contents, ballast_cost: float) -> None:
        self._leg, self._ballast_cost = leg, ballast_cost
        self._limits = limits = LegLimits(project, leg, pinned)
        assert limits.hull
        deepest = limits.hull.displacement_range()[1]
        self._deadweight_t = max(deepest - float(limits.without_cargo()[TONNES]), 0.0)
        self._cuts: deque[LimitRow] = deque(maxlen=_KEPT_CUTS)
        self._refusals: deque[LimitRow] = deque(maxlen=_KEPT_CUTS)
        self._sums = np.empty(0)
        cargo = project.cargo().values()
        booked = sum(c.weight_t * c.booking.count for c in cargo if leg in c.booking.legs)
        self._priced = self._ballast_rows(min(booked, self._deadweight_t, project.ship.max_cargo_t))

    def rows(self) -> list[LimitRow]:
        deadweight = LimitRow(LimitKind.LOAD, self._leg, {TONNES: 1.0}, self._deadweight_t)
        return [deadweight, *self._cuts, *self._refusals, *self._priced]

    def adapt(self, sums: Floats) -> None:
        if np.array_equal(sums, self._sums):
            return
        self._sums = sums
        self._priced = self._ballast_rows(float(sums[TONNES]), sums)
        slopes, worst = feasibility_cut(self._limits, sums)
        if worst > -_NEAR_T and slopes.any():
            self._cuts.append(stability_row(self._leg, slopes, slopes @ sums - worst))

    def refuse(self, ballast: Ballast) -> None:
        """Bars a stow that CBC found no ballast for, though the hopeful cuts let it by."""
        slopes, worst = feasibility_cut(self._limits, ballast.sums)
        depth = max(worst, ballast.breach_t / len(ballast.in_the_way)) + _CUT_DEPTH_T
        if slopes.any():
            self._refusals.append(stability_row(self._leg, slopes, slopes @ ballast.sums - depth))

    def _ballast_rows(self, cargo_t: float, sums: Floats | None = None) -> list[LimitRow]:
        """Before there is a stow with `sums`, the frames are left out."""
        rows, tonnes = unballasted_rows(self._limits, cargo_t)
        near = (
            ~rows.matrix[:, FIRST_FRAME:].any(axis=1)
            if sums is None
            else rows.excess(sums) > -_NEAR_T
        )
        return [
            stability_row(self._leg, rows.matrix[row], rows.bound[row] - _SPARE_T)._replace(
                penalty=BALLAST_TONNE_FARES * float(tonnes[row]),
                cost=self._ballast_cost * float(tonnes[row]),
            )
            for row in np.flatnonzero(near)
        ]
