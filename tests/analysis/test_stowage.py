"""A plan laid on its ship as polygons."""

import pytest
import shapely

from rostow_desktop.analysis import stowage as module
from rostow_desktop.analysis.stowage import Stowage, overlaps, polygon, rectangles
from rostow_desktop.model import replace
from tests import builders as b


def test_a_rectangle_has_its_four_corners_and_turns_anticlockwise():
    straight, turned = rectangles([10, 0], [1, 0], [4, 10], [2, 2], [0, 45])
    assert straight.equals(shapely.box(8, 0, 12, 2))
    assert turned.area == pytest.approx(20)
    assert turned.contains(shapely.Point(3, 3)) and not turned.contains(shapely.Point(3, -3))


def test_an_outline_is_a_shape_as_soon_as_it_has_three_corners():
    assert polygon(((0, 0), (2, 0))).is_empty
    assert polygon(((0, 0), (2, 0), (0, 2))).area == 2
    assert polygon(((0, 0), (2, 2), (2, 0), (0, 2))).area == pytest.approx(2)


def test_overlaps_are_the_same_when_found_in_batches(monkeypatch):
    row = [shapely.box(x, 0, x + 1.5, 1) for x in range(9)]
    monkeypatch.setattr(module, "_MOST_PAIRS", 15)
    assert sorted(overlaps(row)) == [[n, n + 1] for n in range(8)]


def test_shapes_are_taken_over_only_where_the_cargo_is_the_same():
    project = b.project([b.booking("A"), b.booking("B")])
    plan = b.plan(project, b.place("A", 5, 0), b.place("B", 15, 0))
    before = Stowage(project, plan)
    longer = b.project([b.booking("A"), b.booking("B", length_m=6), b.booking("C")])
    more = b.plan(longer, *plan.legs[0].units, b.place("A", 10, 0, 1))
    kept, changed, new = Stowage(longer, more, before).legs[0]
    assert kept is before.legs[0][0] and new.key == ("A", 1)
    assert changed.body.bounds[2] == pytest.approx(18, abs=0.01)


def test_a_vehicle_at_a_floors_limit_is_not_classed_with_one_above_it():
    bookings = [b.booking(str(n), pressure_t_m2=n) for n in (2, 3, 3.01)]
    project = b.project(bookings)
    stowage = Stowage(project, b.plan(project))
    light, at_limit, above = map(stowage.driving_class, stowage.cargo.values())
    assert light == at_limit != above


def test_a_panel_counts_as_stowed_on_a_leg_that_the_plan_lacks():
    project = b.project(vessel=b.ship([b.deck(panels=(b.panel(b.box(0, 0, 5, 3)),))]), ports=3)
    plan = b.plan(project, heights=[{"panel": 2}] * 2)
    stowage = Stowage(project, replace(plan, legs=plan.legs[:1]))
    assert [stowage.floor_m(leg, "panel") for leg in (0, 1)] == [5, 8]
