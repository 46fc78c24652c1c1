import struct
import zlib

import pytest
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QColor, QImage, QPainter

from rostow_desktop.drawing.surface import background_image
from rostow_desktop.ui.ship.editing.scan import read_background
from tests.builders import deck, ship


def photograph(orientation):
    """80 by 40 pixels as stored, with a black top left corner."""
    picture = QImage(80, 40, QImage.Format.Format_RGB32)
    picture.fill(0xFFFFFF)
    with QPainter(picture) as painter:
        painter.fillRect(0, 0, 16, 16, QColor("black"))
    picture.save(buffer := QBuffer(), "JPEG")
    data = bytes(buffer.data().data())
    exif = b"Exif\0\0MM" + struct.pack(">HIHHHIHHI", 42, 8, 1, 0x112, 3, 1, orientation, 0, 0)
    return data[:2] + b"\xff\xe1" + struct.pack(">H", len(exif) + 2) + exif + data[2:]


@pytest.mark.parametrize(
    ("orientation", "size", "corner"),
    [
        (1, (80, 40), (4, 4)),
        (2, (80, 40), (75, 4)),
        (3, (80, 40), (75, 35)),
        (6, (40, 80), (35, 4)),
    ],
)
def test_a_photograph_stands_as_its_exif_tag_says(qapp, tmp_path, orientation, size, corner):
    (path := tmp_path / "scan.jpg").write_bytes(photograph(orientation))
    image = background_image(read_background(path, deck(), ship()).image)
    assert image.size().toTuple() == size
    assert image.pixelColor(*corner).lightness() < 30


def test_a_large_picture_of_16_bits_a_channel_is_read(qapp, tmp_path):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    width, height, packer = 8500, 4000, zlib.compressobj(1)
    rows = b"".join(packer.compress(bytes(1 + 6 * width)) for _ in range(height)) + packer.flush()
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 16, 2, 0, 0, 0)
    png = b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT" + rows) + chunk(b"IEND")
    (path := tmp_path / "scan.png").write_bytes(png)
    assert background_image(read_background(path, deck(), ship()).image).width() == width
    background_image.cache_clear()
