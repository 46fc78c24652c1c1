"""Each rule changes the plan under both methods, and the checker catches its breach.

A case is a project without the rule and one with it. The deck takes eight cars in two lanes.
"""

from functools import cache

import pytest

from rostow_desktop import check
from rostow_desktop.model import Lane, PatrolGaps, Port, replace
from tests.builders import CAR, EV, LORRY, area, booking, box, deck, panel, project, ramp, ship
from tests.planning.planners import anytime, exact, placements

CARS = [booking("cars", count=20)]
EVS = [booking("evs", "ev", 20)]
LORRIES = [booking("lorries", "lorry", 20)]
AFT_HALF, FORE_HALF, ONE_LANE = box(0, -3, 10, 3), box(10, -3, 20, 3), box(0, -1.5, 20, 1.5)


def on_deck(bookings, rules=None, **fields):
    return project(bookings, ship([deck(**fields)]), **(rules or {}))


def on_ship(bookings, **fields):
    return project(bookings, ship(**fields))


def two_decks(bookings, **limits):
    ramps = [ramp("shore", "main"), ramp("main", "upper", **limits)]
    return project(bookings, ship([deck(), deck(id="upper", floor_m=8.2)], ramps))


def with_panel(bookings, clear_height_m=5.0, **fields):
    main = deck(ONE_LANE, clear_height_m=clear_height_m, panels=(panel(ONE_LANE, **fields),))
    return project(bookings, ship([main], [ramp("shore", "main"), ramp("main", "panel")]))


def zoned(bookings, confine=(), **fields):
    zone = area("zone", AFT_HALF, accepts=("ev",), **fields)
    return on_deck(bookings, {"confine_tags": confine}, areas=(zone,))


def crossing(restow=False, bow_door=False):
    """One lane. Whoever boards at the second port stands in the way of the first cargo."""
    bookings = [
        booking("first", count=2, trip=(0, 2)),
        booking("second", count=2, trip=(1, 3), revenue=250),
    ]
    ramps = [ramp("shore", "main", id="stern"), ramp("shore", "main", (19, 0), "bow")]
    made = project(bookings, ship([deck(ONE_LANE)], ramps), restow=restow)
    ports = [
        Port(name=port.name, ramps=() if bow_door else ("stern",)) for port in made.voyage.ports
    ]
    return replace(made, voyage=replace(made.voyage, ports=tuple(ports)))


OFF_CENTRE = [deck(box(0, -0.5, 20, 2))]
TALL_AND_LOW = [booking("cars", count=1, revenue=10), *LORRIES]

