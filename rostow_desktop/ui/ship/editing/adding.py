"""Edits that add parts to a ship. Each gives the new project and the items that it added."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from rostow_desktop.analysis.stowage import floor_without, polygon
from rostow_desktop.arrangement.ramps import DECK_DEPTH_M, LANDING_M, Footprint, laid
from rostow_desktop.model import (
    SHORE,
    Area,
    Deck,
    Item,
    Lane,
    Outline,
    Panel,
    Point,
    Project,
    Ramp,
    RampEnd,
    Ship,
    replace,
)
from rostow_desktop.ui.ship.editing.parts import change, surface_item, unused, with_ship
from rostow_desktop.ui.ship.editing.shapes import bounds, lane_fields, rectangle, tidy

Added = tuple[Project, list[Item]]

_PANEL_RAMP_WIDTH_M = 3.5
_PANEL_RAMP_RUN = 6.0
"""Metres along for a metre up."""
_PANEL_RAMP_SEARCH_M = 60


def surface_id(ship: Ship, wanted: str) -> str:
    return unused(wanted, {SHORE, *ship.surfaces()})


def surface_name(ship: Ship, wanted: str) -> str:
    return unused(wanted, {surface.name for surface in ship.surfaces().values()}, " ")


def add_markings(project: Project, surface: str, parts: Iterable[Area | Lane]) -> Added:
    """Areas and lanes, each under its own id or the next free one."""
    owner = project.ship.surfaces()[surface]
    groups: dict[str, list[Any]] = {"areas": [*owner.areas], "lanes": [*owner.lanes]}
    taken, items = {part.id for group in groups.values() for part in group}, []
    last: dict[str, str] = {}
    for part in parts:
        # Counting on from the last one keeps a thousand pillars from taking a million steps.
        name = last[part.id] = unused(last.get(part.id, part.id), taken)
        taken.add(name)
        items.append(Item("area" if isinstance(part, Area) else "lane", name, surface))
        groups[f"{items[-1].kind}s"].append(replace(part, id=name))
    fields = {field: tuple(group) for field, group in groups.items()}
    return change(project, surface_item(owner), **fields), items


def new_area(kind: Any, outline: Outline, stem: str = "", **fields: Any) -> Area:
    return Area(id=f"{stem or kind.replace('_', '-')}-1", kind=kind, outline=outline, **fields)


def zone_stem(zone: Area) -> str:
    """What a zone is called, before its number, until the officer names it."""
    if zone.accepts:
        return f"{'-'.join(zone.accepts[:3])}-zone"
    return "weather-deck" if zone.weather_deck else "dg-zone" if zone.dg_classes else "zone"


def unzoned(project: Project, tags: tuple[str, ...]) -> tuple[str, ...]:
    """The tags that have no zone yet. Their first zone switches on the rule that confines them."""
    areas = (area for surface in project.ship.surfaces().values() for area in surface.areas)
    accepted = {tag for area in areas for tag in area.accepts}
    return tuple(tag for tag in tags if tag not in accepted)


def confine(project: Project, tags: tuple[str, ...], wanted: bool = True) -> Project:
    old = project.rules.confine_tags
    new = dict.fromkeys((*old, *tags)) if wanted else (tag for tag in old if tag not in tags)
    return replace(project, rules=replace(project.rules, confine_tags=tuple(new)))


def add_ramp(project: Project, ramp: Ramp) -> Added:
    ramp = replace(ramp, id=unused(ramp.id, {other.id for other in project.ship.ramps}))
    return with_ship(project, ramps=(*project.ship.ramps, ramp)), [Item("ramp", ramp.id)]


def new_panel(deck: Deck, outline: Outline) -> Panel:
    """It lowers to clear a car, and stows against the ceiling."""
    return Panel(
        id="panel-1",
        name="Panel 1",
        outline=outline,
        min_height_m=min(2.3, deck.clear_height_m),
        max_height_m=deck.clear_height_m,
        thickness_m=0.2,
        weight_t_m2=0.1,
        max_pressure_t_m2=0.3,
    )


def add_panel(project: Project, deck_id: str, panel: Panel) -> Added:
    """With a ramp up to its aft end, without which it would stay empty."""
    ship = project.ship
    deck = ship.deck_of(deck_id)
    panel = replace(panel, id=surface_id(ship, panel.id), name=surface_name(ship, panel.name))
    project = change(project, surface_item(deck), panels=(*deck.panels, panel))
    project, _ = add_ramp(project, _own_ramp(deck, panel))
    return project, [Item("panel", panel.id)]


def _own_ramp(deck: Deck, panel: Panel) -> Ramp:
    """The strip of the panel that tilts down to the deck: aftmost, and clear of obstacles."""
    aft, starboard, fore, port = bounds(panel.outline)
    width = min(_PANEL_RAMP_WIDTH_M, port - starboard)
    length = min(_PANEL_RAMP_RUN * panel.min_height_m, (fore - aft - 2 * LANDING_M) / 2)
    ends = RampEnd(surface=deck.id), RampEnd(surface=panel.id)
    ramp = Ramp(id=f"{panel.id}-ramp", start=ends[0], end=ends[1], kind="hoistable")
    both = floor_without(deck, "obstacle").intersection(floor_without(panel, "obstacle"))
    middle = tidy((starboard + port) / 2)
    lines = (tidy(starboard + width / 2), tidy(port - width / 2), middle)
    places = [
        Footprint((tidy(aft + LANDING_M + along), y), 0.0, max(round(length, 1), 1.0), width)
        for along in range(min(math.ceil(fore - aft), _PANEL_RAMP_SEARCH_M) + 1)
        for y in sorted(lines, key=abs, reverse=True)
    ]

    def blocked_m2(place: Footprint) -> float:
        needed = place.stretch(-LANDING_M, place.length_m + LANDING_M)
        return round(float(polygon(needed).difference(both).area), 3)

    return laid(ramp, min(places, key=blocked_m2))


def add_deck(project: Project, deck: Deck) -> Added:
    """Under a free id and name; likewise its panels, which get their ramps."""
    ship, panels = project.ship, deck.panels
    names = {"id": surface_id(ship, deck.id), "name": surface_name(ship, deck.name)}
    deck = replace(deck, **names, panels=())
    project = with_ship(project, decks=(*ship.decks, deck))
    for panel in panels:
        project, _ = add_panel(project, deck.id, panel)
    return project, [Item("deck", deck.id)]


def next_floor_m(ship: Ship) -> float:
    ceilings = (deck.floor_m + deck.clear_height_m + DECK_DEPTH_M for deck in ship.decks)
    return tidy(max(ceilings, default=5.0))


def new_deck(ship: Ship, outline: Outline | None = None, below: bool = False) -> Deck:
    """A car deck over the top deck or a hold under the lowest, with that deck's outline."""
    by_level = sorted(ship.decks, key=lambda deck: deck.floor_m, reverse=not below)
    floor, height = next_floor_m(ship), 2.6
    if below and by_level:
        height = tidy(min(max(by_level[0].floor_m - DECK_DEPTH_M - 1.5, 2.0), 5.0))
        floor = tidy(max(by_level[0].floor_m - DECK_DEPTH_M - height, 0.0))
    number = len(ship.decks) + 1
    return Deck(
        id="hold" if below else f"deck-{number}",
        name="Lower hold" if below else f"Deck {number}",
        outline=outline or (by_level[0].outline if by_level else rectangle((0, -10), (100, 10))),
        floor_m=floor,
        clear_height_m=height,
        max_pressure_t_m2=by_level[0].max_pressure_t_m2 if below and by_level else 0.5,
        fire_patrol=True,
    )


