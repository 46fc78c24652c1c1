"""A deck or panel: where each kind of cargo may stand on it, and where it may drive."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.model import Area, Deck, Panel, Project, Surface
from rostow_desktop.planning.lanes.problem.cargo import Kind, VehicleClass
from rostow_desktop.planning.lanes.steering.region import Region
from rostow_desktop.planning.lanes.steering.ways import Throat
from rostow_desktop.planning.problem.dangerous_goods import DangerousGoods

Heights = Sequence[Mapping[str, float]]
"""For each leg, the height of every panel by its id."""

Barred = frozenset[int]
"""The indexes of those of a surface's `limits` that a vehicle fails. 0 is the whole surface."""

_THROAT_SPARE_M = 1.5
"""The rule gives 5 m, from which a class's shortest vehicle needs the rest."""


@dataclass(frozen=True, eq=False)
class Room:
    """Where a kind may stand: its `body`, if not anywhere, and its `cell`."""

    body: Region | None
    cell: Region

    @cached_property
    def area(self) -> float:
        return float(self.cell.shape.area)


class Space:
    """A surface as the lane planner sees it."""

    def __init__(
        self, index: int, surface: Surface, project: Project, dangerous: DangerousGoods
    ) -> None:
        self.index, self.surface, self.id = index, surface, surface.id
        self.deck: Deck = project.ship.deck_of(surface.id)
        self.panel = surface if isinstance(surface, Panel) else None
        self._rules, self._dangerous = project.rules, dangerous
        self.outline = shapely.Polygon(surface.outline)
        solid = _areas(surface, "obstacle") + (_areas(self.deck, "obstacle") if self.panel else [])
        self._floor = self.outline.difference(_union(solid))
        self.parking = Region(self._floor.difference(_union(_areas(surface, "keep_clear"))))
        self.zones = _areas(surface, "zone")
        self._own_limits = _areas(surface, "limit")
        self._deck_limits = _areas(self.deck, "limit") if self.panel else []
        self.neighbours = [
            (panel, shape)
            for panel in self.deck.panels
            if panel is not surface
            and (shape := shapely.Polygon(panel.outline)).intersection(self.outline).area > 1e-6
        ]
        """The other panels that can hang over this surface."""
        self._decks_above = [
            (deck.floor_m - self.deck.floor_m, shape)
            for deck in project.ship.decks
            if deck is not self.deck
            and 0 <= deck.floor_m - self.deck.floor_m < self.deck.clear_height_m
            and (shape := shapely.Polygon(deck.outline)).intersects(self.outline)
        ]
        parts = (*self._own_limits, *self._deck_limits, *self._decks_above, *self.neighbours)
        self.limits = [self.outline, *(shape for _, shape in parts)]
        self._barred: dict[tuple[VehicleClass, tuple[float, ...]], Barred] = {}
        self._rooms: dict[object, Room | None] = {}
        self._lips: dict[object, bool] = {}
        self._floors: dict[object, Region] = {}

    def lift(self, heights: Mapping[str, float]) -> float:
        return heights[self.id] if self.panel else 0.0

    def floor_m(self, heights: Mapping[str, float]) -> float:
        return self.deck.floor_m + self.lift(heights)

    def barred(self, vehicle: VehicleClass, heights: Heights) -> Barred:
        """What is too low or too weak for the vehicle on any of the legs given."""
        found: Barred = frozenset()
        if self.panel and len({leg[self.id] for leg in heights}) > 1:
            return frozenset({0})
        for leg in heights:
            levels = self.lift(leg), *(leg[panel.id] for panel, _ in self.neighbours)
            if (vehicle, levels) not in self._barred:
                self._barred[vehicle, levels] = self._failed(vehicle, *levels)
            found |= self._barred[vehicle, levels]
        return found

    def room(self, kind: Kind, heights: Heights) -> Room | None:
        """None if the kind has no place here. `heights` are those of the whole voyage."""
        cargo = kind.sample
        barred = self.barred(kind.vehicle, heights[slice(*kind.trip)])
        if 0 in barred or self.id not in (cargo.booking.surfaces or [self.id]):
            return None
        goods = kind.hazard and kind.hazard.goods
        key = barred, cargo.tags, goods, cargo.side_gap_m, cargo.end_gap_m
        if key not in self._rooms:
            self._rooms[key] = self._room(kind, barred)
        return self._rooms[key]

    def floor(self, barred: Barred, throats: tuple[Throat, ...], length: float) -> Region:
        """Where a vehicle may be on a stage between these ramps."""
        key = barred, throats, length
        if key not in self._floors:
            floor = self._floor.difference(shapely.union_all([self.limits[i] for i in barred]))
            mouths = [throat.shape(length + _THROAT_SPARE_M) for throat in throats]
            self._floors[key] = Region(shapely.union_all([floor, *mouths]).simplify(1e-7))
        return self._floors[key]

    def meets(self, throat: Throat, barred: Barred, breadth: float) -> bool:
        """Whether floor that the vehicle may use, and as broad as it is, lies at the ramp's lip."""
        key = throat, barred, breadth
        if key not in self._lips:
            centres = self.floor(barred, (), 0.0).shape.buffer(-breadth / 2)
            self._lips[key] = centres.dwithin(shapely.Point(throat.x, throat.y), breadth / 2 + 1e-3)
        return self._lips[key]

    def counted_zones(self, kind: Kind) -> list[tuple[Area, BaseGeometry]]:
        """The zones that take only so many of this kind."""
        return [
            (zone, shape)
            for zone, shape in self.zones
            if zone.max_units is not None and not kind.sample.tags.isdisjoint(zone.accepts)
        ]

    def _failed(self, vehicle: VehicleClass, lift: float, *tops: float) -> Barred:
        need = vehicle.height + self._rules.overhead_gap_m - 1e-9

        def fails(clear: float | None, strength: float | None, floor: float = 0.0) -> bool:
            too_low = clear is not None and clear - floor < need
            return too_low or (strength is not None and strength + 1e-9 < vehicle.pressure)

        failed = [fails(self.deck.clear_height_m, self.surface.max_pressure_t_m2, lift)]
        failed[0] |= vehicle.weight > (self.surface.max_load_t or math.inf)
        failed += [fails(a.clear_height_m, a.max_pressure_t_m2) for a, _ in self._own_limits]
        failed += [fails(a.clear_height_m, None, lift) for a, _ in self._deck_limits]
        failed += [fails(clear, None, lift) for clear, _ in self._decks_above]
        for (panel, _), top in zip(self.neighbours, tops, strict=True):
            failed.append(top >= lift and fails(top - panel.thickness_m, None, lift))
        return frozenset(index for index, fault in enumerate(failed) if fault)

    def _room(self, kind: Kind, barred: Barred) -> Room | None:
        cargo = kind.sample
        keep_off = [self.limits[index] for index in barred]
        keep_off += [
            shape
            for zone, shape in self.zones
            if zone.exclusive and cargo.tags.isdisjoint(zone.accepts)
        ]
        keep_in = [
            shapely.union_all([shape for zone, shape in self.zones if tag in zone.accepts])
            for tag in self._rules.confine_tags
            if tag in cargo.tags
        ]
        if (permitted := self._dangerous.region(cargo, self.id)) is not None:
            keep_in.append(permitted)
        if not keep_off and not keep_in:
            return None if self.parking.shape.is_empty else Room(None, self.parking)
        body = shapely.intersection_all([self.outline, *keep_in])
        body = body.difference(shapely.union_all(keep_off)).buffer(0)
        margin = min(cargo.side_gap_m, cargo.end_gap_m) / 2
        cell = body.buffer(margin, join_style="mitre").intersection(self.parking.shape).buffer(0)
        return None if cell.is_empty else Room(Region(body), Region(cell))


def _areas(surface: Surface, kind: str) -> list[tuple[Area, BaseGeometry]]:
    return [(area, shapely.Polygon(area.outline)) for area in surface.areas if area.kind == kind]


def _union(areas: list[tuple[Area, BaseGeometry]]) -> BaseGeometry:
    return shapely.union_all([shapely.Polygon(), *(shape for _, shape in areas)])
