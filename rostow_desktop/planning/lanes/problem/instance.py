"""All that the lane planner knows of a voyage before it places anything."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import groupby

import numpy as np
import shapely

from rostow_desktop.arrangement.ramp_proposals import with_proposals
from rostow_desktop.model import Placement, Project, UnitKey, replace
from rostow_desktop.planning.ballast.limits import LegLimits
from rostow_desktop.planning.common.deck_load import deck_load
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.lanes.problem.cargo import Kind, Lot, VehicleClass, kinds_of
from rostow_desktop.planning.lanes.problem.ramps import PortRamps
from rostow_desktop.planning.lanes.problem.solution import LaneSolution, Row, stacked
from rostow_desktop.planning.lanes.problem.space import Heights, Room, Space
from rostow_desktop.planning.lanes.steering.region import FAR, NO_BOXES, box_of
from rostow_desktop.planning.lanes.steering.turns import Turns, turns_of
from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.dangerous_goods import DangerousGoods

_SCARCE_SHARE = 0.6


class LaneInstance:
    """With the driving rule off, ramps get the headings that turning it on would propose.

    A lot's value is its fare, and for must-load cargo a `bonus` that outweighs any fares.
    """

    def __init__(self, project: Project, settings: Settings) -> None:
        self.project, self.settings = project, settings
        self.legs = project.voyage.leg_count
        self.dangerous = DangerousGoods(project)
        surfaces = project.ship.surfaces().values()
        self.spaces = [Space(i, one, project, self.dangerous) for i, one in enumerate(surfaces)]
        self.space_of = {space.id: space for space in self.spaces}
        booked = [cargo for cargo in project.cargo().values() if cargo.booking.count]
        self.bonus = 2 * sum(cargo.revenue * cargo.booking.count for cargo in booked) + 1
        self.lots = [
            Lot(index, c, c.booking.count, c.revenue + self.bonus * (not c.booking.optional))
            for index, c in enumerate(booked)
        ]
        self.fixed: list[list[Row]] = [[] for _ in self.spaces]
        self.fixed_keys: set[UnitKey] = set()
        self._hold_fixed_units()
        self.kinds = kinds_of(project, self.lots, self.dangerous)
        self.limits = [LegLimits(project, leg) for leg in range(self.legs)]
        self._steered = replace(project, ship=with_proposals(project.ship))
        vehicles = dict.fromkeys(kind.vehicle for kind in self.kinds)
        self.ramps = [
            PortRamps(self._steered.ramps_at(port), list(self.space_of), vehicles)
            for port in range(self.legs + 1)
        ]
        self.pinned_heights = {
            (panel, index): leg.panel_heights_m[panel]
            for index, leg in enumerate(project.plan.legs if project.plan else ())
            for panel in leg.panel_heights_m
            if panel in leg.pinned_panels or self._carries_fixed(panel, index)
        }
        self._mark_scarce_kinds()
        self.values = np.array([lot.value for lot in self.lots])
        self._figures: dict[str, Floats] = {}
        counts = [cargo.booking.count for cargo in booked] or None
        sizes = [(c.revenue, c.weight_t, c.cell_length_m * c.cell_breadth_m) for c in booked]
        fare, self.mean_weight, self.mean_area = np.average(sizes or [(1, 1, 1)], 0, counts)
        self.mean_fare = fare or 1.0
        self.load = deck_load(project)

    @cached_property
    def empty(self) -> LaneSolution:
        """The ship with her panels stowed, unless they are pinned, and no row yet."""
        heights = [
            {
                name: self.pinned_heights.get((name, leg), panel.stowed_height_m)
                for name, panel in self.project.ship.panels().items()
            }
            for leg in range(self.legs)
        ]
        return LaneSolution(((),) * len(self.spaces), heights)

    @cached_property
    def remotest_first(self) -> list[Space]:
        return sorted(self.spaces, key=lambda space: -sum(r.rank[space.id] for r in self.ramps))

    @cached_property
    def swap_class(self) -> Ints:
        """By lot: equal for units that need the same place, and so may swap."""
        heights = self.project.mean_height_limit_m() is not None
        classes: dict[object, int] = {}
        keys = [
            (lot.kind, round(lot.length, 6), c.type.id, c.vcg_m, heights and c.height_m)
            for lot in self.lots
            for c in [lot.cargo]
        ]
        return np.array([classes.setdefault(key, len(classes)) for key in keys], dtype=int)

    @cached_property
    def floor_centre_x(self) -> float:
        decks = [space.outline for space in self.spaces if not space.panel]
        return float(np.average([d.centroid.x for d in decks], weights=[d.area for d in decks]))

    @cached_property
    def _placeable(self) -> list[Kind]:
        """The kinds that have anywhere to stand, with the panels up or down."""
        lowest = {s.id: s.panel.min_height_m for s in self.spaces if s.panel}
        hangings = self.empty.heights, [lowest] * self.legs
        return [
            kind
            for kind in self.kinds
            if any(self.room(kind, space, one) for space in self.spaces for one in hangings)
        ]

    @cached_property
    def placeable(self) -> int:
        return sum(lot.count for kind in self._placeable for lot in kind.lots)

    @cached_property
    def placeable_must(self) -> int:
        return sum(lot.count for kind in self._placeable if kind.must for lot in kind.lots)

    def figure(self, name: str) -> Floats:
        """One of the cargo's figures, by lot."""
        if name not in self._figures:
            self._figures[name] = np.array([getattr(lot.cargo, name) for lot in self.lots])
        return self._figures[name]

    def with_fixed(self, solution: LaneSolution) -> LaneSolution:
        """With the fixed units that it does not have yet."""
        for space, (rows, fixed) in enumerate(zip(solution.rows, self.fixed, strict=True)):
            known = {row.fixed for row in rows} if fixed else set()
            if missing := [row for row in fixed if row.fixed not in known]:
                solution = solution.with_rows(space, (*rows, *missing))
        return solution

    def pinned_panels(self, leg: int) -> tuple[str, ...]:
        legs = self.project.plan.legs[leg : leg + 1] if self.project.plan else ()
        return tuple(name for old in legs for name in old.pinned_panels if name in self.space_of)

    def driving_cost(self, space: Space) -> float:
        """The price of driving a unit to the middle of a surface and back."""
        if not self.settings.distance_cost:
            return 0.0
        place, metres, surface = space.outline.centroid.coords[0], 0.0, space.id
        while exits := self.ramps[0].exits.get(surface):
            metres += math.dist(place, exits[0].throat[1:3])
            surface, place = exits[0].surface, exits[0].arrival and exits[0].arrival[1:3]
        return 2 * metres * self.settings.distance_cost

    def turns(self, vehicle: VehicleClass) -> Turns:
        return turns_of(vehicle.body, vehicle.side_gap, self._ramp_angles)

    def room(self, kind: Kind, space: Space, heights: Heights) -> Room | None:
        """None also if no ramp takes the kind there."""

        def passable(leg: int, surface: str) -> bool:
            return 0 not in self.space_of[surface].barred(kind.vehicle, [heights[leg]])

        room = space.room(kind, heights)
        for port, leg in zip(kind.trip, (kind.legs[0], kind.legs[-1]), strict=True):
            if room and not self.ramps[port].reaches(
                space.id, kind.vehicle, partial(passable, leg)
            ):
                return None
        return room

    def thresholds(self, space: Space, port: int) -> list[Floats]:
        """Boxes across the lips of wide ramps.

        A route may pass at one side, but the rule against blocking wants the middle reached too.
        """
        breadth = max((kind.vehicle.breadth for kind in self.kinds), default=0.0)
        found = []
        for _, throat, _, _ in self.ramps[port].exits[space.id]:
            if throat.width > 2 * breadth:
                behind = space.outline.exterior.distance(shapely.Point(throat.x, throat.y))
                ahead = breadth - min(behind, breadth / 2)
                x = throat.x + ahead * math.cos(throat.heading)
                y = throat.y + ahead * math.sin(throat.heading)
                found.append(box_of(throat._replace(x=x, y=y).shape(breadth)))
        return found

    def patrol_gaps(self, space: Space) -> Floats:
        return self._patrol_gaps[space.index]

    @cached_property
    def _ramp_angles(self) -> tuple[float, ...]:
        """The acute angles between the ship's centre line and any ramps that are not along it."""
        ends = [end for ramp in self._steered.ship.ramps for end in (ramp.start, ramp.end)]
        slants = {
            round(abs((end.heading_deg + 90) % 180 - 90), 9) for end in ends if end.heading_deg
        }
        return tuple(sorted(math.radians(slant) for slant in slants if slant > 1e-4))

    @cached_property
    def _patrol_gaps(self) -> list[Floats]:
        return [
            stacked(list(self._gaps_across(space)))
            if not space.panel and space.deck.fire_patrol
            else NO_BOXES
            for space in self.spaces
        ]

    def _gaps_across(self, space: Space) -> Iterator[Floats]:
        """Bays hold a whole number of the commonest vehicle, and gaps keep clear of fixed units."""
        patrol = self.project.rules.patrol_gaps
        if patrol is None or space.parking.shape.is_empty or not self.kinds:
            return
        usual = max(self.kinds, key=lambda kind: sum(lot.count * lot.length for lot in kind.lots))
        length, gap = usual.lots[0].length, usual.sample.end_gap_m
        whole = (patrol.every_m + gap) // length * length - gap + 0.01
        bay = whole if 0.7 * patrol.every_m < whole < patrol.every_m else patrol.every_m
        bodies = stacked([row.bodies for row in self.fixed[space.index]]).tolist()
        aft, _, fore, _ = space.parking.shape.bounds
        start = aft + gap / 2
        while fore - gap / 2 - start > patrol.every_m:
            end = start + bay
            for body in sorted(bodies, key=lambda box: -box[0]):
                if start + 1 < body[0] - patrol.width_m < end < body[1]:
                    end = body[0] - patrol.width_m
            yield np.array([[end, end + patrol.width_m, -FAR, FAR]])
            start = end + patrol.width_m

    def _hold_fixed_units(self) -> None:
        """A pinned or loaded unit keeps its place, on the legs of its trip as that is now."""
        plan, lots = self.project.plan, {lot.cargo.booking.id: lot for lot in self.lots}
        journeys: dict[UnitKey, dict[int, Placement]] = defaultdict(dict)
        for index, leg in enumerate(plan.legs if plan else ()):
            for unit in leg.units:
                if unit.booking in lots and unit.surface in self.space_of:
                    journeys[unit.key][index] = unit
        for key, places in journeys.items():
            lot = lots[key[0]]
            if lot.count and any(unit.pinned or unit.loaded for unit in places.values()):
                lot.count -= 1
                self.fixed_keys.add(key)
                for row in self._fixed_rows(lot, places):
                    self.fixed[row.space].append(row)

    def _fixed_rows(self, lot: Lot, places: dict[int, Placement]) -> Iterator[Row]:
        legs = lot.cargo.booking.legs
        nearest = [places[min(places, key=lambda known: abs(known - leg))] for leg in legs]
        first = legs.start
        for (surface, x, y, angle), run in groupby(nearest, lambda unit: unit.pose):
            stay = tuple(run)
            trip = first, first + len(stay)
            yield Row(self.space_of[surface].index, trip, y, angle, (lot,), (x,), fixed=stay)
            first += len(stay)

    def _carries_fixed(self, surface: str, leg: int) -> bool:
        space = self.space_of.get(surface)
        return space is not None and any(row.aboard(leg) for row in self.fixed[space.index])

    def _mark_scarce_kinds(self) -> None:
        decks = [space for space in self.spaces if not space.panel]
        whole = sum(space.parking.shape.area for space in decks)
        for kind in self.kinds:
            rooms = [self.room(kind, space, self.empty.heights) for space in decks]
            share = sum(room.area for room in rooms if room) / (whole or 1)
            kind.scarce = share < _SCARCE_SHARE or kind.hazard is not None


def count_by_kind(lots: Sequence[Lot], counts: Sequence[int]) -> Counter[Kind]:
    found: Counter[Kind] = Counter()
    for lot, count in zip(lots, counts, strict=True):
        if count:
            found[lot.kind] += count
    return found
