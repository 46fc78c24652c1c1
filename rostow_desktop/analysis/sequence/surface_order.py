"""The order on one surface, by quick proofs. Each is sufficient for a way out; none is necessary.

A run leaves from one of its two *ends*, numbered `2 * run` (aft) and `2 * run + 1` (fore).
Once the unit at that end has a way out, the rest can follow it along the run's axis.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.sequence.balance import Balance
from rostow_desktop.analysis.sequence.runs import (
    DiscFloors,
    Profile,
    Shapes,
    axes,
    blocks,
    find_runs,
)
from rostow_desktop.analysis.sequence.tie_breaks import TieBreaker
from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.model import Point

Indexes = NDArray[np.intp]

_NEAR_M, _NEAREST = 0.05, 12
_HOP_M = 1.25
"""How far beyond its own body a unit looks for space that has been vacated."""


class SurfaceOrder:
    """The runs of one surface that have yet to leave, and which of their ends are *open*.

    `gates` are the ramp ends by which they are expected to leave. With a `balance` the order is
    to suit a crew and keep the ship upright; without one, any order will do.
    """

    def __init__(
        self,
        floors: DiscFloors,
        movers: Sequence[Unit],
        parked: Sequence[Unit],
        profile_of: Mapping[str, Profile],
        gates: Sequence[Point],
        balance: Balance | None,
    ) -> None:
        self._balance = balance or Balance()
        self._tidily = balance is not None
        self._floors, self._profile_of, self._gates = floors, profile_of, gates
        self._standing = blocks(find_runs(parked, profile_of))
        runs = find_runs(movers, profile_of, [x for x, _ in gates], self._balance.free_moment_tm)
        self._lay_out(runs)
        if any(len(run) > 1 and not self._slides[index] for index, run in enumerate(runs)):
            whole = [run for index, run in enumerate(runs) if self._slides[index]]
            parts = [[u] for index, run in enumerate(runs) if not self._slides[index] for u in run]
            self._lay_out(whole + parts)
        self._rooms: dict[Profile, Shapes] = {}
        self._open: set[int] = set()
        self._tried: set[int] = set()

    def _lay_out(self, runs: list[list[Unit]]) -> None:
        self._runs = runs
        self._profiles = [self._profile_of[run[0].placement.booking] for run in runs]
        self._solids = np.concatenate([blocks(runs), self._standing])
        self._tree = shapely.STRtree(self._solids)
        boxes = shapely.envelope(self._solids)
        self._turned = shapely.area(boxes) > 1.001 * shapely.area(self._solids)
        self._there = np.ones(len(self._solids), dtype=bool)
        self._slides = np.zeros(len(runs), dtype=bool)
        """Whether the disc has room all along a run's axis."""
        if not runs:
            return
        self._kinds = list(dict.fromkeys(self._profiles))
        number = {profile: index for index, profile in enumerate(self._kinds)}
        self._kind = np.array([number[profile] for profile in self._profiles])
        self._radii = np.array([profile.radius_m for profile in self._kinds])[self._kind]
        self._ends = np.array([run[end].placement.pose[1:3] for run in runs for end in (0, -1)])
        self._axes = axes(runs)
        self._slides = self._unhindered(np.arange(len(runs)), self._axes)

    def remaining(self) -> list[Unit]:
        """The units that have yet to leave."""
        return [unit for index, run in enumerate(self._runs) if self._there[index] for unit in run]

    def waiting(self) -> list[Profile]:
        """The profiles still aboard, the largest first, since the rest can follow in its track."""
        left = {
            profile for profile, there in zip(self._profiles, self._there, strict=False) if there
        }
        return sorted(left, key=lambda profile: profile.sizes, reverse=True)

    def rooms(self, profile: Profile) -> Shapes:
        """As `Roads.rooms`, but never larger: runs are solid and corners square."""
        if profile not in self._rooms:
            solid = shapely.union_all(self._solids[self._there])
            free = self._floors.floor_and_edge(profile)[0].difference(solid)
            parts = shapely.get_parts(free.buffer(-profile.radius_m, join_style="mitre"))
            self._rooms[profile] = parts[~shapely.is_empty(parts)]
        return self._rooms[profile]

    def rooms_at(self, profile: Profile, ramp_ends: Sequence[Point]) -> Shapes:
        """The rooms from which the disc can touch one of these ramp ends."""
        if not ramp_ends:
            return np.zeros(0, dtype=object)
        rooms = self.rooms(profile)
        return rooms[shapely.dwithin(rooms, shapely.multipoints(ramp_ends), profile.radius_m)]

    def links(self, profile: Profile, starts: Sequence[Point], goal: Point) -> bool:
        """Whether a vehicle can cross from any of some ramp ends to another."""
        bends = [(a, bend, goal) for a in starts for bend in ((a[0], goal[1]), (goal[0], a[1]))]
        lines = np.asarray(shapely.linestrings(bends))
        free = self._floors.admit(profile, lines)
        line, solid = self._tree.query(lines, "dwithin", profile.radius_m)
        free[line[self._there[solid]]] = False
        if free.any():
            return True
        rooms = self.rooms_at(profile, starts)
        return bool(shapely.dwithin(rooms, shapely.Point(goal), profile.radius_m).any())

    def open_to_ramps(self, profile: Profile, ramp_ends: Sequence[Point]) -> bool:
        """Opens the ends that can drive along their lane and then straight across to a ramp."""
        waiting = self._ends_of(profile)
        for ramp_end in ramp_ends:
            ends = waiting[np.abs(self._ends[waiting] - ramp_end).sum(axis=1).argsort()[:_NEAREST]]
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

    def squeeze(self, profile: Profile, rooms: Shapes) -> Unit | None:
        """A unit, perhaps in the middle of its run, that can wriggle into one of `rooms`."""
        if not len(rooms):
            return None
        radius, beyond = profile.radius_m, shapely.multipolygons(rooms)
        shapely.prepare(beyond)
        for run in self._tree.query(beyond, "dwithin", radius + _NEAR_M).tolist():
            if run < len(self._runs) and self._there[run] and self._profiles[run] is profile:
                units = self._runs[run]
                for unit in dict.fromkeys((units[0], units[-1], *units)):
                    near = shapely.dwithin(beyond, unit.body, radius + _NEAR_M)
                    if near and self._wriggles(run, unit, beyond):
                        return unit
        return None

    def _wriggles(self, run: int, unit: Unit, beyond: BaseGeometry) -> bool:
        profile = self._profiles[run]
        window = unit.body.buffer(4 * profile.radius_m, join_style="mitre")
        near = [i for i in self._tree.query(window).tolist() if self._there[i] and i != run]
        solids = [*self._solids[near], *(u.body for u in self._runs[run] if u is not unit)]
        floor = self._floors.floor_and_edge(profile)[0].intersection(window)
        free = floor.difference(shapely.union_all(solids))
        parts = shapely.get_parts(free.buffer(-profile.radius_m))
        own = parts[shapely.intersects_xy(parts, unit.placement.x_m, unit.placement.y_m)]
        return bool(shapely.intersects(beyond, own).any())

    def open_for(self, unit: Unit) -> bool:
        """Opens the end at which a unit stands, if it stands at one."""
        ends = [run[end] for run in self._runs for end in (0, -1)]
        self._open.update(end for end, other in enumerate(ends) if other is unit)
        return self.has_way

    @property
    def has_way(self) -> bool:
        return bool(self._open)

    def drive_off(self) -> list[Unit]:
        """Takes away a run that has a way, and returns its units in their order."""
        end = self._tie_breaker.choose(self._open) if self._tidily else self._open.pop()
        run = end // 2
        self._open -= {2 * run, 2 * run + 1}
        self._there[run] = False
        self._rooms.clear()
        followers, hindrances, waiting_for = self._hops
        for hop in waiting_for[run]:
            hindrances[hop] -= 1
            if not hindrances[hop] and self._there[followers[hop] // 2]:
                self._open.add(followers[hop])
        from_fore = end % 2 == 1
        return self._runs[run][::-1] if from_fore else self._runs[run]

    def adds_heel(self) -> bool:
        """Whether the run that would leave next heels the ship further."""
        return self._tidily and self._tie_breaker.next_heel(self._open) > 0

    def lessens_heel(self) -> bool:
        return self._tie_breaker.next_heel(self._open) < 0

    def worth_trying(self) -> list[Profile]:
        """If every open end is awkward: the profiles of better ends that were not yet tried."""
        if not self._tidily or not all(map(self._tie_breaker.awkward, self._open)):
            return []
        aboard = np.flatnonzero(self._there[: len(self._runs)].repeat(2)).tolist()
        better = [
            end for end in aboard if end not in self._tried and not self._tie_breaker.awkward(end)
        ]
        self._tried.update(better)
        return list(dict.fromkeys(self._profiles[end // 2] for end in better))

    @cached_property
    def _tie_breaker(self) -> TieBreaker:
        return TieBreaker(self._runs, self._tree, self._there, self._gates, self._balance)

    @cached_property
    def _reach(self) -> NDArray[np.float64]:
        """From each end's centre to where its disc is just clear of its own body."""
        cargo = [run[end].cargo for run in self._runs for end in (0, -1)]
        return np.array([(load.length_m + load.breadth_m) / 2 + 0.02 for load in cargo])

    @cached_property
    def _hops(self) -> tuple[list[int], list[int], list[list[int]]]:
        """For each hop its end, and how many runs it waits for; for each run, the hops that do.

        A hop is a straight move onto the axis of a neighbour that is at least as large.
        """
        count, starts = len(self._runs), shapely.points(self._ends)
        # A whole hop would show a tiny unit hundreds of others.
        hop_m = np.minimum(_HOP_M, 4 * self._radii.repeat(2))
        sight = np.stack([self._reach + hop_m, self._radii.repeat(2) + hop_m], axis=-1)
        ends, leaders = self._tree.query(
            shapely.box(*(self._ends - sight).T, *(self._ends + sight).T)
        )
        kept = (leaders < count) & (leaders != ends // 2)
        ends, leaders = ends[kept], leaders[kept]
        covers = np.array([[a.covers(b) for b in self._kinds] for a in self._kinds])
        kept = self._slides[leaders] & covers[self._kind[leaders], self._kind[ends // 2]]
        ends, leaders = ends[kept], leaders[kept]
        lines = shapely.shortest_line(starts[ends], self._axes[leaders])
        kept = self._outward(ends, shapely.get_coordinates(lines).reshape(-1, 2, 2))
        ends, leaders, lines = ends[kept], leaders[kept], lines[kept]
        usable = self._admitted(ends // 2, lines)
        line, solid = self._meetings(ends // 2, lines)
        usable[line[solid >= count]] = False
        # Every hop ends inside its leader, so the leader is among the runs that it meets.
        waiting_for: list[list[int]] = [[] for _ in range(count)]
        for hop, run in np.stack([line, solid], axis=-1)[usable[line]].tolist():
            waiting_for[run].append(hop)
        return ends.tolist(), np.bincount(line, minlength=len(ends)).tolist(), waiting_for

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
            free[kinds == kind] = self._floors.admit(self._kinds[kind], lines[kinds == kind])
        return free

    def _meetings(self, runs: Indexes, lines: Shapes) -> tuple[Indexes, Indexes]:
        """Pairs of a line and another solid that the disc of the line's run may touch.

        Boxes decide where both are square to the ship, which is most often and much quicker.
        """
        bounds, radii = shapely.bounds(lines), self._radii[runs]
        line, solid = self._tree.query(shapely.box(*(bounds + np.outer(radii, (-1, -1, 1, 1))).T))
        met = solid != runs[line]
        slanted = (bounds[:, 2:] - bounds[:, :2]).min(axis=1) > 1e-6
        unsure = np.flatnonzero(met & self._there[solid] & (slanted[line] | self._turned[solid]))
        pairs = lines[line[unsure]], self._solids[solid[unsure]]
        met[unsure] = shapely.dwithin(*pairs, radii[line[unsure]])
        return line[met], solid[met]
