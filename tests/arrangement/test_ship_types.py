import math
import random
from dataclasses import astuple

import pytest
import shapely

from rostow_desktop.analysis.project_warnings import review
from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.analysis.stowage import parking_floor
from rostow_desktop.arrangement.ramps import with_ramp_areas
from rostow_desktop.arrangement.ship_types.new_project import SHIP_TYPES, new_project
from rostow_desktop.arrangement.ship_types.parts import MainDeck
from rostow_desktop.model import InputError, replace
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.solve import solve
from tests.builders import booking


def sizes(kind):
    dice = random.Random(kind.name)
    ranges = list(zip(astuple(kind.least), astuple(kind.most), strict=True))
    corners = (MainDeck(*(dice.choice(ends) for ends in ranges)) for _ in range(4))
    inside = (MainDeck(*(round(dice.uniform(*ends), 1) for ends in ranges)) for _ in range(3))
    return [kind.usual, kind.least, kind.most, *corners, *inside]


@pytest.mark.parametrize("key", SHIP_TYPES)
def test_a_new_ship_of_any_size_has_no_problem_but_its_estimates(key):
    for size in sizes(SHIP_TYPES[key]):
        project = new_project(key, "Nordlys", size)
        assert ["are estimates" in problem.message for problem in review(project)] == [True], size
        assert with_ramp_areas(project.ship) is project.ship
        for surface in project.ship.surfaces().values():
            floor = parking_floor(surface).buffer(0.01)
            assert surface.lanes or key == "bare"
            for lane in surface.lanes:
                sides = lane.y_m - lane.width_m / 2, lane.y_m + lane.width_m / 2
                assert floor.covers(shapely.box(lane.aft_m, sides[0], lane.fore_m, sides[1]))


@pytest.mark.parametrize("key", SHIP_TYPES)
def test_it_has_the_rules_on_no_cargo_and_a_limit_of_about_a_degree_of_heel(key):
    project = new_project(key, "Nordlys")
    ship = project.ship
    assert project.rules.driving
    assert project.rules.imdg
    assert not project.voyage.bookings
    stiffness = ship.lightweight_t * (ship.km_m - ship.lightship_vcg_m)
    assert 0.6 < math.degrees(math.atan(ship.max_roll_moment_tm / stiffness)) < 1.4


def test_a_size_out_of_the_types_range_is_refused():
    with pytest.raises(InputError, match="breadth of 22 to 42 m"):
        new_project("car-carrier", "Nordlys", MainDeck(190, 12, 5, 13))


@pytest.mark.parametrize("key", ["freight", "ro-pax", "ferry", "car-carrier"])
def test_vehicles_can_be_steered_to_every_deck_and_panel(key):
    project = new_project(key, "Nordlys", SHIP_TYPES[key].least)
    kind = "trailer" if key == "freight" else "car"
    bookings = tuple(booking(name, kind, 2, surfaces=(name,)) for name in project.ship.surfaces())
    project = replace(project, voyage=replace(project.voyage, bookings=bookings))
    plan = solve(project, Settings(time_limit_s=None, iteration_limit=2, workers=1)).plan
    assert len(plan.legs[0].units) == 2 * len(bookings)
    assert check(project, plan).sound
