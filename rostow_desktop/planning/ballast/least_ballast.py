"""The least ballast that keeps a given stow within the limits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rostow_desktop.model import Plan, Project, replace
from rostow_desktop.planning.ballast.limits import Contents, LegLimits, is_slack
from rostow_desktop.planning.ballast.sums import FIRST_FRAME, TONNES, Floats, leg_sums
from rostow_desktop.planning.ballast.tank_model import Ranges, TankModel, slack_range
from rostow_desktop.planning.problem.cbc import load_mip

BREACH_T = 200.0
"""What a tonne beyond a limit costs, in tonnes of ballast."""

MOVED_TONNE_T = 0.05
"""What it costs to ask for a tonne of cargo elsewhere."""

QUICK_NODES = 300
THOROUGH_NODES = 5000

_POLISH_SHARES = (0.15, 0.02)
_NEAR_T = 100.0
_CAP_TIMES, _CAP_MORE_T = 1.3, 150.0


@dataclass(frozen=True)
class Ballast:
    """A leg's ballast and heeling tanks, and the cargo's sums for which they were found.

    `in_the_way` names the limits that are broken even so, the worst first.
    """

    contents: dict[str, float]
    tonnes: float
    sums: Floats
    in_the_way: tuple[str, ...]
    breach_t: float


def ballast_leg(
    limits: LegLimits,
    sums: Floats,
    *,
    reach: tuple[Floats, Floats] | None = None,
    pinned: Contents | None = None,
    before: Contents | None = None,
    nodes: int = QUICK_NODES,
) -> Ballast:
    """The least ballast that CBC finds in `nodes` nodes, or else that which comes nearest.

    `reach` gives the least and the most that each sum could be made by moving cargo.
    """
    best = _judged(limits, sums, {**limits.usual, **(pinned or {})})
    if not limits.tanks and reach is None:
        return best
    solver = _LegSolver(limits, sums, reach, pinned, before, nodes)
    # If she needs no ballast, only the heeling tanks are left to set.
    if best.in_the_way:
        best = solver.choose_tanks() or best
    for share in _POLISH_SHARES:
        polished = solver.solve(ranges=_near(limits, best.contents, share))
        if polished and (not polished.in_the_way or polished.breach_t < best.breach_t):
            best = polished
    return best


class _LegSolver:
    """Solves a leg's model in its several forms. Frames join it once they are near their limits."""

    def __init__(
        self,
        limits: LegLimits,
        sums: Floats,
        reach: tuple[Floats, Floats] | None,
        pinned: Contents | None,
        before: Contents | None,
        nodes: int,
    ) -> None:
        self._limits, self._sums, self._reach = limits, sums, reach
        self._pinned, self._before, self._nodes = pinned, before, nodes
        rows = limits.rows(float(sums[TONNES]), pinned)
        near = rows.excess(sums) > -_NEAR_T
        watched = near | ~rows.matrix[:, FIRST_FRAME:].any(axis=1)
        names = np.array(rows.names)
        self._ignored = set(names.tolist()) - set(names[watched].tolist())

    def choose_tanks(self) -> Ballast | None:
        """An estimate without the tanks' binaries says over what range to follow the curves."""
        if estimate := self.solve(relaxed=True):
            found = self.solve(most_ballast_t=_CAP_TIMES * estimate.tonnes + _CAP_MORE_T)
            if found and not found.in_the_way:
                return found
        return self.solve()

    def solve(self, **form: Any) -> Ballast | None:
        """`form` has more arguments for `TankModel`."""
        while (found := self._solve_once(form)) and self._ignored.intersection(found.in_the_way):
            self._ignored.difference_update(found.in_the_way)
        return found

    def _solve_once(self, form: dict[str, Any]) -> Ballast | None:
        limits, sums, reach = self._limits, self._sums, self._reach
        model = _new_model(self._nodes)
        cargo, moved = _movable(model, limits, sums, reach)
        cargo_t = (reach[0][TONNES], reach[1][TONNES]) if reach else float(sums[TONNES])
        given: dict[str, Any] = {
            "pinned": self._pinned,
            "before": self._before,
            "ignored": self._ignored,
        }
        tanks = TankModel(model, limits, cargo, cargo_t, elastic=True, **given | form)
        model.objective = tanks.cost + BREACH_T * tanks.breach + MOVED_TONNE_T * moved
        if model.optimize().name not in ("OPTIMAL", "FEASIBLE"):
            return None
        wanted = np.array([value if isinstance(value, float) else value.x for value in cargo])
        return _judged(limits, wanted, tanks.contents())


