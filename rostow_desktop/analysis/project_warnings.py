"""What is wrong with a project, or looks like a slip, before anything is planned."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations

import shapely

from rostow_desktop.analysis.access.ramps import RampGraph
from rostow_desktop.analysis.dangerous_goods.warnings import goods_warnings
from rostow_desktop.analysis.driving.ramp_warnings import ramp_warnings
from rostow_desktop.analysis.stowage import SLIVER_M2, areas, polygon
from rostow_desktop.model import (
    DANGEROUS,
    ELECTRIC,
    REEFER,
    Area,
    Deck,
    Item,
    Problem,
    Project,
    Ramp,
    Ship,
    Surface,
)
from rostow_desktop.model.booklet_checks import booklet_problems
from rostow_desktop.model.validation import errors, outline_error

_LANDING_M = 0.5
"""A ramp may end this far from the floor: a vehicle reaches it with half its breadth."""
_TAG_WORDS = {
    ELECTRIC: ("EVs", "EV"),
    REEFER: ("reefers", "reefer"),
    DANGEROUS: ("dangerous goods", "dangerous goods"),
}


def review(project: Project) -> list[Problem]:
    """The errors, then the warnings. Takes a project in any state of being unfinished."""
    found = errors(project)
    return [*found, *warnings(project), *(() if found else ramp_warnings(project))]


def warnings(project: Project) -> list[Problem]:
    return [
        *_ship_warnings(project.ship),
        *_bunker_warnings(project),
        *_zone_warnings(project),
        *goods_warnings(project),
        *_spellings(project),
    ]


def tag_words(tag: str) -> tuple[str, str]:
    """What the officer calls such units, and the word that goes before "zone"."""
    return _TAG_WORDS.get(tag, (f'"{tag}" units', f'"{tag}"'))


def _warning(message: str, item: Item) -> Problem:
    return Problem(message, item, "warning")


def _item(surface: Surface) -> Item:
    return Item("deck" if isinstance(surface, Deck) else "panel", surface.id)


@lru_cache(maxsize=4)
def _ship_warnings(ship: Ship) -> tuple[Problem, ...]:
    surfaces = ship.surfaces()
    drawn = {key: s for key, s in surfaces.items() if outline_error(s.outline) is None}
    decks = [deck for deck in ship.decks if deck.id in drawn]
    return (
        *_unreached(ship),
        *(found for ramp in ship.ramps for found in _ramp_warnings(ramp, drawn)),
        *(found for deck in decks for found in _panel_warnings(deck)),
        *(found for surface in drawn.values() for found in _surface_warnings(surface)),
        *_clashing_decks(decks),
        *_stability_warnings(ship),
    )


def _unreached(ship: Ship) -> Iterator[Problem]:
    if ship.decks and not any(ramp.from_shore for ramp in ship.ramps):
        yield _warning("No ramp leads ashore, so nothing can be loaded", _item(ship.decks[0]))
        return
    reached = RampGraph(ship.ramps).paths()
    for surface in ship.surfaces().values():
        if surface.id not in reached:
            message = f"No ramp reaches {surface.name} from the shore, so it will stay empty"
            yield _warning(message, _item(surface))


def _ramp_warnings(ramp: Ramp, surfaces: dict[str, Surface]) -> Iterator[Problem]:
    item = Item("ramp", ramp.id)
    for end in (ramp.start, ramp.end):
        if end.at is None or end.surface not in surfaces:
            continue
        surface, point = surfaces[end.surface], shapely.Point(end.at)
        if not shapely.dwithin(polygon(surface.outline), point, _LANDING_M):
            yield _warning(f'Ramp "{ramp.id}" ends outside {surface.name}', item)
        for area, shape in areas(surface, "obstacle"):
            if shape.contains(point) and shape.boundary.distance(point) > _LANDING_M:
                yield _warning(f'Ramp "{ramp.id}" ends inside "{area.id}" on {surface.name}', item)


def _panel_warnings(deck: Deck) -> Iterator[Problem]:
    panels = [panel for panel in deck.panels if outline_error(panel.outline) is None]
    for panel in panels:
        if polygon(panel.outline).difference(polygon(deck.outline)).area > SLIVER_M2:
            yield _warning(f"{panel.name} reaches outside {deck.name}", _item(panel))
        if panel.min_height_m <= deck.clear_height_m < panel.stowed_height_m - panel.thickness_m:
            message = f"{panel.name} is hoisted to above the ceiling of {deck.name}"
            yield _warning(message, _item(panel))
        for area, shape in areas(deck, "limit"):
            above = panel.stowed_height_m - panel.thickness_m > (area.clear_height_m or math.inf)
            if above and shape.intersection(polygon(panel.outline)).area > SLIVER_M2:
                yield _warning(f'{panel.name} is hoisted through "{area.id}"', _item(panel))
    for one, other in combinations(panels, 2):
        if polygon(one.outline).intersection(polygon(other.outline)).area > SLIVER_M2:
            yield _warning(f"{other.name} overlaps {one.name}", _item(other))


def _surface_warnings(surface: Surface) -> Iterator[Problem]:
    floor = polygon(surface.outline)
    for area in surface.areas:
        outside = outline_error(area.outline) is None and floor.disjoint(polygon(area.outline))
        if cause := "lies outside the outline" if outside else _idle_cause(area):
            item = Item("area", area.id, surface.id)
            yield _warning(f'"{area.id}" on {surface.name} {cause}', item)
    for lane in surface.lanes:
        if floor.disjoint(shapely.LineString([(lane.aft_m, lane.y_m), (lane.fore_m, lane.y_m)])):
            item = Item("lane", lane.id, surface.id)
            yield _warning(f'"{lane.id}" on {surface.name} lies outside the outline', item)


def _idle_cause(area: Area) -> str | None:
    if area.kind == "limit" and area.clear_height_m is None and area.max_pressure_t_m2 is None:
        return "limits neither height nor pressure"
    if area.kind == "zone" and not (area.accepts or area.weather_deck or area.dg_classes):
        return "accepts no kind of cargo"
    return None


def _clashing_decks(decks: list[Deck]) -> Iterator[Problem]:
    """The checker takes the deck above for the ceiling, but one of the figures is wrong."""
    for lower, upper in combinations(sorted(decks, key=lambda deck: deck.floor_m), 2):
        space = upper.floor_m - lower.floor_m
        if lower.clear_height_m <= space + 1e-6:
            continue
        under = polygon(lower.outline).intersection(polygon(upper.outline))
        low = [s for area, s in areas(lower, "limit") if 0 < (area.clear_height_m or 0) <= space]
        covered = shapely.union_all([*low, *(shape for _, shape in areas(lower, "obstacle"))])
        if under.difference(covered).area > SLIVER_M2:
            message = (
                f"{lower.name} has {lower.clear_height_m:g} m of clear height, "
                f"but {upper.name} is only {space:.2f} m above it"
            )
            yield _warning(message, _item(lower))


def _stability_warnings(ship: Ship) -> Iterator[Problem]:
    if ship.estimated:
        message = (
            "The ship's stability figures are estimates. Enter the approved ones, "
            'and untick "These figures are estimates", before you load from a plan'
        )
        yield _warning(message, Item("ship"))
    plausible = ship.min_roll_period_s > 1e-3 and 0 < ship.roll_radius_m < 1e9
    if plausible and ship.min_gm_m > ship.max_gm_m:
        message = (
            f"The least GM, {ship.min_gm_m:g} m, is more than the {ship.max_gm_m:.2f} m "
            "that the roll period allows, so no plan can be sound"
        )
        yield _warning(message, Item("ship"))
    if ship.stability:
        for problem in booklet_problems(ship.stability):
            if problem.severity == "warning":
                message = problem.message[0].upper() + problem.message[1:]
                yield Problem(message, Item("ship"), "warning", problem.as_cause())
    elif ship.km_m - ship.lightship_vcg_m < ship.min_gm_m:
        message = (
            f"The empty ship has a GM of {ship.km_m - ship.lightship_vcg_m:.2f} m, "
            f"which is under the least GM of {ship.min_gm_m:g} m"
        )
        yield _warning(message, Item("ship"))


def _bunker_warnings(project: Project) -> Iterator[Problem]:
    """A port that has been added gives no bunkers, so the ship would leave it with no fuel."""
    departures = project.voyage.ports[:-1]
    tanks = project.ship.stability.tanks if project.ship.stability else ()
    in_use = {name for port in departures for name, held in (port.tanks_t or {}).items() if held}
    needed = [tank.id for tank in tanks if tank.id in in_use and tank.contents_t is None]
    for index, port in enumerate(departures):
        if empty := [f'"{name}"' for name in needed if name not in (port.tanks_t or {})]:
            message = (
                f"No contents are given for {', '.join(empty)} on leaving {port.name}, "
                "so 0 t is assumed. Enter them under Tanks, on the Stowage page"
            )
            yield _warning(message, Item("port", str(index)))


def _zone_warnings(project: Project) -> Iterator[Problem]:
    surfaces = project.ship.surfaces().values()
    accepted = {tag for surface in surfaces for area in surface.areas for tag in area.accepts}
    homeless = [tag for tag in project.rules.confine_tags if tag not in accepted]
    cargo = project.cargo().values() if homeless else ()
    for tag in homeless:
        if booked := [load.booking for load in cargo if tag in load.tags and load.booking.count]:
            units, zone = tag_words(tag)
            message = (
                f"{units[0].upper()}{units[1:]} are booked ({sum(b.count for b in booked):,}), "
                f"but the ship has no {zone} zone, so they will be shut out"
            )
            yield _warning(message, Item("booking", booked[0].id))


def _spellings(project: Project) -> Iterator[Problem]:
    """Tags are matched letter for letter, so a unit tagged "EV" would not be confined as "ev"."""
    first = {tag: tag for tag in _TAG_WORDS}
    told = set()
    for tag, item in _tags(project):
        usual = first.setdefault(tag.strip().casefold(), tag)
        if tag != usual and tag not in told:
            told.add(tag)
            where = f'{item.kind} "{item.id}"' if item.id else "the rules"
            message = f'The tag "{tag}" of {where} is not the same as "{usual}"; spell them alike'
            yield _warning(message, item)


def _tags(project: Project) -> Iterator[tuple[str, Item]]:
    yield from ((tag, Item("rules")) for tag in project.rules.confine_tags)
    for surface in project.ship.surfaces().values():
        for area in surface.areas:
            yield from ((tag, Item("area", area.id, surface.id)) for tag in area.accepts)
    for cargo_type in project.cargo_types:
        yield from ((tag, Item("cargo type", cargo_type.id)) for tag in cargo_type.tags)
    for booking in project.voyage.bookings:
        yield from ((tag, Item("booking", booking.id)) for tag in booking.tags or ())
