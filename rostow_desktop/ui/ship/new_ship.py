"""File > New ship: a type and a few particulars, with a sketch of the ship that they give."""

import dataclasses
from typing import Any

from PySide6.QtCore import QPointF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QWidget

from rostow_desktop.analysis.wording import counted
from rostow_desktop.arrangement.ship_types.new_project import SHIP_TYPES, new_project
from rostow_desktop.arrangement.ship_types.parts import MainDeck
from rostow_desktop.drawing.fonts import write
from rostow_desktop.drawing.ramps import FLAP_M
from rostow_desktop.drawing.signs import paint_signs
from rostow_desktop.drawing.surface import paint_surface
from rostow_desktop.drawing.view import ship_to_dots
from rostow_desktop.model import Project, Ship
from rostow_desktop.ui.forms.dialog import dialog_buttons
from rostow_desktop.ui.forms.form import Field, Form, Note
from rostow_desktop.ui.forms.ship_fields import SIZE
from rostow_desktop.ui.ship.editing.shapes import bounds
from rostow_desktop.ui.widgets.theme import current_style

_MOST_SKETCHED = 3
_TITLE, _MARGIN = 22, 18


def _estimated(name: str, label: str, unit: str, help_text: str) -> Field:
    return Field(name, label, unit, help_text, optional=True, blank="estimate")


_ROWS = (
    Field("name", "Ship's name", "", "As printed on the plan.", "text"),
    Field(
        "ship_type",
        "Type",
        "",
        "The layout to start from. You can change all of it afterwards.",
        "choice",
        options=[(key, kind.name) for key, kind in SHIP_TYPES.items()],
    ),
    "Main deck",
    Field("length_m", "Length", "m", "From the stern to its forward end.", limits=SIZE),
    Field("breadth_m", "Breadth", "m", "Between the ship's sides.", limits=SIZE),
    Field("clear_height_m", "Clear height", "m", "From the floor to the lowest beam."),
    Field("floor_m", "Above keel", "m", "The height of its floor above the keel."),
    "From the stability booklet",
    _estimated("lightweight_t", "Lightweight", "t", "The ship without cargo."),
    _estimated("lightship_vcg_m", "VCG", "m", "Its centre of gravity above the keel."),
    _estimated("km_m", "KM", "m", "The metacentre above the keel."),
)
_CAUTION = (
    "Heights, strengths and stability limits start as estimates: replace them with the ship's own. "
    "No dangerous goods are loaded until you tick, on each deck, the classes that her Document of "
    "Compliance permits."
)


def ask_new_ship(parent: QWidget | None) -> Project | None:
    dialog = NewShipDialog(parent)
    project = dialog.project if dialog.exec() else None
    dialog.deleteLater()
    return project


class NewShipDialog(QDialog):
    """`project` is what the answers give, or None while they do not fit the type."""

    def __init__(self, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("New ship")
        self.project: Project | None = None
        self.form, self.sketch, self.summary = Form(_ROWS), _Sketch(), Note()
        first = next(iter(SHIP_TYPES))
        self._answers: dict[str, Any] = {"name": "New ship", "ship_type": first}
        self._answers |= dataclasses.asdict(SHIP_TYPES[first].usual)
        self._typed: set[str] = set()
        self.form.setFixedWidth(self.fontMetrics().averageCharWidth() * 44)
        grid = QGridLayout(self)
        grid.setSpacing(10)
        grid.addWidget(self.form, 0, 0)
        grid.addWidget(self.sketch, 0, 1, 2, 1)
        grid.addWidget(self.summary, 1, 0)
        grid.addWidget(Note(_CAUTION), 2, 0, 1, 2)
        grid.addWidget(dialog_buttons(self, "Create"), 3, 0, 1, 2)
        grid.setRowStretch(1, 1)
        self.form.show_value(self._answers)
        self.form.edited.connect(self._on_edited)
        self.form.focus_first()
        self._build()

    def accept(self) -> None:
        if self.form.values() is not None:
            self._build()
            if self.project:
                super().accept()

    def _on_edited(self, name: str, value: Any) -> None:
        """Another type brings its usual size, but for what the officer has typed."""
        self._answers[name] = value
        self._typed.add(name)
        if name == "ship_type":
            usual = dataclasses.asdict(SHIP_TYPES[value].usual)
            self._answers |= {key: usual[key] for key in usual.keys() - self._typed}
            self.form.show_value(self._answers)
        self._build()

    def _build(self) -> None:
        answers = dict(self._answers)
        size = MainDeck(*(answers.pop(field.name) for field in dataclasses.fields(MainDeck)))
        kind = SHIP_TYPES[answers["ship_type"]]
        if misfit := kind.misfit(size):
            self.form.refuse(*misfit)
        self.project = None if misfit else new_project(size=size, **answers)
        self.sketch.show_ship(self.project.ship if self.project else None)
        self.summary.setText(f"{kind.summary} {_totals(self.project.ship) if self.project else ''}")


def _totals(ship: Ship) -> str:
    metres = sum(lane.fore_m - lane.aft_m for deck in ship.decks for lane in deck.lanes)
    return f"{metres:,.0f} lane metres on {counted(len(ship.decks), 'deck')}." if metres else ""


class _Sketch(QWidget):
    """The deck by which cargo comes aboard, and those next to it."""

    def __init__(self) -> None:
        super().__init__()
        self._ship: Ship | None = None
        self.setAccessibleName("Sketch of the decks")
        self.setMinimumSize(QSize(560, 330))

    def show_ship(self, ship: Ship | None) -> None:
        self._ship = ship
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), current_style().background)
            if self._ship:
                self._paint(painter, self._ship)

    def _paint(self, painter: QPainter, ship: Ship) -> None:
        style, entry = current_style(), ship.deck_of(ship.ramps[0].end.surface)
        first = max(ship.decks.index(entry) - 1, 0)
        decks = ship.decks[first : first + _MOST_SKETCHED][::-1]
        _, starboard, length, port = bounds(entry.outline)
        row = (self.height() - _MARGIN) / len(decks)
        along = (self.width() - 2 * _MARGIN) / (length + 2 * FLAP_M)
        scale = min(along, (row - _TITLE) / (port - starboard))
        left = (self.width() - length * scale) / 2
        for index, deck in enumerate(decks):
            middle = row * (index + 0.5) + _TITLE / 2 + _MARGIN / 3
            write(painter, left, middle - port * scale - 9, deck.name, 11, style.text, bold=True)
            painter.setWorldTransform(ship_to_dots(scale, QPointF(left, middle)))
            paint_surface(painter, deck, style)
            paint_signs(painter, ship, deck, style, ["label"])
            painter.resetTransform()
