"""The gauges of the leg on screen."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyleOptionViewItem,
)

from rostow_desktop.drawing.fonts import plain
from rostow_desktop.drawing.style import faded
from rostow_desktop.ui.plan.leg_lines import FigureLine
from rostow_desktop.ui.widgets.dialogs import plain_tip
from rostow_desktop.ui.widgets.theme import TickDelegate, current_style, tone_colour

Index = QModelIndex | QPersistentModelIndex
_Align, _Check = Qt.AlignmentFlag, Qt.CheckState
_ADVICE = {
    "deck": "Double-click to see this deck alone.",
    "panel": "Double-click to set its height. Tick to keep the height when planning again.",
}


class LegPanel(QListWidget):
    panel_pinned = Signal(str, bool)
    opened = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[FigureLine] = []
        self.setAccessibleName("Figures of this leg")
        self.setItemDelegate(_LineDelegate(self))
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.itemChanged.connect(self._tick)
        self.itemActivated.connect(self._open)

    def show_lines(self, lines: list[FigureLine]) -> None:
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
        words = "\n".join(filter(None, (line.name, line.figure, line.remark)))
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
    def __init__(self, panel: LegPanel) -> None:
        super().__init__(panel)
        self._panel = panel

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        line, text = self._panel.lines[index.row()], option.fontMetrics.height()
        extra = 8 * (line.kind == "heading") + 5 * bool(line.bar) + text * bool(line.remark)
        return QSize(100, text + 6 + extra)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        line, style, metrics = self._panel.lines[index.row()], current_style(), option.fontMetrics
        self.initStyleOption(option, index)
        where = QStyle.SubElement.SE_ItemViewItemText
        left = max(self._panel.style().subElementRect(where, option).left() + 3, 8)
        heading = line.kind == "heading"
        top = option.rect.top() + 3 + 7 * heading
        box = QRectF(left, top, option.rect.right() - left - 8, metrics.height())
        painter.save()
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
        if line.bar:
            self._paint_meter(painter, line, QRectF(left, box.bottom() + 1, box.width(), 4))
        painter.setPen(style.faint)
        painter.drawText(box.translated(0, box.height() + 6), _Align.AlignLeft, line.remark)
        painter.restore()

    def _paint_meter(self, painter: QPainter, line: FigureLine, track: QRectF) -> None:
        start, end = (share * track.width() for share in line.bar or (0, 0))
        colour = tone_colour(line.tone) if line.tone else self._panel.palette().accent().color()
        painter.fillRect(track, faded(current_style().faint, 0.2))
        painter.fillRect(QRectF(track.left() + start, track.top(), max(end - start, 2), 4), colour)
