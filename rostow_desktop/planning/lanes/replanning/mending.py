"""What is left of the project's plan once all that now breaks a rule is taken out."""

import dataclasses
import time
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import compress

from rostow_desktop.analysis.driving.operation import operations
from rostow_desktop.analysis.driving.replay import Flaw, bad_routes
from rostow_desktop.analysis.driving.routing import Routing, with_routes
from rostow_desktop.analysis.driving.search.finder import THOROUGH
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.access import AccessRule
from rostow_desktop.analysis.rules.checker import judge, rules_on
from rostow_desktop.analysis.rules.driving import route_fault
from rostow_desktop.analysis.rules.stability import StabilityLimits
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.model import Leg, Move, Placement, Plan, Pose, UnitKey, replace
from rostow_desktop.planning.ballast.least_ballast import ballast_plan
from rostow_desktop.planning.lanes.problem.cargo import Trip
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.replanning.stow import Stow, is_held
from rostow_desktop.planning.lanes.replanning.work_order import SweptPaths, WorkOrder
from rostow_desktop.planning.problem.clearance import lock_at_most

Journeys = dict[UnitKey, dict[int, Placement]]
"""Each unit's place on each of its legs."""


class Mender:
    """`before` has the old place of each unit that is still booked.

    `chosen` are the faults that the officer's pins have by themselves, which are let through.
    """

    def __init__(self, instance: LaneInstance, old: Plan) -> None:
        self._instance, self._project, self._old = instance, instance.project, old
        self._cargo = self._project.cargo()
        self._journeys = self._still_booked()
        self.before = {key: places[min(places)] for key, places in self._journeys.items()}
        self._held = self._stowage({})
        self.chosen: set[object] = set()
        if instance.fixed_keys or instance.pinned_heights:
            self._held = with_routes(self._held)
            self.chosen = {fault.identity for fault in _own_faults(self._held)}

    def mended(self, until: float) -> Stow | None:
        """None if the search for the routes that the plan lacks has not ended by then."""
        rules = [
            rule
            for rule in rules_on(self._project)
            if not rule.slow and not isinstance(rule, AccessRule | StabilityLimits)
        ]
        stowage = self._stowage(self._journeys)
        while leaving := self.culprits(stowage, (f for r in rules for f in r.faults(stowage))):
            stowage = _without(stowage, leaving)
        if not bad_routes(stowage):
            return self._stow(stowage, ())
        routing = Routing(stowage)
        if any(time.monotonic() > until for _ in routing.steps()):
            return None
        stuck = {bad.unit.key for bad in bad_routes(routing.stowage)}
        stow = self._stow(routing.stowage, stuck)
        for key in sorted(stuck & self._instance.fixed_keys):
            stow = self._with_way_cleared(stow, routing.stowage, key)
        return stow

    def culprits(self, stowage: Stowage, faults: Iterable[Fault]) -> set[UnitKey]:
        """Few free units, among which is one of each fault that has any."""
        groups = [
            free
            for fault in faults
            if fault.identity not in self.chosen
            and (free := set(_blamed(stowage, fault)) - self._instance.fixed_keys)
        ]
        leaving = set()
        while groups:
            counts = Counter(key for group in groups for key in group)
            key = max(counts, key=lambda k: (counts[k], self._cargo[k[0]].booking.optional, k))
            leaving.add(key)
            groups = [group for group in groups if key not in group]
        return leaving

    def _still_booked(self) -> Journeys:
        """Where a booking has shrunk, its highest numbers go, unless they are fixed."""
        instance = self._instance
        journeys: Journeys = defaultdict(dict)
        for index, leg in enumerate(self._old.legs):
            for unit in leg.units:
                if unit.booking in self._cargo and unit.surface in instance.space_of:
                    journeys[unit.key][index] = unit
        seen: Counter[str] = Counter()
        for key in sorted(journeys, key=lambda key: (key not in instance.fixed_keys, key)):
            seen[key[0]] += 1
            if seen[key[0]] > self._cargo[key[0]].booking.count:
                del journeys[key]
        return journeys

    def _stowage(self, journeys: Journeys) -> Stowage:
        """The fixed units, and those of `journeys` whose trip is what it was."""
        instance = self._instance
        aboard = defaultdict(list)
        for row in (row for rows in instance.fixed for row in rows):
            # A unit that is fixed on one leg is fixed on all.
            flags = {"pinned": any(p.pinned for p in row.fixed), "loaded": row.fixed[0].loaded}
            flags["pinned"] |= not flags["loaded"]
            for leg in range(*row.trip):
                aboard[leg].append(replace(row.fixed[0], **flags))
        for key, places in journeys.items():
            same_trip = list(places) == list(self._cargo[key[0]].booking.legs)
            for leg in places if same_trip and key not in instance.fixed_keys else ():
                aboard[leg].append(places[leg])
        legs = tuple(self._leg(index, aboard[index]) for index in range(instance.legs))
        plan = Plan(basis=self._project.fingerprint(), legs=legs, routes=self._old.routes)
        return Stowage(self._project, plan)

    def _leg(self, index: int, units: Sequence[Placement]) -> Leg:
        """With its old tanks, and its old heights where the panels still lock there."""
        old = self._old.legs[index] if index < len(self._old.legs) else Leg(units=())
        heights = {
            name: self._instance.pinned_heights.get((name, index))
            or lock_at_most(panel, old.panel_heights_m.get(name, panel.stowed_height_m))
            for name, panel in self._project.ship.panels().items()
        }
        pinned = self._instance.pinned_panels(index)
        return replace(old, panel_heights_m=heights, pinned_panels=pinned, units=tuple(units))

    def _stow(self, stowage: Stowage, stuck: Collection[UnitKey]) -> Stow:
        """Without the units that have no route."""
        work = []
        for operation in operations(stowage):
            moves = {u: move for u, move in operation.stored_moves().items() if u.key not in stuck}
            work.append(
                WorkOrder.of(operation, moves, self._examples(operation.port, operation.leg))
            )
        trips = {unit: trip for unit, trip in _trips(stowage).items() if unit.key not in stuck}
        return Stow(stowage, trips, tuple(work))

    def _examples(self, port: int, leg: int) -> dict[Pose, Move]:
        """The old moves of the units that are booked no more, by ramps that are still there."""
        if leg >= len(self._old.legs) or port >= len(self._old.routes):
            return {}
        gone = {u.key: u.pose for u in self._old.legs[leg].units if u.key not in self.before}
        routes, ramps = self._old.routes[port], {ramp.id for ramp in self._project.ramps_at(port)}
        return {
            gone[move.booking, move.unit]: move
            for move in (routes.load if leg == port else routes.discharge)
            if (move.booking, move.unit) in gone and all(s.ramp in ramps for s in move.stages)
        }

    def _with_way_cleared(self, stow: Stow, stowage: Stowage, key: UnitKey) -> Stow:
        """With a fixed unit, less the free cargo that keeps it from being driven."""
        for unit, trip in _trips(stowage).items():
            if unit.key == key:
                stow = stow.with_unit(unit, trip, 0) or self._forced(stow, unit, trip)
        return stow

    def _forced(self, stow: Stow, unit: Unit, trip: Trip) -> Stow:
        """It takes the routes that it has among the fixed units alone, if it has any."""
        in_the_way = stow.hindered([unit], trip)[0]
        drives = all(bad.unit.key != unit.key for bad in bad_routes(self._held))
        for alone in operations(self._held)[2 * trip[0] : 2 * trip[1]] if drives else ():
            moves = {u: move for u, move in alone.stored_moves().items() if u.key == unit.key}
            others = [o for o, (first, last) in stow.trips.items() if first <= alone.leg < last]
            in_the_way.update(compress(others, SweptPaths(alone, moves).hindered(others)))
        stow = stow.without({other.key for other in in_the_way if not is_held(other)})
        routed = stow.with_unit(unit, trip, THOROUGH)
        return routed or Stow(stow.stowage, {**stow.trips, unit: trip}, stow.work)


