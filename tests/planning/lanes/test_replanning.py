"""Re-planning with few changes and the driving rule on."""

import pytest

from rostow_desktop import Settings, solve
from rostow_desktop.model import Imdg, replace
from rostow_desktop.planning.ballast.least_ballast import ballast_tonnes
from rostow_desktop.planning.lanes.replanning.replanner import LaneReplanner
from tests import barge
from tests import builders as make
from tests.dangerous_cargo import EVERY_CLASS, dangerous
from tests.planning import planners
from tests.planning.lanes.ships import (
    door,
    must,
    offer_of,
    painted,
    planned,
    replanned,
    voyage,
    with_panel,
)
from tests.planning.late_changes import moved, with_late_changes
from tests.planning.planners import placements

ONE_LANE = painted(40, 1)


def holding(project, *units, before=None):
    """With a plan made by hand for the project `before`. It has no routes."""
    return replace(project, plan=make.plan(before or project, *units))


def row(names, y_m=0, **flags):
    """Lorries from the fore end of a lane of 40 m. A space stands for an empty place."""
    return [
        make.place(name, 35 - 10 * n, y_m, **flags) for n, name in enumerate(names) if name != " "
    ]


def lorries(names):
    return [must(name) for name in names]


def xs(plan):
    return {booking: unit.x_m for (booking, _), unit in placements(plan).items()}


def test_an_unchanged_project_keeps_its_places_routes_and_tanks():
    project = make.example("nearly-full")
    assert replanned(project).legs == project.plan.legs
    assert replanned(project).routes == project.plan.routes


@pytest.mark.parametrize("seed", range(1, 3))
def test_no_shows_and_late_trailers_move_few_units(seed):
    project = make.example("nearly-full")
    changed = with_late_changes(project, project.plan, seed)
    plan = replanned(changed)
    assert not plan.incomplete
    assert len(moved(changed, plan)) <= 10


def test_a_late_unit_takes_the_place_of_a_no_show():
    before = voyage(lorries("ABCD"), ONE_LANE)
    project = holding(voyage(lorries("ALCD"), ONE_LANE), *row("ABCD"), before=before)
    result = solve(project, Settings(few_changes=True, time_limit_s=None))
    assert result.sound and result.ending == "finished"
    assert xs(result.plan) == {"A": 35, "L": 25, "C": 15, "D": 5}


def test_a_row_is_closed_up_for_a_longer_unit():
    project = voyage([*lorries("AC"), must("L", length_m=11.7), must("D", length_m=4.7)], ONE_LANE)
    project = holding(project, *row("A C"), make.place("D", 7.5, 0))
    plan = replanned(project)
    assert (moved(project, plan), len(plan.legs[0].units)) == ([("C", 0), ("D", 0)], 4)


def test_late_through_cargo_goes_behind_the_cargo_that_is_worked():
    project = voyage([*lorries("ABC"), must("L", trip=(0, 2))], ONE_LANE)
    assert xs(replanned(holding(project, *row("ABC")))) == {"L": 35, "B": 25, "C": 15, "A": 5}


def test_a_unit_whose_trip_is_made_longer_stops_blocking_the_others():
    before = voyage([*lorries("AB"), must("X", trip=(1, 2))], ONE_LANE)
    project = voyage([must("A"), must("B", trip=(0, 2))], ONE_LANE)
    made = xs(replanned(holding(project, *row("AB"), before=before)))
    assert made["B"] > made["A"]


def test_optional_cargo_gives_way_to_must_load_cargo():
    project = voyage([*lorries("ACD"), make.booking("B", "lorry"), must("L")], ONE_LANE)
    assert xs(replanned(holding(project, *row("ABCD")))) == {"A": 35, "L": 25, "C": 15, "D": 5}


def test_free_places_go_to_optional_cargo_but_nothing_moves_for_it():
    extra = [make.booking("long", "trailer"), make.booking("short", "lorry", 3)]
    project = holding(voyage([*lorries("ACD"), *extra], ONE_LANE), *row("A CD"))
    assert xs(replanned(project)) == {"A": 35, "short": 25, "C": 15, "D": 5}


def test_a_smaller_booking_keeps_its_numbers_and_its_pins():
    units = [make.place("L", 35 - 10 * n, 0, n, pinned=n == 3) for n in range(4)]
    plan = replanned(holding(voyage([must("L", count=2)], ONE_LANE), *units))
    assert plan.legs[0].units == (units[0], units[3])


def test_a_dragged_zone_moves_only_what_it_must():
    zone = make.area("zone", make.box(0, -1.5, 10, 1.5), accepts=("reefer",))
    main = replace(ONE_LANE, areas=(zone,))
    project = voyage([must("R", "reefer"), *lorries("BCD")], main, confine_tags=("reefer",))
    assert xs(replanned(holding(project, *row("RBCD")))) == {"D": 35, "B": 25, "C": 15, "R": 5}


def test_nothing_is_put_behind_a_unit_that_is_already_loaded():
    project = voyage([must("A"), make.booking("more", "lorry", 5)], ONE_LANE)
    for flag, aboard in (("pinned", 4), ("loaded", 2)):
        plan = replanned(holding(project, *row("  A", **{flag: True})))
        assert (len(plan.legs[0].units), xs(plan)["A"]) == (aboard, 15)


def test_cargo_that_shuts_in_a_pinned_unit_is_moved():
    project = voyage([must("P"), must("T", trip=(0, 2))], ONE_LANE)
    project = holding(project, *row(" P", pinned=True), *row("  T"))
    assert xs(replanned(project)) == {"T": 35, "P": 25}


