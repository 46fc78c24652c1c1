"""The shipped font, and plain text measured and drawn in it."""

from functools import cache, lru_cache

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontMetricsF, QPainter

from rostow_desktop.model import InputError
from rostow_desktop.resources import resource

CAP_HEIGHT = 0.73
"""The height of capitals and digits, as a share of the font's size."""

# Users' text must not break a line, or turn the direction of what is written beside it.
_CONTROLS = dict.fromkeys([*range(32), *range(127, 160), 0x2028, 0x2029], " ") | dict.fromkeys(
    [*range(0x202A, 0x202F), *range(0x2066, 0x206A)], ""
)


@cache
def _family() -> str:
    """With no font at all, Qt would write a PDF without text and say nothing."""
    families: list[str] = []
    for name in ("DejaVuSansCondensed.ttf", "DejaVuSansCondensed-Bold.ttf"):
        path = resource("fonts", name)
        found = QFontDatabase.applicationFontFamilies(QFontDatabase.addApplicationFont(str(path)))
        if not found:
            raise InputError(f"{path}: the font cannot be loaded; install Rostow again")
        families += found
    return max(families, key=len)


@cache
def font(size: int, bold: bool = False) -> QFont:
    """`size` is in dots. Unhinted, so that text is as wide on paper as in the preview."""
    made = QFont(_family())
    made.setPixelSize(size)
    made.setBold(bold)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A ligature would hide "Traffic" from a search of the PDF.
    made.setFeature(QFont.Tag("liga"), 0)
    return made


def plain(text: str) -> str:
    return text.translate(_CONTROLS)


@cache
def _metrics(bold: bool) -> QFontMetricsF:
    return QFontMetricsF(font(100, bold))


@lru_cache(maxsize=65536)
def _em_width(text: str, bold: bool) -> float:
    return _metrics(bold).horizontalAdvance(plain(text)) / 100


def text_width(text: str, size: int, bold: bool = False) -> float:
    return _em_width(text, bold) * size


def write(
    painter: QPainter,
    x: float,
    y: float,
    text: str,
    size: int,
    colour: QColor,
    bold: bool = False,
    anchor: float = 0.0,
) -> None:
    """One line with its capitals centred on `y`. `anchor` is 0 left, 0.5 centre or 1 right."""
    painter.setFont(font(size, bold))
    painter.setPen(colour)
    left = x - anchor * text_width(text, size, bold) if anchor else x
    painter.drawText(QPointF(left, y + size * CAP_HEIGHT / 2), plain(text))


def wrap(text: str, width: float, size: int, bold: bool = False) -> list[str]:
    """Lines no wider than `width`. A word too long for a line is broken, never clipped."""
    if text_width(text, size, bold) <= width:
        return [text]
    lines = [""]
    for word in filter(None, plain(text).split(" ")):
        joined = f"{lines[-1]} {word}" if lines[-1] else word
        if text_width(joined, size, bold) <= width:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:
            if lines[-1] and text_width(lines[-1] + letter, size, bold) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def elide(text: str, width: float, size: int, bold: bool = False) -> str:
    if text_width(text, size, bold) <= width:
        return text
    text = text[: max(int(width), 0)]
    while text and text_width(f"{text}…", size, bold) > width:
        text = text[:-1]
    return f"{text.rstrip()}…"
