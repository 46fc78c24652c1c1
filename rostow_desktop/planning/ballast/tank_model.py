"""A leg's tanks and limits, added to a python-mip model in which the cargo may vary too."""

import math
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from rostow_desktop.model import Tank
from rostow_desktop.planning.ballast.hull import Hull
from rostow_desktop.planning.ballast.limits import (
    DROP_T,
    PRESSED_UP,
    Contents,
    LegLimits,
    Tonnage,
    is_slack,
    line_under,
    liquid_moment,
    span,
)
from rostow_desktop.planning.ballast.sums import ACROSS, TONNES, UP, Floats
from rostow_desktop.planning.problem.cbc import load_mip

# Preferences, each priced in tonnes of ballast.
SLACK_TANK_T = 3.0
PUMPED_TONNE_T = 0.1
HEELING_TONNE_T = 0.01
HEELING_MOMENT_T = 0.02

LEAST_FILL = 0.05
"""A tank is empty or holds this share: a puddle kept for its free surface is no seamanship."""

_ROUNDING_T = 0.1
_FILL_KNOTS = (0.0, 0.2, 0.5, 1.0)
_MOST_SEGMENTS = 5
_STRAIGHT_ENOUGH_T = 4.0

Ranges = dict[str, tuple[float, float]]


def slack_range(tank: Tank) -> tuple[float, float]:
    """The contents that the planner gives a tank that is neither empty nor full."""
    least = max(LEAST_FILL * tank.capacity_t, _ROUNDING_T)
    return least, max(least, PRESSED_UP * tank.capacity_t - _ROUNDING_T)


