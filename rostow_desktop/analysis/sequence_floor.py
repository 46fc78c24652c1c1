"""Clearing one surface by quick proofs. Each is sufficient for a way out; none is necessary.

A run leaves from one of its two *ends*, numbered `2 * run` (aft) and `2 * run + 1` (fore).
Once the unit at that end has a way out, the rest can follow it along the run's axis.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.access import DISC_SLACK_M
from rostow_desktop.analysis.sequence_runs import Profile, axes, blocks, find_runs
from rostow_desktop.analysis.stowage import Stowage, Unit, floor_without
from rostow_desktop.model import Point

Shapes = NDArray[np.object_]
Indexes = NDArray[np.intp]

# Half the checker's slack, so that whatever is proved here passes there despite rounding.
_SLACK_M = DISC_SLACK_M / 2
_HOP_M = 2.5
"""How far beyond its own body a unit looks for space that has been vacated."""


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


class Floor:
    """`gates` are the ramp ends by which the units are expected to leave."""

    def __init__(
        self,
        walls: Walls,
        movers: Sequence[Unit],
        parked: Sequence[Unit],
        profile_of: Mapping[str, Profile],
        gates: Sequence[Point],
    ) -> None:
        self._walls, self._profile_of, self._gates = walls, profile_of, gates
        self._standing = blocks(find_runs(parked, profile_of))
        runs = find_runs(movers, profile_of, [x for x, _ in gates])
        self._lay_out(runs)
        if any(len(run) > 1 and not self._sound[index] for index, run in enumerate(runs)):
            whole = [run for index, run in enumerate(runs) if self._sound[index]]
            parts = [[u] for index, run in enumerate(runs) if not self._sound[index] for u in run]
            self._lay_out(whole + parts)
        self._rooms: dict[Profile, Shapes] = {}
        self._open: set[int] = set()
        self._last: int | None = None

    def _lay_out(self, runs: list[list[Unit]]) -> None:
        self._runs = runs
        self._profiles = [self._profile_of[run[0].placement.booking] for run in runs]
        self._solids = np.concatenate([blocks(runs), self._standing])
        self._tree = shapely.STRtree(self._solids)
        self._there = np.ones(len(self._solids), dtype=bool)
        self._sound = np.zeros(len(runs), dtype=bool)
        if not runs:
            return
        self._kinds = list(dict.fromkeys(self._profiles))
        number = {profile: index for index, profile in enumerate(self._kinds)}
        self._kind = np.array([number[profile] for profile in self._profiles])
        self._radii = np.array([radius_m(profile) for profile in self._kinds])[self._kind]
        self._ends = np.array([run[end].placement.pose[1:3] for run in runs for end in (0, -1)])
        self._axes = axes(runs)
        self._sound = self._unhindered(np.arange(len(runs)), self._axes)

    def remaining(self) -> list[Unit]:
        return [unit for index, run in enumerate(self._runs) if self._there[index] for unit in run]

    def waiting(self) -> list[Profile]:
        """The profiles still aboard, the largest first, since the rest can follow in its track."""
        left = {
            profile for profile, there in zip(self._profiles, self._there, strict=False) if there
        }
        return sorted(left, key=lambda p: (-p.breadth_m, -p.height_m, sorted(p.barred)))

    def rooms(self, profile: Profile) -> Shapes:
        """As `Roads.rooms`, but never larger: runs are solid and corners square."""
        if profile not in self._rooms:
            solid = shapely.union_all(self._solids[self._there])
            free = self._walls.floor(profile)[0].difference(solid)
            parts = shapely.get_parts(free.buffer(-radius_m(profile), join_style="mitre"))
            self._rooms[profile] = parts[~shapely.is_empty(parts)]
        return self._rooms[profile]

    def rooms_at(self, profile: Profile, ramp_ends: Sequence[Point]) -> Shapes:
        rooms = self.rooms(profile)
        return rooms[shapely.dwithin(rooms, shapely.multipoints(ramp_ends), radius_m(profile))]

    def links(self, profile: Profile, starts: Sequence[Point], goal: Point) -> bool:
        """Whether a vehicle can cross from any of some ramp ends to another."""
        bends = [(a, bend, goal) for a in starts for bend in ((a[0], goal[1]), (goal[0], a[1]))]
        lines = np.asarray(shapely.linestrings(bends))
        free = self._walls.admit(profile, lines)
        line, solid = self._tree.query(lines, "dwithin", radius_m(profile))
        free[line[self._there[solid]]] = False
        if free.any():
            return True
        rooms = self.rooms_at(profile, starts)
        return bool(shapely.dwithin(rooms, shapely.Point(goal), radius_m(profile)).any())

    def open_to_ramps(self, profile: Profile, ramp_ends: Sequence[Point]) -> bool:
        """Opens the ends that can drive along their lane and then straight across to a ramp."""
        ends = self._ends_of(profile)
        for ramp_end in ramp_ends:
            start = self._ends[ends]
            bend = np.stack([np.full(len(ends), ramp_end[0]), start[:, 1]], axis=-1)
            # The disc only has to touch the ramp end.
            goal = bend.copy()
            radii = self._radii[ends // 2]
            goal[:, 1] = np.clip(start[:, 1], ramp_end[1] - radii, ramp_end[1] + radii)
            self._open_along(ends, np.stack([start, bend, goal], axis=1))
        return self.has_way

    def open_to_rooms(self, profile: Profile, rooms: Sequence[BaseGeometry] | Shapes) -> bool:
        """Opens the ends with a straight way into one of `rooms`, which lead to the shore."""
        ends = self._ends_of(profile)
        for room in rooms if len(ends) else ():
            start = self._ends[ends]
            lines = shapely.shortest_line(shapely.points(start), room)
            self._open_along(ends, shapely.get_coordinates(lines).reshape(-1, 2, 2))
            ahead = start + np.outer(np.where(ends % 2, 1, -1), (1, 0)) * self._reach[ends, None]
            into = shapely.intersects_xy(room, ahead)
            self._open_along(ends[into], np.stack([start, ahead], axis=1)[into])
        return self.has_way

    @property
    def has_way(self) -> bool:
        return bool(self._open)

    def leave(self) -> Iterator[list[Unit]]:
        """Drives off every run that has a way, or gains one as others go, each in its order."""
        while self._open:
            end = self._last = min(self._open, key=self._rank)
            run = end // 2
            self._open -= {2 * run, 2 * run + 1}
            self._there[run] = False
            self._rooms.clear()
            for follower, hindrances in self._hops.get(run, ()):
                hindrances.discard(run)
                if not hindrances and self._there[follower // 2]:
                    self._open.add(follower)
            yield self._runs[run][:: -1 if end % 2 else 1]

    def _rank(self, end: int) -> tuple[bool, bool, float, int]:
        """For a crew: from the ramp inwards, like cargo together, then the next lane."""
        likeness, x, y, from_gate = self._traits[end]
        backwards = from_gate > self._traits[end ^ 1][3]
        if self._last is None:
            return backwards, False, from_gate, end
        last, last_x, last_y, _ = self._traits[self._last]
        return backwards, likeness != last, math.hypot(x - last_x, y - last_y) + from_gate / 2, end

    @cached_property
    def _traits(self) -> list[tuple[object, float, float, float]]:
        gates = np.array(self._gates or [(0.0, 0.0)])
        from_gate = np.abs(self._ends[:, None] - gates).sum(axis=2).min(axis=1)
        bookings = [run[end].cargo.booking for run in self._runs for end in (0, -1)]
        places = zip(bookings, self._ends.tolist(), from_gate.tolist(), strict=True)
        return [((b.type, b.trip), x, y, distance) for b, (x, y), distance in places]

    @cached_property
    def _reach(self) -> NDArray[np.float64]:
        """From each end's centre to where its disc is just clear of its own body."""
        cargo = [run[end].cargo for run in self._runs for end in (0, -1)]
        return np.array([(load.length_m + load.breadth_m) / 2 + 0.02 for load in cargo])

    @cached_property
    def _hops(self) -> dict[int, list[tuple[int, set[int]]]]:
        """By run: the ends that wait for it to go, each with all the runs that it waits for.

        A hop is a straight move onto the axis of a neighbour that is at least as large.
        """
        count, starts = len(self._runs), shapely.points(self._ends)
        ends, leaders = self._tree.query(
            starts, "dwithin", self._reach - self._radii.repeat(2) + _HOP_M
        )
        kept = (leaders < count) & (leaders != ends // 2)
        ends, leaders = ends[kept], leaders[kept]
        covers = np.array([[a.covers(b) for b in self._kinds] for a in self._kinds])
        kept = self._sound[leaders] & covers[self._kind[leaders], self._kind[ends // 2]]
        ends, leaders = ends[kept], leaders[kept]
        lines = shapely.shortest_line(starts[ends], self._axes[leaders])
        kept = self._outward(ends, shapely.get_coordinates(lines).reshape(-1, 2, 2))
        ends, leaders, lines = ends[kept], leaders[kept], lines[kept]
        usable = self._admitted(ends // 2, lines)
        line, solid = self._meetings(ends // 2, lines)
        usable[line[solid >= count]] = False
        needs = [{leader} for leader in leaders.tolist()]
        for index, other in zip(line.tolist(), solid.tolist(), strict=True):
            needs[index].add(other)
        hops = defaultdict(list)
        for index in np.flatnonzero(usable).tolist():
            for other in needs[index]:
                hops[other].append((int(ends[index]), needs[index]))
        return hops

    def _ends_of(self, profile: Profile) -> Indexes:
        """Of the runs still aboard that could follow a vehicle of this profile."""
        if not self._runs:
            return np.zeros(0, dtype=np.intp)
        led = np.array([profile.covers(kind) for kind in self._kinds])[self._kind]
        return np.flatnonzero((led & self._there[: len(led)]).repeat(2))

    def _open_along(self, ends: Indexes, paths: NDArray[np.float64]) -> None:
        outward = self._outward(ends, paths)
        ends = ends[outward]
        if len(ends):
            free = self._unhindered(ends // 2, shapely.linestrings(paths[outward]))
            self._open.update(ends[free].tolist())

    def _outward(self, ends: Indexes, paths: NDArray[np.float64]) -> NDArray[np.bool_]:
        """A path that heads back along its own run would meet the next unit in it."""
        alone = self._ends[ends, 0] == self._ends[ends ^ 1, 0]
        return alone | ((paths[:, 1, 0] - paths[:, 0, 0]) * np.where(ends % 2, 1, -1) > -1e-6)

    def _unhindered(self, runs: Indexes, lines: Shapes) -> NDArray[np.bool_]:
        free = self._admitted(runs, lines)
        line, solid = self._meetings(runs, lines)
        free[line[self._there[solid]]] = False
        return free

    def _admitted(self, runs: Indexes, lines: Shapes) -> NDArray[np.bool_]:
        free, kinds = np.zeros(len(runs), dtype=bool), self._kind[runs]
        for kind in set(kinds.tolist()):
            free[kinds == kind] = self._walls.admit(self._kinds[kind], lines[kinds == kind])
        return free

    def _meetings(self, runs: Indexes, lines: Shapes) -> tuple[Indexes, Indexes]:
        """Pairs of a line and another solid that the disc of the line's run would touch."""
        line, solid = self._tree.query(lines, "dwithin", self._radii[runs])
        other = solid != runs[line]
        return line[other], solid[other]
