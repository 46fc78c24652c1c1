"""The ramps as a graph of floors, and the planner's one walk through it."""

from collections.abc import Callable, Iterable
from heapq import heappop, heappush
from typing import NamedTuple

from rostow_desktop.model import SHORE, Point, Project

ASHORE = -1
"""The shore's place among the floors, which are numbered as `Ship.surfaces` lists them."""


class RampArc(NamedTuple):
    """A ramp taken in one direction. Landings, the ends of ramps, are numbered on each floor."""

    ramp: str
    source: int
    source_landing: int
    floor: int
    landing: int


class FloorGraph:
    """The floors and the ramps between them.

    in_use: by port, the ids of the ramps. on_the_way: by floor, itself and those that a route
    to it may cross. beyond: by floor, the others whose routes may cross it.
    """

    def __init__(self, project: Project) -> None:
        floors = {name: index for index, name in enumerate(project.ship.surfaces())}
        self.landings: list[list[Point]] = [[] for _ in floors]
        self.arcs: dict[int, list[RampArc]] = {index: [] for index in (ASHORE, *floors.values())}
        for ramp in project.ship.ramps:
            ends = []
            for end in (ramp.start, ramp.end):
                floor = ASHORE if end.surface == SHORE else floors[end.surface]
                ends.append((floor, 0 if floor == ASHORE else len(self.landings[floor])))
                if floor != ASHORE and end.at:
                    self.landings[floor].append(end.at)
            for near, far in (ends, ends[::-1]):
                self.arcs[near[0]].append(RampArc(ramp.id, *near, *far))
        ports = range(len(project.voyage.ports))
        self.in_use = [frozenset(ramp.id for ramp in project.ramps_at(port)) for port in ports]
        self.on_the_way = [self._on_the_way(floor) for floor in floors.values()]
        self.beyond = [
            [other for other, way in enumerate(self.on_the_way) if floor in way - {other}]
            for floor in floors.values()
        ]

    def walk(
        self,
        ramps: frozenset[str],
        enter: Callable[[RampArc, float], Iterable[tuple[int, float]]],
        target: int | None = None,
    ) -> None:
        """Takes each of `ramps` that can be reached from the shore once, the nearest first.

        With a `target`, it keeps to the floors on the way there.
        `enter` is given the arc and its distance, and returns the landings that can be driven
        to from there, each with its distance.
        """
        floors = range(len(self.landings)) if target is None else self.on_the_way[target]
        waiting = sorted((0.0, arc) for arc in self.arcs[ASHORE] if arc.floor in floors)
        untaken = set(ramps)
        while waiting:
            distance, arc = heappop(waiting)
            if arc.ramp in untaken:
                untaken.remove(arc.ramp)
                exits = dict(enter(arc, distance))
                for onward in self.arcs[arc.floor]:
                    wanted = onward.floor in floors and onward.ramp in untaken
                    if wanted and onward.source_landing in exits:
                        heappush(waiting, (exits[onward.source_landing], onward))

    def far_first(self, floors: Iterable[int]) -> list[int]:
        return sorted(floors, key=lambda floor: len(self.beyond[floor]))

    def _on_the_way(self, target: int) -> frozenset[int]:
        """The floors left when dead ends, other than the target, are pruned."""
        floors = set(self.arcs)
        while dead_ends := {
            floor
            for floor in floors - {ASHORE, target}
            if len({arc.floor for arc in self.arcs[floor]} & floors - {floor}) < 2
        }:
            floors -= dead_ends
        return frozenset(floors - {ASHORE})
