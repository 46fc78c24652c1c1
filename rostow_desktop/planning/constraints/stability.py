"""GM, heel and trim of a ship without a booklet."""

import math
from collections.abc import Hashable, Iterator, Sequence

from rostow_desktop.model import Project
from rostow_desktop.planning.ballast.hull import LEVER_ACROSS_M
from rostow_desktop.planning.ballast.limits import LegLimits
from rostow_desktop.planning.ballast.sums import ACROSS, ALONG, FIRST_FRAME, UP
from rostow_desktop.planning.constraints.constraint import Constraint, LimitKind, LimitRow
from rostow_desktop.planning.problem.boxes import Floats
from rostow_desktop.planning.problem.parking_space import ParkingFloor

_HEEL_STEPS = ((0.1, 0.25), (1.0, 0.25))
"""Beyond each angle in degrees, what a degree more on every leg costs in fares."""


class PlainStability(Constraint):
    """One KM and two limits on moments. Within them, she had better sail upright."""

    @classmethod
    def is_on(cls, project: Project) -> bool:
        return project.ship.stability is None

    def rows(self, floors: Sequence[ParkingFloor]) -> Iterator[LimitRow]:
        ship = self.project.ship
        legs = self.project.voyage.leg_count
        gm = max(ship.km_m - ship.lightship_vcg_m, ship.min_gm_m, 0.1)
        per_degree = ship.lightweight_t * gm * math.radians(1) / LEVER_ACROSS_M
        for leg in range(legs):
            limits = LegLimits(self.project, leg).rows(0.0)
            for coefficients, bound in zip(limits.matrix, limits.bound, strict=True):
                yield stability_row(leg, coefficients, bound)
            for degrees, fares in _HEEL_STEPS:
                for side in (1, -1):
                    terms: dict[Hashable, float] = {ACROSS: side / LEVER_ACROSS_M}
                    penalty = fares / per_degree / legs
                    yield LimitRow(
                        LimitKind.HEEL, leg, terms, degrees * per_degree, penalty=penalty
                    )


def stability_row(leg: int, coefficients: Floats, bound: float) -> LimitRow:
    """A row of `ballast.limits`, whose kind is read from the sums that it bears on."""
    if coefficients[ACROSS]:
        kind = LimitKind.HEEL
    elif coefficients[UP] or coefficients[FIRST_FRAME:].any():
        kind = LimitKind.MOMENT
    else:
        kind = LimitKind.TRIM if coefficients[ALONG] else LimitKind.MOMENT
    terms: dict[Hashable, float] = {i: c for i, c in enumerate(coefficients.tolist()) if c}
    return LimitRow(kind, leg, terms, float(bound))
