"""Whole new plans with the driving rule on. `planned` has the checker replay every route."""

from collections import defaultdict
from itertools import pairwise
from random import Random

import pytest

from rostow_desktop import Settings, solve
from rostow_desktop.arrangement.ship_types.new_project import new_project
from rostow_desktop.model import Imdg, Leg, PatrolGaps, Plan, replace
from rostow_desktop.planning.ballast.least_ballast import ballast_tonnes
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.replanning.replanner import LaneReplanner
from rostow_desktop.planning.lanes.search import LaneSearch
from tests import barge
from tests import builders as make
from tests.dangerous_cargo import EVERY_CLASS, dangerous
from tests.planning.lanes.planted import planted
from tests.planning.lanes.ships import door, must, painted, planned, voyage, with_panel
from tests.planning.planners import placements


def measured(count, seed=1):
    random = Random(seed)
    return [
        must(f"U{n}", length_m=round(random.uniform(7, 11), 2), weight_t=random.randint(8, 30))
        for n in range(count)
    ]


def test_a_measured_list_goes_aboard_in_closed_up_painted_lanes():
    project = voyage(measured(20))
    result = solve(project, Settings(time_limit_s=None, iteration_limit=3, workers=1))
    assert result.sound and result.ending == "finished"
    cargo, lanes = project.cargo(), defaultdict(list)
    for unit in result.plan.legs[0].units:
        assert unit.angle_deg in (0, 180)
        lanes[unit.y_m].append((unit.x_m, cargo[unit.booking].cell_length_m))
    assert set(lanes) <= {-4.5, -1.5, 1.5, 4.5}
    for row in lanes.values():
        gaps = [b[0] - a[0] - (a[1] + b[1]) / 2 for a, b in pairwise(sorted(row))]
        # Each unit stands in a place whose length is rounded up to 0.1 m.
        assert all(-0.002 <= gap < 0.1 for gap in gaps)


def test_a_half_empty_ship_is_loaded_upright():
    project = voyage(measured(12))
    cargo = project.cargo()
    units = planned(project).legs[0].units
    assert len(units) == 12
    assert abs(sum(cargo[unit.booking].weight_t * unit.y_m for unit in units)) < 60


def test_a_panel_is_lowered_only_when_it_is_needed():
    few, many = (planned(with_panel(must("cars", "car", n)), steps=25) for n in (20, 60))
    assert (len(few.legs[0].units), few.legs[0].panel_heights_m) == (20, {"panel": 5.0})
    assert (len(many.legs[0].units), many.legs[0].panel_heights_m) == (60, {"panel": 2.2})


def test_trailers_are_backed_in_and_lorries_driven_in():
    plan = planned(voyage([must("trailers", "trailer", 6), must("lorries", count=6)]))
    assert len(plan.legs[0].units) == 12
    for move in plan.routes[1].discharge:
        if move.booking == "trailers":
            assert move.stages[0].steps[0][0] > 0
    assert {u.angle_deg for u in plan.legs[0].units if u.booking == "trailers"} == {180}


@pytest.mark.parametrize(
    "ramp",
    [door((4, -7), 30, 7), door((15, -9), 90, 8), door((0, 0), 0, 4), door((80, 0), 180, 6)],
    ids=["quarter", "side", "narrow stern", "bow"],
)
def test_any_kind_of_door_will_do(ramp):
    project = voyage([must("lorries", count=18), must("cars", "car", 12)], painted(80, 6), [ramp])
    assert len(planned(project, steps=10).legs[0].units) == 30


def test_a_double_ended_ferry_takes_a_planted_list():
    project, _ = planted(new_project("ferry", "Ferry"), 0.8, seed=1, car_lanes=0.5)
    assert len(placements(planned(project, steps=10))) == len(project.voyage.bookings) > 20


def test_a_ferry_is_driven_through_when_each_port_has_its_own_ramp():
    project = voyage([must("lorries", count=24)], ramps=[door(), door((60, 0), 180, id="bow")])
    ports = [
        replace(p, ramps=(r,)) for p, r in zip(project.voyage.ports, ("stern", "bow"), strict=True)
    ]
    plan = planned(replace(project, voyage=replace(project.voyage, ports=tuple(ports))))
    assert [move.stages[0].ramp for move in plan.routes[1].discharge] == ["bow"] * 24
    assert {unit.angle_deg for unit in plan.legs[0].units} == {0}


def test_through_cargo_leaves_a_way_for_the_cargo_that_is_worked():
    bookings = [
        must("through", count=12, trip=(0, 2)),
        must("first", count=10, trip=(0, 1)),
        must("second", count=10, trip=(1, 2)),
    ]
    assert [len(leg.units) for leg in planned(voyage(bookings), steps=10).legs] == [22, 22]


def test_reefers_stand_in_their_zone_and_no_more_than_it_has_plugs():
    zone = make.area("zone", make.box(30, 0, 60, 6), accepts=("reefer",), max_units=4)
    bookings = [make.booking("reefers", "reefer", 9), must("lorries", count=12)]
    plan = planned(voyage(bookings, painted(areas=(zone,)), confine_tags=("reefer",)))
    reefers = [unit for unit in plan.legs[0].units if unit.booking == "reefers"]
    assert (len(reefers), len(plan.legs[0].units)) == (4, 16)
    assert all(unit.x_m > 34 and unit.y_m > 0 for unit in reefers)


def test_patrol_gaps_cost_one_lorry_a_lane():
    patrol = PatrolGaps(every_m=22, width_m=1.0)
    project = voyage([make.booking("lorries", "lorry", 40)], patrol_gaps=patrol)
    assert len(planned(project).legs[0].units) == 20


