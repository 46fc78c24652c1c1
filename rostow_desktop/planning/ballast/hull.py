"""The booklet's limits as rows on the sums of everything aboard.

At one displacement every limit is linear in the sums, with free surface counted as a moment
about the keel. So each is a row `factors @ sums <= bound(displacement)`.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rostow_desktop.model import Booklet, Ship
from rostow_desktop.planning.ballast.sums import (
    ACROSS,
    ALONG,
    FIRST_FRAME,
    TONNES,
    UP,
    Floats,
    sum_count,
)

# Plans keep this far inside the limits, so that rounding them breaks none.
SAFETY_M = 0.001
SAFETY_DRAUGHT_M = 0.0005
SAFETY_DEG = 0.002
SAFETY_T = 0.5
SAFETY_TM = 10.0

# How far a tonne is typically moved. Dividing by these makes every row read roughly in tonnes.
LEVER_UP_M = 5.0
LEVER_ACROSS_M = 8.0
LEVER_ALONG_M = 50.0
LEVER_BENDING_M = 25.0

_LEAST_LCF_SHARE = 0.05
"""A booklet with a strange datum must not divide by zero. The checker still has the last word."""


class Curves(NamedTuple):
    """Rows `matrix @ sums <= bounds[:, i]` at the i-th of some displacements, in tonnes.

    `safety` is the part of each bound that was given up for rounding.
    """

    names: tuple[str, ...]
    matrix: Floats
    bounds: Floats
    safety: Floats


class _Row(NamedTuple):
    """One limit, as factors on the sums and a bound."""

    name: str
    factors: dict[int, float]
    bound: Floats | float
    safety: float
    per_tonne: float


class _Hydrostatics(NamedTuple):
    """The hydrostatic table's figures at given displacements."""

    displacement: Floats
    draught: Floats
    km: Floats
    lcb: Floats
    lcf_share: Floats
    """The centre of flotation, as a share of the length from the aft perpendicular."""
    moment_per_m: Floats

    def moment_at(self, trim: Floats | float) -> Floats:
        """The moment about the stern that gives a trim."""
        return self.displacement * self.lcb - self.moment_per_m * trim


