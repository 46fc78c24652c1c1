from itertools import combinations

import pytest
from PySide6.QtCore import QBuffer, QPointF
from PySide6.QtGui import QColor, QImage, QPainter

from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.drawing.fonts import elide, text_width, wrap
from rostow_desktop.drawing.signs import paint_signs
from rostow_desktop.drawing.style import DARK, LIGHT, PAPER
from rostow_desktop.drawing.surface import paint_surface, patrol_gaps
from rostow_desktop.drawing.trips import Look, trip_looks
from rostow_desktop.drawing.units import UnitLayer, marks_of
from rostow_desktop.drawing.vehicle import Livery, VehiclePicture, swatch
from rostow_desktop.drawing.view import ship_to_dots
from rostow_desktop.model import Background, Lane, PatrolGaps
from tests import builders as make
from tests.builders import area, booking, box, deck, place

pytestmark = pytest.mark.usefixtures("qapp")


def picture(paint, scale=20.0, style=LIGHT):
    """Returns the image, and a function from ship coordinates to the colour there."""
    image = QImage(900, 400, QImage.Format.Format_RGB32)
    image.fill(style.background)
    to_dots = ship_to_dots(scale, QPointF(10, 200))
    with QPainter(image) as painter:
        painter.setWorldTransform(to_dots)
        paint(painter)
        assert painter.worldTransform() == to_dots
    return image, lambda x, y: image.pixelColor(*map(int, to_dots.map(QPointF(x, y)).toTuple()))


def two_lorries(**options):
    project = make.project([booking("A", "lorry"), booking("B", "lorry", trip=(0, 2))])
    placements = place("A", 6, 1.5), place("B", 16, -1, angle_deg=90)
    units, looks = Stowage(project, make.plan(project, *placements)).legs[0], trip_looks(project)
    return UnitLayer(units, looks, **options), looks


@pytest.mark.parametrize("style", [LIGHT, DARK, PAPER])
@pytest.mark.parametrize("scale", [2.0, 6.0, 20.0, 45.0])
def test_units_are_in_their_place_and_colour_at_every_level_of_detail(scale, style):
    layer, looks = two_lorries()
    _, colour_at = picture(lambda painter: layer.paint(painter, style), scale, style)
    assert colour_at(9.8, 1.5) == looks[0, 1].colour
    assert colour_at(16, 3) == looks[0, 2].colour
    assert colour_at(6, -1.5) == colour_at(19, -1) == style.background


def test_faulty_selected_and_dimmed_units_each_look_different():
    (layer, _), (dimmed, _), key = two_lorries(), two_lorries(dimmed={("A", 0)}), {("A", 0)}
    paints = (
        lambda painter: layer.paint(painter, LIGHT),
        lambda painter: layer.paint(painter, LIGHT, faulty=key),
        lambda painter: layer.paint(painter, LIGHT, selected=key),
        lambda painter: dimmed.paint(painter, LIGHT),
    )
    probes = [picture(paint)[1] for paint in paints]
    assert len({colour_at(9.8, 1.5).name() for colour_at in probes}) == 4
    assert len({colour_at(16, 3).name() for colour_at in probes}) == 1


def test_marks_come_from_tags_and_state():
    project = make.project([booking("E", "ev", dg_class="9")])
    [unit] = Stowage(project, make.plan(project, place("E", 5, 0, pinned=True))).legs[0]
    assert marks_of(unit, restowed=True) == ("dg", "ev", "restowed", "pinned")


def red_scan():
    image, buffer = QImage(40, 40, QImage.Format.Format_RGB32), QBuffer()
    image.fill(QColor("red"))
    image.save(buffer, "PNG")
    return Background(image=buffer.data().data(), x_m=0, y_m=3, metres_per_pixel=0.05, opacity=1)


@pytest.mark.parametrize(
    "kind",
    ["outline", "background", "obstacle", "keep_clear", "limit", "zone", "lane", "panel", "ramp"],
)
def test_each_kind_can_be_hidden(kind):
    kinds = "obstacle", "keep_clear", "limit", "zone"
    surface = deck(
        areas=tuple(area(k, box(4 + 3 * n, 0, 6 + 3 * n, 2)) for n, k in enumerate(kinds)),
        lanes=(Lane(id="1", y_m=-2, width_m=1, aft_m=0, fore_m=9),),
        panels=(make.panel(box(12, -3, 18, -1)),),
        background=red_scan(),
    )

    def paint(painter, hidden):
        paint_surface(painter, surface, LIGHT, hidden)
        paint_signs(painter, make.ship([surface]), surface, LIGHT, hidden)

    whole, colour_at = picture(lambda painter: paint(painter, ["label"]))
    assert colour_at(0.3, 2.7) == QColor("red")
    assert picture(lambda painter: paint(painter, ["label", kind]))[0] != whole


