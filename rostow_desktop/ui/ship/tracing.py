"""A scanned drawing under a deck: reading it, and bringing it to scale."""

import math

from PySide6.QtCore import QBuffer, QByteArray
from PySide6.QtGui import QImageReader

from rostow_desktop.drawing.surface import background_image
from rostow_desktop.files.disk import FilePath, read_bytes
from rostow_desktop.model import Background, Deck, InputError, Point, Ship, replace
from rostow_desktop.ui.ship.shapes import bounds, tidy

MAX_IMAGE_BYTES = 10_000_000
MAX_SHIP_IMAGE_BYTES = 50_000_000
"""All decks together. In the file they grow by a third, and it still has to open."""
MAX_IMAGE_PIXELS = 40_000_000
MAX_IMAGE_SIDE = 30_000


def read_background(path: FilePath, deck: Deck, ship: Ship) -> Background:
    """At first as long as the deck, and centred on it. Its size is checked before it is decoded."""
    data = read_bytes(path, MAX_IMAGE_BYTES)
    others = [d.background for d in ship.decks if d.background and d is not deck]
    if len(data) + sum(len(other.image) for other in others) > MAX_SHIP_IMAGE_BYTES:
        raise InputError(
            f"{path}: a project holds at most {MAX_SHIP_IMAGE_BYTES // 10**6} MB of pictures. "
            "Remove the scanned drawing of a deck that is finished."
        )
    buffer = QBuffer()
    buffer.setData(QByteArray(data))
    reader = QImageReader(buffer)
    known = data.startswith((b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff"))
    if not known or (size := reader.size()).isEmpty():
        raise InputError(f"{path}: is not a PNG or JPEG picture")
    width, height = size.width(), size.height()
    if width * height > MAX_IMAGE_PIXELS or max(width, height) > MAX_IMAGE_SIDE:
        raise InputError(
            f"{path}: is {width:,} by {height:,} pixels; the most is "
            f"{MAX_IMAGE_PIXELS // 10**6} million, and {MAX_IMAGE_SIDE:,} on a side. "
            "Crop it to one deck, or scan it less finely."
        )
    if background_image(data).isNull():
        raise InputError(f"{path}: is damaged, and cannot be shown")
    aft, starboard, fore, port = bounds(deck.outline)
    scale = max(fore - aft, 10) / width
    top = tidy((starboard + port + height * scale) / 2)
    return Background(image=data, x_m=aft, y_m=top, metres_per_pixel=scale)


def calibrate(
    background: Background, first: Point, second: Point, distance_m: float, first_at: Point
) -> Background:
    """Two points of the picture come `distance_m` apart, with the first of them at `first_at`."""
    factor = distance_m / math.dist(first, second)
    return replace(
        background,
        x_m=tidy(first_at[0] + (background.x_m - first[0]) * factor),
        y_m=tidy(first_at[1] + (background.y_m - first[1]) * factor),
        metres_per_pixel=background.metres_per_pixel * factor,
    )
