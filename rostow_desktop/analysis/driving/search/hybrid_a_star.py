"""The search for one stage: hybrid A*, with closed-form manoeuvres tried from each pose.

Poses are expanded a batch at a time, since numpy is only quick on many.
"""

import math
from dataclasses import dataclass

import numpy as np

from rostow_desktop.analysis.driving.rectangles import Floats, Indexes, Points
from rostow_desktop.analysis.driving.search.manoeuvres import FULL_LOCK, Goal, Poses, tidied
from rostow_desktop.analysis.driving.search.scene import DistanceField
from rostow_desktop.analysis.driving.sweep import Path
from rostow_desktop.analysis.driving.vehicle import MOST_SHUNTS, shunts
from rostow_desktop.model import Step


@dataclass(frozen=True)
class StageSearchParameters:
    """The tuning of `StageSearch`."""

    seed_spacing_m: float = 1.5
    most_seeds: int = 24
    """On the straight run from a start, in each direction."""
    batch: int = 48
    exact_tests: int = 8
    """Of the manoeuvres from one batch."""
    moves: tuple[tuple[float, float], ...] = (
        (6, 0), (1.5, 0), (0.4, 0), (3, 0.5), (2.5, 1.5), (2, 4), (1.2, 8), (0, 4), (0, 14),
    )  # fmt: skip
    """Metres and degrees. A move is made longer where the vehicle could not turn so tightly."""
    cell: tuple[float, float, float] = (0.6, 0.2, 1.5)
    """Poses within these metres along and across, and degrees, count as one."""
    region: tuple[float, float, float] = (4.0, 1.0, 12.0)
    crowding_m: float = 6.0
    """What a pose loses for each other one expanded in its region, which spreads the search."""
    greed: float = 1.3
    """The weight of the distance still to go."""
    steering_m: float = 0.7
    """What each change of lock counts for."""