def test_a_half_drawn_ship_is_painted_as_far_as_it_goes():
    broken = Background(image=b"no image", x_m=0, y_m=0, metres_per_pixel=0)
    areas = area("zone", ()), area("obstacle", box(2, -1, 4, 1))
    surface = deck(((0, 0), (5, 5)), areas=areas, background=broken)
    vessel = make.ship([surface], [make.ramp("main", "gone")])

    def paint(painter):
        paint_surface(painter, surface, LIGHT)
        paint_signs(painter, vessel, surface, LIGHT)

    assert picture(paint)[1](3, -0.7) != LIGHT.background


def test_patrol_gaps_lie_between_blocks_and_stop_at_obstacles():
    vessel = make.ship([deck(areas=(area("obstacle", box(0, -0.2, 20, 0.2)),))])
    rule = PatrolGaps(every_m=6, width_m=1)
    project = make.project([booking("C", count=2)], vessel, patrol_gaps=rule)
    stowage = Stowage(project, make.plan(project, place("C", 5, 1.6), place("C", 11, 1.6, 1)))
    pieces = patrol_gaps(stowage, 0, "main")
    assert len(pieces) == 2
    assert {round(x, 2) for piece in pieces for x, _ in piece} == {7.5, 8.5}


def test_a_port_pair_keeps_its_look_and_shares_it_with_no_other():
    trips = [*combinations(range(6), 2), (3, 9)]
    looks = trip_looks(make.project([booking(str(trip), trip=trip) for trip in trips]))
    assert len({look.colour.name() for look in looks.values()}) == len(trips)
    assert trip_looks(make.project([booking("A", trip=(1, 3))]))[1, 3] == looks[1, 3]
    assert looks[0, 2].label == "P1→P3"


def test_a_discharge_port_has_one_hue_and_each_load_port_a_shade_of_it():
    trips = list(combinations(range(5), 2))
    looks = trip_looks(make.project([booking(str(trip), trip=trip) for trip in trips]))
    for one, other in combinations(looks.values(), 2):
        same_hue = abs(one.colour.hue() - other.colour.hue()) < 5
        assert same_hue == (one.trip[1] == other.trip[1])
        assert not same_hue or abs(one.colour.lightness() - other.colour.lightness()) > 20


def test_a_unit_shows_as_many_of_its_words_as_fit():
    livery = Livery(Look("", "#62b0ea"), 13.6, 2.55)
    shown = [
        VehiclePicture(livery, scale, LIGHT).shows(("IMM", "AB-123-CD", "29t"))
        for scale in range(2, 12)
    ]
    assert shown == sorted(shown) and set(shown) >= {0, 1, 3}


@pytest.mark.parametrize("style", [LIGHT, DARK])
def test_an_ev_stands_out_at_the_scale_of_a_whole_car_carrier(style):
    project = make.project([booking("C"), booking("E", "ev")])
    units = Stowage(project, make.plan(project, place("C", 5, 0), place("E", 12, 0))).legs[0]
    layer = UnitLayer(units, trip_looks(project))
    _, colour_at = picture(lambda painter: layer.paint(painter, style), 2.0, style)
    assert colour_at(5, 0).lightness() - colour_at(12, 0).lightness() > 100


def test_patterns_tell_port_pairs_apart_with_no_colour_or_grey():
    trips = list(combinations(range(6), 2))
    looks = trip_looks(make.project([booking(str(trip), trip=trip) for trip in trips]))
    tails = []
    for look in looks.values():
        image = swatch(look, PAPER, 62, 14)
        spots = [(x, y) for x in range(6, 21) for y in range(6, 36)]
        tails.append([image.pixelColor(*spot).lightness() < 62 for spot in spots])
    differences = (sum(map(bool.__ne__, *pair)) for pair in combinations(tails, 2))
    assert min(differences) > len(spots) / 6


def test_wrapping_and_eliding_keep_within_the_width():
    text = "Новороссийск " + "W" * 60 + " end"
    lines = wrap(text, 80, 8)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(text_width(line, 8) <= 80 for line in [*lines, elide(text, 80, 8)])
