"""From a type of ship and a few particulars to a project that needs only its bookings."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.arrangement.ramps import with_ramp_areas
from rostow_desktop.arrangement.ship_types import layouts
from rostow_desktop.arrangement.ship_types.parts import DeckLayout, MainDeck, with_lanes
from rostow_desktop.files.cargo_library import starter_types
from rostow_desktop.model import (
    DEFAULT_RULES,
    Deck,
    Imdg,
    InputError,
    Port,
    Project,
    Ship,
    Voyage,
    replace,
)
from rostow_desktop.model.ship import GRAVITY_M_S2

HEEL_ALLOWED_DEG = 1.0
_SIZE_NAMES = {
    "length_m": "length",
    "breadth_m": "breadth",
    "clear_height_m": "clear height",
    "floor_m": "height above the keel",
}


@dataclass(frozen=True)
class ShipType:
    """A kind of ship, with the main deck that is usual and the range that its layout suits."""

    name: str
    summary: str
    layout: Callable[[MainDeck], DeckLayout]
    usual: MainDeck
    least: MainDeck
    most: MainDeck
    passengers: int

    def misfit(self, size: MainDeck) -> tuple[str, str] | None:
        """The first particular that is out of range, and words that say so."""
        for field, words in _SIZE_NAMES.items():
            least, most = getattr(self.least, field), getattr(self.most, field)
            if not least <= getattr(size, field) <= most:
                return field, f"This type is laid out for a {words} of {least:g} to {most:g} m"
        return None


SHIP_TYPES = {
    "freight": ShipType(
        "Freight ro-ro",
        "A lower hold, a main deck and a weather deck, loaded over the stern.",
        layouts.freight_roro,
        usual=MainDeck(180, 26.5, 6.8, 9),
        least=MainDeck(120, 18, 4.8, 4),
        most=MainDeck(260, 40, 8, 14),
        passengers=12,
    ),
    "ro-pax": ShipType(
        "Ro-pax with panels",
        "Two closed decks, stern and bow doors, and hoistable car decks.",
        layouts.ro_pax,
        usual=MainDeck(170, 26.5, 5.2, 9),
        least=MainDeck(130, 20, 4.8, 4),
        most=MainDeck(250, 36, 7, 14),
        passengers=600,
    ),
    "ferry": ShipType(
        "Double-ended ferry",
        "One open deck with a ramp at each end.",
        layouts.double_ended_ferry,
        usual=MainDeck(90, 16.4, 5, 4.5),
        least=MainDeck(40, 10, 2.5, 1),
        most=MainDeck(160, 28, 8, 10),
        passengers=250,
    ),
    "car-carrier": ShipType(
        "Car carrier",
        "Low car decks over and under a high deck with a quarter ramp.",
        layouts.car_carrier,
        usual=MainDeck(190, 32.2, 5, 13.5),
        least=MainDeck(120, 22, 2.3, 5),
        most=MainDeck(240, 42, 6.5, 18),
        passengers=0,
    ),
    "bare": ShipType(
        "One bare deck",
        "A rectangle with a stern ramp, to draw your own ship from.",
        layouts.bare_deck,
        usual=MainDeck(120, 20, 5, 7.5),
        least=MainDeck(10, 4, 1, 0),
        most=MainDeck(500, 100, 50, 50),
        passengers=12,
    ),
}


def new_project(
    ship_type: str,
    name: str,
    size: MainDeck | None = None,
    lightweight_t: float | None = None,
    lightship_vcg_m: float | None = None,
    km_m: float | None = None,
) -> Project:
    """Figures left out are estimated. Raises `InputError` for a size that the type cannot take.

    No class of dangerous goods is permitted yet, since only the ship's certificate can say which.
    """
    kind = SHIP_TYPES[ship_type]
    size = size or kind.usual
    if misfit := kind.misfit(size):
        raise InputError(misfit[1])
    size = MainDeck(*(float(getattr(size, field)) for field in _SIZE_NAMES))
    layout = kind.layout(size)
    ship = with_ramp_areas(_ship(name, size, layout, lightweight_t, lightship_vcg_m, km_m))
    ship = replace(ship, decks=tuple(with_lanes(deck, layout.strips) for deck in ship.decks))
    return Project(
        ship=ship,
        cargo_types=starter_types(),
        voyage=Voyage(ports=(Port(name="Port 1"), Port(name="Port 2")), bookings=()),
        rules=replace(DEFAULT_RULES, driving=True, imdg=Imdg(passengers=kind.passengers)),
    )


def _ship(
    name: str,
    size: MainDeck,
    layout: DeckLayout,
    lightweight_t: float | None,
    vcg_m: float | None,
    km_m: float | None,
) -> Ship:
    """The ratios are those of a usual ro-ro."""
    length, breadth = size.length_m, size.breadth_m
    weight = lightweight_t or _rough(0.13 * length * breadth * (size.floor_m + size.clear_height_m))
    usual_gm = 0.11 * breadth
    km = km_m or round(0.54 * breadth if vcg_m is None else vcg_m + usual_gm, 1)
    vcg = round(max(km - usual_gm, 0), 1) if vcg_m is None else vcg_m
    loads = _usual_loads(layout.decks)
    # Displacement times GM, half loaded. A heeling moment over it is the tangent of the heel.
    light = weight * max(km - vcg, 0.01 * breadth)
    stiffness = max(light + sum(tonnes * (km - z) for tonnes, z in loads) / 2, light / 2)
    radius, stiffest = round(0.4 * breadth, 1), 2 * max(km - vcg, usual_gm)
    return Ship(
        name=name,
        lightweight_t=float(weight),
        lightship_vcg_m=vcg,
        lcg_m=round(0.48 * length, 1),
        km_m=km,
        min_gm_m=0.15,
        roll_radius_m=radius,
        min_roll_period_s=round(2 * math.pi * radius / math.sqrt(GRAVITY_M_S2 * stiffest), 1),
        max_roll_moment_tm=_rough(stiffness * math.tan(math.radians(HEEL_ALLOWED_DEG))),
        max_trim_moment_tm=_rough(0.1 * weight * length),
        max_cargo_t=_rough(sum(tonnes for tonnes, _ in loads)),
        estimated=True,
        decks=layout.decks,
        ramps=layout.ramps,
    )


def _usual_loads(decks: Sequence[Deck]) -> list[tuple[float, float]]:
    """For each deck when full, the tonnes and their height above the keel."""
    return [
        (
            polygon(deck.outline).area * deck.max_pressure_t_m2 / 4,
            deck.floor_m + min(deck.clear_height_m / 2.5, 2.0),
        )
        for deck in decks
    ]


def _rough(number: float) -> float:
    """To two figures, so that an estimate does not look like a figure from the booklet."""
    return float(f"{number:.2g}")
