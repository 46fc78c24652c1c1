import random

import pytest

from rostow_desktop.analysis.left_ashore.explain import left_ashore
from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Imdg, Lane, PatrolGaps, Port, replace
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.solve import solve
from tests import builders as b

LANE = b.box(0, -1.5, 20, 1.5)


def why(project, *placements, heights=None, booking="B"):
    found = left_ashore(Stowage(project, b.plan(project, *placements, heights=heights)))
    return next(ashore for ashore in found if ashore.booking == booking)


def lorry_on(*decks, ramps=None, **fields):
    return b.project([b.booking("B", "lorry", **fields)], b.ship(decks, ramps))


def test_names_the_ramp_that_is_too_low():
    ramps = [b.ramp("shore", "main"), b.ramp("main", "d5", max_height_m=2.6)]
    project = lorry_on(
        b.deck(), b.deck(id="d5", name="Deck 5"), ramps=ramps, surfaces=("d5",), height_m=4.5
    )
    ashore = why(project)
    assert (ashore.cause, ashore.certain) == ("too high", True)
    assert str(ashore) == "Cannot fit: B is 4.5 m high; the ramp to Deck 5 takes 2.6 m"


WALL = b.area("obstacle", b.box(3, -1, 4, 3))
BEAM = b.area("limit", b.box(2, -3, 4, 3), clear_height_m=3)
KEPT = b.area("zone", b.box(0, -3, 20, 3), accepts=("dg",), exclusive=True)


@pytest.mark.parametrize(
    ("deck", "ramp", "cause", "words"),
    [
        ({"clear_height_m": 4.05}, {}, "too high", "Main takes 3.95 m"),
        ({"panels": (b.panel(LANE, max_height_m=4),)}, {}, "too high", "3.7 m under Panel"),
        ({"max_pressure_t_m2": 0.5}, {}, "too heavy", "presses 0.825 t/m²; Main takes 0.5"),
        ({"max_load_t": 15}, {}, "too heavy", "weighs 20 t; Main takes 15 t"),
        ({"outline": b.box(0, -2, 7, 2)}, {}, "too large", "needs 10 m by 3 m"),
        ({}, {"max_weight_t": 12}, "too heavy", "the ramp to Main takes 12 t"),
        ({}, {"width_m": 2.2}, "too large", "2.5 m wide; the ramp to Main takes 2.2 m"),
        ({"areas": (WALL,)}, {}, "no route", "no way to a place on Main"),
        ({"areas": (BEAM,)}, {}, "too high", "the way to Main is too low"),
        ({"areas": (KEPT,)}, {}, "no zone", "kept for other cargo"),
    ],
)
def test_what_no_plan_can_take(deck, ramp, cause, words):
    ramps = [b.ramp("shore", "main", **ramp)]
    ashore = why(lorry_on(b.deck(**deck), ramps=ramps, surfaces=("main",)))
    assert (ashore.cause, ashore.certain) == (cause, True)
    assert words in ashore.message


def test_a_deck_without_a_ramp_at_the_discharge_port():
    ramps = [b.ramp("shore", "main"), b.ramp("shore", "top")]
    project = lorry_on(b.deck(), b.deck(id="top"), ramps=ramps, surfaces=("top",))
    ports = (Port(name="Kiel"), Port(name="Oslo", ramps=("main-ramp",)))
    ashore = why(replace(project, voyage=replace(project.voyage, ports=ports)))
    assert ashore.certain and ashore.message.endswith("no ramp leads to Top at Oslo")


def test_no_zone():
    ashore = why(b.project([b.booking("B", "ev")], confine_tags=("ev",)))
    assert (ashore.cause, ashore.certain) == ("no zone", True)


def test_the_demand_that_no_deck_meets_is_named_before_one_that_some_deck_does():
    open_deck = b.area("zone", b.box(0, -3, 15, 3), weather_deck=True)
    decks = [b.deck(), b.deck(id="top", areas=(open_deck,))]
    ship = b.ship(decks, [b.ramp("shore", "main"), b.ramp("main", "top")])
    project = b.project([b.booking("B", dg_class="3")], ship, imdg=Imdg(passengers=0))
    assert why(project).message.startswith("B must stand where the Document of Compliance permits")


