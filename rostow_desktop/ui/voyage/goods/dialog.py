"""The dialog in which a booking's dangerous goods are entered."""

from functools import cache
from typing import Any

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QWidget,
)

from rostow_desktop.analysis.dangerous_goods.warnings import booking_warnings
from rostow_desktop.analysis.dangerous_goods.wording import item_name
from rostow_desktop.drawing.diamonds import paint_diamond
from rostow_desktop.files.dangerous_goods import itemised_goods, with_goods
from rostow_desktop.model import Booking, Goods, Project, imdg, limits, replace
from rostow_desktop.model.imdg import goods
from rostow_desktop.ui.forms.dialog import dialog_buttons
from rostow_desktop.ui.forms.form import Form, Note
from rostow_desktop.ui.voyage.goods import fields

_ICON_PIXELS = 96


@cache
def diamond_icon(dg_class: str) -> QIcon:
    picture = QPixmap(_ICON_PIXELS, _ICON_PIXELS)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        paint_diamond(painter, QRectF(picture.rect()).adjusted(6, 6, -6, -6), dg_class)
    icon = QIcon(picture)
    # The colours say what the class is, so selection must not tint them.
    icon.addPixmap(picture, QIcon.Mode.Selected)
    return icon


class GoodsDialog(QDialog):
    """A list of the items in each unit, and a form for the chosen one.

    The warnings under them follow each change, so the officer sees what is still assumed.
    """

    def __init__(self, parent: QWidget | None, project: Project, booking: Booking) -> None:
        super().__init__(parent)
        self._project, self._booking = project, booking
        self._type = next((kind for kind in project.cargo_types if kind.id == booking.type), None)
        self._items, self._closed = list(itemised_goods(booking)) or [Goods()], booking.closed
        self._row = 0
        self.setWindowTitle(f"Dangerous goods in {booking.id}")
        self.unit, self.form = Form([fields.CLOSED]), Form(fields.GOODS)
        self.list, self.help, self.warnings = QListWidget(), Note(), Note(error=True)
        self.add_button, self.remove_button = QPushButton("&Add goods"), QPushButton("&Remove")
        self._lay_out()
        closed_type = bool(self._type and self._type.closed)
        unknown = "Closed, as its cargo type" if closed_type else "Not known: taken as open"
        self.unit.set_options("closed", [(None, unknown), (False, "Open"), (True, "Closed")])
        self.unit.show_value({"closed": self._closed})
        self._show(0)
        self.form.edited.connect(self._on_edited)
        self.unit.edited.connect(self._on_closed)
        for form in (self.form, self.unit):
            form.explained.connect(self.help.setText)
        self.list.currentRowChanged.connect(self._on_row)
        self.add_button.clicked.connect(self._add)
        self.remove_button.clicked.connect(self._remove)
        self._focus_unknown()

    def _lay_out(self) -> None:
        self.list.setAccessibleName("Goods in each unit")
        self.list.setIconSize(QSize(34, 34))
        self.list.setFixedWidth(270)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.form.setMinimumWidth(490)
        line = self.fontMetrics().lineSpacing()
        self.help.setMinimumHeight(2 * line)
        self.warnings.setMinimumHeight(3 * line)
        buttons = QHBoxLayout()
        for button in (self.add_button, self.remove_button):
            button.setAutoDefault(False)
            buttons.addWidget(button)
        grid = QGridLayout(self)
        grid.setHorizontalSpacing(14)
        grid.addWidget(self.unit, 0, 0)
        grid.addWidget(self.list, 1, 0)
        grid.addLayout(buttons, 2, 0)
        grid.addWidget(self.form, 0, 1, 2, 1, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(self.help, 2, 1)
        grid.addWidget(self.warnings, 3, 0, 1, 2)
        grid.addWidget(dialog_buttons(self, "Save"), 4, 0, 1, 2)
        grid.setRowStretch(1, 1)

    @property
    def booking(self) -> Booking:
        """As entered so far. An item with nothing in it is no item."""
        entered = tuple(item for item in self._items if item != Goods())
        booking = replace(self._booking, closed=self._closed)
        if not entered and self._items and not imdg.booked_goods(booking):
            return booking
        return with_goods(booking, self._type, entered)

    def accept(self) -> None:
        if self.form.values() is not None:
            super().accept()

    def ask(self) -> Booking | None:
        booking = self.booking if self.exec() else None
        self.deleteLater()
        return booking

    def _focus_unknown(self) -> None:
        """Starts where there is something to fill in."""
        for row, item in enumerate(self._items):
            if name := _first_unknown(item):
                self._show(row)
                self.form.editors[name].setFocus()
                return
        self.unit.focus_first()

    def _show(self, row: int) -> None:
        self._row = row
        item = self._items[row] if self._items else Goods()
        self.form.set_options("category", fields.category_options(item))
        self.form.show_value(item)
        self.form.setEnabled(bool(self._items))
        self._refresh()

    def _refresh(self) -> None:
        self.list.blockSignals(True)
        while self.list.count() > len(self._items):
            self.list.takeItem(0)
        while self.list.count() < len(self._items):
            self.list.addItem(QListWidgetItem())
        for row, item in enumerate(self._items):
            self.list.item(row).setText(_title(item))
            known = goods.is_classified(item)
            self.list.item(row).setIcon(diamond_icon((item.dg_class or "") if known else ""))
        self.list.setCurrentRow(self._row)
        self.list.blockSignals(False)
        self.remove_button.setEnabled(bool(self._items))
        self.add_button.setEnabled(len(self._items) < limits.MAX_ENTRIES)
        self.warnings.setText("\n".join(self._warnings()))

    def _warnings(self) -> list[str]:
        voyage = replace(self._project.voyage, bookings=(self.booking,))
        alone = replace(self._project, voyage=voyage)
        return [
            f"{name} {words}."
            for name, cargo in alone.cargo().items()
            for words in booking_warnings(cargo, imdg.Passengers.of(alone))
        ]

    def _on_row(self, row: int) -> None:
        if row >= 0 and self.form.values() is not None:
            self._show(row)
        else:
            self._refresh()

    def _on_edited(self, name: str, value: Any) -> None:
        if not self._items:
            return
        item = replace(self._items[self._row], **{name: value})
        if name == "dg_class" and item.category not in goods.categories(item):
            item = replace(item, category=None)
        self._items[self._row] = item
        if name == "dg_class":
            self._show(self._row)
        else:
            self._refresh()

    def _on_closed(self, name: str, closed: bool | None) -> None:
        self._closed = closed
        self._refresh()

    def _add(self) -> None:
        if self.form.values() is not None:
            self._items.append(Goods())
            self._show(len(self._items) - 1)
            self.form.focus_first()

    def _remove(self) -> None:
        del self._items[self._row]
        self._show(max(min(self._row, len(self._items) - 1), 0))


def _title(item: Goods) -> str:
    name = item_name(item) if item.un_number or item.dg_class else "new goods"
    return "\n".join(filter(None, (name[0].upper() + name[1:], item.shipping_name)))


def _first_unknown(item: Goods) -> str | None:
    """The name of the first field that Rostow needs and has not been given."""
    if item.limited_quantity:
        return None
    if not goods.is_classified(item):
        return "un_number" if item == Goods() else "dg_class"
    if item.category != goods.category(item):
        return "category"
    return "flashpoint_c" if goods.lacks_flashpoint(item) else None
