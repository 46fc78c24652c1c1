import math

import pytest
import shapely

from rostow_desktop.analysis.driving.tracks import facing, manner, tracks
from tests import builders as make
from tests.analysis.driving.ships import move, stage, stowed, two_decks


def parked(place):
    stowage = stowed(two_decks(), [place])
    return stowage, stowage.legs[0][0]


def test_loading_runs_from_the_shore_to_the_units_place():
    place = make.place("C", 50, -4, surface="upper")
    route = move(place, stage("up", (-20, 0)), stage("stern", (-16, 0), start=(14, -4, 0)))
    main, upper = tracks(*parked(place), route, loading=True)
    assert (main.surface, main.pose(0)) == ("main", pytest.approx((-2, -4, 0)))
    assert upper.pose(len(upper.axle) - 1) == pytest.approx((50, -4, 0))
    assert [reverse for reverse, _ in upper.runs()] == [False]
    assert upper.swept.area == pytest.approx((20 + 4.85) * 2.25, rel=0.01)


def test_a_full_circle_sweeps_a_ring():
    place = make.place("C", 30, -4)
    (track,) = tracks(*parked(place), move(place, stage("stern", (math.tau * 4, 0.25))))
    inner, outer = 4 - 1.125, math.hypot(4 + 1.125, 3.6)
    assert track.swept.area == pytest.approx(math.pi * (outer**2 - inner**2), rel=0.02)
    assert not track.swept.contains(shapely.Point(28.8, 0))


@pytest.mark.parametrize(
    ("steps", "loading", "discharge"),
    [
        ([(-30, 0)], "drive in", "back out"),
        ([(10, 0.1), (-40, 0)], "back in", "drive out"),
        ([(0.5, 0.1), (-30, 0)], "drive in", "back out"),
    ],
)
def test_a_shuffle_does_not_change_how_a_unit_is_driven(steps, loading, discharge):
    place = make.place("C", 30, 0)
    unit, route = parked(place)[1], move(place, stage("stern", *steps))
    assert (manner(unit, route, True), manner(unit, route, False)) == (loading, discharge)


def test_facing():
    angles = (0, 360, 180, -180, 90, 270, 35, 200)
    assert [facing(parked(make.place("C", 30, 0, angle_deg=a))[1]) for a in angles] == [
        *("forward", "forward", "aft", "aft", "to port", "to starboard"),
        *("35° to port", "160° to starboard"),
    ]
