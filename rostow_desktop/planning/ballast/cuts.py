"""The booklet as rows on the cargo alone, for a search that has no tanks among its variables."""

from typing import NamedTuple

import numpy as np

from rostow_desktop.planning.ballast.hull import (
    LEVER_ACROSS_M,
    LEVER_ALONG_M,
    LEVER_BENDING_M,
    LEVER_UP_M,
)
from rostow_desktop.planning.ballast.limits import Contents, LegLimits, Rows
from rostow_desktop.planning.ballast.sums import ACROSS, FIRST_FRAME, TONNES, UP, Floats
from rostow_desktop.planning.problem.milp import Milp

NEAR_T = 400.0
"""A limit with more room than this is left out until the stow has changed, which saves time."""

_NEARBY_T = 60.0
"""Rows for a tonnage take their slope from this much cargo more and less."""

_LEAST_RELIEF = 0.2
_HULL_POINTS = 9
_FAR_T = 1e7
_LEVERS_M = np.array([1.0, LEVER_ALONG_M, LEVER_ACROSS_M, LEVER_UP_M])
_FLAT = 0.1
"""A cut with less slope comes from two opposed limits, and says nothing of the cargo."""

_FAR_SHARE = 0.25
_DIRECTIONS = (
    (1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1),
    (1, 0, 1), (0.5, 0.7, 0.5), (0.5, -0.7, 0.5),
)  # fmt: skip
"""Forward, to port and up. Cargo high up and forward is what ballast mends worst."""


class Cut(NamedTuple):
    """`slopes @ sums <= bound`, scaled to read roughly in tonnes."""

    slopes: Floats
    bound: float


def nearby_rows(limits: LegLimits, cargo_t: float, contents: Contents | None = None) -> Rows:
    """The limits with these tanks, sloped so as to follow a little more or less cargo."""
    return limits.rows((cargo_t - _NEARBY_T, cargo_t + _NEARBY_T), contents)


def unballasted_rows(limits: LegLimits, cargo_t: float) -> tuple[Rows, Floats]:
    """The limits with empty ballast tanks, and the ballast that a tonne beyond each takes.

    The heeling tanks are taken to do all that they can, and the best ballast tank the rest.
    """
    rows = nearby_rows(limits, cargo_t)
    relief = -rows.matrix @ _per_tonne(limits).T
    heeling = np.array([tank.heeling for tank in limits.tanks], dtype=bool)
    bound = rows.bound.copy()
    for row in np.flatnonzero(rows.matrix[:, ACROSS]):
        bound[row] += _most_relief(limits, relief[row])
    best = relief[:, ~heeling].max(axis=1, initial=_LEAST_RELIEF)
    return Rows(rows.names, rows.matrix, bound, rows.safety), 1 / best


def first_cuts(limits: LegLimits, cargo_t: float) -> list[Cut]:
    """Cuts that fence in the stows of about this tonnage, before any stow is known."""
    assert limits.hull
    rest = limits.without_cargo()
    centred = np.zeros(len(rest))
    centred[:FIRST_FRAME] = cargo_t * rest[:FIRST_FRAME] / rest[TONNES]
    cuts = []
    for direction in _DIRECTIONS:
        far = centred.copy()
        far[:FIRST_FRAME] += _FAR_SHARE * rest[TONNES] * _LEVERS_M * (0, *direction)
        if cut := feasibility_cut(limits, far, frames=False):
            cuts.append(cut)
    return cuts


def feasibility_cut(limits: LegLimits, sums: Floats, frames: bool = True) -> Cut | None:
    """Benders' cut: the plane that bounds, near `sums`, the stows that some ballast could save.

    An LP finds the ballast that leaves most room, and its duals give the plane. It is hopeful,
    since it leaves out what slack tanks cost. None if the cargo has no bearing on that room.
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
    matrix, bounds = curves.matrix, curves.bounds
    # A stiff ship is eased by slack tanks.
    free_surface = sum(tank.fsm_tm for tank in limits.tanks)
    bounds = bounds - np.minimum(matrix[:, [UP]], 0.0) * free_surface
    near = (matrix @ aboard - bounds[:, 0] > -NEAR_T) & frames
    kept = near | ~matrix[:, FIRST_FRAME:].any(axis=1)
    matrix, bounds = matrix[kept], bounds[kept]
    milp = Milp()
    worst = milp.add_columns(-1.0, _FAR_T, integer=False, lower=-_FAR_T)
    pumped = milp.add_columns(0 * held, capacity - held, integer=False, lower=-held)
    shares = milp.add_columns(0 * displacements, integer=False)
    columns = np.concatenate([worst, pumped, shares])
    for factors, curve in zip(matrix, bounds, strict=True):
        row = np.concatenate([[-1.0], per_tonne @ factors, curve[0] - curve])
        milp.add_row(columns, row, curve[0] - factors @ aboard)
    # Two rows in place of an equation, since duals come without their signs.
    sinkage = np.concatenate([per_tonne[:, TONNES], lightest - displacements])
    for sign in (1.0, -1.0):
        milp.add_row(columns[1:], sign * sinkage, 0.0)
    milp.add_row(shares, 1.0, 1.0, "=")
    if heeling.any():
        milp.add_row(pumped[heeling], 1.0, 0.0, "=")
    solved = milp.relax()
    if solved.values is None or solved.duals is None:
        return None
    count = len(matrix)
    slopes = solved.duals[:count] @ matrix
    slopes[TONNES] += solved.duals[count] - solved.duals[count + 1]
    slopes[np.abs(slopes) < 1e-9] = 0.0
    frame_levers = np.repeat([1.0, LEVER_BENDING_M], (len(sums) - FIRST_FRAME) // 2)
    steepness = np.abs(slopes * np.append(_LEVERS_M, frame_levers)).max()
    if steepness < _FLAT:
        return None
    scale = 1 / min(steepness, 1.0)
    return Cut(scale * slopes, scale * float(slopes @ sums - solved.values[0]))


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