# name: (the checker's rule, without the rule, with it, revenue without, revenue with)
CASES = {
    "count": ("booking", project(CARS), project([booking("cars", count=3)]), 800, 300),
    "must load": (
        "must-load",
        project([*CARS, booking("cheap", revenue=1)]),
        project([*CARS, booking("cheap", revenue=1, optional=False)]),
        800,
        701,
    ),
    "allowed decks": (
        "booking",
        two_decks(CARS),
        two_decks([booking("cars", count=20, surfaces=("upper",))]),
        1600,
        800,
    ),
    "obstacle": (
        "place",
        project(CARS),
        on_deck(CARS, areas=(area("obstacle", FORE_HALF),)),
        800,
        400,
    ),
    "keep clear": (
        "place",
        project(CARS),
        on_deck(CARS, areas=(area("keep_clear", AFT_HALF),)),
        800,
        400,
    ),
    "gaps": ("overlap", project(CARS), project(CARS, end_gap_m=1.0), 800, 600),
    "ceiling": ("height", project(LORRIES), on_deck(LORRIES, clear_height_m=4.05), 1600, 0),
    "low beam": (
        "height",
        project(LORRIES),
        on_deck(LORRIES, areas=(area("limit", FORE_HALF, clear_height_m=3),)),
        1600,
        800,
    ),
    "on a panel": ("height", with_panel(CARS), with_panel(CARS, clear_height_m=3.3), 800, 400),
    "panel levels": ("panel", with_panel(CARS), with_panel(CARS, levels_m=(5.0,)), 800, 400),
    "floor pressure": (
        "pressure",
        project(LORRIES),
        on_deck(LORRIES, max_pressure_t_m2=0.5),
        1600,
        0,
    ),
    "weak hatch": (
        "pressure",
        project(LORRIES),
        on_deck(LORRIES, areas=(area("limit", FORE_HALF, max_pressure_t_m2=0.5),)),
        1600,
        800,
    ),
    "deck load": ("load", project(CARS), on_deck(CARS, max_load_t=7.6), 800, 500),
    "cargo weight": ("load", project(CARS), on_ship(CARS, max_cargo_t=4.6), 800, 300),
    "roll": (
        "stability",
        on_ship(CARS, decks=OFF_CENTRE),
        on_ship(CARS, decks=OFF_CENTRE, max_roll_moment_tm=2.3),
        400,
        200,
    ),
    "trim": ("stability", project(CARS), on_ship(CARS, lcg_m=0, max_trim_moment_tm=31), 800, 400),
    "least GM": (
        "stability",
        on_ship(LORRIES, lightship_vcg_m=4, km_m=6),
        on_ship(LORRIES, lightship_vcg_m=4, km_m=4.19),
        1600,
        800,
    ),
    "greatest GM": (
        "stability",
        project(CARS),
        on_ship(CARS, km_m=7.9, lightship_vcg_m=5.0, min_roll_period_s=7.0585),
        800,
        400,
    ),
    "confined": ("zone", zoned(EVS), zoned(EVS, ("ev",)), 960, 480),
    "sockets": ("zone", zoned(EVS, ("ev",)), zoned(EVS, ("ev",), max_units=3), 480, 360),
    "exclusive": ("zone", zoned(CARS), zoned(CARS, exclusive=True), 800, 400),
    "headroom": (
        "headroom",
        project(TALL_AND_LOW),
        project(TALL_AND_LOW, limit_mean_height=True),
        1600,
        410,
    ),
    "patrol gaps": (
        "patrol",
        project(CARS),
        project(CARS, patrol_gaps=PatrolGaps(every_m=10, width_m=1.0)),
        800,
        600,
    ),
    "ramp height": ("access", two_decks(LORRIES), two_decks(LORRIES, max_height_m=3), 3200, 1600),
    "ramp weight": ("access", two_decks(LORRIES), two_decks(LORRIES, max_weight_t=19), 3200, 1600),
    "ramp width": ("access", two_decks(LORRIES), two_decks(LORRIES, width_m=2.4), 3200, 1600),
    "no shifting": ("access", crossing(bow_door=True), crossing(), 900, 500),
    "fixed in place": ("shift", crossing(restow=True), crossing(), 900, 500),
}


@cache
def without_the_rule(name, method):
    return method(CASES[name][1])


@pytest.mark.parametrize("method", [anytime, exact])
@pytest.mark.parametrize("name", CASES)
def test_a_rule_changes_the_plan(name, method):
    _, _, strict, loose_revenue, strict_revenue = CASES[name]
    offer = method(strict)
    assert check(strict, offer.plan()).sound
    assert (without_the_rule(name, method).verdict.revenue, offer.verdict.revenue) == (
        loose_revenue,
        strict_revenue,
    )


@pytest.mark.parametrize("name", CASES)
def test_the_checker_catches_a_breach(name):
    rule, loose, strict, _, _ = CASES[name]
    plan = without_the_rule(name, exact).plan()
    assert check(loose, plan).sound
    assert rule in {fault.rule for fault in check(strict, plan).faults}


@pytest.mark.parametrize("method", [anytime, exact])
def test_a_panel_has_a_height_for_each_leg(method):
    voyage = with_panel([*CARS, booking("lorries", "lorry", 2, (1, 2))])
    plan = method(voyage).plan()
    first, second = (leg.panel_heights_m["panel"] for leg in plan.legs)
    assert plan.revenue == 1600
    assert first <= 3.4 and second >= 4.3


