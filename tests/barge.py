"""A box of 100 m by 20 m in fresh water, whose every figure can be worked by hand.

At draught T she displaces 2,000 T tonnes, and KM is T / 2 + 20² / (12 T). Her lightship is
5,000 t, spread evenly.
"""

from rostow_desktop.model import Booklet, Frame, HullRow, HydrostaticRow, Tank, replace
from tests import builders as make

LENGTH_M, BREADTH_M, LIGHTSHIP_T = 100, 20, 5000
FLOOR_M = 8.0


def hydrostatic_row(draught):
    return HydrostaticRow(
        draught_m=draught,
        displacement_t=LENGTH_M * BREADTH_M * draught,
        km_m=draught / 2 + BREADTH_M**2 / (12 * draught),
        lcb_m=LENGTH_M / 2,
        lcf_m=LENGTH_M / 2,
        mct_tm_cm=BREADTH_M * LENGTH_M**2 / 1200,
    )


def midships(**limits):
    """A metre of trim sinks a wedge of 250 t aft of it, with its centre 33⅓ m away."""
    hull = tuple(
        HullRow(
            displacement_t=tonnes,
            shear_t=(LIGHTSHIP_T - tonnes) / 2,
            bending_tm=(LIGHTSHIP_T - tonnes) / 2 * 25,
            trim_shear_t=-250,
            trim_bending_tm=-250 * 100 / 3,
        )
        for tonnes in (4000, 12000)
    )
    return Frame(x_m=50, hull=hull, **limits)


def tank(id, x_m=50, y_m=0, capacity_t=200, **fields):
    fields = {"z_m": 1.0, "bottom_m": 0.0, "fsm_tm": 100, **fields}
    return Tank(id=id, x_m=x_m, y_m=y_m, capacity_t=capacity_t, **fields)


BALLAST = (
    tank("fore", 95, ballast=True),
    tank("aft", 5, ballast=True),
    tank("port", 50, 8, ballast=True),
    tank("starboard", 50, -8, ballast=True),
)
HEELING = (
    tank("heel-p", 50, 9, 100, heeling=True, contents_t=50, fsm_tm=10),
    tank("heel-s", 50, -9, 100, heeling=True, contents_t=50, fsm_tm=10),
)


def booklet(**changes):
    made = Booklet(
        lbp_m=LENGTH_M,
        lightship_lcg_m=LENGTH_M / 2,
        max_draught_m=5.0,
        min_trim_m=-0.5,
        max_trim_m=0.5,
        max_heel_deg=2.0,
        hydrostatics=tuple(hydrostatic_row(2 + n / 4) for n in range(17)),
    )
    return replace(made, **changes)


def ship(decks=None, ramps=None, **changes):
    """`changes` are the booklet's."""
    deck = make.deck(make.box(0, -10, 100, 10), floor_m=FLOOR_M, max_pressure_t_m2=200)
    return make.ship(
        decks or [deck],
        ramps,
        lightweight_t=LIGHTSHIP_T,
        lightship_vcg_m=6.0,
        min_roll_period_s=2,
        stability=booklet(**changes),
    )


def loaded(*weights, gm_margin_m=None, **changes):
    """A planned voyage with a lorry for each (tonnes, x, y) or (tonnes, x, y, trip).

    Each has its centre of gravity 10 m above the keel.
    """
    bookings = [
        make.booking(f"B{n}", "lorry", trip=trip[0] if trip else (0, 1), weight_t=tonnes)
        for n, (tonnes, _, _, *trip) in enumerate(weights)
    ]
    project = make.project(bookings, ship(**changes), gm_margin_m=gm_margin_m)
    places = [make.place(f"B{n}", x, y) for n, (_, x, y, *_) in enumerate(weights)]
    plan = replace(make.plan(project, *places), basis=project.fingerprint())
    return replace(project, plan=plan)


def with_ballast(project, *contents, pinned=()):
    """`contents` has the tanks for each leg."""
    legs = tuple(
        replace(leg, ballast_t=tanks, pinned_tanks=pinned)
        for leg, tanks in zip(project.plan.legs, contents, strict=True)
    )
    return replace(project, plan=replace(project.plan, legs=legs))
