"""Follows given routes and finds those that cannot be driven. It searches for nothing."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from enum import IntEnum
from itertools import chain
from typing import NamedTuple

import numpy as np
import shapely

from rostow_desktop.analysis.driving.floors import stage_floor
from rostow_desktop.analysis.driving.operation import Operation, operations
from rostow_desktop.analysis.driving.rectangles import Flags, Indexes, bodies, walls
from rostow_desktop.analysis.driving.sweep import Path, Sweep
from rostow_desktop.analysis.driving.vehicle import MOST_SHUNTS, Lip, shunts, throats
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.model import SHORE, Move, Stage, limits

_RADIUS_SLACK = 1e-6
"""A share of the curvature, so that one written with few decimals passes."""


class Flaw(IntEnum):
    """What is wrong with a route."""

    NONE = 0
    MISSING = 1
    WRONG_RAMP = 2
    NOT_ASHORE = 3
    TOO_LONG = 4
    TOO_TIGHT = 5
    TOO_MANY_SHUNTS = 6
    STARTS_OFF_RAMP = 7
    TURNS_ON_RAMP = 8
    HITS_SHIP = 9
    HITS_UNIT = 10
    ENDS_OFF_RAMP = 11


class BadRoute(NamedTuple):
    """A unit whose route fails at `port`, why, and any unit that it hits."""

    unit: Unit
    port: int
    leg: int
    flaw: Flaw
    other: Unit | None = None


class Crossing(NamedTuple):
    """A stage as driven by the units of one booking, who come by the ramp `came`.

    A stage on a unit's own surface is its own, and has its index as `owner`. Any other is
    followed once for all the units that share it.
    """

    booking: str
    surface: str
    came: str | None
    stage: Stage
    owner: int


class Replay:
    """The moves of one operation, in outward order. A unit with no move counts as gone.

    `units` are those with a move and then those that stay, and are known by their index.
    Each stage of each move is a *use*: `user` holds its unit, and `used` its crossing.
    """

    def __init__(self, operation: Operation, moves: Mapping[Unit, Move]) -> None:
        self.operation, self.moves = operation, moves
        self.units = [*moves, *operation.stayers]
        self.flaws: dict[int, Flaw] = {}
        """By unit. What other units are in the way is not counted here."""
        self._numbers: dict[Crossing, int] = {}
        self._paper_flaws: list[Flaw] = []
        self._onward: dict[tuple[str, str, str, tuple[Stage, ...]], tuple[list[int], Flaw]] = {}
        routes = [self._follow(index, *item) for index, item in enumerate(moves.items())]
        self.crossings = list(self._numbers)
        self.user = np.repeat(np.arange(len(routes)), np.array(list(map(len, routes)), np.intp))
        self.used = np.fromiter(chain.from_iterable(routes), np.intp, len(self.user))
        self._sweeps: dict[str, tuple[Indexes, Sweep]] = {}
        self._judge_crossings()

    def _follow(self, index: int, unit: Unit, move: Move) -> list[int]:
        """The move's crossings, as far as its ramps lead on."""
        booking, home = unit.key[0], unit.placement.surface
        first, flaw = self._walk(index, unit, home, None, move.stages[:1])
        rest: list[int] = []
        if first and move.stages[1:]:
            # Most of the way ashore is the same for a whole booking.
            ramp, stages = move.stages[0].ramp, move.stages[1:]
            if not (known := self._onward.get((booking, home, ramp, stages))):
                known = self._walk(index, unit, self.operation.beyond(ramp, home), ramp, stages)
                if all((stage.ramp, home) not in self.operation.lips for stage in stages):
                    self._onward[booking, home, ramp, stages] = known
            rest, flaw = known
        if flaw:
            self.flaws[index] = flaw
        return first + rest

    def _walk(
        self, index: int, unit: Unit, surface: str, came: str | None, stages: Sequence[Stage]
    ) -> tuple[list[int], Flaw]:
        numbers: list[int] = []
        for stage in stages:
            owner = index if surface == unit.placement.surface else -1
            crossing = Crossing(unit.key[0], surface, came, stage, owner)
            number = self._numbers.setdefault(crossing, len(self._numbers))
            if number == len(self._paper_flaws):
                self._paper_flaws.append(self._flaw_on_paper(crossing))
            if self._paper_flaws[number]:
                return numbers, self._paper_flaws[number]
            numbers.append(number)
            surface, came = self.operation.beyond(stage.ramp, surface), stage.ramp
        return numbers, Flaw.NONE if surface == SHORE else Flaw.NOT_ASHORE

    def _flaw_on_paper(self, crossing: Crossing) -> Flaw:
        """What can be told without following the stage."""
        operation, stage = self.operation, crossing.stage
        cargo = operation.stowage.cargo[crossing.booking]
        lips, surface = operation.lips, crossing.surface
        served = (stage.ramp, surface) in lips and (crossing.came or stage.ramp, surface) in lips
        if not served or not operation.takes(stage.ramp, cargo):
            return Flaw.WRONG_RAMP
        if crossing.came and not (stage.start and all(map(math.isfinite, stage.start))):
            return Flaw.STARTS_OFF_RAMP
        length = turn = 0.0
        for travel, curvature in stage.steps:
            if not abs(curvature) * cargo.turning_radius_m <= 1 + _RADIUS_SLACK:
                return Flaw.TOO_TIGHT
            length += abs(travel)
            turn += abs(travel * curvature)
        if not (length <= limits.MAX_STAGE_M and turn <= limits.MAX_STAGE_TURNS * math.tau):
            return Flaw.TOO_LONG
        may_shunt = len(stage.steps) > MOST_SHUNTS + 1
        if may_shunt and shunts(stage.steps) > MOST_SHUNTS:
            return Flaw.TOO_MANY_SHUNTS
        return Flaw.NONE

    def path(self, crossing: Crossing) -> Path:
        start = crossing.stage.start if crossing.came else None
        start = start or self.units[crossing.owner].placement.pose[1:]
        return Path(self.operation.vehicle(crossing.booking), start, crossing.stage.steps)

    def _judge_crossings(self) -> None:
        by_surface = defaultdict(list)
        for number in np.unique(self.used).tolist():
            by_surface[self.crossings[number].surface].append(number)
        flaws = np.zeros(len(self.crossings), dtype=np.intp)
        nose_first = np.zeros((2, len(flaws)), dtype=bool)
        for surface, numbers in by_surface.items():
            crossings = [self.crossings[number] for number in numbers]
            sweep = Sweep([self.path(crossing) for crossing in crossings])
            self._sweeps[surface] = np.array(numbers), sweep
            flaws[numbers], nose_first[:, numbers] = self._judge(crossings, sweep)
        flaw = flaws[self.used]
        onward = np.flatnonzero(self.user[1:] == self.user[:-1]) + 1
        turned = nose_first[0, self.used[onward]] != nose_first[1, self.used[onward - 1]]
        flaw[onward[turned & (flaw[onward] == 0)]] = Flaw.TURNS_ON_RAMP
        for use in np.flatnonzero(flaw).tolist():
            self.flaws.setdefault(int(self.user[use]), Flaw(flaw[use]))

    def _judge(self, crossings: Sequence[Crossing], sweep: Sweep) -> tuple[Indexes, Flags]:
        """Each crossing's flaw, and whether its nose leads as it starts and as it ends."""
        lengths = np.array([self.operation.vehicle(c.booking).length_m for c in crossings])
        lips = [self._lips(crossing) for crossing in crossings]
        exits = throats((pair[0] for pair in lips), lengths)
        entries = throats((pair[-1] for pair in lips), lengths)
        parked = np.array([crossing.came is None for crossing in crossings])
        # Measured units share a floor if their throats are cut to whole metres.
        hits = self._hit_ship(crossings, sweep, np.floor(lengths).tolist())
        if len(unsure := np.flatnonzero(hits)):
            few = [crossings[index] for index in unsure.tolist()]
            again = Sweep([self.path(crossing) for crossing in few])
            hits[unsure] = self._hit_ship(few, again, lengths[unsure].tolist())
        flaws = np.select(
            [~(parked | sweep.first.within(entries)), hits, ~sweep.last.within(exits)],
            [Flaw.STARTS_OFF_RAMP, Flaw.HITS_SHIP, Flaw.ENDS_OFF_RAMP],
        )
        starts_nose_first = (sweep.first.direction * entries.direction.conj()).real > 0
        ends_nose_first = (sweep.last.direction * exits.direction.conj()).real < 0
        return flaws, np.stack([starts_nose_first, ends_nose_first])

    def _lips(self, crossing: Crossing) -> tuple[Lip, ...]:
        """Of the ramp at which it ends, and of any by which it came."""
        lips, surface = self.operation.lips, crossing.surface
        last = lips[crossing.stage.ramp, surface]
        return (last, lips[crossing.came, surface]) if crossing.came else (last,)

    def _hit_ship(self, crossings: Sequence[Crossing], sweep: Sweep, lengths: list[float]) -> Flags:
        """A vehicle that starts on its floor and touches no side of it stays on it."""
        cargo, surface = self.operation.stowage.cargo, self.operation.floors(crossings[0].surface)
        decks = {name: surface.deck(cargo[name]) for name in {c.booking for c in crossings}}
        kinds: dict[tuple[bytes, tuple[Lip, ...], float], int] = {}
        keys = [
            (decks[crossing.booking], self._lips(crossing), length)
            for crossing, length in zip(crossings, lengths, strict=True)
        ]
        kind = np.array([kinds.setdefault(key, len(kinds)) for key in keys])
        floors = [stage_floor(*key) for key in kinds]
        # The floors have most of their sides in common, so each side is looked at once.
        every_side = np.concatenate([floor.sides for floor in floors])
        sides, side = np.unique(every_side, axis=0, return_inverse=True)
        has_side = np.zeros((len(floors), len(sides)), dtype=bool)
        has_side[np.repeat(range(len(floors)), [len(f.sides) for f in floors]), side.ravel()] = True
        shapes = np.array([floor.shape for floor in floors], dtype=object)[kind]
        start = sweep.first.centre
        hits = ~shapely.contains(shapes, shapely.points(start.real, start.imag))
        hits[sweep.meetings(walls(sides), lambda path, wall: has_side[kind[path], wall])[0]] = True
        return hits

    def obstructions(self, in_any_order: bool = False) -> tuple[Indexes, Indexes]:
        """Pairs of a crossing and a unit that stands on it.

        Unless `in_any_order`, units that are gone before the crossing's first use are left out.
        """
        first_user = np.full(len(self.crossings), len(self.units))
        np.minimum.at(first_user, self.used, self.user)
        owner = np.array([crossing.owner for crossing in self.crossings], dtype=np.intp)
        standing = defaultdict(list)
        for index, unit in enumerate(self.units):
            standing[unit.placement.surface].append(index)
        pairs = [np.zeros((2, 0), dtype=np.intp)]
        for surface, (numbers, sweep) in self._sweeps.items():
            here = np.array(standing[surface], dtype=np.intp)
            marks = (owner if in_any_order else first_user)[numbers]
            compare = np.not_equal if in_any_order else np.less
            path, other = sweep.meetings(
                bodies([self.units[index] for index in standing[surface]]),
                lambda path, other: compare(marks[path], here[other]),  # noqa: B023
            )
            pairs.append(np.stack([numbers[path], here[other]]))
        crossing, unit = np.concatenate(pairs, axis=1)
        return crossing, unit

    def bad_routes(self) -> list[BadRoute]:
        """Of the units that have a move, in the order given."""
        when = self.operation.port, self.operation.leg
        found = {i: BadRoute(self.units[i], *when, flaw) for i, flaw in self.flaws.items()}
        last_in_the_way = np.full(len(self.crossings), -1)
        np.maximum.at(last_in_the_way, *self.obstructions())
        for use in np.flatnonzero(last_in_the_way[self.used] > self.user).tolist():
            index, other = int(self.user[use]), self.units[last_in_the_way[self.used[use]]]
            found.setdefault(index, BadRoute(self.units[index], *when, Flaw.HITS_UNIT, other))
        return [found[index] for index in sorted(found)]


def bad_routes(stowage: Stowage) -> list[BadRoute]:
    """Each unit whose stored route is missing or cannot be driven, for each port where it is so.

    If these units are taken out of the plan, all the other routes hold.
    """
    found = []
    for operation in operations(stowage):
        moves = operation.stored_moves()
        found += [
            BadRoute(unit, operation.port, operation.leg, Flaw.MISSING)
            for unit in operation.movers
            if unit not in moves
        ]
        if moves:
            found += Replay(operation, moves).bad_routes()
    return found