@pytest.mark.parametrize("method", [anytime, exact])
def test_a_panel_is_lowered_to_keep_gm(method):
    voyage = with_panel(CARS, weight_t_m2=2.0)
    voyage = replace(voyage, ship=replace(voyage.ship, km_m=5.4))
    plan = method(voyage).plan()
    assert plan.revenue == 800
    assert plan.legs[0].panel_heights_m["panel"] < 2.2


@pytest.mark.parametrize("method", [anytime, exact])
def test_units_stand_on_painted_lanes(method):
    lanes = tuple(Lane(id=str(y), y_m=y, width_m=3, aft_m=0, fore_m=20) for y in (-3, 0, 3))
    bare = on_deck(CARS, outline=box(0, -5, 20, 5))
    painted = on_deck(CARS, outline=box(0, -5, 20, 5), lanes=lanes)
    assert method(bare).verdict.revenue == 1600
    units = placements(method(painted).plan()).values()
    assert sorted(unit.y_m for unit in units) == [-3] * 4 + [0] * 4 + [3] * 4


def test_a_wide_unit_stands_across_two_lanes():
    lanes = tuple(Lane(id=str(y), y_m=y, width_m=2.2, aft_m=0, fore_m=20) for y in (-1.1, 1.1))
    units = placements(anytime(on_deck(LORRIES, lanes=lanes)).plan()).values()
    assert [unit.y_m for unit in units] == [0, 0]


@pytest.mark.parametrize("method", [anytime, exact])
def test_cells_turn_to_follow_a_slanting_side(method):
    slanting = on_deck(CARS, outline=((0, -2), (20, 5), (20, 9), (0, 2)))
    offer = method(slanting)
    assert offer.verdict.sound
    assert {round(unit.angle_deg) for unit in placements(offer.plan()).values()} == {19}


@pytest.mark.parametrize("method", [anytime, exact])
def test_a_restow_is_counted_and_made_only_where_it_earns(method):
    assert [note[:22] for note in method(crossing(restow=True)).notes] in (
        ["Restowed at Port 2 (2)"],
        ["Restowed at Port 3 (2)"],
    )
    assert method(crossing(restow=True, bow_door=True)).notes == ()


@pytest.mark.parametrize("method", [anytime, exact])
def test_priced_blocking_reports_each_blocked_unit(method):
    cheap, dear = (method(crossing(), blocking_cost=cost) for cost in (50, 500))
    assert (cheap.verdict.revenue, cheap.verdict.sound) == (900, False)
    assert [note[:8] for note in cheap.notes] == ["Blocked:"] * 2
    assert (dear.verdict.revenue, dear.verdict.sound) == (500, True)


@pytest.mark.parametrize("method", [anytime, exact])
def test_distance_breaks_ties_and_can_be_priced(method):
    (only,) = placements(method(project([booking("car")])).plan()).values()
    assert only.x_m == 2.5
    assert method(project(CARS), distance_cost=5).verdict.revenue == 400


@pytest.mark.parametrize("method", [anytime, exact])
def test_must_load_cargo_that_cannot_fit_is_named_and_the_rest_is_planned(method):
    tall = booking("B004", "lorry", optional=False, surfaces=("upper",))
    offer = method(two_decks([*CARS, tall], max_height_m=2.6))
    assert (offer.verdict.revenue, offer.verdict.breaches) == (1600, ())
    assert offer.plan().incomplete
    assert all(words in offer.notes[0] for words in ("cannot fit", "B004 is 4 m high", "2.6 m"))


def test_must_load_cargo_without_proof_is_not_said_to_be_impossible():
    made = crossing()
    bookings = tuple(replace(one, optional=False) for one in made.voyage.bookings)
    offer = anytime(replace(made, voyage=replace(made.voyage, bookings=bookings)))
    assert offer.verdict.incomplete
    assert "found in the time" in offer.notes[0]


def test_an_empty_ship_that_breaks_a_rule_gets_no_plan():
    assert anytime(project([], ship(km_m=5.0), types=(CAR, EV, LORRY))) is None