def copy_deck(project: Project, deck: Deck) -> Added:
    """The copy goes on top of the ship. A scanned drawing stays with the original."""
    fresh = new_deck(project.ship)
    own = {"id": fresh.id, "name": fresh.name, "floor_m": fresh.floor_m, "background": None}
    return add_deck(project, replace(deck, **own))


def lanes(start: Point, end: Point, count: int, width_m: float, spacing_m: float) -> list[Lane]:
    """The first lane has a corner at `start`; the rest follow on the side towards `end`."""
    side = 1 if end[1] >= start[1] else -1
    sides = (tidy(start[1] + side * number * spacing_m) for number in range(count))
    boxes = (rectangle((start[0], y), (end[0], tidy(y + side * width_m))) for y in sides)
    return [Lane(id="lane-1", **lane_fields(box)) for box in boxes]


def pillars(
    first: Point, heading: Point, count: int, spacing_m: float, size: Sequence[float]
) -> list[Area]:
    """`spacing_m` is from centre to centre, along the unit vector `heading`."""

    def corner(number: int, side: int) -> Point:
        x, y = (first[n] + heading[n] * number * spacing_m + side * size[n] / 2 for n in (0, 1))
        return round(x, 3) + 0.0, round(y, 3) + 0.0

    outlines = (rectangle(corner(number, -1), corner(number, 1)) for number in range(count))
    return [new_area("obstacle", outline, "pillar") for outline in outlines]


def paste(project: Project, surface: str, parts: Sequence[Area | Lane | Panel]) -> Added:
    """In the same place as on the surface that they came from."""
    markings = [part for part in parts if not isinstance(part, Panel)]
    project, items = add_markings(project, surface, markings)
    for panel in (part for part in parts if isinstance(part, Panel)):
        project, added = add_panel(project, surface, panel)
        items += added
    return project, items