def test_late_through_cargo_keeps_off_the_middle_of_a_wide_ramp():
    project = voyage([*lorries("AB"), must("T", count=2, trip=(0, 2))], painted(10, 4))
    units = [make.place(name, 5, y, pinned=True) for name, y in (("A", 4.5), ("B", -4.5))]
    made = placements(replanned(holding(project, *units)))
    assert {("A", 0), ("B", 0)} <= made.keys() and len(made) < 4


def test_a_pin_that_breaks_a_rule_is_kept_and_stays_flagged():
    main = replace(ONE_LANE, areas=(make.area("keep_clear", make.box(31, -1.5, 40, 1.5)),))
    project = holding(voyage(lorries("AB"), main), *row("A", pinned=True))
    offer = offer_of(LaneReplanner, project)
    assert [fault.rule for fault in offer.verdict.faults] == ["place"]
    assert offer.notes[0].startswith("Kept as pinned")


@pytest.mark.parametrize("pinned", [False, True])
def test_a_unit_that_cannot_be_steered_to_its_place_gets_another_unless_pinned(pinned):
    casings = [make.area("obstacle", make.box(x, 1.5, x + 15, 4.5), f"at {x}") for x in (0, 25)]
    project = voyage(lorries("AB"), painted(40, 3, areas=tuple(casings)))
    project = holding(project, make.place("A", 20, 3, pinned=pinned), *row("B", -3))
    offer = offer_of(LaneReplanner, project)
    assert moved(project, offer.plan()) == ([] if pinned else [("A", 0)])
    assert {fault.rule for fault in offer.verdict.faults} == ({"driving"} if pinned else set())


def test_must_load_cargo_with_no_room_is_named_and_nothing_moves():
    project = holding(voyage([*lorries("ABCD"), must("L", "trailer")], ONE_LANE), *row("ABCD"))
    offer = offer_of(LaneReplanner, project)
    assert offer.verdict.incomplete and moved(project, offer.plan()) == []
    assert "L" in offer.notes[0]


def test_a_whole_new_plan_is_the_last_resort():
    before = planned(with_panel(must("cars", "car", 20)))
    project = replace(with_panel(must("cars", "car", 60)), plan=before)
    offer = offer_of(LaneReplanner, project, steps=25)
    assert offer.verdict.sound and offer.plan().legs[0].panel_heights_m == {"panel": 2.2}
    assert "the plan is a new one" in offer.notes[0]


def test_a_loaded_panel_keeps_its_height():
    project = with_panel(must("cars", "car", 3))
    car = make.place("cars", 50, 3, surface="panel")
    plan = replanned(replace(project, plan=make.plan(project, car, heights=[{"panel": 2.2}])))
    assert (len(plan.legs[0].units), plan.legs[0].panel_heights_m) == (3, {"panel": 2.2})
    assert car in plan.legs[0].units


def test_a_plan_with_no_routes_is_kept_past_the_limit_if_a_plan_is_wanted():
    project = holding(voyage(lorries("ABCD"), ONE_LANE), *row("DBCA"))
    result = solve(project, Settings(few_changes=True, time_limit_s=0.01, until_plan=True))
    assert result.sound and moved(project, result.plan) == []


def with_and_without_driving(test):
    def run(project, driving):
        if driving:
            return replanned(project)
        offer = planners.replanned(replace(project, rules=replace(project.rules, driving=False)))
        assert offer.verdict.sound
        return offer.plan()

    runs = [lambda project: run(project, True), lambda project: run(project, False)]
    return pytest.mark.parametrize("replan", runs, ids=["driving", "no driving"])(test)


@with_and_without_driving
def test_late_dangerous_goods_keep_their_distance(replan):
    main = replace(ONE_LANE, dg_classes=EVERY_CLASS, weather_deck=True)
    goods = dangerous("F", "3", optional=False), dangerous("X", "5.1", optional=False)
    project = voyage([*goods, *lorries("CD")], main, imdg=Imdg(passengers=12))
    project = holding(project, *row("F CD"))
    plan = replan(project)
    assert abs(xs(plan)["F"] - xs(plan)["X"]) >= 20
    assert len(moved(project, plan)) == 1


@with_and_without_driving
def test_the_ballast_is_found_again(replan):
    main = painted(40, 2, floor_m=barge.FLOOR_M, max_pressure_t_m2=200)
    ship = barge.ship([main], [door(width_m=6)], tanks=barge.BALLAST)
    project = make.project([must(n, weight_t=60) for n in "ABCDEFGH"], ship, driving=True)
    project = holding(project, *row("ABC", 1.5), *row("EFG", -1.5))
    plan = replan(project)
    assert (moved(project, plan), len(plan.legs[0].units)) == ([], 8)
    assert ballast_tonnes(project, plan) == pytest.approx(6067 / 45, abs=2)


@with_and_without_driving
def test_a_corrected_weight_is_put_right_by_a_swap(replan):
    bookings = [must(name, weight_t=t) for name, t in zip("ABCD", (20, 20, 10, 10), strict=True)]
    project = voyage(bookings, painted(20, 2), ship={"max_roll_moment_tm": 5})
    spots = (5, -1.5), (15, -1.5), (5, 1.5), (15, 1.5)
    project = holding(project, *(make.place(n, *at) for n, at in zip("ABCD", spots, strict=True)))
    plan = replan(project)
    assert (len(moved(project, plan)), len(plan.legs[0].units)) == (2, 4)