class StageSearch:
    """From any of some free poses into a throat. `rounds` counts the batches expanded."""

    def __init__(
        self, goal: Goal, axle: Points, heading: Floats, tuning: StageSearchParameters | None = None
    ) -> None:
        self._goal, self._scene, self._tuning = goal, goal.scene, tuning or StageSearchParameters()
        none = np.zeros(len(axle), dtype=np.intp)
        self._poses = Poses(axle, heading, np.zeros(len(axle)), none, none)
        self._parent, self._steps = none - 1, np.zeros((len(axle), 2))
        self.rounds = 0

    def run(self, most_rounds: int) -> tuple[Path, bool] | None:
        """A path and whether its nose leads. With no rounds, only closed forms are tried."""
        if not len(self._parent) or not len(self._goal.axle):
            return None
        # Most stages need no run before their first bend, and no shunt.
        direct = self._finish(np.arange(len(self._parent)))
        if direct and not shunts(direct[0].steps):
            return direct
        self._seed()
        found = self._finish(np.arange(len(self._parent))) or direct
        return found if found or not most_rounds else self._explore(most_rounds)

    def _seed(self) -> None:
        """Adds poses along the straight run from each start."""
        tuning, runs = self._tuning, self._scene.straight_runs(*self._poses[:2])
        most = max(tuning.most_seeds // len(self._parent), 8)
        seeds = [
            (start, travel)
            for lengths in runs
            for start, length in enumerate(lengths.tolist())
            for count in [min(math.ceil(abs(length) / tuning.seed_spacing_m), most)]
            for travel in np.linspace(0, length, count + 1)[1:]
        ]
        start, travel = np.array(seeds).reshape(-1, 2).T
        parent = start.astype(np.intp)
        self._add(parent, travel, travel * 0, self._poses.take(parent).after(travel, travel * 0))

    def _add(self, parent: Indexes, travel: Floats, curvature: Floats, poses: Poses) -> None:
        self._poses = Poses._make(map(np.concatenate, zip(self._poses, poses, strict=True)))
        self._parent = np.concatenate([self._parent, parent])
        self._steps = np.concatenate([self._steps, np.stack([travel, curvature], axis=-1)])

    def _explore(self, most_rounds: int) -> tuple[Path, bool] | None:
        vehicle, goal = self._scene.vehicle, self._goal
        field = DistanceField(self._scene, vehicle.outlines(goal.axle, goal.heading).centre)
        priority, region = np.zeros(0), np.zeros(0, dtype=np.intp)
        regions: dict[int, int] = {}
        expanded: list[int] = []
        best: dict[int, float] = {}
        while self.rounds < most_rounds:
            fresh = self._poses.take(np.arange(len(priority), len(self._parent)))
            to_go = field.at(vehicle.outlines(fresh.axle, fresh.heading).centre)
            priority = np.append(priority, fresh.cost + self._tuning.greed * to_go)
            keys = _keys(fresh, self._tuning.region).tolist()
            numbers = [regions.setdefault(key, len(regions)) for key in keys]
            region = np.append(region, np.array(numbers, dtype=np.intp))
            crowding = np.bincount(region[expanded], minlength=len(regions))[region]
            batch = self._choose(priority + self._tuning.crowding_m * crowding, region)
            if not len(batch):
                break
            self.rounds += 1
            priority[batch] = math.inf
            batch = self._reached(batch)
            if found := self._finish(batch):
                return found
            expanded += batch.tolist()
            self._expand(batch, best)
        return None

    def _choose(self, priority: Floats, region: Indexes) -> Indexes:
        """The best poses that wait, taking each region's best before any region's second."""
        most = self._tuning.batch
        waiting = np.flatnonzero(priority < math.inf)
        waiting = waiting[np.argsort(priority[waiting], kind="stable")[: 6 * most]]
        second = np.ones(len(waiting), dtype=bool)
        second[np.unique(region[waiting], return_index=True)[1]] = False
        return waiting[np.argsort(second, kind="stable")[:most]]

    def _reached(self, batch: Indexes) -> Indexes:
        """Only the end of a move is tested as it is made, and the rest when it is chosen."""
        origins = np.where(self._parent[batch] < 0, batch, self._parent[batch]).tolist()
        steps = self._steps[batch].tolist()
        paths = [self._path(node, (step,)) for node, step in zip(origins, steps, strict=True)]
        return batch[self._scene.clear(paths)[0]]

    def _expand(self, batch: Indexes, best: dict[int, float]) -> None:
        moves = self._moves()
        parent = batch.repeat(len(moves))
        travel, curvature = np.tile(moves, (len(batch), 1)).T
        poses = self._poses.take(parent).after(travel, curvature)
        poses.cost[curvature != self._steps[parent, 1]] += self._tuning.steering_m
        kept = np.flatnonzero(poses.shunts <= MOST_SHUNTS)
        kept = kept[self._scene.free(self._scene.vehicle.outlines(*poses.take(kept)[:2]))]
        keys = _keys(poses.take(kept), self._tuning.cell).tolist()
        better = []
        for row, key, cost in zip(kept.tolist(), keys, poses.cost[kept].tolist(), strict=True):
            if cost < best.get(key, math.inf):
                best[key] = cost - self._tuning.steering_m
                better.append(row)
        kept = np.array(better, dtype=np.intp)
        self._add(parent[kept], travel[kept], curvature[kept], poses.take(kept))

    def _moves(self) -> Floats:
        """Rows of travel and curvature: ahead and in reverse, to either side."""
        radius = self._scene.vehicle.radius_m / FULL_LOCK
        moves = set()
        for metres, degrees in self._tuning.moves:
            travel = max(metres, math.radians(degrees) * radius)
            travel, curvature = round(travel, 5), round(math.radians(degrees) / travel, 7)
            moves |= {(gear * travel, side * curvature) for gear in (1, -1) for side in (1, -1)}
        return np.array(sorted(moves))

    def _finish(self, batch: Indexes) -> tuple[Path, bool] | None:
        paths = []
        for row, last in self._goal.manoeuvres(self._poses.take(batch), self._tuning.exact_tests):
            node, steps = int(batch[row]), last
            while self._parent[node] >= 0:
                steps = [self._steps[node].tolist(), *steps]
                node = int(self._parent[node])
            # Joining steps moves the poses that the replay tests, so both forms are offered.
            forms = dict.fromkeys((tidied(steps), tidied(steps, merge=False)))
            paths += [self._path(node, form) for form in forms]
        return self._goal.first_sound(paths)

    def _path(self, node: int, steps: tuple[Step, ...]) -> Path:
        vehicle, poses = self._scene.vehicle, self._poses
        x, y, angle = vehicle.body(complex(poses.axle[node]), float(poses.heading[node]))
        return Path(vehicle, (round(x, 9), round(y, 9), round(angle, 9)), steps)


def _keys(poses: Poses, size: tuple[float, float, float]) -> Indexes:
    """One number for each cell of this size, and for each gear."""
    along, across = np.rint(poses.axle.real / size[0]), np.rint(poses.axle.imag / size[1])
    turn = np.rint(np.degrees(poses.heading) / size[2]) % round(360 / size[2])
    return (((along * 100_000 + across) * 1000 + turn) * 3 + poses.gear).astype(np.intp)