def pinned_tanks(project: Project, plan: Plan | None) -> list[dict[str, float]]:
    """For each leg of the voyage, the contents that the officer has fixed."""
    booklet = project.ship.stability
    tanks = [tank for tank in (booklet.tanks if booklet else ()) if tank.ballast or tank.heeling]
    pinned: list[dict[str, float]] = [{} for _ in range(project.voyage.leg_count)]
    for fixed, leg in zip(pinned, plan.legs if plan else (), strict=False):
        for tank in tanks:
            if tank.id in leg.pinned_tanks:
                usual = (tank.contents_t or 0.0) if tank.heeling else 0.0
                held = (leg.ballast_t or {}).get(tank.id, usual)
                fixed[tank.id] = min(max(held, 0.0), tank.capacity_t)
    return pinned


def with_ballast(project: Project, plan: Plan, contents: Sequence[Contents]) -> Plan:
    """The plan with these tanks on its legs, and with the tanks that the project's plan pins."""
    if (booklet := project.ship.stability) is None:
        return plan
    heeling = {tank.id for tank in booklet.tanks if tank.heeling}
    legs = []
    for leg, held, pinned in zip(
        plan.legs, contents, pinned_tanks(project, project.plan), strict=False
    ):
        named = {name: t for name, t in held.items() if t or name in heeling}
        legs.append(replace(leg, ballast_t=named, pinned_tanks=tuple(pinned)))
    return replace(plan, legs=(*legs, *plan.legs[len(legs) :]))


def ballast_plan(
    project: Project, plan: Plan, nodes: int = QUICK_NODES
) -> tuple[Plan, list[Ballast]]:
    """The same stow with the least ballast, and little pumping from one leg to the next.

    Tanks that are pinned in the project's own plan stay.
    """
    found: list[Ballast] = []
    for index, (leg, pinned) in enumerate(
        zip(plan.legs, pinned_tanks(project, project.plan), strict=False)
    ):
        limits, sums = LegLimits(project, index), leg_sums(project, leg)
        before = found[-1].contents if found else None
        found.append(ballast_leg(limits, sums, pinned=pinned, before=before, nodes=nodes))
    return with_ballast(project, plan, [ballast.contents for ballast in found]), found


def ballast_tonnes(project: Project, plan: Plan) -> float:
    """Summed over the legs. Water in heeling tanks is always aboard, so it does not count."""
    booklet = project.ship.stability
    counted = {tank.id for tank in booklet.tanks if tank.ballast} if booklet else set()
    return sum(
        t for leg in plan.legs for name, t in (leg.ballast_t or {}).items() if name in counted
    )


def no_ballast_notes(found: Sequence[Ballast]) -> list[str]:
    """For the officer: which limits stand in the way, on each leg that no ballast puts right."""
    return [
        f"Leg {leg + 1}: no ballast was found that keeps every limit. "
        f"In the way: {', '.join(ballast.in_the_way[:3])}."
        for leg, ballast in enumerate(found)
        if ballast.in_the_way
    ]


def _new_model(nodes: int) -> Any:
    mip = load_mip()
    model = mip.Model(solver_name=mip.CBC)
    model.verbose, model.threads = 0, 0
    model.max_nodes, model.max_mip_gap, model.max_mip_gap_abs = nodes, 0.002, 1.0
    model.cuts = model.preprocess = 0
    model.solver.set_pump_passes(0)
    # With no integer variable, CBC prints its log whatever the setting.
    model.add_var(var_type=mip.BINARY)
    return model


def _movable(
    model: Any, limits: LegLimits, sums: Floats, reach: tuple[Floats, Floats] | None
) -> tuple[list[Any], Any]:
    """The sums as numbers or expressions, and roughly the tonnes that must move to make them."""
    cargo: list[Any] = [float(value) for value in sums]
    moved: Any = 0.0
    if reach is not None:
        tonnes_per_unit = np.abs(limits.rows(float(sums[TONNES])).matrix).max(axis=0)
        for index in np.flatnonzero(reach[0] < reach[1]):
            down = model.add_var(ub=max(0.0, sums[index] - reach[0][index]))
            up = model.add_var(ub=max(0.0, reach[1][index] - sums[index]))
            cargo[index] = up - down + cargo[index]
            moved += float(tonnes_per_unit[index]) * (up + down)
    return cargo, moved


def _near(limits: LegLimits, contents: Contents, share: float) -> Ranges:
    """Full and empty ballast tanks stay so, and the rest move by a share of their capacity."""
    ranges = {}
    for tank in limits.tanks:
        held, step = contents[tank.id], share * tank.capacity_t
        least, most = slack_range(tank)
        if tank.heeling and share == _POLISH_SHARES[0]:
            ranges[tank.id] = (0.0, tank.capacity_t)
        elif is_slack(tank, held):
            ranges[tank.id] = (
                min(held, max(least, held - step)),
                max(held, min(most, held + step)),
            )
        else:
            ranges[tank.id] = (held, held)
    return ranges


def _judged(limits: LegLimits, sums: Floats, contents: dict[str, float]) -> Ballast:
    rows = limits.rows(float(sums[TONNES]), contents)
    breach = float((rows.excess(sums) - rows.safety).clip(min=0).sum())
    return Ballast(contents, limits.ballast_t(contents), sums, rows.broken(sums), breach)
