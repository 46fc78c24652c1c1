"""The parts of a surface on which one kind of cargo may stand, rule by rule."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.stowage import SLACK_M, Stowage, areas, polygon
from rostow_desktop.model import Cargo, Surface

Cause = Literal[
    "too high", "too heavy", "too large", "no route", "no zone", "no socket", "stability",
    "headroom", "no room", "room left",
]  # fmt: skip


class Reason(NamedTuple):
    """`words` follow the booking's reference."""

    cause: Cause
    words: str


@dataclass(frozen=True)
class Bar:
    """Keeps a body off `shape`: as `fact` says of the cargo, against `limit` of the ship.

    Of several bars with one cause, the one with the greatest `figure` came nearest to taking it.
    """

    cause: Cause
    fact: str
    limit: str
    figure: float = 0.0
    shape: BaseGeometry | None = None

    @property
    def reason(self) -> Reason:
        return Reason(self.cause, f"{self.fact}; {self.limit}")


def metres(value: float) -> str:
    return f"{round(value, 3):g} m"


def tonnes(value: float) -> str:
    return f"{round(value, 3):,g} t"


def high(cargo: Cargo) -> str:
    return f"is {metres(cargo.height_m)} high"


def heavy(cargo: Cargo) -> str:
    return f"weighs {tonnes(cargo.weight_t)}"


def height_bars(stowage: Stowage, leg: int, surface: Surface, cargo: Cargo) -> Iterator[Bar]:
    gap = stowage.project.rules.overhead_gap_m
    for index, (what, shape, clear) in enumerate(stowage.ceilings(leg, surface.id)):
        if not stowage.clears(cargo, clear):
            most = max(clear - gap, 0.0)
            under = f" under {what}" if index else ""
            limit = f"{surface.name} takes {metres(most)}{under}"
            yield Bar("too high", high(cargo), limit, most, shape)


def strength_bars(surface: Surface, cargo: Cargo) -> Iterator[Bar]:
    whole = polygon(surface.outline)
    floors = [(surface.name, whole, surface.max_pressure_t_m2)]
    for area, shape in areas(surface, "limit"):
        if area.max_pressure_t_m2 is not None:
            floors.append((f"{area.id} on {surface.name}", shape, area.max_pressure_t_m2))
    for what, shape, most in floors:
        if cargo.pressure_t_m2 > most + 1e-9:
            fact = f"presses {cargo.pressure_t_m2:.3g} t/m²"
            yield Bar("too heavy", fact, f"{what} takes {most:g} t/m²", most, shape)
    if surface.max_load_t is not None and cargo.weight_t > surface.max_load_t + 1e-6:
        limit = f"{surface.name} takes {tonnes(surface.max_load_t)} in all"
        yield Bar("too heavy", heavy(cargo), limit, 0.0, whole)


class Regions:
    """Keeps each shape that it makes, so that a shape's identity can serve as a cache key."""

    def __init__(self, stowage: Stowage) -> None:
        self._confined = stowage.project.rules.confine_tags
        self._zone_bars: dict[tuple[str, frozenset[str]], list[Bar]] = {}
        self._left: dict[tuple[int, ...], tuple[BaseGeometry, object]] = {}

    def zone_bars(self, surface: Surface, cargo: Cargo) -> list[Bar]:
        key = surface.id, cargo.tags
        if key not in self._zone_bars:
            self._zone_bars[key] = list(self._find_zone_bars(surface, cargo.tags))
        return self._zone_bars[key]

    def without(self, region: BaseGeometry, bars: list[Bar]) -> BaseGeometry:
        if not bars:
            return region
        shapes = [bar.shape for bar in bars]
        key = id(region), *map(id, shapes)
        if key not in self._left:
            self._left[key] = region.difference(shapely.union_all(shapes)), (region, shapes)
        return self._left[key][0]

    def _find_zone_bars(self, surface: Surface, tags: frozenset[str]) -> Iterator[Bar]:
        zones = areas(surface, "zone")
        for tag in sorted(tags.intersection(self._confined)):
            allowed = shapely.union_all([shape for zone, shape in zones if tag in zone.accepts])
            outside = polygon(surface.outline).difference(allowed.buffer(SLACK_M / 10))
            limit = "none is large enough for it" if allowed.area else "there is none"
            limit += " on the decks that take it"
            yield Bar("no zone", f'must stand in a zone for "{tag}"', limit, allowed.area, outside)
        for zone, shape in zones:
            where = f"{zone.id} on {surface.name}"
            if tags.isdisjoint(zone.accepts):
                if zone.exclusive:
                    limit = f"{where} is kept for other cargo"
                    yield Bar("no zone", "needs open deck", limit, 0.0, shape)
            elif zone.max_units == 0:
                yield Bar("no socket", "needs a place in a zone", f"{where} has none", 0.0, shape)