def test_a_panel_is_judged_at_its_best_height():
    ship = b.ship([b.deck(panels=(b.panel(LANE),))], [b.ramp("shore", "panel")])
    ashore = why(b.project([b.booking("B", surfaces=("panel",))], ship))
    assert not ashore.certain and "with the panels as they are" in ashore.message


def zoned(max_units=None, fore=20):
    zone = b.area("zone", b.box(0, -3, fore, 3), accepts=("ev",), max_units=max_units)
    return b.ship([b.deck(areas=(zone,))])


@pytest.mark.parametrize(
    ("ship", "count", "cause", "words"),
    [
        (zoned(2), 3, "no plug", '3 "ev" units; the zones take 2'),
        (replace(zoned(), max_cargo_t=5), 3, "too heavy", "6 t; the ship takes 5 t"),
        (zoned(), 10, "no room", "125 m²; the decks have 120 m²"),
    ],
)
def test_must_load_cargo_that_alone_is_too_much(ship, count, cause, words):
    must = b.booking("B", "ev", count, optional=False)
    ashore = why(b.project([must], ship, confine_tags=("ev",)))
    assert (ashore.cause, ashore.certain, ashore.count) == (cause, True, count)
    assert words in ashore.message
    spare = replace(must, optional=True)
    assert not why(b.project([spare], ship, confine_tags=("ev",))).certain


def test_cargo_that_can_never_go_does_not_count_against_the_rest():
    bookings = [b.booking("A", "lorry", optional=False), b.booking("B", optional=False)]
    assert why(b.project(bookings, b.ship(max_cargo_t=10))).cause == "room left"


LOW_GM = {"km_m": 5.16, "min_gm_m": 0.155, "decks": [b.deck(floor_m=7)]}


@pytest.mark.parametrize(
    ("ship", "rules", "cause", "words"),
    [
        (zoned(), {}, "room left", "has a free place on Main"),
        (zoned(1), {}, "no plug", "takes 1, and is full on leg 1"),
        (zoned(fore=3.5), {}, "room left", "has a free place"),
        (b.ship(max_cargo_t=3), {}, "too heavy", "the ship has 1 t to spare"),
        (b.ship([b.deck(max_load_t=3.5)]), {}, "too heavy", "Main has 1.5 t to spare"),
        (b.ship(**LOW_GM), {}, "stability", "with it there, GM is"),
        (b.ship(lcg_m=0, max_trim_moment_tm=8), {}, "stability", "Trim moment is 40"),
        (b.ship([b.deck(b.box(0, -1.5, 9, 1.5))]), {}, "no room", "no such place is free"),
        (b.ship(), {"limit_mean_height": True, "max_mean_height_m": 1.4}, "headroom", "1.40 m"),
    ],
)
def test_what_this_plan_has_no_margin_for(ship, rules, cause, words):
    ashore = why(b.project([b.booking("B", "ev", 2)], ship, **rules), b.place("B", 2.5, 0))
    assert (ashore.cause, ashore.certain, ashore.count) == (cause, False, 1)
    assert words in ashore.message


def test_a_full_zone():
    project = b.project([b.booking("B", "ev", 2)], zoned(fore=6), confine_tags=("ev",))
    ashore = why(project, b.place("B", 2.5, 0))
    assert (ashore.cause, ashore.certain) == ("no zone", False)


def test_a_lowered_panel():
    project = lorry_on(b.deck(LANE, panels=(b.panel(LANE),)))
    ashore = why(project, heights=[{"panel": 2.0}])
    assert (ashore.cause, ashore.certain) == ("too high", False)


def test_the_only_free_space_is_a_patrol_gap():
    gaps = PatrolGaps(every_m=6, width_m=1)
    ship = b.ship([b.deck(b.box(0, -1.5, 10.2, 1.5))])
    ashore = why(b.project([b.booking("B", count=2)], ship, patrol_gaps=gaps), b.place("B", 2.5, 0))
    assert "patrol gap" in ashore.message


