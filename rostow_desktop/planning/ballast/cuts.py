"""The booklet as rows on the cargo alone, for a search that has no tanks among its variables."""

import numpy as np

from rostow_desktop.planning.ballast.limits import LegLimits, Rows
from rostow_desktop.planning.ballast.sums import ACROSS, TONNES, UP, Floats
from rostow_desktop.planning.problem.milp import Milp

_NEARBY_T = 60.0
"""Rows for a tonnage take their slope from this much cargo more and less."""

_LEAST_RELIEF = 0.2
_HULL_POINTS = 9
_FAR_T = 1e7


def unballasted_rows(limits: LegLimits, cargo_t: float) -> tuple[Rows, Floats]:
    """The limits with empty ballast tanks, and the ballast that a tonne beyond each takes.

    The heeling tanks are taken to do all that they can, and the best ballast tank the rest.
    """
    tonnage = cargo_t - _NEARBY_T, cargo_t + _NEARBY_T
    rows = limits.rows(tonnage)
    relief = -rows.matrix @ _per_tonne(limits).T
    heeling = np.array([tank.heeling for tank in limits.tanks], dtype=bool)
    bound = rows.bound.copy()
    for row in np.flatnonzero(rows.matrix[:, ACROSS]):
        bound[row] += _most_relief(limits, relief[row])
    best = relief[:, ~heeling].max(axis=1, initial=_LEAST_RELIEF)
    return Rows(rows.names, rows.matrix, bound, rows.safety), 1 / best


def feasibility_cut(limits: LegLimits, sums: Floats) -> tuple[Floats, float]:
    """Benders' cut: how the cargo's sums bear on the room that the best ballast leaves.

    Returns the slopes, and the least that any ballast leaves the worst limit broken by at `sums`,
    which is negative if there is room. It is hopeful, as it leaves out free surface.
    """
    assert limits.hull
    rest = limits.without_cargo()
    aboard = rest + sums
    held = np.array([limits.usual[tank.id] for tank in limits.tanks])
    capacity = np.array([tank.capacity_t for tank in limits.tanks])
    heeling = np.array([tank.heeling for tank in limits.tanks], dtype=bool)
    lightest, heaviest = aboard[TONNES], aboard[TONNES] + capacity[~heeling].sum()
    # The range reaches below this cargo, so that the cut knows what less of it would give.
    deepest = float(np.clip(limits.hull.displacement_range()[1], lightest, heaviest))
    displacements = np.linspace(lightest - _NEARBY_T, deepest + _NEARBY_T, _HULL_POINTS)
    curves = limits.hull.curves(displacements)
    per_tonne = _per_tonne(limits)
    milp = Milp()
    worst = milp.add_columns(-1.0, _FAR_T, integer=False, lower=-_FAR_T)
    pumped = milp.add_columns(0 * held, capacity - held, integer=False, lower=-held)
    shares = milp.add_columns(0 * displacements, integer=False)
    columns = np.concatenate([worst, pumped, shares])
    for factors, bounds in zip(curves.matrix, curves.bounds, strict=True):
        row = np.concatenate([[-1.0], per_tonne @ factors, bounds[0] - bounds])
        milp.add_row(columns, row, bounds[0] - factors @ aboard)
    # Two rows in place of an equation, since duals come without their signs.
    sinkage = np.concatenate([per_tonne[:, TONNES], lightest - displacements])
    for sign in (1.0, -1.0):
        milp.add_row(columns[1:], sign * sinkage, 0.0)
    milp.add_row(shares, 1.0, 1.0, "=")
    if heeling.any():
        milp.add_row(pumped[heeling], 1.0, 0.0, "=")
    solved = milp.relax()
    if solved.values is None or solved.duals is None:
        return np.zeros(len(sums)), 0.0
    count = len(curves.names)
    slopes = solved.duals[:count] @ curves.matrix
    slopes[TONNES] += solved.duals[count] - solved.duals[count + 1]
    return np.where(np.abs(slopes) > 1e-9, slopes, 0.0), float(solved.values[0])


def _per_tonne(limits: LegLimits) -> Floats:
    """What a tonne in each tank adds to the sums, taken at the full tank's centre."""
    sums = limits.tonne_sums(limits.tanks)
    sums[:, UP] = [tank.z_m for tank in limits.tanks]
    return sums


def _most_relief(limits: LegLimits, relief: Floats) -> float:
    """What the heeling tanks gain for a row, when the best of them are filled first."""
    tanks = [(gain, t) for gain, t in zip(relief, limits.tanks, strict=True) if t.heeling]
    water = sum(limits.usual[tank.id] for _, tank in tanks)
    gained = 0.0
    for gain, tank in sorted(tanks, key=lambda pair: -pair[0]):
        held = min(water, tank.capacity_t)
        water -= held
        gained += gain * (held - limits.usual[tank.id])
    return gained
