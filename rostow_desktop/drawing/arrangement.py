"""Arranging decks in columns, at the largest scale that a screen or a sheet has room for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

from PySide6.QtCore import QPointF, QRectF, QSizeF

_STEP = 0.98
_GUTTER = 22
_LEAST_WIDTH = 130
"""Dots, so that a column of short decks has room for their headings."""
_ONE_COLUMN_BONUS = 1.1
"""One column shows what stands over what, so a second has to earn its place."""


@dataclass(frozen=True)
class DeckPlace:
    """Where one deck goes, in metres with y up from the top left corner of the whole.

    `origin` is the place of the ship's (0, 0). `box` is as wide as the deck's column.
    """

    origin: QPointF
    box: QRectF


def arrange(decks: Sequence[QRectF], room: QSizeF, heading: float) -> tuple[float, list[DeckPlace]]:
    """The scale in dots a metre, and a place for each deck, in order down each column.

    `decks` are their extents in the ship's metres. Each has `heading` dots clear above it.
    """
    width, height = max(room.width(), 1), max(room.height(), 1)
    # With very many decks the headings alone would fill the room.
    heading = min(heading, 2.5 * height / len(decks), height / 3)
    stacked = max(height - len(decks) * heading, 0) / sum(deck.height() for deck in decks)
    single = min(width / _span(decks).width(), stacked)
    scale = min(min(width / deck.width(), (height - heading) / deck.height()) for deck in decks)
    while scale > max(single * _ONE_COLUMN_BONUS, 1e-6):
        columns = list(_columns(decks, height / scale, heading / scale))
        needed = sum(_width(column, scale) * scale + _GUTTER for column in columns) - _GUTTER
        if needed <= width:
            return scale, list(_places(columns, scale, heading / scale))
        scale *= _STEP
    scale = single or min(width / _span(decks).width(), 1.0)
    return scale, list(_places([list(decks)], scale, heading / scale))


def _span(decks: Sequence[QRectF]) -> QRectF:
    return reduce(QRectF.united, decks)


def _width(column: Sequence[QRectF], scale: float) -> float:
    return max(_span(column).width(), _LEAST_WIDTH / scale)


def _columns(decks: Sequence[QRectF], height: float, heading: float) -> Iterator[list[QRectF]]:
    column: list[QRectF] = []
    used = 0.0
    for deck in decks:
        if column and used + heading + deck.height() > height:
            yield column
            column, used = [], 0.0
        column.append(deck)
        used += heading + deck.height()
    yield column


def _places(columns: list[list[QRectF]], scale: float, heading: float) -> Iterator[DeckPlace]:
    left = 0.0
    for column in columns:
        span, top = _span(column), 0.0
        width = _width(column, scale) if columns[1:] else span.width()
        for deck in column:
            top -= heading
            box = QRectF(left, top - deck.height(), width, deck.height())
            yield DeckPlace(QPointF(left - span.left(), top - deck.bottom()), box)
            top -= deck.height()
        left += width + _GUTTER / scale
