"""The size of a scanned drawing, from its header. A small file can unpack to gigabytes."""

import re
import struct
from collections.abc import Iterable
from contextlib import suppress

from rostow_desktop.model import InputError, Ship, limits

JPEG = b"\xff\xd8\xff"
_PNG = b"\x89PNG\r\n\x1a\n"
_JPEG_SEGMENT = re.compile(rb"\xff([\xc0-\xcf\xda-\xfe])")
_JPEG_FRAMES = frozenset(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}


def require_picture(data: bytes, growth: float = 1.0) -> None:
    """`growth` widens the limits."""
    width, height = _size(data)
    if not (width and height):
        raise InputError("is not a PNG or JPEG picture")
    pixels, side = limits.MAX_IMAGE_PIXELS, limits.MAX_IMAGE_SIDE
    if width * height > pixels * growth or max(width, height) > side * growth:
        raise InputError(
            f"is {width:,} by {height:,} pixels; the most is {pixels // 10**6} million, and "
            f"{side:,} on a side. Crop it to one deck, or scan it less finely."
        )


def require_room(pictures: Iterable[bytes], growth: float = 1.0) -> None:
    """Decks that have the same picture share it in memory, though not in the file."""
    pictures = list(pictures)
    pixels = sum(width * height for width, height in map(_size, set(pictures)))
    most_bytes, most_pixels = limits.MAX_SHIP_IMAGE_BYTES, limits.MAX_SHIP_IMAGE_PIXELS
    if sum(map(len, pictures)) > most_bytes * growth or pixels > most_pixels * growth:
        raise InputError(
            f"a project holds at most {most_bytes // 10**6} MB of pictures, and "
            f"{most_pixels // 10**6} million pixels. "
            "Remove the scanned drawing of a deck that is finished."
        )


def require_stored_pictures(ship: Ship) -> None:
    pictures = [(deck.id, deck.background.image) for deck in ship.decks if deck.background]
    for name, data in pictures:
        try:
            require_picture(data, limits.TURNED_IMAGE_GROWTH)
        except InputError as error:
            raise InputError(f'the background of deck "{name}" {error}') from error
    require_room((data for _, data in pictures), limits.TURNED_IMAGE_GROWTH)


def _size(data: bytes) -> tuple[int, int]:
    """Width and height; zeros for anything but the start of a PNG or a JPEG."""
    with suppress(struct.error):
        if data.startswith(_PNG):
            return struct.unpack_from(">II", data, 16)
        at = 2
        while data.startswith(JPEG) and (segment := _JPEG_SEGMENT.search(data, at)):
            if segment[1][0] in _JPEG_FRAMES:
                height, width = struct.unpack_from(">HH", data, segment.end() + 3)
                return width, height
            at = segment.end() + struct.unpack_from(">H", data, segment.end())[0]
    return 0, 0
