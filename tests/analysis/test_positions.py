import pytest

from rostow_desktop.analysis.positions import Positions, lane_metres
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Lane
from tests import builders as make


def lanes(*ids):
    """To port one in two stretches, and to starboard a whole one."""
    stretches = (1.5, 0, 12), (1.5, 18, 40), (-1.5, 0, 40)
    return tuple(
        Lane(id=name, y_m=y, width_m=3, aft_m=aft, fore_m=fore)
        for name, (y, aft, fore) in zip(ids, stretches, strict=False)
    )


def stow(painted, *places, areas=(), **ship):
    deck = make.deck(make.box(0, -6, 40, 6), lanes=painted, areas=areas)
    project = make.project([make.booking("C", count=9)], make.ship([deck], **ship))
    cars = [make.place("C", x, y, unit) for unit, (x, y) in enumerate(places)]
    return Stowage(project, make.plan(project, *cars))


def said(stowage):
    return [str(Positions(stowage).of(0, unit)) for unit in stowage.legs[0]]


def test_lanes_count_from_port_and_places_from_forward():
    painted = lanes("lane-a", "lane-b", "lane-c")
    assert said(
        stow(painted, (6, 1.5), (36, 1.4), (30, -1.5), (30, -4.7), frame_spacing_m=0.6)
    ) == [
        "Main, lane 1, place 2, frame 10",
        "Main, lane 1, place 1, frame 60",
        "Main, lane 2, place 1, frame 50",
        "Main, 30.0 m from the stern, 4.7 S, frame 50",
    ]


def test_short_references_are_taken_as_painted():
    assert said(stow(lanes("1A", "1F", "2"), (6, 1.5), (36, 1.5))) == [
        "Main, lane 1A, place 1",
        "Main, lane 1F, place 1",
    ]


def test_with_no_paint_the_rows_of_cargo_are_the_lanes():
    found = said(stow((), (10, -2), (20, -2.2), (10, 0.5)))
    assert found == ["Main, lane 2, place 2", "Main, lane 2, place 1", "Main, lane 1, place 1"]


def test_free_lane_metres_leave_out_scraps_and_obstacles():
    casing = make.area("obstacle", make.box(10, -3, 14, 0))
    stowage = stow(lanes("a", "b", "c"), (37.5, 1.5), (30.5, 1.5), areas=(casing,))
    assert lane_metres(stowage, 0, "main") == pytest.approx((10, 58, 70), abs=0.02)


def test_an_unpainted_deck_counts_in_lanes_of_three_metres():
    assert lane_metres(stow(()), 0, "main") == (0, 160, 160)
