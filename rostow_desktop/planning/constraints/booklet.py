"""The stability booklet: limits that ballast helps to keep, at a price."""

from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np

from rostow_desktop.model import Plan, Project
from rostow_desktop.planning.ballast.cuts import (
    NEAR_T,
    Cut,
    feasibility_cut,
    first_cuts,
    nearby_rows,
    unballasted_rows,
)
from rostow_desktop.planning.ballast.least_ballast import Ballast, ballast_plan, pinned_tanks
from rostow_desktop.planning.ballast.limits import Contents, LegLimits
from rostow_desktop.planning.ballast.sums import FIRST_FRAME, TONNES, Floats, sum_count, unit_sums
from rostow_desktop.planning.constraints.constraint import (
    Constraint,
    LimitKind,
    LimitRow,
    UnitWeights,
)
from rostow_desktop.planning.constraints.stability import stability_row
from rostow_desktop.planning.problem.parking_space import ParkingFloor

_TONNE_FARES = (0.025, 0.005)
"""What a tonne of ballast on a leg takes off the tidiness, in the first round and at the least.

It starts high, so that heavy cargo goes low from the outset, and falls so that revenue comes first.
"""

_FALL_A_ROUND = 0.88
_KEPT_CUTS = 5
_LIKELY_SHARE = 0.8
"""Of the deadweight: what an overbooked ship is taken to load until there is a stow."""

_SPARE_T = 2.0
"""The search aims this far inside a limit, as a stow just outside it takes a whole puddle."""

_CAUTION_T = (15.0, 60.0)
"""The cuts are hopeful, so they are drawn tighter: by this at first, and by that at most."""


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

    def measures(self, floor: ParkingFloor, weights: UnitWeights) -> Floats:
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
        self._caution_t = _CAUTION_T[0]
        self._tonne_fares = _TONNE_FARES[0]
        self._cuts: deque[Cut] = deque(maxlen=_KEPT_CUTS)
        self._passing: list[LimitRow] = []
        self._sums = np.empty(0)
        cargo = project.cargo().values()
        booked = sum(c.weight_t * c.booking.count for c in cargo if leg in c.booking.legs)
        likely_t = min(booked, _LIKELY_SHARE * self._deadweight_t, project.ship.max_cargo_t)
        self._fence = first_cuts(limits, likely_t)
        self._priced = self._ballast_rows(likely_t)

    def rows(self) -> list[LimitRow]:
        deadweight = LimitRow(LimitKind.LOAD, self._leg, {TONNES: 1.0}, self._deadweight_t)
        cuts = (
            stability_row(self._leg, cut.slopes, cut.bound - self._caution_t)
            for cut in (*self._fence, *self._cuts)
        )
        return [deadweight, *cuts, *self._passing, *self._priced]

    def adapt(self, sums: Floats) -> None:
        self._tonne_fares = max(_FALL_A_ROUND * self._tonne_fares, _TONNE_FARES[1])
        self._priced = self._ballast_rows(float(sums[TONNES]), sums)
        if np.array_equal(sums, self._sums):
            return
        self._sums, self._passing = sums, []
        if cut := feasibility_cut(self._limits, sums):
            self._cuts.append(cut)

    def refuse(self, ballast: Ballast) -> None:
        """Bars a stow for which CBC found no ballast.

        If even the most cautious cut lets it by, the limits with those very tanks hold for a round.
        """
        sums, (least, most) = ballast.sums, _CAUTION_T
        if cut := feasibility_cut(self._limits, sums):
            self._cuts.append(cut)
            room = float(cut.bound - cut.slopes @ sums)
            if room + least <= most:
                self._caution_t = max(self._caution_t, min(room + 2 * least, most))
                return
        rows = nearby_rows(self._limits, float(sums[TONNES]), ballast.contents)
        for row in np.flatnonzero(rows.excess(sums) > 0):
            self._passing.append(stability_row(self._leg, rows.matrix[row], rows.bound[row]))

    def _ballast_rows(self, cargo_t: float, sums: Floats | None = None) -> list[LimitRow]:
        """Before there is a stow with `sums`, the frames are left out."""
        rows, tonnes = unballasted_rows(self._limits, cargo_t)
        near = (
            ~rows.matrix[:, FIRST_FRAME:].any(axis=1)
            if sums is None
            else rows.excess(sums) > -NEAR_T
        )
        return [
            stability_row(self._leg, rows.matrix[row], rows.bound[row] - _SPARE_T)._replace(
                penalty=self._tonne_fares * float(tonnes[row]),
                cost=self._ballast_cost * float(tonnes[row]),
            )
            for row in np.flatnonzero(near)
        ]
