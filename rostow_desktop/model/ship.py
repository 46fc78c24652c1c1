"""The ship. Metres and tonnes; x forward from the stern, y to port, z up from the keel."""

import math
from typing import Literal

import msgspec

from rostow_desktop.model.booklet import Booklet
from rostow_desktop.model.value import Outline, Point, Value

SHORE = "shore"
GRAVITY_M_S2 = 9.81

AreaKind = Literal["obstacle", "keep_clear", "limit", "zone"]
RampKind = Literal["fixed", "covered", "hoistable", "lift"]


class Area(Value, frozen=True, kw_only=True):
    """A part of a surface with rules of its own. `ramp` is the ramp that takes it up."""

    id: str
    kind: AreaKind
    outline: Outline
    clear_height_m: float | None = None
    max_pressure_t_m2: float | None = None
    accepts: tuple[str, ...] = ()
    max_units: int | None = None
    exclusive: bool = False
    weather_deck: bool = False
    dg_classes: tuple[str, ...] = ()
    ramp: str | None = None


class Lane(Value, frozen=True, kw_only=True):
    """A painted fore-and-aft lane; `y_m` is its centre line."""

    id: str
    y_m: float
    width_m: float
    aft_m: float
    fore_m: float


class Background(Value, frozen=True, kw_only=True):
    """A scanned drawing (PNG or JPEG) with its top left corner at `x_m`, `y_m`."""

    image: bytes
    x_m: float
    y_m: float
    metres_per_pixel: float
    opacity: float = 0.5


class Panel(Value, frozen=True, kw_only=True):
    """A hoistable panel. Its heights are those of its top, above its deck's floor."""

    id: str
    name: str
    outline: Outline
    min_height_m: float
    max_height_m: float
    levels_m: tuple[float, ...] = ()
    thickness_m: float
    weight_t_m2: float
    max_pressure_t_m2: float
    max_load_t: float | None = None
    areas: tuple[Area, ...] = ()
    lanes: tuple[Lane, ...] = ()
    weather_deck: bool = False
    dg_classes: tuple[str, ...] = ()

    @property
    def stowed_height_m(self) -> float:
        """The highest position at which the panel locks."""
        levels = [h for h in self.levels_m if self.min_height_m <= h <= self.max_height_m]
        return max(levels, default=self.max_height_m)


class Deck(Value, frozen=True, kw_only=True):
    """A fixed deck. `floor_m` is its height above the keel."""

    id: str
    name: str
    outline: Outline
    floor_m: float
    clear_height_m: float
    max_pressure_t_m2: float
    max_load_t: float | None = None
    fire_patrol: bool
    areas: tuple[Area, ...] = ()
    panels: tuple[Panel, ...] = ()
    lanes: tuple[Lane, ...] = ()
    background: Background | None = None
    weather_deck: bool = False
    dg_classes: tuple[str, ...] = ()
    fire_tight: bool = False


Surface = Deck | Panel


class RampEnd(Value, frozen=True, kw_only=True):
    """Where a ramp meets a surface or the shore, on which `at` is None.

    `heading_deg` is the way that a vehicle travels as it comes off the ramp here.
    """

    surface: str
    at: Point | None = None
    heading_deg: float | None = None


class Ramp(Value, frozen=True, kw_only=True):
    """Works both ways. Only `start` may be the shore.

    With a `kind` and a length it is a structure, whose areas the Ship page keeps in step with it.
    """

    id: str
    start: RampEnd = msgspec.field(name="from")
    end: RampEnd = msgspec.field(name="to")
    width_m: float | None = None
    max_height_m: float | None = None
    max_weight_t: float | None = None
    kind: RampKind | None = None
    length_m: float | None = None

    @property
    def from_shore(self) -> bool:
        return self.start.surface == SHORE

    @property
    def max_length_m(self) -> float | None:
        """Only a lift limits a vehicle's length."""
        return self.length_m if self.kind == "lift" else None

    def takes(
        self, breadth_m: float, height_m: float, weight_t: float, length_m: float = 0.0
    ) -> bool:
        limits = (self.width_m, self.max_height_m, self.max_weight_t, self.max_length_m)
        sizes = (breadth_m, height_m, weight_t, length_m)
        return all(most is None or size <= most for size, most in zip(sizes, limits, strict=True))


class Ship(Value, frozen=True, kw_only=True):
    """`estimated`: the stability figures are guesses, and not yet those of the ship's booklet."""

    name: str
    lightweight_t: float
    lightship_vcg_m: float
    lcg_m: float
    km_m: float
    min_gm_m: float
    roll_radius_m: float
    min_roll_period_s: float
    max_roll_moment_tm: float
    max_trim_moment_tm: float
    max_cargo_t: float
    estimated: bool = False
    frame_spacing_m: float | None = None
    stability: Booklet | None = None
    decks: tuple[Deck, ...]
    ramps: tuple[Ramp, ...]

    @property
    def max_gm_m(self) -> float:
        """The GM at which the ship would roll faster than `min_roll_period_s`."""
        return (2 * math.pi * self.roll_radius_m / self.min_roll_period_s) ** 2 / GRAVITY_M_S2

    def surfaces(self) -> dict[str, Surface]:
        """Each deck, followed by its panels."""
        found: dict[str, Surface] = {}
        for deck in self.decks:
            found[deck.id] = deck
            found.update((panel.id, panel) for panel in deck.panels)
        return found

    def panels(self) -> dict[str, Panel]:
        return {panel.id: panel for deck in self.decks for panel in deck.panels}

    def deck_of(self, surface_id: str) -> Deck:
        """The deck itself, or the one that a panel hangs over."""
        for deck in self.decks:
            if deck.id == surface_id or any(panel.id == surface_id for panel in deck.panels):
                return deck
        raise KeyError(surface_id)
