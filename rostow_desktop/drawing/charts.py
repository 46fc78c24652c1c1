"""Box plots and bar charts: a row for each thing, and one scale along the foot."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QImageWriter, QPageSize, QPainter, QPdfWriter

from rostow_desktop.drawing.fonts import elide, text_width, wrap, write
from rostow_desktop.drawing.style import LIGHT, blend, faded, pen

BLUE, ORANGE = QColor("#1f63a8"), QColor("#c8641b")
WHITE = QColor("#ffffff")
_TEXT, _FAINT, _GRID = LIGHT.text, LIGHT.faint, QColor("#dfe5eb")
_WIDTH, _MARGIN, _TOP, _ROW, _AXIS, _NOTE = 760, 28, 96, 60, 62, 15
_LEFT, _RIGHT = 236, 610
_GOLDEN = 0.618
_PIXELS_A_DOT = 2


@dataclass(frozen=True)
class ChartRow:
    """The words beside one row of a chart."""

    label: str
    detail: str


@dataclass(frozen=True)
class Box(ChartRow):
    """With no `values`, the row says so."""

    values: Sequence[float] = ()
    quartiles: tuple[float, float, float] = (0.0, 0.0, 0.0)
    whiskers: tuple[float, float] = (0.0, 0.0)
    stressed: bool = False


@dataclass(frozen=True)
class Bars(ChartRow):
    """A value for each series; None where there is none."""

    values: Sequence[float | None]


@dataclass(frozen=True)
class Captions:
    """The words round a chart."""

    title: str
    subtitle: str
    axis: str
    note: str


def ticks(low: float, high: float) -> list[float]:
    """Round numbers that span both, and zero."""
    low, high = min(low, 0.0), max(high, 0.0)
    if high - low < 1e-6:
        high = 1.0
    power = 10 ** math.floor(math.log10((high - low) / 6))
    step = next(power * size for size in (1, 2, 5, 10, 20) if (high - low) / (power * size) <= 6)
    return [step * n for n in range(math.floor(low / step), math.ceil(high / step) + 1)]


class Chart:
    """Sizes are in dots. A subclass paints the rows."""

    def __init__(
        self, captions: Captions, rows: Sequence[ChartRow], marks: list[float], right: float
    ) -> None:
        self.captions, self._rows, self._marks, self._right = captions, rows, marks, right
        self._note = wrap(captions.note, _WIDTH - 2 * _MARGIN, 11)
        self._foot = _TOP + _ROW * len(rows)
        self.size = _WIDTH, self._foot + _AXIS + _NOTE * len(self._note) + _MARGIN // 2

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(QRectF(0, 0, *self.size), WHITE)
        write(painter, _MARGIN, 32, self.captions.title, 19, _TEXT, bold=True)
        subtitle = elide(self.captions.subtitle, _WIDTH - 2 * _MARGIN, 12)
        write(painter, _MARGIN, 56, subtitle, 12, _FAINT)
        for mark in self._marks:
            x = self._x(mark)
            painter.setPen(pen(_GRID if mark else _FAINT, 1))
            painter.drawLine(QLineF(x, _TOP, x, self._foot))
            words = f"{mark:,.10g}".replace("-", "−")
            write(painter, x, self._foot + 13, words, 11, _FAINT, anchor=0.5)
        middle = (_LEFT + self._right) / 2
        write(painter, middle, self._foot + 34, self.captions.axis, 12, _TEXT, anchor=0.5)
        for index, row in enumerate(self._rows):
            y, room = self._y(index), _LEFT - _MARGIN - 10
            write(painter, _MARGIN, y - 8, elide(row.label, room, 13, True), 13, _TEXT, True)
            write(painter, _MARGIN, y + 10, elide(row.detail, room, 11), 11, _FAINT)
        for index, line in enumerate(self._note):
            write(painter, _MARGIN, self._foot + _AXIS + _NOTE * index, line, 11, _FAINT)
        self._paint_rows(painter)

    def _paint_rows(self, painter: QPainter) -> None:
        raise NotImplementedError

    def _x(self, value: float) -> float:
        low, high = self._marks[0], self._marks[-1]
        return _LEFT + (self._right - _LEFT) * (value - low) / (high - low)

    def _y(self, index: int) -> float:
        return _TOP + _ROW * (index + 0.5)


class BoxPlot(Chart):
    """Each sample is a dot too, since a box over a few samples can mislead."""

    def __init__(
        self, captions: Captions, boxes: Sequence[Box], worded: Callable[[float], str]
    ) -> None:
        values = [0.0, *(value for box in boxes for value in box.values)]
        super().__init__(captions, boxes, ticks(min(values), max(values)), _RIGHT)
        self._boxes, self._worded = boxes, worded

    def _paint_rows(self, painter: QPainter) -> None:
        median_x, most_x = _WIDTH - _MARGIN - 56, _WIDTH - _MARGIN
        for x, title in ((median_x, "Median"), (most_x, "Most")):
            write(painter, x, _TOP - 2, title, 11, _FAINT, anchor=1)
        for index, box in enumerate(self._boxes):
            y = self._y(index)
            if not box.values:
                write(painter, _LEFT + 10, y, "No samples", 12, _FAINT)
                continue
            self._paint_box(painter, box, y)
            write(painter, median_x, y, self._worded(box.quartiles[1]), 13, _TEXT, True, 1)
            write(painter, most_x, y, self._worded(max(box.values)), 13, _FAINT, anchor=1)

    def _paint_box(self, painter: QPainter, box: Box, y: float) -> None:
        colour = ORANGE if box.stressed else BLUE
        low, median, high = map(self._x, box.quartiles)
        painter.setPen(pen(colour, 1.2))
        for end, edge in zip(map(self._x, box.whiskers), (low, high), strict=True):
            painter.drawLines([QLineF(end, y, edge, y), QLineF(end, y - 8, end, y + 8)])
        painter.setBrush(blend(colour, WHITE, 0.82))
        painter.drawRect(QRectF(low, y - 16, high - low, 32))
        painter.setPen(pen(colour, 3))
        painter.drawLine(QLineF(median, y - 16, median, y + 16))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(_TEXT, 0.55))
        for rank, value in enumerate(sorted(box.values)):
            # Neighbours in value land far apart across the row.
            across = (0.5 + rank * _GOLDEN) % 1 - 0.5
            painter.drawEllipse(QPointF(self._x(value), y + 24 * across), 2.3, 2.3)


class BarChart(Chart):
    """For one or two series."""

    def __init__(self, captions: Captions, rows: Sequence[Bars], series: Sequence[str]) -> None:
        values = [0.0, *(value for row in rows for value in row.values if value is not None)]
        low, high = min(values), max(values)
        label_room = 0.13 * (high - low)
        marks = ticks(low - label_room * (low < 0), high + label_room)
        super().__init__(captions, rows, marks, _WIDTH - _MARGIN - 16)
        self._bars, self._series = rows, series

    def _paint_rows(self, painter: QPainter) -> None:
        key_x = float(_LEFT)
        for series, (name, colour) in enumerate(zip(self._series, (BLUE, ORANGE), strict=False)):
            painter.fillRect(QRectF(key_x, _TOP - 19, 10, 10), colour)
            write(painter, key_x + 15, _TOP - 14, name, 11, _TEXT)
            key_x += text_width(name, 11) + 36
            for index, row in enumerate(self._bars):
                y = self._y(index) + 20 * (series - (len(self._series) - 1) / 2)
                self._paint_bar(painter, row.values[series], y, colour)

    def _paint_bar(self, painter: QPainter, value: float | None, y: float, colour: QColor) -> None:
        zero, end = self._x(0), self._x(value or 0)
        painter.fillRect(QRectF(zero, y - 8.5, end - zero, 17).normalized(), colour)
        words = "does not vary" if value is None else f"{value:+,.0f}".replace("-", "−")
        leftward = end < zero
        write(painter, end + (-6 if leftward else 6), y, words, 12, _TEXT, anchor=leftward)


def png(chart: Chart) -> bytes:
    width, height = (_PIXELS_A_DOT * dots for dots in chart.size)
    image, buffer = QImage(width, height, QImage.Format.Format_RGB32), _buffer()
    with QPainter(image) as painter:
        painter.scale(_PIXELS_A_DOT, _PIXELS_A_DOT)
        chart.paint(painter)
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def pdf(chart: Chart) -> bytes:
    buffer = _buffer()
    writer = QPdfWriter(buffer)
    writer.setResolution(72)
    exact = QPageSize.SizeMatchPolicy.ExactMatch
    writer.setPageSize(QPageSize(QSizeF(*chart.size), QPageSize.Unit.Point, "", exact))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(chart.captions.title)
    with QPainter(writer) as painter:
        chart.paint(painter)
    return bytes(buffer.data().data())


def _buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer
