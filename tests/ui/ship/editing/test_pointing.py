import pytest

from rostow_desktop.model import Item
from rostow_desktop.ui.ship.editing.picking import pick, within
from rostow_desktop.ui.ship.editing.shapes import shapes_on, shift
from rostow_desktop.ui.ship.editing.snapping import Snap, Snapper
from tests.builders import area, box, deck, ship

ZONE, PILLAR = Item("area", "zone", "main"), Item("area", "pillar", "main")
MAIN, RAMP = Item("deck", "main"), Item("ramp", "main-ramp")
AREAS = area("obstacle", box(8, 1, 8.2, 1.2), "pillar"), area("zone", box(0, -2, 12, 3))
SHAPES = shapes_on(ship([deck(areas=AREAS)]), "main")
ODD = (10 / 3, 2**0.5)


@pytest.mark.parametrize(
    ("at", "selected", "expected"),
    [
        ((8.3, 1.1), [], (PILLAR, None, None)),
        ((8.1, 1.1), [ZONE], (ZONE, None, None)),
        ((8.1, 1.1), [MAIN], (PILLAR, None, None)),
        ((8.1, 1.1), [PILLAR], (PILLAR, None, None)),
        ((1.1, 0.1), [ZONE], (RAMP, None, None)),
        ((12.1, 2.9), [ZONE], (ZONE, 2, None)),
        ((12.1, 0), [ZONE], (ZONE, None, 1)),
        ((12.1, 0), [ZONE, PILLAR], (ZONE, None, None)),
        ((5, 2.9), [MAIN], (MAIN, None, 2)),
        ((16, 0), [], (MAIN, None, None)),
        ((20.2, -3.1), [], (MAIN, 1, None)),
    ],
)
def test_what_a_click_takes(at, selected, expected):
    hit = pick(SHAPES, at, 0.3, selected)
    assert (hit.shape.item, hit.corner, hit.edge) == expected


def test_open_water_holds_nothing_and_a_box_takes_what_is_wholly_inside():
    assert pick(SHAPES, (25, 0), 0.3) is None
    assert within(SHAPES, (-1, -4, 10, 4)) == [PILLAR, RAMP]


@pytest.mark.parametrize(
    ("at", "expected"),
    [
        ((3.4, 1.5), Snap(ODD, "corner")),
        ((6.1, 1.3), Snap((6.0, ODD[1]), "edge")),
        ((6.1, 0.2), Snap((6.0, 0.0), "edge")),
        ((20.2, 0.1), Snap((20.3, 0.0), "edge")),
        ((6.1, 2.6), Snap((6.0, 2.5), "grid")),
    ],
)
def test_corners_win_over_edges_and_edges_over_the_grid(at, expected):
    snapper = Snapper([box(*ODD, 9, 5), box(20.3, -4, 30, 4)])
    assert snapper.snap(at, 0.3, 0.5) == expected


def test_a_held_axis_lines_up_with_a_distant_corner():
    snap = Snapper([box(*ODD, 9, 5)]).snap_along((0, -7.7), (3.4, -6), 0, 0.3, 0.5)
    assert snap.at == (ODD[0], -7.7)


def test_a_dragged_shape_lands_exactly_on_the_corner_that_it_snaps_to():
    dragged = box(0.1, -9, 2.1, -7.3)
    lead, snap = Snapper([box(*ODD, 9, 5)]).snap_shape(dragged, (0.5, -8.8), (1.7, -0.1), 0.3, 0.5)
    moved = tuple(map(shift(lead, snap.at), dragged))
    assert moved[2] == ODD
    assert (moved[1][0], moved[3][1]) == ODD