def test_a_place_behind_cargo_that_stays():
    bookings = [b.booking("A", trip=(0, 2)), b.booking("B", trip=(1, 2))]
    ashore = why(b.project(bookings, b.ship([b.deck(LANE)])), b.place("A", 3, 0))
    assert ashore.message == "B could not be driven to the free space on Main at Port 2"


def test_a_place_in_the_way_of_others():
    bookings = [b.booking("A", trip=(0, 1)), b.booking("B", trip=(0, 2))]
    project = b.project(bookings, b.ship([b.deck(LANE)]))
    assert "A on Main cannot be driven off at Port 2" in why(project, b.place("A", 17.5, 0)).message
    assert why(project, b.place("A", 7.5, 0)).cause == "room left"


def test_no_room_for_what_it_pays():
    ship = b.ship([b.deck(b.box(0, -1.5, 6, 1.5))])
    project = b.project([b.booking("A"), b.booking("B", revenue=40)], ship)
    assert "it pays 40% of" in why(project, b.place("A", 2.5, 0)).message


def test_an_unfinished_booking_has_a_reason_too():
    project = b.project([b.booking("B", trip=(1, 1))], ports=2)
    assert why(project).certain


def test_a_unit_taken_out_of_a_tight_sound_plan_has_room_left():
    project = b.project([b.booking("B", count=8)], b.ship([b.deck(b.box(0, -2.5, 20, 2.5))]))
    full = [b.place("B", 2.5 + 5 * (n // 2), 1.25 - 2.5 * (n % 2), n) for n in range(8)]
    assert check(project, b.plan(project, *full)).sound
    for gone in full:
        assert why(project, *(p for p in full if p is not gone)).cause == "room left"


def test_nothing_that_a_sound_plan_carries_is_called_impossible():
    chance, carried = random.Random(1), 0
    for _ in range(150):
        length, breadth = chance.uniform(5, 14), chance.uniform(3, 8)
        ship = b.ship([b.deck(b.box(0, -breadth / 2, length, breadth / 2))])
        project = b.project([b.booking("B", length_m=chance.uniform(3, 12))], ship)
        turned = b.place("B", length / 2, 0, angle_deg=chance.choice([0, 15, 30, 90]))
        if check(project, b.plan(project, turned)).sound:
            carried += 1
            assert not why(project).certain
    assert carried > 20


def painted(*lanes):
    """A deck with room for three cars abreast. A lane is its y, width, aft end and fore end."""
    made = (
        Lane(id=f"lane-{y}", y_m=y, width_m=width, aft_m=aft, fore_m=fore)
        for y, width, aft, fore in lanes
    )
    vessel = b.ship([b.deck(b.box(0, -4, 20, 4), lanes=tuple(made))])
    return b.project([b.booking("A"), b.booking("B")], vessel)


@pytest.mark.parametrize(
    ("lanes", "in_a_lane", "loaded"),
    [
        ([(2, 2.5, 10, 16)], False, 1),
        # A lane that is too narrow shows no place, but the lane planner uses it.
        ([(2, 2.5, 10, 16), (-2, 1.5, 0, 20)], False, 2),
        ([(2, 2.5, 4, 16)], True, 2),
        ([(2, 2.5, 10, 16), (-2.5, 1.5, 0, 20), (-1, 1.5, 0, 20)], True, 2),
    ],
)
def test_planning_again_is_advised_only_for_a_place_in_a_painted_lane(lanes, in_a_lane, loaded):
    project = painted(*lanes)
    message = why(project, b.place("A", 13, 2)).message
    assert ("plan again" in message) == in_a_lane
    assert ("only off the painted lanes" in message) != in_a_lane
    plan = solve(project, Settings(time_limit_s=None, iteration_limit=3, workers=1)).plan
    assert len(plan.legs[0].units) == loaded
