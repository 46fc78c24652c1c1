"""Runs of units that stand nose to tail, and the size by which a vehicle is let through."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.access.reachability import DISC_SLACK_M
from rostow_desktop.analysis.stowage import Stowage, Unit, floor_without
from rostow_desktop.model import Cargo, Ramp

Shapes = NDArray[np.object_]

_LONGEST_GAP_M = 1.5
_AXIS_REACH = 0.25
"""At 0.5 the disc would touch the unit's nose, and with it any neighbour that overlaps."""
# Half the checker's slack, so that whatever is proved here passes there despite rounding.
_SLACK_M = DISC_SLACK_M / 2


@dataclass(frozen=True)
class Profile:
    """All that decides where a vehicle can drive. `cargo` is one that has this profile."""

    breadth_m: float
    height_m: float
    barred: frozenset[int]
    """The indexes of the ramps that do not take it."""
    cargo: Cargo = field(compare=False)

    def covers(self, other: "Profile") -> bool:
        """Wherever this one can drive, so can the other."""
        larger = self.breadth_m >= other.breadth_m and self.height_m >= other.height_m
        return larger and self.barred >= other.barred


def radius_m(profile: Profile) -> float:
    return profile.breadth_m / 2 - _SLACK_M


class Walls:
    """The floor of one surface on one leg, less what is too low for a vehicle."""

    def __init__(self, stowage: Stowage, leg: int, surface_id: str) -> None:
        self._stowage, self._ceilings = stowage, stowage.ceilings(leg, surface_id)
        self._whole = floor_without(stowage.surfaces[surface_id], "obstacle")
        self._known: dict[tuple[bool, ...], tuple[BaseGeometry, BaseGeometry]] = {}

    def floor(self, profile: Profile) -> tuple[BaseGeometry, BaseGeometry]:
        """With its edge."""
        clears = tuple(self._stowage.clears(profile.cargo, clear) for *_, clear in self._ceilings)
        if clears not in self._known:
            low = [row[1] for row, fits in zip(self._ceilings, clears, strict=True) if not fits]
            floor = self._whole.difference(shapely.union_all(low)) if low else self._whole
            self._known[clears] = floor, floor.boundary
            shapely.prepare(self._known[clears])
        return self._known[clears]

    def admit(self, profile: Profile, lines: Shapes) -> NDArray[np.bool_]:
        floor, edge = self.floor(profile)
        return shapely.intersects(floor, lines) & ~shapely.dwithin(edge, lines, radius_m(profile))


def profiles(cargo: Mapping[str, Cargo], ramps: Sequence[Ramp]) -> dict[str, Profile]:
    """By booking. Equal profiles are one object."""
    distinct: dict[Profile, Profile] = {}
    found = {}
    for name, load in cargo.items():
        size = load.breadth_m, load.height_m, load.weight_t
        barred = frozenset(index for index, ramp in enumerate(ramps) if not ramp.takes(*size))
        profile = Profile(load.breadth_m, load.height_m, barred, load)
        found[name] = distinct.setdefault(profile, profile)
    return found


def find_runs(
    units: Sequence[Unit], profile_of: Mapping[str, Profile], cuts_m: Sequence[float] = ()
) -> list[list[Unit]]:
    """Each run is of one profile, from aft forward, and crosses none of the x in `cuts_m`."""
    if not units:
        return []
    rows = [
        (p.x_m, p.y_m, p.angle_deg, c.length_m, c.breadth_m)
        for p, c in ((unit.placement, unit.cargo) for unit in units)
    ]
    kinds = np.array([id(profile_of[unit.placement.booking]) for unit in units], dtype=np.uint64)
    table = np.array(rows)
    order = np.lexsort((table[:, 0], table[:, 1]))
    (x, y, angle, length, breadth), kinds = table[order].T, kinds[order]
    straight = (angle % 180 == 0) & (length >= breadth)
    gap = np.diff(x) - (length[1:] + length[:-1]) / 2
    joined = straight[1:] & straight[:-1] & (np.diff(y) == 0) & (kinds[1:] == kinds[:-1])
    # In a plan that is out of date units may overlap; a run needs only each disc to be clear.
    spare = (length - breadth) / 2
    joined &= (gap >= -np.minimum(spare[1:], spare[:-1])) & (gap < _LONGEST_GAP_M)
    joined &= np.diff(np.searchsorted(sorted(cuts_m), x)) == 0
    starts = [0, *(np.flatnonzero(~joined) + 1).tolist(), len(units)]
    ordered = [units[index] for index in order.tolist()]
    return [ordered[a:b] for a, b in pairwise(starts)]


def blocks(runs: Sequence[Sequence[Unit]]) -> NDArray[np.object_]:
    """The outline of each run, the gaps within it included."""
    shapes = np.array([run[0].body for run in runs], dtype=object)
    long = [index for index, run in enumerate(runs) if len(run) > 1]
    if long:
        aft = shapely.bounds(shapes[long])
        fore = shapely.bounds([runs[index][-1].body for index in long])
        shapes[long] = shapely.box(aft[:, 0], aft[:, 1], fore[:, 2], fore[:, 3])
    return shapes


def axes(runs: Sequence[Sequence[Unit]]) -> NDArray[np.object_]:
    """A line along which a disc as wide as a run can slide without leaving it."""
    ends = []
    for end, sign in ((0, -1), (-1, 1)):
        units = [run[end] for run in runs]
        x, y, angle = np.array([unit.placement.pose[1:] for unit in units]).T
        spare = np.array([max(unit.cargo.length_m - unit.cargo.breadth_m, 0) for unit in units])
        turn, reach = np.radians(angle % 180), sign * spare * _AXIS_REACH
        ends.append(np.stack([x + reach * np.cos(turn), y + reach * np.sin(turn)], axis=-1))
    return np.asarray(shapely.linestrings(np.stack(ends, axis=1)))
