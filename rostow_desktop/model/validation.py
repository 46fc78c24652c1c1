"""The errors that stop a project from being planned."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

import shapely

from rostow_desktop.model import limits
from rostow_desktop.model.booklet_checks import booklet_errors, bunker_errors
from rostow_desktop.model.imdg.goods import is_class
from rostow_desktop.model.problems import Cause, InputError, Item, Problem, report
from rostow_desktop.model.project import Project
from rostow_desktop.model.ship import SHORE, Area, Deck, Lane, Panel, Ramp, Ship, Surface
from rostow_desktop.model.sizes import count_errors, too_many, work_errors
from rostow_desktop.model.value import Outline, Value
from rostow_desktop.model.voyage import Booking, CargoType, Rules

Causes = Iterator[Cause | str | None]

_TINY = 1e-3
_POSITIVE = (_TINY, limits.MAX_FIGURE)
_AMOUNT = (0.0, limits.MAX_FIGURE)
_HEIGHT = (_TINY, limits.MAX_HEIGHT_M)
_LEVEL = (0.0, limits.MAX_HEIGHT_M)
_POSITION = (-limits.MAX_COORDINATE_M, limits.MAX_COORDINATE_M)
_VEHICLE = (limits.MIN_VEHICLE_M, limits.MAX_VEHICLE_M)
_GAP = (0.0, limits.MAX_GAP_M)
_SHORT_LISTS = frozenset({"tags", "accepts", "confine_tags", "levels_m"})
_SHORT_LISTS |= {"goods", "subsidiary", "codes", "dg_classes"}

# A field's name has one meaning throughout the format, so one table serves every value.
RANGES: dict[str, tuple[float, float]] = {
    **dict.fromkeys(("lightweight_t", "roll_radius_m", "min_roll_period_s"), _POSITIVE),
    **dict.fromkeys(("max_pressure_t_m2", "pressure_t_m2", "max_weight_t"), _POSITIVE),
    **dict.fromkeys(("max_roll_moment_tm", "max_trim_moment_tm", "max_cargo_t"), _AMOUNT),
    **dict.fromkeys(("max_load_t", "weight_t_m2", "max_units"), _AMOUNT),
    **dict.fromkeys(("revenue", "revenue_per_leg"), _AMOUNT),
    **dict.fromkeys(("km_m", "clear_height_m", "height_m", "max_height_m"), _HEIGHT),
    **dict.fromkeys(("max_mean_height_m", "width_m"), _HEIGHT),
    **dict.fromkeys(("lightship_vcg_m", "floor_m", "min_height_m", "vcg_m"), _LEVEL),
    **dict.fromkeys(("min_gm_m", "gm_margin_m", "thickness_m"), _LEVEL),
    **dict.fromkeys(("lcg_m", "y_m", "aft_m", "fore_m"), _POSITION),
    **dict.fromkeys(("length_m", "breadth_m"), _VEHICLE),
    **dict.fromkeys(("side_gap_m", "end_gap_m", "overhead_gap_m"), _GAP),
    "weight_t": (_TINY, limits.MAX_VEHICLE_T),
    "count": (0, limits.MAX_UNITS),
    "passengers": (0, limits.MAX_FIGURE),
    **dict.fromkeys(("flashpoint_c", "temperature_c"), (-273.0, 1000.0)),
    "every_m": (1.0, limits.MAX_COORDINATE_M),
    "turning_radius_m": (0.1, limits.MAX_VEHICLE_M),
    "heading_deg": (-360.0, 360.0),
}


def errors(project: Project) -> list[Problem]:
    found = [*count_errors(project), *_ship_errors(project.ship), *_voyage_errors(project)]
    if project.rules.driving:
        for ramp in project.ship.ramps:
            found += report(Item("ramp", ramp.id), _throat_errors(ramp))
    return [*found, *_rule_errors(project.rules)] or work_errors(project)


def require_valid(project: Project, source: str = "") -> None:
    """Raises `InputError` with the first few errors, each led by the name of `source`."""
    found = errors(project)
    lead = f"{source}: " if source else ""
    lines = [lead + problem.message for problem in found[:10]]
    if len(found) > len(lines):
        lines.append(f"{lead}and {len(found) - len(lines)} more errors")
    if lines:
        raise InputError("\n".join(lines))


def outline_error(outline: Outline) -> str | None:
    if not 3 <= len(outline) <= limits.MAX_VERTICES:
        return f"the outline has {len(outline):,} corners; it needs 3 to {limits.MAX_VERTICES:,}"
    for x, y in outline:
        if not (abs(x) <= limits.MAX_COORDINATE_M and abs(y) <= limits.MAX_COORDINATE_M):
            return f"the outline has a corner at ({x:g}, {y:g}). Is it in metres?"
    shape = shapely.Polygon(outline)
    if shape.convex_hull.area < _TINY**2:
        return "the outline encloses no area"
    if not shape.is_valid:
        where = shapely.is_valid_reason(shape).partition("[")[2].rstrip("]").split()
        return f"the outline crosses itself at ({', '.join(f'{float(n):g}' for n in where)})"
    if shape.bounds[3] - shape.bounds[1] > limits.MAX_DECK_BREADTH_M:
        return f"the outline is over {limits.MAX_DECK_BREADTH_M:g} m broad. Is it in metres?"
    if shape.bounds[2] - shape.bounds[0] > limits.MAX_DECK_LENGTH_M:
        return f"the outline is over {limits.MAX_DECK_LENGTH_M:,g} m long. Is it in metres?"
    return None


def _out_of_range(value: Value) -> Causes:
    for field in value.__struct_fields__:
        number = getattr(value, field)
        if isinstance(number, str):
            yield from too_many(len(number), limits.MAX_TEXT, f"characters in {field}")
        if field in _SHORT_LISTS and number:
            for words in too_many(len(number), limits.MAX_ENTRIES, f"entries in {field}"):
                counts = {"count": f"{len(number):,}", "most": f"{limits.MAX_ENTRIES:,}"}
                yield Cause(words, "long-list", {"field": field, **counts})
        if field not in RANGES or number is None:
            continue
        least, most = RANGES[field]
        if not math.isfinite(number):
            yield Cause(f"{field} is not a number", "not-a-number", {"field": field})
        elif number < least:
            need = "more than 0" if least == _TINY and number <= 0 else f"at least {least:g}"
            yield _bad_figure(field, f"{number:g}", f"it must be {need}")
        elif number > most:
            yield _bad_figure(field, f"{number:,.0f}", f"it may be at most {most:,.0f}")


def _bad_figure(field: str, figure: str, need: str) -> Cause:
    fields = {"field": field, "figure": figure, "need": need}
    return Cause(f"{field} is {figure}; {need}", "figure", fields)


def _id_errors(ids: Iterable[str], what: str) -> Causes:
    for name, uses in Counter(ids).items():
        if not name.strip():
            yield Cause(f"one of the {what} has no id", "no-id", {"what": what})
        elif uses > 1:
            fields = {"count": str(uses), "what": what, "id": name}
            yield Cause(f'{uses} {what} have the id "{name}"', "same-id", fields)


def _ship_errors(ship: Ship) -> Iterator[Problem]:
    ids = [deck.id for deck in ship.decks] + [p.id for deck in ship.decks for p in deck.panels]
    reserved = Cause(f'"{SHORE}" cannot be the id of a deck or panel', "shore-id")
    yield from report(
        Item("ship"),
        _out_of_range(ship),
        _id_errors(ids, "decks or panels"),
        _id_errors((ramp.id for ramp in ship.ramps), "ramps"),
        [None if ship.decks else "there is no deck"],
        [reserved if SHORE in ids else None],
        [problem.as_cause() for problem in booklet_errors(ship.stability)]
        if ship.stability
        else [],
    )
    for deck in ship.decks:
        yield from _surface_errors(deck, Item("deck", deck.id))
        for panel in deck.panels:
            yield from _surface_errors(panel, Item("panel", panel.id))
            yield from report(Item("panel", panel.id), _panel_errors(panel, deck))
    for ramp in ship.ramps:
        yield from report(Item("ramp", ramp.id), _out_of_range(ramp), _ramp_errors(ramp, ids))


def _surface_errors(surface: Surface, item: Item) -> Iterator[Problem]:
    yield from report(
        item,
        _out_of_range(surface),
        [outline_error(surface.outline)],
        _certificate_errors(surface.dg_classes),
        _id_errors((area.id for area in surface.areas), "areas"),
        _id_errors((lane.id for lane in surface.lanes), "lanes"),
    )
    for area in surface.areas:
        yield from report(Item("area", area.id, surface.id), _area_errors(area))
    for lane in surface.lanes:
        yield from report(Item("lane", lane.id, surface.id), _lane_errors(lane))


def _area_errors(area: Area) -> Causes:
    yield from _out_of_range(area)
    yield outline_error(area.outline)
    # A limit that the kind ignores would look enforced and not be.
    if area.kind != "limit" and (area.clear_height_m or area.max_pressure_t_m2):
        words = 'only an area of kind "limit" can set a clear height or a floor pressure'
        yield Cause(words, "not-a-limit")
    if area.kind != "zone" and (area.accepts or area.exclusive or area.max_units is not None):
        words = 'only an area of kind "zone" can have accepts, max_units or exclusive'
        yield Cause(words, "not-a-zone")
    if area.kind != "zone" and (area.weather_deck or area.dg_classes):
        yield "only a zone can be weather deck, or permit classes of dangerous goods"
    yield from _certificate_errors(area.dg_classes)


def _certificate_errors(dg_classes: Iterable[str]) -> Causes:
    for label in dg_classes:
        if not is_class(label):
            yield f'"{label[:40]}" is not a class of dangerous goods in full, such as 3 or 2.1'


def _lane_errors(lane: Lane) -> Causes:
    yield from _out_of_range(lane)
    if lane.aft_m >= lane.fore_m:
        yield "its fore end must lie ahead of its aft end"


def _panel_errors(panel: Panel, deck: Deck) -> Causes:
    low, high = panel.min_height_m, panel.max_height_m
    if low > high:
        yield f"its lowest position, {low:g} m, is above its highest, {high:g} m"
    elif panel.levels_m and not any(low <= level <= high for level in panel.levels_m):
        yield f"none of its levels lies between {low:g} m and {high:g} m"
    if low > deck.clear_height_m:
        yield f"its lowest position, {low:g} m, is above the ceiling of {deck.name}"


def _ramp_errors(ramp: Ramp, surface_ids: list[str]) -> Causes:
    if ramp.end.surface == SHORE:
        yield Cause('only its "from" end may be the shore', "shore-end")
    for end in (ramp.start, ramp.end):
        if end.surface == SHORE:
            continue
        yield from _out_of_range(end)
        if end.surface not in surface_ids:
            yield f'there is no deck or panel "{end.surface}"'
        elif end.at is None or not all(abs(n) <= limits.MAX_COORDINATE_M for n in end.at):
            words = f'its end on "{end.surface}" needs a position ("at") in metres'
            yield Cause(words, "no-position", {"surface": end.surface})


def _throat_errors(ramp: Ramp) -> Causes:
    """What the driving rule needs of a ramp, to know where vehicles steer for."""
    if ramp.width_m is None:
        yield Cause("the driving rule needs its width (width_m)", "no-width")
    for end in (ramp.start, ramp.end):
        if end.surface != SHORE and end.heading_deg is None:
            words = f'the driving rule needs its heading (heading_deg) on "{end.surface}"'
            yield Cause(words, "no-heading", {"surface": end.surface})


def _voyage_errors(project: Project) -> Iterator[Problem]:
    ports, bookings = project.voyage.ports, project.voyage.bookings
    type_ids = [cargo_type.id for cargo_type in project.cargo_types]
    yield from report(Item("cargo type"), _id_errors(type_ids, "cargo types"))
    for cargo_type in project.cargo_types:
        yield from report(Item("cargo type", cargo_type.id), _type_errors(cargo_type))
    yield from report(
        Item("port"),
        ["a voyage needs at least two ports" if len(ports) < 2 else None],
    )
    shore_ramps = {ramp.id for ramp in project.ship.ramps if ramp.from_shore}
    yield from report(Item("booking"), _out_of_range(project.voyage))
    for index, port in enumerate(ports):
        yield from report(Item("port"), _out_of_range(port))
        for ramp in sorted(set(port.ramps) - shore_ramps):
            message = f'port "{port.name}": there is no shore ramp "{ramp}"'
            yield Problem(message, Item("port", str(index)))
        for cause in bunker_errors(project.ship.stability, port):
            yield Problem(f'port "{port.name}": {cause}', Item("port", str(index)))
    yield from report(
        Item("booking"),
        _id_errors((booking.id for booking in bookings), "bookings"),
        too_many(sum(booking.count for booking in bookings), limits.MAX_UNITS, "units in all"),
    )
    known = set(type_ids), set(project.ship.surfaces())
    for booking in bookings:
        yield from report(Item("booking", booking.id), _booking_errors(booking, len(ports), *known))


def _type_errors(cargo_type: CargoType) -> Causes:
    yield from _out_of_range(cargo_type)
    if cargo_type.length_m > 0 and not 0 <= cargo_type.lcg_m <= cargo_type.length_m:
        yield _bad_figure("lcg_m", f"{cargo_type.lcg_m:g}", "that is outside the vehicle")
    axle_m = cargo_type.axle_m
    if axle_m is not None and cargo_type.length_m > 0 and not 0 <= axle_m <= cargo_type.length_m:
        yield _bad_figure("axle_m", f"{axle_m:g}", "that is outside the vehicle")


def _booking_errors(
    booking: Booking, port_count: int, type_ids: set[str], surface_ids: set[str]
) -> Causes:
    yield from _out_of_range(booking)
    for item in booking.goods:
        yield from _out_of_range(item)
    if booking.type not in type_ids:
        yield f'there is no cargo type "{booking.type}"'
    for field, port in zip(("from", "to"), booking.trip, strict=True):
        if not 0 <= port < port_count:
            words = f'"{field}" is {port}, but the ports are numbered 0 to {port_count - 1}'
            yield Cause(words, f"unknown-{field}")
    if booking.discharge_port <= booking.load_port:
        yield "its discharge port must come after its load port"
    for surface in booking.surfaces:
        if surface not in surface_ids:
            yield f'there is no deck or panel "{surface}"'


def _rule_errors(rules: Rules) -> Iterator[Problem]:
    patrol = _out_of_range(rules.patrol_gaps) if rules.patrol_gaps else ()
    imdg = _out_of_range(rules.imdg) if rules.imdg else ()
    return report(Item("rules"), _out_of_range(rules), imdg, patrol)
