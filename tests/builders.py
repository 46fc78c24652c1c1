"""Tiny ships and voyages for tests."""

from rostow_desktop.files.project_file import load_project
from rostow_desktop.model import (
    DEFAULT_RULES,
    Area,
    Booking,
    CargoType,
    Deck,
    Leg,
    Panel,
    Placement,
    Plan,
    Port,
    Project,
    Ramp,
    RampEnd,
    Ship,
    Voyage,
    replace,
)
from rostow_desktop.resources import examples


def example(name):
    return load_project(examples()[name])


def box(aft, starboard, fore, port):
    return ((aft, starboard), (fore, starboard), (fore, port), (aft, port))


def cargo_type(id, length_m, breadth_m, height_m, weight_t, revenue_per_leg, **changes):
    made = CargoType(
        id=id,
        name=id.title(),
        length_m=length_m,
        breadth_m=breadth_m,
        height_m=height_m,
        weight_t=weight_t,
        lcg_m=length_m / 2,
        vcg_m=height_m / 2,
        revenue_per_leg=revenue_per_leg,
    )
    return replace(made, **changes)


# With the default gaps a car's cell is 5 m by 2.5 m, and a lorry's 10 m by 3 m.
CAR = cargo_type("car", 4.7, 2.0, 1.5, 1.5, 100)
EV = cargo_type("ev", 4.7, 2.0, 1.5, 2.0, 120, tags=("ev",))
LORRY = cargo_type("lorry", 9.7, 2.5, 4.0, 20, 400)


def area(kind, outline, id=None, **fields):
    return Area(id=id or kind, kind=kind, outline=outline, **fields)


def panel(outline, id="panel", **changes):
    made = Panel(
        id=id,
        name=id.title(),
        outline=outline,
        min_height_m=1.8,
        max_height_m=5.0,
        thickness_m=0.2,
        weight_t_m2=0.1,
        max_pressure_t_m2=1.0,
    )
    return replace(made, **changes)


def deck(outline=None, id="main", **changes):
    made = Deck(
        id=id,
        name=id.title(),
        outline=outline or box(0, -3, 20, 3),
        floor_m=3.0,
        clear_height_m=5.0,
        max_pressure_t_m2=3.0,
        fire_patrol=True,
    )
    return replace(made, **changes)


def ramp(start, end, at=(1, 0), id=None, **fields):
    first = RampEnd(surface=start, at=None if start == "shore" else at)
    return Ramp(id=id or f"{end}-ramp", start=first, end=RampEnd(surface=end, at=at), **fields)


def stacked(decks):
    """Lifts each deck that has the floor of an earlier one to just above all those before it."""
    made = []
    for each in decks:
        if any(each.floor_m == other.floor_m for other in made):
            each = replace(each, floor_m=max(d.floor_m + d.clear_height_m for d in made))
        made.append(each)
    return tuple(made)


def ship(decks=None, ramps=None, **changes):
    made = Ship(
        name="Test ferry",
        lightweight_t=1000,
        lightship_vcg_m=5.0,
        lcg_m=10,
        km_m=6.5,
        min_gm_m=0.15,
        roll_radius_m=6,
        min_roll_period_s=7,
        max_roll_moment_tm=1e5,
        max_trim_moment_tm=1e6,
        max_cargo_t=5000,
        decks=stacked(decks or [deck()]),
        ramps=(ramp("shore", "main"),) if ramps is None else tuple(ramps),
    )
    return replace(made, **changes)


def booking(id, type="car", count=1, trip=(0, 1), optional=True, **fields):
    return Booking(
        id=id,
        type=type,
        count=count,
        load_port=trip[0],
        discharge_port=trip[1],
        optional=optional,
        **fields,
    )


def project(bookings=(), vessel=None, types=(CAR, EV, LORRY), ports=None, **rules):
    count = ports or max((b.discharge_port for b in bookings), default=1) + 1
    calls = tuple(Port(name=f"Port {number + 1}") for number in range(count))
    return Project(
        ship=vessel or ship(),
        cargo_types=tuple(types),
        voyage=Voyage(ports=calls, bookings=tuple(bookings)),
        rules=replace(DEFAULT_RULES, **rules),
    )


def place(booking, x_m, y_m, unit=0, surface="main", **fields):
    return Placement(booking=booking, unit=unit, surface=surface, x_m=x_m, y_m=y_m, **fields)


def plan(project, *placements, heights=None):
    """Puts each placement on the legs of its booking. `heights` has a dict for each leg."""
    cargo = project.cargo()
    stowed = {name: panel.stowed_height_m for name, panel in project.ship.panels().items()}
    legs = [
        Leg(
            panel_heights_m=stowed | (heights[leg] if heights else {}),
            units=tuple(p for p in placements if leg in cargo[p.booking].booking.legs),
        )
        for leg in range(project.voyage.leg_count)
    ]
    return Plan(legs=tuple(legs))
