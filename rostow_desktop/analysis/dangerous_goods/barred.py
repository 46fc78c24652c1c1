"""Where a unit may not stand under the IMDG Code: for shut-out cargo, and for shading."""

from collections.abc import Collection, Iterable, Iterator
from itertools import combinations

import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.bars import Bar
from rostow_desktop.analysis.dangerous_goods import wording
from rostow_desktop.analysis.dangerous_goods.places import (
    DangerousUnit,
    certified,
    dangerous_units,
    fire_tight_decks,
    surfaces_at,
    weather_deck,
)
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, polygon
from rostow_desktop.model import REEFER, Cargo, Surface, UnitKey, imdg, limits

STOWAGE, SEGREGATION = "dangerous goods", "segregation"
_FAR_M = 2 * limits.MAX_COORDINATE_M


def stowage_bars(stowage: Stowage, surface: Surface, cargo: Cargo) -> Iterator[Bar]:
    """What the cargo has to keep off in an empty ship."""
    goods = imdg.declaration(cargo)
    if goods is None:
        return
    passengers = imdg.Passengers.of(stowage.project)
    floor = polygon(surface.outline)
    if objection := next(wording.objections(goods, passengers), None):
        yield Bar(STOWAGE, objection.fact, objection.limit, 0.0, floor)
        return
    needs = {}
    for label in goods.certified_labels:
        fact = f"must stand where the Document of Compliance permits class {label}"
        if all(certified(other, label).is_empty for other in stowage.surfaces.values()):
            yield Bar(STOWAGE, fact, "no deck or zone is marked so", 0.0, floor)
            return
        needs[fact] = certified(surface, label)
    if goods.on_deck_only(passengers):
        fact = f"must stand on the weather deck, as {wording.on_deck_cause(goods, passengers)}"
        needs[fact] = weather_deck(surface)
    # A need that the surface does not meet at all is the whole story.
    unmet = {fact: allowed for fact, allowed in needs.items() if allowed.is_empty}
    for fact, allowed in (unmet or needs).items():
        barred = floor.difference(allowed.buffer(SLACK_M / 10))
        limit = "has no such place" if unmet else "has no room for it there"
        if not barred.is_empty:
            yield Bar(STOWAGE, fact, f"{surface.name} {limit}", allowed.area, barred)


def segregation_bars(
    stowage: Stowage, leg: int, surface: Surface, cargo: Cargo, ignored: Collection[UnitKey] = ()
) -> Iterator[Bar]:
    """What a unit has to keep off because of those aboard, other than the `ignored`."""
    goods, is_reefer = imdg.declaration(cargo), REEFER in cargo.tags
    if not (goods or is_reefer):
        return
    aboard = [unit for unit in stowage.legs[leg] if unit.key not in ignored]
    same_deck = surfaces_at(stowage, stowage.project.ship.deck_of(surface.id).floor_m)
    limit = f"that leaves it no room on leg {leg + 1}"
    for other in dangerous_units(stowage, aboard):
        name = f"{other.unit.label} ({wording.unit_classes(other.goods)})"
        if goods and not (shape := _keep_out(stowage, surface, goods, other)).is_empty:
            yield Bar(SEGREGATION, f"must be segregated from {name}", limit, shape.area, shape)
        gap_m = other.goods.reefer_gap_m
        if is_reefer and gap_m and other.unit.placement.surface in same_deck:
            shape = _round(other.unit.body, gap_m)
            fact = f"is a reefer, and must keep {gap_m:g} m from {name}"
            yield Bar(SEGREGATION, fact, limit, shape.area, shape)
    if goods and goods.reefer_gap_m:
        near = (unit for unit in aboard if unit.placement.surface in same_deck)
        if bodies := [unit.body for unit in near if REEFER in unit.cargo.tags]:
            shape = _round(shapely.union_all(bodies), goods.reefer_gap_m)
            fact = f"must keep {goods.reefer_gap_m:g} m from reefers"
            yield Bar(SEGREGATION, fact, limit, shape.area, shape)


def barred_area(
    stowage: Stowage,
    legs: Iterable[int],
    surface: Surface,
    cargo: Cargo,
    ignored: Collection[UnitKey],
) -> BaseGeometry:
    """All of a surface that the rule keeps the unit's body off, on any of the legs."""
    bars = list(stowage_bars(stowage, surface, cargo))
    for leg in legs:
        bars += segregation_bars(stowage, leg, surface, cargo, ignored)
    return shapely.union_all([bar.shape for bar in bars]).intersection(polygon(surface.outline))


def _round(body: BaseGeometry, gap_m: float) -> BaseGeometry:
    return body.buffer(gap_m, quad_segs=8)


def _keep_out(
    stowage: Stowage, surface: Surface, goods: imdg.Declaration, other: DangerousUnit
) -> BaseGeometry:
    """The lesser distances hold on weather deck, if the other unit stands on deck too."""
    under_deck = imdg.separation(goods, other.goods, False)
    if not any(under_deck):
        return shapely.Polygon()
    shape = _within(under_deck, other)
    if under_deck.decks:
        shape = shape.union(_lacking_decks(stowage, surface, other, under_deck.decks))
    if other.on_deck and not (weather := weather_deck(surface)).is_empty:
        on_deck = _within(imdg.separation(goods, other.goods, True), other)
        shape = shape.difference(weather).union(on_deck)
    return shape.intersection(polygon(surface.outline)).buffer(0)


def _within(need: imdg.Separation, other: DangerousUnit) -> BaseGeometry:
    along, across = min(need.fore_and_aft_m, _FAR_M), min(need.athwartships_m, _FAR_M)
    if not along:
        return shapely.Polygon()
    aft, starboard, fore, port = other.bounds
    return shapely.box(aft - along, starboard - across, fore + along, port + across)


def _lacking_decks(
    stowage: Stowage, surface: Surface, other: DangerousUnit, count: int
) -> BaseGeometry:
    """The part of the surface with fewer than `count` fire-tight decks between it and a unit."""
    ship, floor = stowage.project.ship, polygon(surface.outline)
    floor_m = ship.deck_of(surface.id).floor_m
    if other.floor_m < floor_m:
        over = fire_tight_decks(ship, other.floor_m, floor_m)
        enough = sum(deck.covers(other.unit.body) for deck in over) >= count
        return shapely.Polygon() if enough else floor
    over = fire_tight_decks(ship, floor_m, other.floor_m)
    sheltered = [shapely.intersection_all(decks) for decks in combinations(over, count)]
    return floor.difference(shapely.union_all(sheltered))
