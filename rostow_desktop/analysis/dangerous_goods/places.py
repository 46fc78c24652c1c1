"""The parts of a ship that matter to dangerous goods, and such units in their places."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.stowage import Stowage, Unit, polygon
from rostow_desktop.model import Area, Outline, Ship, Surface, imdg


def _places(surface: Surface) -> list[Surface | Area]:
    return [surface, *(area for area in surface.areas if area.kind == "zone")]


@lru_cache(maxsize=512)
def _union(outlines: tuple[Outline, ...]) -> BaseGeometry:
    return shapely.union_all([polygon(outline) for outline in outlines])


def weather_deck(surface: Surface) -> BaseGeometry:
    return _union(tuple(place.outline for place in _places(surface) if place.weather_deck))


def certified(surface: Surface, label: str) -> BaseGeometry:
    """Where the Document of Compliance permits a class."""
    places = (place for place in _places(surface) if imdg.permits(place.dg_classes, label))
    return _union(tuple(place.outline for place in places))


def fire_tight_decks(ship: Ship, low_m: float, high_m: float) -> list[BaseGeometry]:
    """Those above one floor, up to and including another."""
    decks = (deck for deck in ship.decks if deck.fire_tight and low_m < deck.floor_m <= high_m)
    return [polygon(deck.outline) for deck in decks]


@dataclass(frozen=True, eq=False)
class DangerousUnit:
    """A unit of dangerous goods in its place. `floor_m` is that of its deck, also on a panel."""

    unit: Unit
    goods: imdg.Declaration
    on_deck: bool
    floor_m: float
    bounds: tuple[float, float, float, float]
    """Of the body: aft, starboard, fore, port."""


def dangerous_units(stowage: Stowage, units: Iterable[Unit]) -> list[DangerousUnit]:
    """Those of the units that the rule restricts."""
    found = []
    for unit in units:
        if goods := imdg.declaration(unit.cargo):
            surface = stowage.surfaces[unit.placement.surface]
            on_deck = weather_deck(surface).covers(unit.body)
            floor_m = stowage.project.ship.deck_of(surface.id).floor_m
            found.append(DangerousUnit(unit, goods, on_deck, floor_m, unit.body.bounds))
    return found


def surfaces_at(stowage: Stowage, floor_m: float) -> list[str]:
    """The decks with this floor, and their panels."""
    decks = [deck for deck in stowage.project.ship.decks if deck.floor_m == floor_m]
    return [deck.id for deck in decks] + [panel.id for deck in decks for panel in deck.panels]
