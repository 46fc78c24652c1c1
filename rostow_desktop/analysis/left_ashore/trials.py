"""Puts one more unit in a free place, and asks the rules that reach the whole deck or ship."""

from functools import cache
from itertools import count

import numpy as np
import shapely

from rostow_desktop.analysis.access.reachability import Roads
from rostow_desktop.analysis.bars import Bar
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.left_ashore.free_places import Floats
from rostow_desktop.analysis.rules.checker import rules_on
from rostow_desktop.analysis.stowage import SLACK_M, Stowage
from rostow_desktop.model import Cargo, Placement, Pose, Surface, replace

_PLACES_TRIED = 5
_MOST_WORK = 20_000
"""Placements judged in all trials together, so a long list cannot have trials for every unit."""
_TRIAL_WORK = 200
"""What a trial costs besides its placements."""
_CAUSES = {"load": "too heavy", "patrol": "no room", "access": "no route"}


class Trials:
    """An outcome's `figure` is the number of rules that the unit passed."""

    def __init__(self, stowage: Stowage) -> None:
        self._stowage = stowage
        rules = rules_on(stowage.project)
        self._rules = [rule for rule in rules if rule.reach_m is None and not rule.slow]
        self._untried = " or ".join(rule.title for rule in rules if rule.slow and rule.title)
        self._left = _MOST_WORK // (_TRIAL_WORK + sum(map(len, stowage.legs))) + _PLACES_TRIED
        self._known = cache(lambda rule: {fault.identity for fault in rule.faults(stowage)})
        self._roads = cache(lambda port: Roads(stowage, port, stowage.stayers(port), coarse=True))

    def outcome(self, cargo: Cargo, surface: Surface, places: Floats) -> Bar:
        """What refuses the unit in the likeliest of `places`; or else the cause "room left"."""
        where = f"the free space on {surface.name}"
        for port, way in zip(cargo.booking.trip, ("to", "off"), strict=True):
            places = self._reachable(cargo, surface, places, port)
            if not len(places):
                name = self._stowage.project.voyage.ports[port].name
                return Bar("no route", f"could not be driven {way} {where} at {name}")
        free, refusals = f"has a free place on {surface.name}", []
        if self._stowage.project.rules.driving:
            # Most such places are the gaps by which the lanes are entered.
            free = f"fits a gap on {surface.name} that may be too tight to steer into"
        for x_m, y_m in self._likeliest(surface, places):
            place = surface.id, round(x_m, 3), round(y_m, 3), 0.0
            if not self._left:
                return Bar(
                    "room left", free, "drag it aboard to check the other rules", place=place
                )
            self._left -= 1
            refusal = self._first_fault(with_unit(self._stowage, cargo, place))
            if refusal is None:
                advice = f"drag it aboard to check {self._untried}" if self._untried else None
                return Bar(
                    "room left", free, advice or "plan again, or drag it aboard", place=place
                )
            refusals.append(refusal)
        passed, fault = max(refusals, key=lambda refusal: refusal[0])
        on_leg = f" on leg {fault.leg + 1}" if fault.leg is not None and fault.port is None else ""
        limit = f"with it there, {fault.message}{on_leg}"
        return Bar(_CAUSES.get(fault.rule, fault.rule), f"was tried in {where}", limit, passed)

    def _reachable(self, cargo: Cargo, surface: Surface, places: Floats, port: int) -> Floats:
        leg = min(port, cargo.booking.discharge_port - 1)
        reached = np.zeros(len(places), dtype=bool)
        for room in self._roads(port).reach(leg, cargo).get(surface.id, []):
            reached |= shapely.intersects_xy(room, places[:, 0], places[:, 1])
        return places[reached]

    def _likeliest(self, surface: Surface, places: Floats) -> list[list[float]]:
        """The farthest from the ramps, then each time the farthest from all those before."""
        ends = [end for ramp in self._stowage.project.ship.ramps for end in (ramp.start, ramp.end)]
        distance = np.full(len(places), 1e9)
        for end in ends:
            if end.surface == surface.id and end.at:
                distance = np.minimum(distance, np.hypot(*(places - end.at).T))
        chosen: list[list[float]] = []
        while len(chosen) < _PLACES_TRIED and (not chosen or distance.max() > SLACK_M):
            chosen.append(places[distance.argmax()].tolist())
            distance = np.minimum(distance, np.hypot(*(places - chosen[-1]).T))
        return chosen

    def _first_fault(self, trial: Stowage) -> tuple[int, Fault] | None:
        """A limit that is broken already is no bar."""
        for passed, rule in enumerate(self._rules):
            for fault in rule.faults(trial):
                if fault.identity not in self._known(rule):
                    return passed, fault
        return None


def with_unit(stowage: Stowage, cargo: Cargo, pose: Pose) -> Stowage:
    """With one more unit of a booking, last on each of its legs."""
    booking = cargo.booking
    surface, x_m, y_m, _ = pose
    taken = {unit.key for units in stowage.legs for unit in units}
    number = next(n for n in count() if (booking.id, n) not in taken)
    place = Placement(booking=booking.id, unit=number, surface=surface, x_m=x_m, y_m=y_m)
    legs = tuple(
        replace(leg, units=(*leg.units, place)) if index in booking.legs else leg
        for index, leg in enumerate(stowage.plan.legs)
    )
    return Stowage(stowage.project, replace(stowage.plan, legs=legs), stowage)