def _own_faults(held: Stowage) -> Iterator[Fault]:
    """With the best ballast for these units. One that cannot be driven is given no route."""
    ballasted = Stowage(held.project, ballast_plan(held.project, held.plan)[0], held)
    yield from judge(ballasted, quick=True).breaches
    for bad in bad_routes(held):
        fault = route_fault(held, bad._replace(flaw=Flaw.MISSING))
        # With no route to keep clear, other cargo may also come to block it.
        yield from (fault, dataclasses.replace(fault, rule="access", code="blocked"))


def _trips(stowage: Stowage) -> Mapping[Unit, Trip]:
    trips: dict[Unit, Trip] = {}
    for leg, units in enumerate(stowage.legs):
        for unit in units:
            trips[unit] = trips.get(unit, (leg,))[0], leg + 1
    return trips


def _without(stowage: Stowage, keys: Collection[UnitKey]) -> Stowage:
    legs = tuple(
        replace(leg, units=tuple(unit for unit in leg.units if unit.key not in keys))
        for leg in stowage.plan.legs
    )
    return Stowage(stowage.project, replace(stowage.plan, legs=legs), stowage)


def _blamed(stowage: Stowage, fault: Fault) -> Iterator[UnitKey]:
    """A limit on a whole surface names no unit, so the free one that adds most is blamed."""
    yield from fault.units
    if fault.rule in ("load", "headroom") and fault.leg is not None and fault.surface:
        figure = "weight_t" if fault.rule == "load" else "height_m"
        free = [unit for unit in stowage.units_on(fault.leg, fault.surface) if not is_held(unit)]
        if free:
            yield max(free, key=lambda unit: getattr(unit.cargo, figure)).key
