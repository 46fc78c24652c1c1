"""Of the orders that can be driven, the one that is printed."""

import pytest

from rostow_desktop.analysis.driving.replay import bad_routes
from rostow_desktop.analysis.sequence.port_sequence import port_sequence, port_sequences
from rostow_desktop.analysis.stability.alongside import Alongside
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import replace
from tests import builders as make
from tests.analysis.driving.ships import searched, stowed, straight_astern, two_decks


def in_lanes(booking, along, across):
    places = [(x, y) for y in across for x in along]
    return [make.place(booking, x, y, unit) for unit, (x, y) in enumerate(places)]


def lane_by_lane(project, units):
    return stowed(project, units, *map(straight_astern, units))


def places(units):
    return [unit.placement.pose[1:3] for unit in units]


def test_freight_is_loaded_abreast_from_the_far_end_and_that_order_can_be_driven():
    stowage = lane_by_lane(two_decks(), in_lanes("L", (30, 41, 52), (-1.5, 1.5)))
    calls = port_sequences(stowage)
    assert [x for x, _ in places(calls[0].load)] == [52, 52, 41, 41, 30, 30]
    printed = replace(stowage.plan, routes=tuple(call.routes for call in calls))
    assert not bad_routes(Stowage(stowage.project, printed))


def test_cars_go_a_file_at_a_time():
    stowage = lane_by_lane(two_decks(), in_lanes("C", (30, 35, 40), (-1.5, 1.5)))
    assert [y for _, y in places(port_sequence(stowage, 1).discharge)] == [-1.5] * 3 + [1.5] * 3


def test_the_lower_deck_is_loaded_first_where_the_routes_allow():
    cars = [make.place("C", 50, 2), make.place("C", 50, -4, 1, "upper")]
    load = port_sequence(searched(two_decks(), *cars), 0).load
    assert [unit.placement.surface for unit in load] == ["main", "upper"]


@pytest.mark.parametrize("driving", [True, False])
def test_the_order_keeps_a_tender_ship_upright(driving):
    heavy = [make.booking(name, "lorry", 4, weight_t=40) for name in "PS"]
    project = two_decks(bookings=heavy, lightweight_t=3500)
    project = replace(project, rules=replace(project.rules, driving=driving))
    along = (22, 32.5, 43, 53.5)
    stowage = lane_by_lane(project, in_lanes("P", along, [4.5]) + in_lanes("S", along, [-4.5]))
    assert Alongside(stowage, 1, stowage.legs[0], []).warning()
    for call in port_sequences(stowage):
        assert Alongside(stowage, call.port, call.discharge, call.load).warning() is None


def test_a_unit_with_no_route_is_stuck_and_hinders_no_other():
    outer, inner = make.place("C", 30, 0), make.place("C", 40, 0, 1)
    call = port_sequence(stowed(two_decks(), [outer, inner], straight_astern(inner)), 1)
    assert [unit.key for unit in call.discharge] == [outer.key, inner.key]
    assert [unit.key for unit in call.stuck] == [outer.key]
    assert call.routes.discharge == (straight_astern(inner),)


def test_units_already_aboard_open_the_load():
    aboard, far = make.place("C", 20, 3, loaded=True), make.place("C", 50, -3, 1)
    load = port_sequence(lane_by_lane(two_decks(), [aboard, far]), 0).load
    assert [unit.key for unit in load] == [aboard.key, far.key]