class Hull:
    """A ship's booklet, ready to give its limits at any displacement."""

    def __init__(self, ship: Ship, booklet: Booklet, gm_margin_m: float) -> None:
        self._ship, self._booklet, self._gm_margin_m = ship, booklet, gm_margin_m
        self._table = np.array(
            [
                (r.displacement_t, r.draught_m, r.km_m, r.lcb_m, r.lcf_m, r.mct_tm_cm)
                for r in booklet.hydrostatics
            ]
        ).T
        self._gm_curve = np.array([(r.draught_m, r.min_gm_m) for r in booklet.gm_limits]).T
        self._frames = [
            np.array(
                [
                    (r.displacement_t, r.shear_t, r.trim_shear_t, r.bending_tm, r.trim_bending_tm)
                    for r in frame.hull
                ]
            ).T
            for frame in booklet.frames
        ]
        knots = [self._table[0], *(table[0] for table in self._frames)]
        knots.append(np.array([self._displacement_at(r.draught_m) for r in booklet.gm_limits]))
        self._knots = np.unique(np.concatenate(knots))

    def samples(self, least_t: float, most_t: float) -> Floats:
        """Displacements over a range, so close that the bounds are straight between them."""
        inside = self._knots[(least_t < self._knots) & (self._knots < most_t)]
        return np.unique(np.concatenate([inside, np.linspace(least_t, most_t, 17)]))

    def displacement_range(self) -> tuple[float, float]:
        """Outside this, no trim keeps the draughts within their limits."""
        booklet = self._booklet
        share = self._hydrostatics(self._table[0]).lcf_share
        trims = np.array([[booklet.min_trim_m], [booklet.max_trim_m]])
        shallowest = (booklet.min_draught_aft_m or 0.0) - (share * trims).max()
        deepest = booklet.max_draught_m - ((share - 0.5) * trims).min()
        return self._displacement_at(min(shallowest, deepest)), self._displacement_at(deepest)

    def curves(self, displacements: Floats) -> Curves:
        """Exact for one displacement. For several, the rows err on the safe side."""
        at = self._hydrostatics(displacements)
        rows = [*self._upright_rows(at), *self._draught_rows(at), *self._strength_rows(at)]
        matrix = np.zeros((len(rows), sum_count(self._ship)))
        bounds = np.empty((len(rows), len(displacements)))
        for index, row in enumerate(rows):
            for column, factor in row.factors.items():
                matrix[index, column] = factor
            bounds[index] = row.bound
        per_tonne = np.array([[row.per_tonne] for row in rows])
        safety = np.array([[row.safety] for row in rows])
        return Curves(
            names=tuple(row.name for row in rows),
            matrix=matrix / per_tonne,
            bounds=(bounds - safety) / per_tonne,
            safety=(safety / per_tonne)[:, 0],
        )

    def _displacement_at(self, draught_m: float) -> float:
        return float(np.interp(draught_m, self._table[1], self._table[0]))

    def _hydrostatics(self, displacements: Floats) -> _Hydrostatics:
        draught, km, lcb, lcf, mct = (
            np.interp(displacements, self._table[0], column) for column in self._table[1:]
        )
        share = (lcf - self._booklet.aft_perpendicular_m) / self._booklet.lbp_m
        return _Hydrostatics(displacements, draught, km, lcb, share, 100 * mct)

    def _upright_rows(self, at: _Hydrostatics) -> Iterator[_Row]:
        least_gm = np.full(len(at.draught), self._ship.min_gm_m)
        if self._gm_curve.size:
            least_gm = np.maximum(least_gm, np.interp(at.draught, *self._gm_curve))
        safety = SAFETY_M * at.displacement[0]
        highest = at.displacement * (at.km - least_gm - self._gm_margin_m)
        yield _Row("the least GM", {UP: 1.0}, highest, safety, LEVER_UP_M)
        lowest = at.displacement * (at.km - self._ship.max_gm_m)
        yield _Row("the greatest GM", {UP: -1.0}, -lowest, safety, LEVER_UP_M)
        most_heel = self._booklet.max_heel_deg
        slope = math.tan(math.radians(max(most_heel - SAFETY_DEG, 0.0)))
        # The angle given up is worth at least this moment, at the least GM.
        spared = math.radians(SAFETY_DEG) * at.displacement[0] * least_gm.min()
        righting = slope * at.displacement * at.km + spared
        for side, sign in (("port", 1.0), ("starboard", -1.0)):
            factors = {ACROSS: sign, UP: slope}
            yield _Row(f"the heel to {side}", factors, righting, spared, LEVER_ACROSS_M)

    def _draught_rows(self, at: _Hydrostatics) -> Iterator[_Row]:
        booklet = self._booklet
        lightest, heaviest = self._table[0, [0, -1]]
        yield _Row("the start of the hydrostatic table", {TONNES: -1.0}, -lightest, SAFETY_T, 1.0)
        yield _Row("the end of the hydrostatic table", {TONNES: 1.0}, heaviest, SAFETY_T, 1.0)
        moment_per_m = at.moment_per_m[0]
        safety = min(SAFETY_M, (booklet.max_trim_m - booklet.min_trim_m) / 2) * moment_per_m
        foremost, aftmost = at.moment_at(booklet.min_trim_m), at.moment_at(booklet.max_trim_m)
        yield _Row("the trim by the head", {ALONG: 1.0}, foremost, safety, LEVER_ALONG_M)
        yield _Row("the trim by the stern", {ALONG: -1.0}, -aftmost, safety, LEVER_ALONG_M)
        if booklet.min_draught_aft_m is not None:
            sinkage = np.maximum(at.lcf_share, _LEAST_LCF_SHARE)
            foremost = at.moment_at((booklet.min_draught_aft_m - at.draught) / sinkage)
            safety = SAFETY_DRAUGHT_M * moment_per_m / sinkage[0]
            yield _Row("the least draught aft", {ALONG: 1.0}, foremost, safety, LEVER_ALONG_M)
        along, room = self._with_trim(at, booklet.max_draught_m - at.draught, at.lcf_share - 0.5)
        metres_per_tonne = self._table[1, -1] / heaviest
        yield _Row("the greatest draught", {ALONG: along}, room, SAFETY_DRAUGHT_M, metres_per_tonne)

    def _strength_rows(self, at: _Hydrostatics) -> Iterator[_Row]:
        frames = self._booklet.frames
        for index, (frame, table) in enumerate(zip(frames, self._frames, strict=True)):
            hull = [np.interp(at.displacement, table[0], column) for column in table[1:]]
            shear = _Row("shear force", {FIRST_FRAME + index: 1.0}, 0.0, SAFETY_T, 1.0)
            column = FIRST_FRAME + len(frames) + index
            bending = _Row("bending moment", {column: 1.0}, 0.0, SAFETY_TM, LEVER_BENDING_M)
            for load, level, per_trim, sign, limit in (
                (shear, hull[0], hull[1], 1.0, frame.max_shear_t),
                (shear, hull[0], hull[1], -1.0, frame.min_shear_t),
                (bending, hull[2], hull[3], 1.0, frame.max_bending_tm),
                (bending, hull[2], hull[3], -1.0, frame.min_bending_tm),
            ):
                if limit is not None:
                    along, room = self._with_trim(at, sign * (limit - level), sign * per_trim)
                    factors = {**dict.fromkeys(load.factors, sign), ALONG: along}
                    name = f"the {load.name} at {frame.x_m:g} m"
                    yield load._replace(name=name, factors=factors, bound=room)

    def _with_trim(self, at: _Hydrostatics, room: Floats, per_trim: Floats) -> tuple[float, Floats]:
        """Turns `per_trim * trim <= room` into a factor of the moment, and a bound.

        One factor serves all the displacements, so the bound is that of the worse trim limit.
        """
        middle = len(room) // 2
        factor = -per_trim[middle] / at.moment_per_m[middle]
        ends = [
            room - per_trim * trim + factor * at.moment_at(trim)
            for trim in (self._booklet.min_trim_m, self._booklet.max_trim_m)
        ]
        return float(factor), np.minimum(*ends)
