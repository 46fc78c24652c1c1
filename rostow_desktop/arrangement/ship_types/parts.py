"""What the ship types are built from: outlines, ramps, and lanes that fill the floor left over."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import shapely

from rostow_desktop.analysis.stowage import floor_without
from rostow_desktop.arrangement.ramps import Footprint, laid
from rostow_desktop.model import (
    Area,
    Deck,
    Lane,
    Outline,
    Point,
    Ramp,
    RampEnd,
    RampKind,
    Surface,
    replace,
)

FREIGHT_LANE_M, CAR_LANE_M = 3.2, 2.5
RAMP_RUN = 7.0
"""Metres along for a metre up."""
_SHORTEST_LANE = 4.0
"""In lane widths: about one vehicle of the kind that the lane is for."""


@dataclass(frozen=True)
class MainDeck:
    """The size of the deck by which cargo comes aboard. The rest of the ship follows from it."""

    length_m: float
    breadth_m: float
    clear_height_m: float
    floor_m: float


@dataclass(frozen=True)
class LaneStrip:
    """A fore-and-aft band of a deck, which gets a lane wherever the floor is free."""

    y_m: float
    width_m: float


@dataclass(frozen=True)
class DeckLayout:
    """A ship's decks and ramps, with the strips for lanes on each surface, by its id."""

    decks: tuple[Deck, ...]
    ramps: tuple[Ramp, ...]
    strips: Mapping[str, Sequence[LaneStrip]]


def symmetric(*port_side: Point) -> Outline:
    """From the corners of the port side, stern first."""
    corners = [(round(x, 1), round(y, 2)) for x, y in port_side]
    return *((x, -y) for x, y in corners), *reversed(corners)


def box(aft: float, fore: float, one_side: float, other_side: float) -> Outline:
    aft, fore = round(aft, 1), round(fore, 1)
    starboard, port = sorted((round(one_side, 2), round(other_side, 2)))
    return (aft, starboard), (fore, starboard), (fore, port), (aft, port)


def obstacle(name: str, outline: Outline) -> Area:
    return Area(id=name, kind="obstacle", outline=outline)


def deck(id: str, name: str, outline: Outline, floor_m: float, **fields: Any) -> Deck:
    usual: dict[str, Any] = {"max_pressure_t_m2": 3.0, "fire_patrol": True}
    return Deck(id=id, name=name, outline=outline, floor_m=round(floor_m, 2), **(usual | fields))


def ramp(
    name: str, start: str, end: str, place: Footprint, kind: RampKind = "fixed", **limits: Any
) -> Ramp:
    ends = RampEnd(surface=start), RampEnd(surface=end)
    origin = round(place.origin[0], 1), round(place.origin[1], 3)
    place = Footprint(
        origin, place.direction_deg, round(place.length_m, 1), round(place.width_m, 2)
    )
    return laid(Ramp(id=name, start=ends[0], end=ends[1], kind=kind, **limits), place)


def strips(port_m: float, starboard_m: float, width_m: float) -> list[LaneStrip]:
    """As many as fit, side by side from the port side."""
    count = math.floor((port_m - starboard_m) / width_m + 1e-6)
    return [LaneStrip(round(port_m - (n + 0.5) * width_m, 3), width_m) for n in range(count)]


def with_lanes(one: Deck, bands: Mapping[str, Sequence[LaneStrip]]) -> Deck:
    panels = tuple(replace(p, lanes=tuple(_lanes(p, bands.get(p.id, ())))) for p in one.panels)
    return replace(one, panels=panels, lanes=tuple(_lanes(one, bands.get(one.id, ()))))


def _lanes(surface: Surface, bands: Iterable[LaneStrip]) -> Iterator[Lane]:
    """Numbered from port. The stretches of a lane that something cuts are 3a, 3b and so on."""
    cut = ((strip, _free_stretches(surface, strip)) for strip in bands)
    for number, (strip, stretches) in enumerate(((s, free) for s, free in cut if free), start=1):
        for index, (aft, fore) in enumerate(stretches):
            name = f"lane-{number}{chr(ord('a') + index) if len(stretches) > 1 else ''}"
            yield Lane(id=name, y_m=strip.y_m, width_m=strip.width_m, aft_m=aft, fore_m=fore)


def _free_stretches(surface: Surface, strip: LaneStrip) -> list[tuple[float, float]]:
    floor = floor_without(surface, "obstacle", "keep_clear")
    aft, _, fore, _ = floor.bounds
    half = strip.width_m / 2 - 0.001
    barred = shapely.box(aft - 1, strip.y_m - half, fore + 1, strip.y_m + half).difference(floor)
    stretches, start = [], aft - 1
    for low, _, high, _ in sorted(piece.bounds for piece in shapely.get_parts(barred)):
        if low - start >= _SHORTEST_LANE * strip.width_m:
            stretches.append((math.ceil(start * 10 - 1e-6) / 10, math.floor(low * 10 + 1e-6) / 10))
        start = max(start, high)
    return stretches
