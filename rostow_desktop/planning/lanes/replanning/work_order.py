"""The discharge or the loading at one port, while units are taken out of it and put in."""

import copy
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rostow_desktop import model
from rostow_desktop.analysis.driving.operation import Operation
from rostow_desktop.analysis.driving.rectangles import bodies
from rostow_desktop.analysis.driving.search.finder import RouteFinder
from rostow_desktop.analysis.driving.sweep import Path, Sweep
from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.model import Move, Pose

_SAME_LANE_M = 0.3
_EXAMPLES = 4


class SweptPaths:
    """The ground that some moves cover, and which of them each unit stands in the way of."""

    def __init__(self, operation: Operation, moves: Mapping[Unit, Move]) -> None:
        self.moves = moves
        self._paths: dict[str, list[tuple[Unit, Path]]] = defaultdict(list)
        for unit, move in moves.items():
            surface, vehicle = unit.placement.surface, operation.vehicle(unit.key[0])
            for index, stage in enumerate(move.stages):
                start = (stage.start if index else None) or unit.placement.pose[1:]
                self._paths[surface].append((unit, Path(vehicle, start, stage.steps)))
                surface = operation.beyond(stage.ramp, surface)
        self._sweeps: dict[str, Sweep] = {}
        self._hindered: dict[Unit, list[Unit]] = {}

    def hindered(self, units: Sequence[Unit]) -> list[list[Unit]]:
        """For each unit, those whose route it stands on."""
        fresh = defaultdict(list)
        for unit in units:
            if unit not in self._hindered:
                self._hindered[unit] = []
                fresh[unit.placement.surface].append(unit)
        for surface in fresh.keys() & self._paths.keys():
            paths, here = self._paths[surface], fresh[surface]
            if surface not in self._sweeps:
                self._sweeps[surface] = Sweep([path for _, path in paths])
            pairs = self._sweeps[surface].meetings(bodies(here), lambda path, _: path >= 0)
            for path, index in np.transpose(pairs).tolist():
                self._hindered[here[index]].append(paths[path][0])
        return [self._hindered[unit] for unit in units]


@dataclass(frozen=True, eq=False)
class WorkOrder:
    """`moves` are in outward order, and each holds past the later units and those that stay.

    `swept` also has moves that were dropped. They still serve as examples of a way out.
    `examples` are the moves of units that are booked no more, by where those stood.
    """

    operation: Operation
    moves: Mapping[Unit, Move]
    swept: tuple[SweptPaths, ...]
    examples: Mapping[Pose, Move]

    @classmethod
    def of(
        cls, operation: Operation, moves: Mapping[Unit, Move], examples: Mapping[Pose, Move]
    ) -> "WorkOrder":
        return cls(operation, moves, (SweptPaths(operation, moves),), examples)

    def without(self, units: Collection[Unit]) -> "WorkOrder":
        if self.moves.keys().isdisjoint(units):
            return self
        return replace(self, moves={u: move for u, move in self.moves.items() if u not in units})

    def hindered(self, units: Sequence[Unit]) -> list[set[Unit]]:
        """For each unit, the others whose route it stands on."""
        found: list[set[Unit]] = [set() for _ in units]
        for swept in self.swept:
            for unit, known, more in zip(units, found, swept.hindered(units), strict=True):
                known.update(o for o in more if self.moves.get(o) is swept.moves[o])
                known.discard(unit)
        return found

    def with_unit(self, unit: Unit, stayers: Sequence[Unit], rounds: int) -> "WorkOrder | None":
        """With a route for one more unit, if one is found. `rounds` bounds the search.

        The unit leaves just before the first that it hinders. Failing that, all that do not
        have to wait for it leave before it.
        """
        order = list(self.moves)
        first = self.hindered([unit])[0]
        if not self.operation.is_aboard(unit):
            first.update(filter(self.operation.is_aboard, order))
        later = order[min(map(order.index, first), default=len(order)) :]
        if move := self._route(unit, [*later, *stayers], 0):
            return self._inserted(unit, move, later)
        waiting = self._waiting(first, later)
        if rounds or len(waiting) < len(later):
            move = self._route(unit, [*waiting, *stayers], rounds)
        return self._inserted(unit, move, waiting) if move else None

    def _waiting(self, first: set[Unit], later: list[Unit]) -> list[Unit]:
        """Those of `later` that cannot leave before `first`, and these themselves."""
        waiting = set(first)
        for unit, hindered in zip(later, self.hindered(later), strict=True):
            if unit in waiting:
                waiting |= hindered
        return [unit for unit in later if unit in waiting]

    def _inserted(self, unit: Unit, move: Move, later: list[Unit]) -> "WorkOrder":
        last = {other: self.moves[other] for other in later}
        moves = {other: its for other, its in self.moves.items() if other not in last}
        swept = *self.swept, SweptPaths(self.operation, {unit: move})
        return replace(self, moves=moves | {unit: move} | last, swept=swept)

    def _route(self, unit: Unit, parked: Iterable[Unit], rounds: int) -> Move | None:
        examples = dict(self._examples(unit))
        finder = RouteFinder(self.operation, [*parked, *examples])
        for other, move in examples.items():
            finder.leave(other, move)
        return finder.find(unit, rounds)

    def _examples(self, unit: Unit) -> Iterator[tuple[Unit, Move]]:
        """Stand-ins for the nearest units that left by the same lane, the nearest last."""
        surface, x, y, angle = unit.placement.pose

        def in_line(pose: Pose) -> bool:
            return (pose[0], pose[3]) == (surface, angle) and abs(pose[2] - y) < _SAME_LANE_M

        known = [
            (copy.copy(other), move)
            for swept in self.swept
            for other, move in swept.moves.items()
            if in_line(other.placement.pose)
        ]
        for pose in filter(in_line, self.examples):
            there = model.replace(unit.placement, x_m=pose[1], y_m=pose[2])
            known.append((replace(unit, placement=there), self.examples[pose]))
        known.sort(key=lambda example: abs(example[0].placement.x_m - x))
        return reversed(known[:_EXAMPLES])
