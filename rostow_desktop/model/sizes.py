"""Whether a project as a whole is too large to work with."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from rostow_desktop.model import limits
from rostow_desktop.model.plan import Plan
from rostow_desktop.model.problems import InputError, Item, Problem, report
from rostow_desktop.model.project import Project
from rostow_desktop.model.ship import Deck, Ship, Surface
from rostow_desktop.model.value import Outline, Point

_DRAFT_MARGIN = 2
"""A project that is a little over a limit has to open, or it could not be mended."""


def too_many(count: int, most: int, what: str) -> Iterator[str]:
    if count > most:
        yield _excess(count, most, what)


def count_errors(project: Project) -> Iterator[Problem]:
    for item, count, most, what in _counts(project):
        yield from report(item, too_many(count, most, what))


def require_openable(value: Project | Plan) -> None:
    """Raises `InputError` for what the window could not even show."""
    counts = []
    if isinstance(value, Project):
        counts += [(count, most, what) for _, count, most, what in _counts(value)]
    plan = value.plan if isinstance(value, Project) else value
    if plan:
        places = sum(len(leg.units) for leg in plan.legs)
        counts.append((len(plan.legs), limits.MAX_PORTS - 1, "legs in the plan"))
        counts.append((places, limits.MAX_PLACEMENTS, "places in the plan"))
    for count, most, what in counts:
        if count > most * _DRAFT_MARGIN:
            raise InputError(_excess(count, most, what))
    for name, points in _positions(value) if isinstance(value, Project) else ():
        if (far := max(map(abs, chain(*points)), default=0)) > limits.MAX_DRAFT_COORDINATE_M:
            raise InputError(f"{name} reaches {far:,.0f} m from the ship. Is it in metres?")


def work_errors(project: Project) -> list[Problem]:
    """What planning would have to cover. For a project with no other error."""
    # Each measure grows with those before it, so only the first is told.
    return list(islice(_work_errors(project), 1))


def _work_errors(project: Project) -> Iterator[Problem]:
    floors_m2 = [_box_m2(surface.outline) for surface in _surfaces(project.ship)]
    for cause in too_many(round(sum(floors_m2)), limits.MAX_FLOOR_M2, "m² of decks and panels"):
        yield from report(Item("ship"), [f"{cause}. Are the outlines in metres?"])
    booked = [cargo for cargo in project.cargo().values() if cargo.booking.count]
    if not booked:
        return
    smallest = min(booked, key=lambda cargo: cargo.cell_length_m * cargo.cell_breadth_m)
    cell_m2 = smallest.cell_length_m * smallest.cell_breadth_m
    cells, name = int(sum(floors_m2) / cell_m2), smallest.booking.id
    crowd = min(int(max(floors_m2) / cell_m2), sum(cargo.booking.count for cargo in booked))
    unit = f"a unit of {smallest.length_m:g} m by {smallest.breadth_m:g} m"
    for cause in (
        *too_many(cells, limits.MAX_CELLS, f"places on this ship for {unit}"),
        *too_many(crowd, limits.MAX_SURFACE_UNITS, f"places to fill on one deck for {unit}"),
    ):
        yield from report(Item("booking", name), [f"{cause}. Is its size right?"])
    wanted = sum(cargo.booking.count * len(cargo.booking.legs) for cargo in booked)
    places = min(wanted, cells * project.voyage.leg_count)
    what = "places to plan, counting each leg"
    yield from report(Item("booking"), too_many(places, limits.MAX_PLACEMENTS, what))


def _counts(project: Project) -> Iterator[tuple[Item, int, int, str]]:
    ship, voyage, whole = project.ship, project.voyage, Item("ship")
    surfaces = _surfaces(ship)
    yield whole, len(surfaces), limits.MAX_SURFACES, "decks and panels"
    yield whole, len(ship.ramps), limits.MAX_RAMPS, "ramps"
    parts = corners = 0
    for surface in surfaces:
        item = Item("deck" if isinstance(surface, Deck) else "panel", surface.id)
        own = len(surface.areas) + len(surface.lanes)
        yield item, own, limits.MAX_AREAS, "areas and lanes on one surface"
        parts += own
        corners += len(surface.outline) + sum(len(area.outline) for area in surface.areas)
    yield whole, parts, limits.MAX_SHIP_AREAS, "areas and lanes in all"
    yield whole, corners, limits.MAX_SHIP_VERTICES, "corners in all"
    yield Item("cargo type"), len(project.cargo_types), limits.MAX_CARGO_TYPES, "cargo types"
    yield Item("port"), len(voyage.ports), limits.MAX_PORTS, "ports"
    yield Item("booking"), len(voyage.bookings), limits.MAX_BOOKINGS, "bookings"


def _positions(project: Project) -> Iterator[tuple[str, Sequence[Point]]]:
    ship = project.ship
    for surface in _surfaces(ship):
        yield f'the outline of "{surface.id}"', surface.outline
        for area in surface.areas:
            yield f'area "{area.id}" on "{surface.id}"', area.outline
        for lane in surface.lanes:
            figures = (lane.aft_m, lane.y_m), (lane.fore_m, lane.width_m)
            yield f'lane "{lane.id}" on "{surface.id}"', figures
    for ramp in ship.ramps:
        yield f'ramp "{ramp.id}"', [end.at for end in (ramp.start, ramp.end) if end.at]
    for number, leg in enumerate(project.plan.legs if project.plan else (), start=1):
        yield f"a unit on leg {number} of the plan", [(unit.x_m, unit.y_m) for unit in leg.units]


def _surfaces(ship: Ship) -> list[Surface]:
    """Unlike `Ship.surfaces`, with all that share an id."""
    return [*ship.decks, *(panel for deck in ship.decks for panel in deck.panels)]


def _excess(count: int, most: int, what: str) -> str:
    return f"{count:,} {what}; Rostow takes at most {most:,}"


def _box_m2(outline: Outline) -> float:
    along, across = zip(*outline, strict=True)
    return float((max(along) - min(along)) * (max(across) - min(across)))
