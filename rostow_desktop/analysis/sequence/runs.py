"""Runs of units that stand nose to tail, and the size by which a vehicle is let through."""

import math
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.access.reachability import DISC_SLACK_M
from rostow_desktop.analysis.driving.floors import DrivingFloors
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.model import Cargo

Shapes = NDArray[np.object_]

_LONGEST_GAP_M = 1.5
_AXIS_REACH = 0.25
"""At 0.5 the disc would touch the unit's nose, and with it any neighbour that overlaps."""
# Half the checker's slack, so that whatever is proved here passes there despite rounding.
_SLACK_M = DISC_SLACK_M / 2


@dataclass(frozen=True)
class Profile:
    """All that decides where a vehicle can drive: its driving class, and one cargo that has it."""

    sizes: tuple[float, ...]
    cargo: Cargo = field(compare=False)

    @property
    def radius_m(self) -> float:
        """Of the disc that stands for the vehicle."""
        return self.cargo.breadth_m / 2 - _SLACK_M

    def covers(self, other: "Profile") -> bool:
        """Wherever this one can drive, so can the other."""
        return all(map(operator.ge, self.sizes, other.sizes))


def profiles(stowage: Stowage) -> dict[str, Profile]:
    """By booking. Equal profiles are one object."""
    distinct: dict[Profile, Profile] = {}
    found = {name: Profile(stowage.driving_class(c), c) for name, c in stowage.cargo.items()}
    return {name: distinct.setdefault(profile, profile) for name, profile in found.items()}


class DiscFloors:
    """One surface on one leg, less what is too low or too weak for each profile."""

    def __init__(self, floors: DrivingFloors) -> None:
        self._floors = floors
        self._known: dict[bytes, tuple[BaseGeometry, BaseGeometry]] = {}

    def floor_and_edge(self, profile: Profile) -> tuple[BaseGeometry, BaseGeometry]:
        deck = self._floors.deck(profile.cargo)
        if deck not in self._known:
            floor = shapely.from_wkb(deck)
            self._known[deck] = floor, floor.boundary
            shapely.prepare(self._known[deck])
        return self._known[deck]

    def admit(self, profile: Profile, lines: Shapes) -> NDArray[np.bool_]:
        """Whether the disc can slide along each line."""
        floor, edge = self.floor_and_edge(profile)
        return shapely.intersects(floor, lines) & ~shapely.dwithin(edge, lines, profile.radius_m)


def find_runs(
    units: Sequence[Unit],
    profile_of: Mapping[str, Profile],
    cuts_m: Sequence[float] = (),
    most_moment_tm: float = math.inf,
) -> list[list[Unit]]:
    """Each run is of one profile, from aft forward, and crosses none of the x in `cuts_m`.

    A run leaves as a whole, so it is also cut where its heeling moment would grow too large.
    """
    if not units:
        return []
    rows = [
        (p.x_m, p.y_m, p.angle_deg, c.length_m, c.breadth_m, c.weight_t)
        for p, c in ((unit.placement, unit.cargo) for unit in units)
    ]
    kinds = np.array([id(profile_of[unit.placement.booking]) for unit in units], dtype=np.uint64)
    table = np.array(rows)
    order = np.lexsort((table[:, 0], table[:, 1]))
    (x, y, angle, length, breadth, weight), kinds = table[order].T, kinds[order]
    straight = (angle % 180 == 0) & (length >= breadth)
    gap = np.diff(x) - (length[1:] + length[:-1]) / 2
    joined = straight[1:] & straight[:-1] & (np.diff(y) == 0) & (kinds[1:] == kinds[:-1])
    # In a plan that is out of date units may overlap; a run needs only each disc to be clear.
    spare = (length - breadth) / 2
    joined &= (gap >= -np.minimum(spare[1:], spare[:-1])) & (gap < _LONGEST_GAP_M)
    joined &= np.diff(np.searchsorted(sorted(cuts_m), x)) == 0
    joined &= np.diff(np.cumsum(np.abs(weight * y)) // most_moment_tm) == 0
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
