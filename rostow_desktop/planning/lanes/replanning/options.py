"""The places that are worth a try for a unit, each with what it is likely to cost."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rostow_desktop.analysis.stowage import Unit, make_units
from rostow_desktop.model import Placement, UnitKey
from rostow_desktop.planning.lanes.problem.cargo import Lot
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.replanning.limits import Limits
from rostow_desktop.planning.lanes.replanning.places import Place, PlaceFinder
from rostow_desktop.planning.lanes.replanning.stow import MOST_DIVERTED, Stow
from rostow_desktop.planning.problem.boxes import Floats

_AGAIN_MOVES = 0.3
"""The cost of moving a unit that has left its old place already, or never had one."""
_DIVERTED_MOVES = 1.2
"""A place is tried this much later for each route that it stands on."""
_TURNED_MOVES = 0.6
"""And this much later if the unit faces the other way from its like."""
_TURNING_ROOM = 1.3
"""A unit between two that stay aboard needs this many times its length to get out."""
_UNTIDY_METRE_T = 0.2
_ACROSS_WEIGHT = 30.0
"""In the search for the nearest like vehicle, a metre across counts as so many along."""
_SAME_PLACE_M, _SAME_LENGTH_M = 2.0, 0.5


class Option(NamedTuple):
    """A place with the unit in it. `moves` is the least that taking it costs.

    `strain` tells equals apart: breaches of the limits, heel and untidiness, roughly in tonnes.
    """

    moves: float
    strain: float
    place: Place
    unit: Unit

    @property
    def leaving(self) -> frozenset[UnitKey]:
        return frozenset(other.key for other in self.place.moving)


class Options:
    """Lists them, and remembers those from which no route was found."""

    def __init__(
        self, instance: LaneInstance, start: Stow, before: Mapping[UnitKey, Placement]
    ) -> None:
        self._instance, self._before = instance, before
        self.lots = {lot.cargo.booking.id: lot for lot in instance.lots}
        self.finder = PlaceFinder(instance, start)
        self._facings = self._old_facings()
        self._units: dict[Placement, Unit] = {}
        """The same unit for the same place, since what it hinders is remembered by unit."""
        self._refused: dict[object, list[tuple[float, float, int]]] = defaultdict(list)

    def of(
        self, stow: Stow, key: UnitKey, limits: Limits, displacing: bool, either_way: bool
    ) -> list[Option]:
        lot, found = self.lots[key[0]], []
        every = self.finder.places(stow, lot, displacing)
        places = [place for place in every if self._has_way_out(stow, place, lot)]
        turns = (0, 180) if either_way else (0,)
        tries = [(place, turn) for place in places for turn in turns]
        if not tries:
            return []
        placements = [self._placement(key, place, turn) for place, turn in tries]
        fresh = [placement for placement in placements if placement not in self._units]
        self._units.update(zip(fresh, make_units(fresh, stow.stowage.cargo), strict=True))
        units = [self._units[placement] for placement in placements]
        strains = limits.strain(units, lot.kind.trip).tolist()
        blocked = stow.hindered(units, lot.kind.trip)
        for (place, turn), unit, strain, hindered in zip(
            tries, units, strains, blocked, strict=True
        ):
            if (diverted := len(hindered.difference(place.moving))) <= MOST_DIVERTED:
                moves = sum(map(self._cost, place.moving))
                moves += _DIVERTED_MOVES * diverted + _TURNED_MOVES * bool(turn)
                found.append(
                    Option(moves, strain + _UNTIDY_METRE_T * place.untidiness, place, unit)
                )
        return found

    def refuse(self, option: Option, rounds: int) -> None:
        unit = option.unit
        self._refused[_lane_of(option)].append((unit.placement.x_m, unit.cargo.length_m, rounds))

    def is_refused(self, option: Option, rounds: int) -> bool:
        """Whether as long a search failed for about the same place and no longer a vehicle."""
        unit = option.unit
        return any(
            abs(x - unit.placement.x_m) < _SAME_PLACE_M
            and length < unit.cargo.length_m + _SAME_LENGTH_M
            and rounds <= tried
            for x, length, tried in self._refused.get(_lane_of(option), ())
        )

    def _cost(self, unit: Unit) -> float:
        old = self._before.get(unit.key)
        return 1.0 if old and old.pose == unit.placement.pose else _AGAIN_MOVES

    def _has_way_out(self, stow: Stow, place: Place, lot: Lot) -> bool:
        """False where cargo that stays through one of its ports shuts the unit in."""
        units, cells, trips = stow.parked(place.surface)
        for port in lot.kind.trip:
            if 0 < port < self._instance.legs and not place.pushed:
                near = (trips[:, 0] < port) & (port < trips[:, 1])
                near &= (cells[:, 2] < place.y) & (place.y < cells[:, 3])
                row = [cells[i] for i in np.flatnonzero(near) if units[i] not in place.displaced]
                aft = max((cell[1] for cell in row if cell[1] < place.x), default=-math.inf)
                fore = min((cell[0] for cell in row if cell[0] > place.x), default=math.inf)
                if fore - aft < _TURNING_ROOM * lot.length:
                    return False
        return True

    def _placement(self, key: UnitKey, place: Place, turn: int) -> Placement:
        angle = self._usual_angle(place, self.lots[key[0]].kind.vehicle.towed)
        return Placement(
            booking=key[0],
            unit=key[1],
            surface=place.surface,
            x_m=place.x,
            y_m=place.y,
            angle_deg=(angle + turn) % 360,
        )

    def _usual_angle(self, place: Place, towed: bool) -> float:
        """As the nearest like vehicle faced. With none, a trailer is backed in."""
        if (like := self._facings.get((place.surface, towed))) is not None:
            x, y, angle = like
            return float(
                angle[(np.abs(x - place.x) + _ACROSS_WEIGHT * np.abs(y - place.y)).argmin()]
            )
        exits = self._instance.ramps[0].exits[place.surface]
        inwards = not exits or math.cos(exits[0].throat.heading) > 0
        return 180.0 if inwards == towed else 0.0

    def _old_facings(self) -> dict[tuple[str, bool], Floats]:
        """By surface and for towed cargo or not: rows of x, y and angle."""
        poses: dict[tuple[str, bool], list[Sequence[float]]] = defaultdict(list)
        for unit in self._before.values():
            if not unit.angle_deg % 180:
                towed = self.lots[unit.booking].kind.vehicle.towed
                poses[unit.surface, towed].append(unit.pose[1:])
        return {like: np.transpose(table) for like, table in poses.items()}


def _lane_of(option: Option) -> object:
    at = option.unit.placement
    return at.surface, at.y_m, at.angle_deg, option.unit.cargo.booking.trip, option.leaving
