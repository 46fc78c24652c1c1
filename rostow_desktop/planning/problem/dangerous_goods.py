"""Where the planners may put dangerous goods. The checker has geometry of its own.

Boxes are those of the vehicles' bodies, as aft, fore, starboard and port.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.model import REEFER, Area, Cargo, Project, Surface, imdg
from rostow_desktop.model.imdg import Declaration

Box = tuple[float, float, float, float]
EVERYWHERE: Box = (-math.inf, math.inf, -math.inf, math.inf)
_TOLERANCE_M = 5e-4
"""Less than the checker's, so that a unit may touch a limit and still pass when rounded."""


class Hazard(NamedTuple):
    """All that the rule sees in a cargo. Cargo of equal hazard is stowed alike."""

    goods: Declaration | None
    reefer: bool


class Stand(NamedTuple):
    """A unit with a hazard, in its place. `on_deck`: it is wholly on weather deck."""

    hazard: Hazard
    surface: str
    box: Box
    on_deck: bool


class DangerousGoods:
    """The rule on dangerous goods for one project. While it is off, no cargo has a hazard."""

    def __init__(self, project: Project) -> None:
        ship = project.ship
        self._surfaces = ship.surfaces()
        self._floor_m = {name: ship.deck_of(name).floor_m for name in self._surfaces}
        self._fire_tight = [
            (deck.floor_m, shapely.Polygon(deck.outline)) for deck in ship.decks if deck.fire_tight
        ]
        self._weather = {
            name: _union(surface, lambda place: place.weather_deck)
            for name, surface in self._surfaces.items()
        }
        self._regions: dict[tuple[Declaration, str], BaseGeometry] = {}
        self._hazards: dict[str, Hazard] = {}
        if project.rules.imdg:
            self._passengers = imdg.Passengers.of(project)
            self._hazards = _hazards(project)

    def __bool__(self) -> bool:
        """Whether the rule restricts any of the voyage's cargo."""
        return bool(self._hazards)

    def hazard(self, cargo: Cargo) -> Hazard | None:
        """None for cargo that may stand anywhere, beside anything."""
        return self._hazards.get(cargo.booking.id)

    def may_sail(self, cargo: Cargo) -> bool:
        goods = self._goods(cargo)
        return goods is None or goods.may_sail(self._passengers)

    def region(self, cargo: Cargo, surface_id: str) -> BaseGeometry | None:
        """What the whole body has to lie within. It may be empty; None is no restriction."""
        goods = self._goods(cargo)
        return self.goods_region(goods, surface_id) if goods else None

    def goods_region(self, goods: Declaration, surface_id: str) -> BaseGeometry:
        if (goods, surface_id) not in self._regions:
            self._regions[goods, surface_id] = self._region(goods, surface_id)
        return self._regions[goods, surface_id]

    def weather_deck(self, surface_id: str) -> BaseGeometry:
        return self._weather[surface_id]

    def stand(self, hazard: Hazard, surface_id: str, box: Box) -> Stand:
        weather = self._weather[surface_id]
        on_deck = bool(hazard.goods) and not weather.is_empty and weather.covers(_shape(box))
        return Stand(hazard, surface_id, box, on_deck)

    def keep_out(self, hazard: Hazard, surface_id: str, on_deck: bool, other: Stand) -> Box | None:
        """The box that a body on a surface has to stay out of because of `other`, if any.

        It errs on the safe side, at the corners and in counting decks. Its sides may be infinite.
        """
        along = across = self.ignition_gap_m(hazard, surface_id, other.hazard, other.surface)
        if hazard.goods and other.hazard.goods:
            need = imdg.separation(hazard.goods, other.hazard.goods, on_deck and other.on_deck)
            if need.decks and self._sure_decks_between(surface_id, other) < need.decks:
                return EVERYWHERE
            along, across = max(along, need.fore_and_aft_m), max(across, need.athwartships_m)
        if not along:
            return None
        aft, fore, starboard, port = other.box
        return aft - along, fore + along, starboard - across, port + across

    def ignition_gap_m(self, ours: Hazard, here: str, theirs: Hazard, there: str) -> float:
        """What two units on these surfaces need because one of them is a reefer."""
        if self._floor_m[here] != self._floor_m[there]:
            return 0.0
        return max(
            ours.goods.reefer_gap_m if ours.goods and theirs.reefer else 0.0,
            theirs.goods.reefer_gap_m if theirs.goods and ours.reefer else 0.0,
        )

    def decks_over(self, low: str, high: str | None = None) -> list[BaseGeometry]:
        """The fire-tight decks above one surface, up to the floor of another if one is given."""
        bottom = self._floor_m[low]
        top = math.inf if high is None else self._floor_m[high]
        return [shape for floor_m, shape in self._fire_tight if bottom < floor_m <= top]

    def _goods(self, cargo: Cargo) -> Declaration | None:
        hazard = self.hazard(cargo)
        return hazard.goods if hazard else None

    def _region(self, goods: Declaration, surface_id: str) -> BaseGeometry:
        if not goods.may_sail(self._passengers):
            return shapely.Polygon()
        surface = self._surfaces[surface_id]
        parts = [_permitting(surface, label) for label in goods.certified_labels]
        if goods.on_deck_only(self._passengers):
            parts.append(self._weather[surface_id])
        # Places that only touch meet in a line, which the buffer drops.
        region = shapely.intersection_all(parts).buffer(0)
        shapely.prepare(region)
        return region

    def _sure_decks_between(self, surface_id: str, other: Stand) -> int:
        """The decks between `other` and a unit that may be anywhere on the surface."""
        if self._floor_m[other.surface] < self._floor_m[surface_id]:
            lower, decks = _shape(other.box), self.decks_over(other.surface, surface_id)
        else:
            lower = shapely.Polygon(self._surfaces[surface_id].outline)
            decks = self.decks_over(surface_id, other.surface)
        return sum(deck.covers(lower) for deck in decks)


def _hazards(project: Project) -> dict[str, Hazard]:
    """By booking. A reefer is a hazard only if some goods have to keep away from it."""
    booked = {name: cargo for name, cargo in project.cargo().items() if cargo.booking.count}
    goods = {name: imdg.declaration(cargo) for name, cargo in booked.items()}
    flammable = any(each.reefer_gap_m for each in goods.values() if each)
    hazards = {
        name: Hazard(goods[name], flammable and REEFER in cargo.tags)
        for name, cargo in booked.items()
    }
    return {name: hazard for name, hazard in hazards.items() if hazard.goods or hazard.reefer}


def _union(surface: Surface, counts: Callable[[Surface | Area], bool]) -> BaseGeometry:
    """The surface or those of its zones that count."""
    places: list[Surface | Area] = [surface, *(a for a in surface.areas if a.kind == "zone")]
    shapes = [shapely.Polygon(place.outline) for place in places if counts(place)]
    union = shapely.union_all(shapes) if shapes else shapely.Polygon()
    shapely.prepare(union)
    return union


def _permitting(surface: Surface, label: str) -> BaseGeometry:
    return _union(surface, lambda place: imdg.permits(place.dg_classes, label))


def _shape(box: Box) -> BaseGeometry:
    aft, fore, starboard, port = box
    slack = _TOLERANCE_M
    return shapely.box(aft + slack, starboard + slack, fore - slack, port - slack)
