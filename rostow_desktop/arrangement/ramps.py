"""Ramps as structures: where one lies, and the areas that it takes up on each deck.

Those are ordinary areas that name their ramp, so no rule of stowage has to know of them.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import (
    Area,
    AreaKind,
    Deck,
    Outline,
    Point,
    Ramp,
    Ship,
    Surface,
    replace,
)

LANDING_M = 3.0
"""The floor kept clear at a ramp's foot and head. The ramp's ends lie in the middle of it."""
DECK_DEPTH_M = 0.5
"""Beams and plating between a ceiling and the floor above it."""


@dataclass(frozen=True)
class Footprint:
    """A ramp seen from above. It runs from the middle of its near edge, `origin`.

    That of a ramp from the shore is the floor inside its door.
    """

    origin: Point
    direction_deg: float
    length_m: float
    width_m: float

    @classmethod
    def from_outline(cls, outline: Outline) -> "Footprint":
        """The reverse of `outline`, also for its mirror image."""
        near_right, far_right, far_left, near_left = outline
        near, far = _middle(near_right, near_left), _middle(far_right, far_left)
        length, width = math.dist(near, far), math.dist(near_right, near_left)
        return cls(near, direction_deg(near, far), round(length, 3), round(width, 3))

    def point(self, along_m: float, left_m: float = 0.0) -> Point:
        cos, sin = unit_vector(self.direction_deg)
        x = self.origin[0] + along_m * cos - left_m * sin
        y = self.origin[1] + along_m * sin + left_m * cos
        return round(x, 4) + 0.0, round(y, 4) + 0.0

    def stretch(self, from_m: float, to_m: float) -> Outline:
        """The outline between two distances from the near edge, starting at the near right."""
        half = self.width_m / 2
        corners = (from_m, -half), (to_m, -half), (to_m, half), (from_m, half)
        return tuple(self.point(*corner) for corner in corners)

    @property
    def outline(self) -> Outline:
        return self.stretch(0.0, self.length_m)


def unit_vector(angle_deg: float) -> Point:
    return math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))


def direction_deg(start: Point, end: Point) -> float:
    return round(math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])), 2) % 360


def _middle(one: Point, other: Point) -> Point:
    return (one[0] + other[0]) / 2, (one[1] + other[1]) / 2


def footprint(ramp: Ramp) -> Footprint | None:
    """None for a ramp that is only its two ends, or that lacks a figure."""
    heading, at = ramp.end.heading_deg, ramp.end.at
    if not (ramp.kind and ramp.length_m and ramp.width_m) or heading is None or at is None:
        return None
    from_end = Footprint(at, heading, ramp.length_m, ramp.width_m)
    behind = LANDING_M / 2 + (0.0 if ramp.from_shore else ramp.length_m)
    return Footprint(from_end.point(-behind), heading, ramp.length_m, ramp.width_m)


def laid(ramp: Ramp, place: Footprint) -> Ramp:
    """The ramp with its size and its ends taken from `place`."""
    ahead, landing = place.direction_deg % 360, LANDING_M / 2
    if ramp.from_shore:
        start = replace(ramp.start, at=None, heading_deg=None)
        arrival = place.point(landing)
    else:
        back = round((ahead + 180) % 360, 6)
        start = replace(ramp.start, at=place.point(-landing), heading_deg=back)
        arrival = place.point(place.length_m + landing)
    end = replace(ramp.end, at=arrival, heading_deg=ahead)
    return replace(ramp, start=start, end=end, length_m=place.length_m, width_m=place.width_m)


def level_m(ship: Ship, surface_id: str) -> float:
    """A surface's floor above the keel. A panel counts as lowered."""
    panel = ship.panels().get(surface_id)
    return ship.deck_of(surface_id).floor_m + (panel.min_height_m if panel else 0.0)


def rise_m(ship: Ship, ramp: Ramp) -> float:
    """From its start to its end: negative if it leads down, and 0 from the shore."""
    if not {ramp.start.surface, ramp.end.surface} <= ship.surfaces().keys():
        return 0.0
    return level_m(ship, ramp.end.surface) - level_m(ship, ramp.start.surface)


def with_ramp_areas(ship: Ship) -> Ship:
    """The ship with the areas that its ramps take up now, in place of those that they did."""
    owned: dict[str, list[Area]] = defaultdict(list)
    surfaces = ship.surfaces()
    for ramp in ship.ramps:
        for surface_id, name, kind, outline in _taken_up(ship, ramp):
            if polygon(outline).intersection(polygon(surfaces[surface_id].outline)).area > 0:
                area = Area(id=f"{ramp.id} {name}", kind=kind, outline=outline, ramp=ramp.id)
                owned[surface_id].append(area)
    # Areas whose ramp has lost its kind or a figure stay, since a slope must not vanish unseen.
    bare = {ramp.id for ramp in ship.ramps if footprint(ramp) is None}

    def areas(surface: Surface) -> tuple[Area, ...]:
        renewed = {area.id for area in owned[surface.id]}
        drawn = [
            area if area.ramp is None else replace(area, ramp=None)
            for area in surface.areas
            if (area.ramp is None or area.ramp in bare) and area.id not in renewed
        ]
        return *drawn, *owned[surface.id]

    def fitted(deck: Deck) -> Deck:
        panels = tuple(replace(panel, areas=areas(panel)) for panel in deck.panels)
        new = replace(deck, areas=areas(deck), panels=panels)
        return deck if new == deck else new

    decks = tuple(map(fitted, ship.decks))
    return ship if decks == ship.decks else replace(ship, decks=decks)


def _taken_up(ship: Ship, ramp: Ramp) -> Iterator[tuple[str, str, AreaKind, Outline]]:
    """The surface, name, kind and outline of each area."""
    place, start, end = footprint(ramp), ramp.start.surface, ramp.end.surface
    surfaces = ship.surfaces()
    if place is None or end not in surfaces or start == end:
        return
    if ramp.from_shore:
        yield end, "door", "keep_clear", place.outline
        return
    if start not in surfaces:
        return
    lower, upper = start, end
    if rise_m(ship, ramp) < 0:
        lower, upper = end, start
        place = Footprint.from_outline(place.stretch(place.length_m, 0.0))
    length = place.length_m
    yield lower, "foot", "keep_clear", place.stretch(-LANDING_M, 0.0)
    yield upper, "head", "keep_clear", place.stretch(length, length + LANDING_M)
    if ramp.kind in ("lift", "hoistable"):
        # Level when not in use, so that vehicles can cross them, but they move only when empty.
        name = "platform" if ramp.kind == "lift" else "slope"
        yield lower, name, "keep_clear", place.outline
        yield upper, name, "keep_clear", place.outline
    else:
        yield lower, "slope", "obstacle", place.outline
        well = _well(ship, ramp, place, lower, upper)
        if ramp.kind == "covered":
            yield upper, "cover", "keep_clear", well
        else:
            yield upper, "well", "obstacle", well
    for deck in ship.decks:
        if level_m(ship, lower) < deck.floor_m < level_m(ship, upper) and deck.id != upper:
            yield deck.id, "trunk", "obstacle", place.outline


def _well(ship: Ship, ramp: Ramp, upwards: Footprint, lower: str, upper: str) -> Outline:
    """The opening in the upper floor. It begins where the tallest vehicle would hit the beams."""
    rise = level_m(ship, upper) - level_m(ship, lower)
    needed = (ramp.max_height_m or rise) + DECK_DEPTH_M
    share = needed / rise if needed < rise else 1.0
    return upwards.stretch(upwards.length_m * (1 - share), upwards.length_m)