class TankModel:
    """Adds a leg to `model`. Whatever CBC then finds is within the limits, unless `elastic`.

    sums: the cargo's, as numbers or linear expressions, whose tonnes lie within `cargo_t`.
    pinned: tanks whose contents stay. before: the contents from which pumping is counted.
    ranges: tanks kept to a range of contents, with no binaries. The narrower, the more exact.
    most_ballast_t: a cap, under which the booklet's curves are followed more closely.
    ignored: the names of limits to leave out, which the caller then has to watch.
    elastic: lets the limits be broken, by `breach` tonnes in all.
    relaxed: leaves out the tanks' binaries. It is quick, but only an estimate.

    The caller minimises `cost`: the tonnes of `ballast`, and small prices for slack tanks, pumping
    and heel.
    """

    def __init__(
        self,
        model: Any,
        limits: LegLimits,
        sums: Sequence[Any] | Floats,
        cargo_t: Tonnage,
        *,
        pinned: Contents | None = None,
        before: Contents | None = None,
        ranges: Ranges | None = None,
        most_ballast_t: float = math.inf,
        ignored: Collection[str] = (),
        elastic: bool = False,
        relaxed: bool = False,
    ) -> None:
        mip = load_mip()
        self._mip, self._model, self._limits = mip, model, limits
        self._elastic = elastic
        self._binary = mip.CONTINUOUS if relaxed else mip.BINARY
        self._ranges = {**(ranges or {}), **{k: (t, t) for k, t in (pinned or {}).items()}}
        self._tonnes: dict[str, Any] = {}
        self.ballast, self.cost, self.breach = mip.LinExpr(), mip.LinExpr(), mip.LinExpr()
        # The sums aboard are a constant and a column for each variable. One more entry holds a
        # second vertical moment: the first is never too low, and this one never too high.
        self._constant = np.append(limits.fixed, limits.fixed[UP])
        self._variables: list[Any] = []
        self._columns: list[Floats] = []
        self._add_cargo(sums)
        self._add_tanks(before)
        if limits.hull is None:
            rows = limits.rows(cargo_t)
            self._add_rows(rows.matrix, rows.bound + rows.matrix @ limits.fixed)
        else:
            self._add_booklet(limits.hull, cargo_t, most_ballast_t, ignored)
            if not isinstance(sums[TONNES], float | int):
                self._limit(sums[TONNES] - limits.ship.max_cargo_t)
        self._prefer_upright()

    def contents(self) -> dict[str, float]:
        """The solved tanks, rounded as they would be pumped."""
        found = {}
        for tank in self._limits.tanks:
            least, most = self._range(tank)
            tonnes = least if least == most else self._tonnes[tank.id].x
            if least < most:
                full = tonnes > tank.capacity_t - _ROUNDING_T / 2
                tonnes = tank.capacity_t if full else max(0.0, round(tonnes, 1))
            found[tank.id] = tonnes
        return found

    def _range(self, tank: Tank) -> tuple[float, float]:
        return self._ranges.get(tank.id, (0.0, tank.capacity_t))

    def _add_column(self, variable: Any, column: Floats) -> None:
        self._variables.append(variable)
        self._columns.append(column)

    def _add_cargo(self, sums: Sequence[Any] | Floats) -> None:
        for index, value in enumerate(sums):
            column = np.zeros(len(self._constant))
            column[[index, -1] if index == UP else index] = 1.0
            if isinstance(value, float | int):
                self._constant += value * column
            else:
                variable = self._model.add_var(lb=-self._mip.INF)
                self._model.add_constr(variable == value)
                self._add_column(variable, column)

    def _add_tanks(self, before: Contents | None) -> None:
        limits = self._limits
        for tank, per_tonne in zip(limits.tanks, limits.tonne_sums(limits.tanks), strict=True):
            least, most = self._range(tank)
            tonnes = self._tonnes[tank.id] = self._model.add_var(lb=least, ub=most)
            column = np.append(per_tonne, 0.0)
            if tank.heeling or tank.id in self._ranges:
                self._add_within(tank, tonnes, column)
            else:
                self._add_free(tank, tonnes, column)
            if not tank.heeling:
                self.ballast.add_var(tonnes)
            if tank.heeling or before is not None:
                earlier = (before or {}).get(tank.id, limits.usual[tank.id])
                self._price_pumping(tank, tonnes, earlier)
        self.cost.add_expr(self.ballast)
        if heeling := [tank.id for tank in limits.tanks if tank.heeling]:
            gained = self._mip.xsum(self._tonnes[name] - limits.usual[name] for name in heeling)
            # Pinned tanks may leave no way to keep the total, which the checker then reports.
            least, most = np.sum([self._range(t) for t in limits.tanks if t.heeling], axis=0)
            usual = sum(limits.usual[name] for name in heeling)
            self._model.add_constr(gained == float(np.clip(usual, least, most)) - usual)

    def _add_within(self, tank: Tank, tonnes: Any, column: Floats) -> None:
        """The vertical moment is convex: at most its chord, and at least the parallel tangent."""
        least, most = self._range(tank)
        start = liquid_moment(tank, least)
        slope = (liquid_moment(tank, most) - start) / (most - least) if most > least else 0.0
        sag = start + slope * (most - least) / 2 - liquid_moment(tank, (least + most) / 2)
        ever_slack = most > DROP_T and least < PRESSED_UP * tank.capacity_t - DROP_T
        always_slack = is_slack(tank, least) and is_slack(tank, most)
        column[[UP, -1]] = slope
        self._add_column(tonnes, column)
        self._constant[UP] += start - slope * least + tank.fsm_tm * ever_slack
        self._constant[-1] += start - slope * least + tank.fsm_tm * always_slack - sag

    def _add_free(self, tank: Tank, tonnes: Any, column: Floats) -> None:
        """The tank is empty, slack or full."""
        model, capacity = self._model, tank.capacity_t
        slack, full = (
            model.add_var(ub=1, var_type=self._binary),
            model.add_var(ub=1, var_type=self._binary),
        )
        least, most = slack_range(tank)
        both = [tonnes, slack, full]
        model.add_constr(self._mip.LinExpr(both, [1.0, -least, -capacity], sense=">"))
        model.add_constr(self._mip.LinExpr(both, [1.0, -most, -capacity], sense="<"))
        model.add_constr(self._mip.LinExpr(both[1:], [1.0, 1.0], -1.0, "<"))
        column[[UP, -1]] = tank.z_m
        self._add_column(tonnes, column)
        sag = tank.z_m * capacity / 2 - liquid_moment(tank, capacity / 2)
        surface = np.zeros(len(column))
        surface[[UP, -1]] = tank.fsm_tm, tank.fsm_tm - sag
        self._add_column(slack, surface)
        self.cost.add_var(slack, SLACK_TANK_T)
        if sag > 0:
            self._add_sag(tank, both, 4 * sag / capacity)

    def _add_sag(self, tank: Tank, state: list[Any], rise_m: float) -> None:
        """A slack tank's centre is lower than a full one's, by at least what these chords say."""
        saved = self._model.add_var()
        for first, last in pairwise(_FILL_KNOTS):
            per_tonne = rise_m * (1 - first - last)
            per_slack = rise_m * first * last * tank.capacity_t
            factors = [per_tonne, per_slack, -per_tonne * tank.capacity_t, -1.0]
            self._model.add_constr(self._mip.LinExpr([*state, saved], factors, sense=">"))
        self._add_column(saved, -np.eye(1, len(self._constant), UP)[0])

    def _price_pumping(self, tank: Tank, tonnes: Any, earlier: float) -> None:
        price = HEELING_TONNE_T if tank.heeling else PUMPED_TONNE_T
        if earlier <= 0:
            self.cost.add_var(tonnes, price)
        elif earlier >= tank.capacity_t:
            self.cost.add_expr(earlier - tonnes, price)
        else:
            self.cost.add_var(self._magnitude(tonnes - earlier), price)

    def _magnitude(self, expression: Any) -> Any:
        size = self._model.add_var()
        self._model.add_constr(size >= expression)
        self._model.add_constr(size >= -expression)
        return size

    def _expression(self, factors: Floats, constant: float) -> Any:
        used = np.flatnonzero(np.abs(factors) > 1e-12)
        variables = [self._variables[index] for index in used]
        return self._mip.LinExpr(variables, factors[used].tolist(), float(constant))

    def _aboard(self, index: int) -> Any:
        factors = np.array([column[index] for column in self._columns])
        return self._expression(factors, self._constant[index])

    def _prefer_upright(self) -> None:
        self.cost.add_var(self._magnitude(self._aboard(ACROSS)), HEELING_MOMENT_T)

    def _displacements(
        self, hull: Hull, cargo_t: Tonnage, most_ballast_t: float
    ) -> tuple[float, float]:
        """The range that the tanks allow, narrowed to what the draughts do."""
        limits = self._limits
        ballast = [self._range(tank) for tank in limits.tanks if not tank.heeling]
        least, most = np.sum([span(cargo_t), *ballast], axis=0) + limits.fixed[TONNES]
        most = max(least, min(most, span(cargo_t)[1] + limits.fixed[TONNES] + most_ballast_t))
        heeling = np.sum([(0.0, 0.0), *(self._range(t) for t in limits.tanks if t.heeling)], axis=0)
        water = np.clip(sum(limits.usual.values()), *heeling)
        lightest, heaviest = np.clip(hull.displacement_range(), least + water, most + water)
        # Free tanks fill in steps, so a narrow range might hold no choice of them.
        step = max((slack_range(t)[0] for t in limits.tanks), default=0.0) * self._elastic
        return max(lightest - step, least + water), min(heaviest + step, most + water)

    def _add_booklet(
        self, hull: Hull, cargo_t: Tonnage, most_ballast_t: float, ignored: Collection[str]
    ) -> None:
        """The bounds follow the displacement in straight segments, which fill in order."""
        model = self._model
        samples = hull.samples(*self._displacements(hull, cargo_t, most_ballast_t))
        curves = hull.curves(samples)
        kept = [name not in ignored for name in curves.names]
        knots, bounds = _segments(samples, curves.bounds[kept])
        fills = [model.add_var(ub=1) for _ in knots[1:]]
        for earlier, later in pairwise(fills):
            reached = model.add_var(var_type=self._mip.BINARY)
            model.add_constr(later <= reached)
            model.add_constr(reached <= earlier)
        filled = self._mip.LinExpr(fills, np.diff(knots).tolist(), float(knots[0]))
        model.add_constr(self._aboard(TONNES) - filled == 0)
        self._add_rows(curves.matrix[kept], bounds[:, 0], fills, np.diff(bounds))

    def _add_rows(
        self, matrix: Floats, bound: Floats, fills: Sequence[Any] = (), rises: Floats | None = None
    ) -> None:
        # A row that wants weight high up reads the vertical moment that is never too high.
        matrix = np.column_stack([matrix, np.minimum(matrix[:, UP], 0.0)])
        matrix[:, UP] -= matrix[:, -1]
        factors = matrix @ np.array(self._columns).reshape(-1, len(self._constant)).T
        constants = matrix @ self._constant - bound
        for row, constant in enumerate(constants):
            excess = self._expression(factors[row], constant)
            for fill, rise in zip(fills, () if rises is None else rises[row], strict=True):
                excess.add_var(fill, -float(rise))
            self._limit(excess)

    def _limit(self, excess: Any) -> None:
        if self._elastic:
            over = self._model.add_var()
            excess.add_var(over, -1.0)
            self.breach.add_var(over)
        elif not excess.expr:
            # CBC drops a row with no variables, even a false one.
            excess.add_var(self._model.add_var(ub=0))
        excess.sense = "<"
        self._model.add_constr(excess)


def _segments(x: Floats, curves: Floats) -> tuple[Floats, Floats]:
    """A few knots, and values at them whose straight lines lie close under all the curves."""

    def gaps(first: int, last: int) -> Floats:
        """How far each chord lies above its curve."""
        part = slice(first, last + 1)
        _, slope = line_under(x[part], curves[:, part])
        return curves[:, [first]] + np.outer(slope, x[part] - x[first]) - curves[:, part]

    knots = [0, len(x) - 1]
    while len(knots) <= _MOST_SEGMENTS:
        errors = np.zeros(len(x))
        for first, last in pairwise(knots):
            errors[first : last + 1] = np.abs(gaps(first, last)).max(axis=0)
        if errors.max() < _STRAIGHT_ENOUGH_T:
            break
        knots = sorted([*knots, int(errors.argmax())])
    lowering = np.zeros((len(curves), len(knots)))
    for index, (first, last) in enumerate(pairwise(knots)):
        ends = lowering[:, index : index + 2]
        np.maximum(ends, gaps(first, last).max(axis=1)[:, None], out=ends)
    return x[knots], curves[:, knots] - lowering
