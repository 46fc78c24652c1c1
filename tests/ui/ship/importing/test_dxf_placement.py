import math
import struct
import zlib

import pytest
from PySide6.QtGui import QColor, QImage, QPainter

from rostow_desktop.model import InputError, limits
from rostow_desktop.ui.ship.editing import scan as tracing
from rostow_desktop.ui.ship.importing import dxf_placement as importing
from tests.builders import box, deck, project, ship

SHEET = {
    "Hull": (box(500, 40, 600, 60), box(510, 72, 600, 88), box(520, 48, 530, 52)),
    "Pillars": (box(550, 79, 551, 81),),
    "EV zone": (box(500, 50, 520, 60),),
    "Title block": (box(0, 0, 900, 200),),
}


def imported(layers, roles, centre=True, turn=False):
    found = importing.pieces(layers, roles)
    return importing.import_pieces(project(), "main", found, centre, turn)[0].ship


def test_decks_one_above_another_on_a_sheet_are_stacked_with_their_own_shapes():
    roles = importing.guess_roles(SHEET)
    assert list(roles.values()) == ["deck", "obstacle", "zone", ""]
    assert importing.needs_moving(importing.pieces(SHEET, roles))
    _, lower, upper = imported(SHEET, roles).decks
    assert (lower.outline, upper.outline) == (box(0, -10, 100, 10), box(10, -8, 100, 8))
    assert [(a.kind, a.accepts) for a in lower.areas] == [("obstacle", ()), ("zone", ("ev",))]
    assert upper.areas[0].outline == box(50, -1, 51, 1)
    assert lower.floor_m < upper.floor_m


def test_a_drawing_with_its_bow_to_the_left_is_turned_round():
    layers = {"0": (((0, 0), (10, -5), (50, -5), (50, 5), (10, 5)),)}
    (main,) = imported(layers, importing.guess_roles(layers), turn=True).decks
    assert main.outline == ((50, 0), (40, 5), (0, 5), (0, -5), (40, -5))


@pytest.mark.parametrize(
    ("layers", "roles", "words"),
    [
        (SHEET, {}, "at least one layer"),
        (SHEET, {"Hull": "outline"}, "several"),
        ({"Hull": (box(0, 0, 120_000, 20_000),)}, {"Hull": "outline"}, "Check the unit"),
    ],
)
def test_choices_that_make_no_ship_are_refused(layers, roles, words):
    with pytest.raises(InputError, match=words):
        imported(layers, roles)


@pytest.fixture
def scan(qapp, tmp_path):
    picture = QImage(400, 100, QImage.Format.Format_RGB32)
    picture.fill(0xFFFFFF)
    picture.save(str(tmp_path / "scan.png"))
    return tmp_path / "scan.png"


def test_two_points_and_a_distance_scale_and_place_a_picture(scan):
    background = tracing.read_background(scan, deck(), ship())
    assert (background.x_m, background.y_m, background.metres_per_pixel) == (0, 2.5, 0.05)
    scaled = tracing.calibrate(background, (1, -0.5), (19, -0.5), 90, (0, 0))
    assert (scaled.x_m, scaled.y_m, scaled.metres_per_pixel) == (-5, 15, 0.25)


@pytest.mark.parametrize("first", [(1, -1), (19, 2)])
def test_a_crooked_picture_is_turned_until_both_points_are_on_one_line(scan, first):
    second, picture = (10, 0.5), QImage(str(scan))
    with QPainter(picture) as painter:
        painter.fillRect(196, 36, 8, 8, QColor("black"))
    picture.save(str(scan))
    level = tracing.straighten(tracing.read_background(scan, deck(), ship()), first, second)
    column = (first[0] + math.dist(first, second) - level.x_m) / 0.05
    row = (level.y_m - first[1]) / 0.05
    assert QImage.fromData(level.image).pixelColor(round(column), round(row)).lightness() < 30


def with_size(data, width, height):
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: with_size(data, 50_000, 50_000), "50,000 by 50,000 pixels"),
        (lambda data: data + bytes(limits.MAX_IMAGE_BYTES), "larger than 10 MB"),
        (lambda data: b"%PDF-1.7", "not a PNG or JPEG"),
        (lambda data: data[:-40], "damaged"),
    ],
)
def test_a_picture_too_large_or_broken_is_refused(scan, damage, words):
    scan.write_bytes(damage(scan.read_bytes()))
    with pytest.raises(InputError, match=words):
        tracing.read_background(scan, deck(), ship())
