"""The gauges of the leg on screen."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFontInfo, QPainter
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyleOptionViewItem,
)

from rostow_desktop.drawing.fonts import plain
from rostow_desktop.drawing.style import faded
from rostow_desktop.ui.plan.leg_lines import FigureLine, condition_lines
from rostow_desktop.ui.stability.sketch import SKETCH_HEIGHT, paint_sketch
from rostow_desktop.ui.stability.watch import ShownCondition
from rostow_desktop.ui.widgets.dialogs import plain_tip
from rostow_desktop.ui.widgets.theme import TickDelegate, current_style, tone_colour

Index = QModelIndex | QPersistentModelIndex
_Align, _Check = Qt.AlignmentFlag, Qt.CheckState
_MARGIN = 8
_WRAPPED = Qt.TextFlag.TextWordWrap
_ADVICE = {
    "deck": "Double-click to see this deck alone.",
    "panel": "Double-click to set its height. Tick to keep the height when planning again.",
}


class LegPanel(QListWidget):
    """`lines` are those of the condition that is `shown`, and then those of the leg."""

    panel_pinned = Signal(str, bool)
    opened = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[FigureLine] = []
        self.shown: ShownCondition | None = None
        self._leg_lines: list[FigureLine] = []
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setAccessibleName("Figures of this leg")
        self.setItemDelegate(_LineDelegate(self))
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.itemChanged.connect(self._tick)
        self.itemActivated.connect(self._open)

    def show_lines(self, lines: list[FigureLine]) -> None:
        self._leg_lines = lines
        self._fill()

    def show_condition(self, shown: ShownCondition | None) -> None:
        self.shown = shown
        self._fill()

    def _fill(self) -> None:
        lines = condition_lines(self.shown) if self.shown else []
        # The leg's own lines are of the departure, and would mislead beside a step in port.
        lines += [] if self.shown and self.shown.alongside else self._leg_lines
        if lines == self.lines:
            self.viewport().update()
            return
        scrolled, current = self.verticalScrollBar().value(), self.currentRow()
        self.clear()
        self.lines = lines
        for line in lines:
            self.addItem(self._item(line))
        self.setCurrentRow(min(current, len(lines) - 1))
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def _item(self, line: FigureLine) -> QListWidgetItem:
        item = QListWidgetItem()
        words = "\n".join(filter(None, (line.name, line.figure, line.remark, line.detail)))
        item.setData(Qt.ItemDataRole.AccessibleTextRole, words)
        item.setToolTip(plain_tip(f"{words}\n{_ADVICE.get(line.kind, '')}".strip()))
        if line.kind == "panel":
            item.setCheckState(_Check.Checked if line.tone == "pinned" else _Check.Unchecked)
        return item

    def _tick(self, item: QListWidgetItem) -> None:
        about, ticked = self.lines[self.row(item)].about, item.checkState() == _Check.Checked
        self.panel_pinned.emit(about, ticked)

    def _open(self, item: QListWidgetItem) -> None:
        self.opened.emit(self.lines[self.row(item)])


class _LineDelegate(TickDelegate):
    """Paints one line of the leg panel."""

    def __init__(self, panel: LegPanel) -> None:
        super().__init__(panel)
        self._panel = panel

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        line, metrics = self._panel.lines[index.row()], option.fontMetrics
        if line.kind == "sketch":
            return QSize(100, SKETCH_HEIGHT + 4)
        if line.kind == "note":
            room = QRect(0, 0, self._panel.viewport().width() - 2 * _MARGIN - 4, 0)
            return QSize(100, metrics.boundingRect(room, _WRAPPED, line.name).height() + 6)
        extra = 6 * (line.kind == "heading") + 4 * bool(line.bar)
        return QSize(100, metrics.height() + 4 + extra)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        line, style, shown = self._panel.lines[index.row()], current_style(), self._panel.shown
        inside = QRectF(option.rect).adjusted(_MARGIN, 2, -_MARGIN, -2)
        painter.save()
        if line.kind == "sketch" and shown:
            paint_sketch(painter, inside, shown, style)
        elif line.kind == "note":
            painter.setPen(tone_colour(line.tone) if line.tone else style.text)
            painter.drawText(inside, _WRAPPED, line.name)
        else:
            self.initStyleOption(option, index)
            where = QStyle.SubElement.SE_ItemViewItemText
            after_tick = self._panel.style().subElementRect(where, option).left() + 3
            inside.setLeft(max(after_tick, inside.left()))
            self._paint_figure(painter, option, line, inside)
        painter.restore()

    def _paint_figure(
        self, painter: QPainter, option: QStyleOptionViewItem, line: FigureLine, box: QRectF
    ) -> None:
        style, metrics, heading = current_style(), option.fontMetrics, line.kind == "heading"
        box = QRectF(box.left(), box.top() + 5 * heading, box.width(), metrics.height())
        painter.setPen(
            style.fault if line.tone == "bad" else style.faint if heading else style.text
        )
        painter.drawText(box, _Align.AlignRight, line.figure)
        font = option.font
        font.setBold(heading)
        painter.setFont(font)
        painter.setPen(style.text)
        room = int(box.width() - metrics.horizontalAdvance(line.figure) - 8)
        name = painter.fontMetrics().elidedText(plain(line.name), Qt.TextElideMode.ElideRight, room)
        painter.drawText(box, _Align.AlignLeft, name)
        indent = metrics.horizontalAdvance(name) + 6
        font.setPointSizeF(0.85 * QFontInfo(font).pointSizeF())
        painter.setFont(font)
        if indent + painter.fontMetrics().horizontalAdvance(line.remark) <= room:
            painter.setPen(style.faint)
            painter.drawText(box.adjusted(indent, 1, 0, 0), _Align.AlignVCenter, line.remark)
        if line.bar:
            self._paint_meter(painter, line, QRectF(box.left(), box.bottom(), box.width(), 4))

    def _paint_meter(self, painter: QPainter, line: FigureLine, track: QRectF) -> None:
        start, end = (share * track.width() for share in line.bar or (0, 0))
        colour = tone_colour(line.tone) if line.tone else self._panel.palette().accent().color()
        painter.fillRect(track, faded(current_style().faint, 0.2))
        painter.fillRect(QRectF(track.left() + start, track.top(), max(end - start, 2), 4), colour)
