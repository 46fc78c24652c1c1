"""The light, dark and paper styles.

Sizes are in *dots*: what the painter's world transform maps metres to. A dot is a pixel
on screen and a point on paper.
"""

from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen


@dataclass(frozen=True, eq=False)
class Style:
    """The colours and sizes in which decks are drawn."""

    background: QColor
    floor: QColor
    hull: QColor
    text: QColor
    faint: QColor
    obstacle: QColor
    keep_clear: QColor
    limit: QColor
    zone: QColor
    lane: QColor
    ramp: QColor
    panel: QColor
    patrol: QColor
    fault: QColor
    selection: QColor
    line: float = 1.0
    text_size: int = 11
    least_text_size: int = 8
    on_paper: bool = False


def faded(colour: QColor, opacity: float) -> QColor:
    made = QColor(colour)
    made.setAlphaF(opacity)
    return made


def blend(colour: QColor, other: QColor, share: float) -> QColor:
    """`colour` with `share` of `other` in it. Opaque, which every printer can do."""
    pairs = (colour.red(), other.red()), (colour.green(), other.green())
    mixed = (round(a + (b - a) * share) for a, b in (*pairs, (colour.blue(), other.blue())))
    return QColor(*mixed)


def pen(colour: QColor, width: float, dashes: tuple[float, ...] = ()) -> QPen:
    made = QPen(colour, width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashes:
        made.setDashPattern(list(dashes))
    return made


LIGHT = Style(
    background=QColor("#e9eef3"),
    floor=QColor("#ffffff"),
    hull=QColor("#33475b"),
    text=QColor("#1c2833"),
    faint=QColor("#5f6f7f"),
    obstacle=QColor("#8795a3"),
    keep_clear=QColor("#c28a00"),
    limit=QColor("#8e5bb5"),
    zone=QColor("#12866a"),
    lane=QColor("#aab6c2"),
    ramp=QColor("#1f4e79"),
    panel=QColor("#3f6fb0"),
    patrol=QColor("#d1495b"),
    fault=QColor("#d7191c"),
    selection=QColor("#0a58ff"),
)
DARK = Style(
    background=QColor("#14191f"),
    floor=QColor("#252d36"),
    hull=QColor("#9fb2c5"),
    text=QColor("#e6ecf2"),
    faint=QColor("#9aa8b6"),
    obstacle=QColor("#66737f"),
    keep_clear=QColor("#d9a93a"),
    limit=QColor("#bd93e0"),
    zone=QColor("#3ecfa5"),
    lane=QColor("#566270"),
    ramp=QColor("#9ccbff"),
    panel=QColor("#7fa9e6"),
    patrol=QColor("#ff8593"),
    fault=QColor("#ff4d4f"),
    selection=QColor("#ffffff"),
)
PAPER = Style(
    background=QColor("#ffffff"),
    floor=QColor("#ffffff"),
    hull=QColor("#000000"),
    text=QColor("#000000"),
    faint=QColor("#4a5560"),
    obstacle=QColor("#7d8791"),
    keep_clear=QColor("#a87600"),
    limit=QColor("#73409c"),
    zone=QColor("#00704f"),
    lane=QColor("#9aa4ae"),
    ramp=QColor("#12355b"),
    panel=QColor("#24549c"),
    patrol=QColor("#c0283c"),
    fault=QColor("#c40000"),
    selection=QColor("#0a58ff"),
    line=0.6,
    text_size=7,
    least_text_size=6,
    on_paper=True,
)
