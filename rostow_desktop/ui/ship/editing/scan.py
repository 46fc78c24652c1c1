"""A scanned drawing under a deck: reading it, and bringing it to scale."""

import math

from PySide6.QtCore import QBuffer, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QImageIOHandler, QImageReader, QImageWriter, QPainter, QTransform

from rostow_desktop.drawing.surface import background_image
from rostow_desktop.files.disk import FilePath, read_bytes
from rostow_desktop.files.pictures import JPEG, require_picture, require_room
from rostow_desktop.model import Background, Deck, InputError, Outline, Point, Ship, replace
from rostow_desktop.model.limits import MAX_IMAGE_BYTES, MAX_IMAGE_PIXELS, TURNED_IMAGE_GROWTH
from rostow_desktop.ui.ship.editing.shapes import bounds, rectangle, tidy


def read_background(path: FilePath, deck: Deck, ship: Ship) -> Background:
    """At first as long as the deck, and centred on it. Its size is checked before it is decoded."""
    data = read_bytes(path, MAX_IMAGE_BYTES)
    others = [d.background.image for d in ship.decks if d.background and d is not deck]
    try:
        require_picture(data)
        require_room([data, *others])
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    if background_image(data).isNull():
        raise InputError(f"{path}: is damaged, and cannot be shown")
    image = background_image(data := _upright(data))
    width, height = image.width(), image.height()
    aft, starboard, fore, port = bounds(deck.outline)
    scale = max(fore - aft, 10) / width
    top = tidy((starboard + port + height * scale) / 2)
    return Background(image=data, x_m=aft, y_m=top, metres_per_pixel=scale)


def _upright(data: bytes) -> bytes:
    """A camera stores a picture as its sensor lay, with an EXIF tag that says how to turn it."""
    buffer = QBuffer()
    buffer.setData(data)
    reader = QImageReader(buffer)
    if reader.transformation() == QImageIOHandler.Transformation.TransformationNone:
        return data
    reader.setAutoTransform(True)
    return _encode(reader.read(), b"jpeg")


def corners(background: Background) -> Outline:
    size = background_image(background.image).size().toSizeF() * background.metres_per_pixel
    left, top = background.x_m, background.y_m
    return rectangle((left, top), (left + size.width(), top - size.height()))


def bearing_deg(first: Point, second: Point) -> float:
    return math.degrees(math.atan2(second[1] - first[1], second[0] - first[0]))


def straighten(background: Background, first: Point, second: Point) -> Background:
    """Turned about `first` until `second` lies straight ahead of it. A scan is seldom level."""
    image, scale = background_image(background.image), background.metres_per_pixel
    turn = QTransform().rotate(bearing_deg(first, second))
    box = turn.mapRect(QRectF(image.rect()))
    size = box.size().toSize()
    if size.width() * size.height() > TURNED_IMAGE_GROWTH * MAX_IMAGE_PIXELS:
        raise InputError("The picture is too large to turn that far.")
    if turn.mapRect(QRectF(0, 0, image.width(), 0)).height() < 1 and second[0] > first[0]:
        return background
    turn *= QTransform.fromTranslate(-box.left(), -box.top())
    turned = QImage(size, QImage.Format.Format_RGB32)
    turned.fill(Qt.GlobalColor.white)
    with QPainter(turned) as painter:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.setTransform(turn)
        painter.drawImage(0, 0, image)
    pivot = turn.map(QPointF(first[0] - background.x_m, background.y_m - first[1]) / scale) * scale
    data = _encode(turned, b"jpeg" if background.image.startswith(JPEG) else b"png")
    return replace(background, image=data, x_m=first[0] - pivot.x(), y_m=first[1] + pivot.y())


def _encode(image: QImage, usual_format: bytes) -> bytes:
    for image_format in (usual_format, b"jpeg"):
        buffer = QBuffer()
        if QImageWriter(buffer, image_format).write(image) and buffer.size() <= MAX_IMAGE_BYTES:
            return bytes(buffer.data().data())
    raise InputError("The picture would be too large once it is turned.")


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
