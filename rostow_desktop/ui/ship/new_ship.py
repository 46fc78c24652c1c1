"""File > New: from a few particulars to a ship that can be planned at once."""

import math

from PySide6.QtWidgets import QWidget

from rostow_desktop.files.cargo_library import starter_types
from rostow_desktop.model import (
    DEFAULT_RULES,
    SHORE,
    Booking,
    Deck,
    Port,
    Project,
    Ramp,
    RampEnd,
    Ship,
    Voyage,
    limits,
)
from rostow_desktop.model.ship import GRAVITY_M_S2
from rostow_desktop.ui.forms.dialog import FormDialog
from rostow_desktop.ui.forms.form import Field
from rostow_desktop.ui.ship.editing.shapes import rectangle


def _estimated(name: str, label: str, unit: str, help_text: str) -> Field:
    return Field(name, label, unit, help_text, optional=True, blank="estimate")


_ROWS = (
    Field("name", "Ship's name", "", "As printed on the plan.", "text"),
    "Main deck",
    Field("length_m", "Length", "m", "From the stern to its forward end.", limits=(10, 500)),
    Field(
        "breadth_m",
        "Breadth",
        "m",
        "Between the ship's sides.",
        limits=(4, limits.MAX_DECK_BREADTH_M / 2),
    ),
    Field("clear_height_m", "Clear height", "m", "From the floor to the lowest beam."),
    Field("floor_m", "Above keel", "m", "The height of its floor above the keel."),
    "From the stability booklet",
    _estimated("lightweight_t", "Lightweight", "t", "The ship without cargo."),
    _estimated("lightship_vcg_m", "VCG", "m", "Its centre of gravity above the keel."),
    _estimated("km_m", "KM", "m", "The metacentre above the keel."),
)
_USUAL = {"name": "New ship", "length_m": 120, "breadth_m": 20, "clear_height_m": 5, "floor_m": 7.5}
_CAUTION = (
    "The stability limits start as rough estimates. Rostow warns of that until you have "
    "entered the approved figures."
)


def ask_new_ship(parent: QWidget | None) -> Project | None:
    dialog = FormDialog(parent, "New ship", _ROWS, _USUAL, "Create", _CAUTION)
    answers = dialog.ask()
    return None if answers is None else new_project(**answers)


def new_project(
    name: str,
    length_m: float,
    breadth_m: float,
    clear_height_m: float,
    floor_m: float,
    lightweight_t: float | None = None,
    lightship_vcg_m: float | None = None,
    km_m: float | None = None,
) -> Project:
    """One deck, a stern ramp and a trial voyage. The ratios are those of a usual ro-pax."""
    length, breadth = float(length_m), float(breadth_m)
    deck = Deck(
        id="main",
        name="Main deck",
        outline=rectangle((0.0, -breadth / 2), (length, breadth / 2)),
        floor_m=float(floor_m),
        clear_height_m=float(clear_height_m),
        max_pressure_t_m2=3.0,
        fire_patrol=True,
    )
    landing = RampEnd(surface=deck.id, at=(1.5, 0.0))
    weight = lightweight_t or _rough(0.13 * length * breadth * (floor_m + clear_height_m))
    usual_gm = 0.11 * breadth
    usual_km = 0.54 * breadth if lightship_vcg_m is None else lightship_vcg_m + usual_gm
    km = km_m or round(usual_km, 1)
    vcg = round(max(km - usual_gm, 0), 1) if lightship_vcg_m is None else lightship_vcg_m
    radius, stiffest = round(0.4 * breadth, 1), 2 * max(km - vcg, usual_gm)
    ship = Ship(
        name=name,
        lightweight_t=float(weight),
        lightship_vcg_m=vcg,
        lcg_m=round(0.48 * length, 1),
        km_m=km,
        min_gm_m=0.15,
        roll_radius_m=radius,
        min_roll_period_s=round(2 * math.pi * radius / math.sqrt(GRAVITY_M_S2 * stiffest), 1),
        max_roll_moment_tm=_rough(0.02 * weight * breadth),
        max_trim_moment_tm=_rough(0.1 * weight * length),
        max_cargo_t=_rough(0.9 * length * breadth),
        estimated=True,
        decks=(deck,),
        ramps=(Ramp(id="stern-ramp", start=RampEnd(surface=SHORE), end=landing),),
    )
    voyage = _trial_voyage(length * breadth)
    return Project(ship=ship, cargo_types=starter_types(), voyage=voyage, rules=DEFAULT_RULES)


def _rough(number: float) -> float:
    """To two figures, so that an estimate does not look like a figure from the booklet."""
    return float(f"{number:.2g}")


def _trial_voyage(deck_m2: float) -> Voyage:
    """About as much as the deck holds."""
    bookings = tuple(
        Booking(
            id=f"trial-{cargo_type}",
            type=cargo_type,
            count=math.ceil(deck_m2 / m2_each),
            load_port=0,
            discharge_port=1,
            optional=True,
        )
        for cargo_type, m2_each in (("car", 30), ("ev", 200), ("trailer", 120))
    )
    return Voyage(ports=(Port(name="Port 1"), Port(name="Port 2")), bookings=bookings)