def test_tall_cargo_is_held_to_the_headroom_limit():
    bookings = [make.booking("lorries", "lorry", 30), make.booking("cars", count=10)]
    project = voyage(bookings, limit_mean_height=True, max_mean_height_m=3.0)
    names = [unit.booking for unit in planned(project, steps=20).legs[0].units]
    assert 6 <= names.count("lorries") <= 1.5 * names.count("cars")


def test_dangerous_goods_are_kept_apart():
    goods = [dangerous(name, name, optional=False) for name in ("3", "5.1", "2.1")]
    main = painted(dg_classes=EVERY_CLASS, weather_deck=True)
    project = voyage([*goods, must("lorries", count=16)], main, imdg=Imdg(passengers=12))
    assert len(planned(project, steps=10).legs[0].units) == 19


def test_ballast_makes_up_for_a_deck_that_lies_aft():
    main = painted(40, 2, floor_m=barge.FLOOR_M, max_pressure_t_m2=200)
    ship = barge.ship([main], [door(width_m=6)], tanks=barge.BALLAST)
    project = make.project([must("heavy", count=8, weight_t=60)], ship, driving=True)
    plan = planned(project)
    # 480 t at 30 m is 14,400 t·m, where the trim allows 8,333; the fore tank's lever is 45 m.
    assert len(plan.legs[0].units) == 8
    assert ballast_tonnes(project, plan) == pytest.approx(6067 / 45, abs=2)


def test_a_run_with_an_iteration_limit_repeats():
    project = voyage([*measured(14), make.booking("cars", count=40)])
    settings = Settings(time_limit_s=None, iteration_limit=5, seed=3)
    first, second = solve(project, settings), solve(project, settings)
    assert first.sound and first.plan == second.plan


def test_planning_goes_on_past_the_limit_until_there_is_a_plan():
    result = solve(voyage(measured(20)), Settings(time_limit_s=0.01, until_plan=True, workers=1))
    assert result.sound


@pytest.mark.parametrize(
    ("flags", "aboard"),
    [({"pinned": True}, 24), ({"loaded": True}, 21), ({"pinned": True, "angle_deg": 10}, 12)],
    ids=["pinned", "loaded", "askew"],
)
def test_a_fixed_unit_stays_exactly_where_it_is(flags, aboard):
    project, fixed = voyage([make.booking("L", "lorry", 30)]), make.place("L", 25, 1.5, 7, **flags)
    made = placements(planned(replace(project, plan=make.plan(project, fixed))))
    assert made["L", 7] == fixed
    assert len(made) >= aboard


def test_a_pinned_panel_and_a_unit_on_it_stay():
    project, car = with_panel(must("cars", "car", 20)), {"surface": "panel", "pinned": True}
    car = make.place("cars", 50, 3, **car)
    plan = planned(replace(project, plan=make.plan(project, car, heights=[{"panel": 2.2}])))
    assert (len(plan.legs[0].units), plan.legs[0].panel_heights_m) == (20, {"panel": 2.2})
    assert car in plan.legs[0].units


def test_units_that_all_differ_in_length_still_swap_to_bring_her_upright():
    bookings = [
        replace(one, length_m=12 + index / 1000, weight_t=5 + 30 * (index < 8))
        for index, one in enumerate(measured(16))
    ]
    project = voyage(bookings)
    project = replace(project, ship=replace(project.ship, max_roll_moment_tm=20))
    result = solve(project, Settings(time_limit_s=None, iteration_limit=1, workers=1))
    assert result.sound
    assert len(result.plan.legs[0].units) == len(bookings)


@pytest.mark.parametrize("planner", [LaneSearch, LaneReplanner])
def test_a_pinned_panel_stays_stowed_though_cargo_is_shut_out(planner):
    project = with_panel(must("cars", "car", 60))
    (leg,) = make.plan(project).legs
    pins = replace(make.plan(project), legs=(replace(leg, pinned_panels=("panel",)),))
    (made,) = planned(replace(project, plan=pins), planner=planner).legs
    assert (made.panel_heights_m, made.pinned_panels) == ({"panel": 5.0}, ("panel",))
    assert 40 <= len(made.units) < 60


@pytest.mark.parametrize("planner", [LaneSearch, LaneReplanner])
def test_a_pinned_restow_is_kept(planner):
    project = voyage([must("R", trip=(0, 2)), must("L", count=8, trip=(0, 2))], restow=True)
    places = [make.place("R", 25, y, pinned=True) for y in (1.5, -1.5)]
    legs = tuple(Leg(units=(place,)) for place in places)
    plan = planned(replace(project, plan=Plan(legs=legs)), planner=planner)
    assert all(place in leg.units for place, leg in zip(places, plan.legs, strict=True))
    assert not plan.incomplete


def test_through_cargo_keeps_off_the_lip_of_a_wide_ramp():
    project = voyage([make.booking("T", "car", 200, trip=(0, 2))], ports=3)
    instance = LaneInstance(project, Settings())
    (lip,) = instance.thresholds(instance.spaces[0], 1)
    aft, fore, starboard, port = lip[0]
    assert fore - aft == pytest.approx(project.cargo()["T"].breadth_m)
    plan = solve(project, Settings(time_limit_s=None, iteration_limit=1, workers=1)).plan
    half = project.cargo()["T"].length_m / 2
    across = [unit for unit in plan.legs[0].units if starboard < unit.y_m < port]
    assert across and min(unit.x_m for unit in across) - half >= fore - 0.002
