"""The search: what it finds passes the replay, and what holds is left alone."""

from random import Random

import pytest

from rostow_desktop.analysis.driving.operation import Operation
from rostow_desktop.analysis.driving.ramp_warnings import ramp_warnings
from rostow_desktop.analysis.driving.replay import bad_routes
from rostow_desktop.analysis.driving.routing import with_routes
from rostow_desktop.analysis.driving.search.finder import find_route
from rostow_desktop.analysis.driving.vehicle import shunts
from rostow_desktop.analysis.project_warnings import review
from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import RampEnd, replace
from tests import builders as make
from tests.analysis.driving.ships import (
    STERN,
    UP,
    pocket,
    searched,
    stowed,
    straight_astern,
    two_decks,
)


def failing(stowage):
    return {bad.unit.key for bad in bad_routes(stowage)}


def test_a_lorry_cannot_slide_sideways_into_a_pocket():
    project = pocket(10.3)
    plan = make.plan(project, make.place("L", 35, 4.5))
    unsteered = check(replace(project, rules=replace(project.rules, driving=False)), plan)
    assert unsteered.sound and unsteered.unchecked == ("turning",)
    assert [str(fault) for fault in check(project, plan).faults] == [
        "L/1 on Main: no route found for its loading at Port 1",
        "L/1 on Main: no route found for its discharge at Port 2",
    ]


def test_a_car_is_parked_in_a_slot_by_shunting():
    stowage = searched(pocket(7.0), make.place("C", 35, 4.5))
    assert not failing(stowage)
    assert 1 <= shunts(stowage.plan.routes[0].load[0].stages[0].steps) <= 4


@pytest.mark.parametrize("angle", [0, 180, 90, 35])
@pytest.mark.parametrize("x_m", [15, 50])
def test_a_car_gets_down_from_anywhere_on_the_upper_deck(x_m, angle):
    stowage = searched(two_decks(), make.place("C", x_m, 2, surface="upper", angle_deg=angle))
    assert not failing(stowage)
    assert [stage.ramp for stage in stowage.plan.routes[1].discharge[0].stages] == ["up", "stern"]


@pytest.mark.parametrize("seed", range(3))
def test_full_lanes_with_no_routes_get_an_order_and_the_same_one_each_time(seed):
    random, project = Random(seed), two_decks(ramps=(replace(STERN, width_m=7),))
    places = [(x, y) for x in (34.5, 44.7, 54.9) for y in (-4.5, -1.5, 1.5, 4.5)]
    random.shuffle(places)
    lorries = [
        make.place("L", x, y, unit, angle_deg=random.choice([0, 180]))
        for unit, (x, y) in enumerate(places)
    ]
    stowage = searched(project, *lorries)
    assert not failing(stowage)
    assert searched(project, *lorries).plan == stowage.plan


def test_routes_that_hold_are_kept_and_put_in_an_order_that_works():
    outer, inner = make.place("C", 30, 0), make.place("C", 40, 0, 1)
    moves = straight_astern(outer), straight_astern(inner)
    sound = stowed(two_decks(), [outer, inner], *moves)
    assert with_routes(sound) is sound
    assert with_routes(stowed(two_decks(), [outer, inner], *moves[::-1])).plan == sound.plan


def test_a_moved_unit_gets_a_new_route_and_the_others_keep_theirs():
    cars = [make.place("C", x, 0, unit) for unit, x in enumerate((20, 30, 40))]
    moves = [straight_astern(car) for car in cars]
    cars[0] = replace(cars[0], x_m=50, y_m=3, angle_deg=180)
    stowage = with_routes(stowed(two_decks(), cars, *moves))
    assert not failing(stowage)
    assert set(moves) - set(stowage.plan.routes[1].discharge) == {moves[0]}


def test_only_the_unit_with_no_route_is_blamed_and_it_keeps_its_old_one():
    project = pocket(10.3)
    lorry, car = make.place("L", 30, 0), make.place("C", 45, 0)
    moves = straight_astern(lorry), straight_astern(car)
    stowage = with_routes(stowed(project, [replace(lorry, x_m=35, y_m=4.5), car], *moves))
    assert failing(stowage) == {lorry.key}
    assert set(stowage.plan.routes[1].discharge) == set(moves)


def test_a_route_goes_round_cargo_that_is_already_loaded():
    aboard, late = make.place("C", 20, 0, loaded=True), make.place("C", 45, 0, 1)
    stowage = with_routes(
        stowed(two_decks(), [aboard, late], straight_astern(aboard), straight_astern(late))
    )
    assert not failing(stowage)
    assert [move.unit for move in stowage.plan.routes[0].load] == [0, 1]


def test_a_restowed_unit_has_a_route_from_each_of_its_places():
    project = two_decks(bookings=[make.booking("T", trip=(0, 2))])
    project = replace(project, rules=replace(project.rules, restow=True))
    first, second = (make.plan(project, make.place("T", x, 0)).legs[0] for x in (20, 50))
    stowage = with_routes(Stowage(project, replace(make.plan(project), legs=(first, second))))
    call = stowage.plan.routes[1]
    assert not failing(stowage) and call.discharge[0] != call.load[0]


def test_one_route_past_given_units():
    project = two_decks()
    wall = [make.place("C", 20, y, unit) for unit, y in enumerate((-3.75, -1.25, 1.25, 3.75))]
    stowage = Stowage(project, make.plan(project, make.place("L", 50, 0), *wall))
    lorry, *cars = stowage.legs[0]
    discharge = Operation(stowage, 1, 0)
    assert find_route(discharge, lorry, cars) is None
    assert find_route(discharge, lorry, cars[2:]).stages[-1].ramp == "stern"


def test_a_heap_of_units_is_given_up_without_a_search():
    heap = [make.place("C", 30, 0, unit) for unit in range(40)]
    assert len(failing(searched(two_decks(), *heap))) == 40


def test_a_ramp_that_faces_a_wall_is_warned_of_for_the_lorry_only():
    assert not list(ramp_warnings(two_decks()))
    head = RampEnd(surface="upper", at=(57.5, 0), heading_deg=0)
    project = two_decks(ramps=(STERN, replace(UP, end=head)))
    well = make.area("obstacle", make.box(30, -2, 57.5, 2))
    hull = make.box(0, -12, 66, 12)
    upper = replace(project.ship.decks[1], outline=hull, areas=(well,))
    project = replace(project, ship=replace(project.ship, decks=(project.ship.decks[0], upper)))
    assert [problem.message for problem in review(project) if problem.item.kind == "ramp"] == [
        'No way was found to steer into ramp "up" on Upper, even on the empty ship, '
        "for: Lorry (9.7 m)"
    ]
