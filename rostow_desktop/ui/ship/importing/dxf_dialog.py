"""The dialog that says what each layer of a DXF drawing becomes."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QListWidget,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.analysis.wording import counted
from rostow_desktop.drawing.style import Style, faded, pen
from rostow_desktop.drawing.surface import paint_shape
from rostow_desktop.drawing.view import in_dots, ship_to_dots
from rostow_desktop.files.dxf.outlines import DrawingSheet, LayerShapes, sheet_of
from rostow_desktop.model import InputError, Outline, Project
from rostow_desktop.ui.forms.dialog import dialog_buttons
from rostow_desktop.ui.forms.form import Field, Form, Note
from rostow_desktop.ui.ship.editing.adding import Added
from rostow_desktop.ui.ship.editing.shapes import bounds
from rostow_desktop.ui.ship.importing import dxf_placement as importing

_UNITS = {
    0.001: "Millimetres",
    0.01: "Centimetres",
    0.1: "Decimetres",
    1.0: "Metres",
    0.0254: "Inches",
    0.3048: "Feet",
    1200 / 3937: "US survey feet",
    0.9144: "Yards",
}
_ROWS = (
    Field("unit", "Drawn in", "", "The drawing's unit.", "choice", options=tuple(_UNITS.items())),
    Field(
        "centre",
        "Move to the stern and the centre line",
        "",
        "For a drawing whose origin is elsewhere. Each deck is centred by its breadth.",
        "flag",
    ),
    Field("turn", "The bow is on the left", "", "Turns the drawing half round.", "flag"),
)
_MOST_FAINT_LINES = 5_000


class DxfDialog(QDialog):
    """`imported` is the project as it would be, or None while the choices cannot be used."""

    def __init__(
        self,
        parent: QWidget | None,
        sheet: DrawingSheet,
        project: Project,
        deck_id: str,
        style: Style,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import outlines")
        self._project, self._deck_id = project, deck_id
        self.imported: Added | None = None
        self.roles: dict[str, QComboBox] = {}
        self.form, self.summary, self.error = Form(_ROWS), Note(), Note(error=True)
        self._table, self._preview = _layer_table(len(sheet.shapes)), _Preview(style)
        self.left_out, self._left_out_title = QListWidget(), QLabel()
        self.left_out.setAccessibleName("Left out")
        self.left_out.setWordWrap(True)
        self._buttons = dialog_buttons(self, "Import")
        self._show(sheet)
        self._add_choices()
        centre = importing.needs_moving(self._pieces())
        self.form.show_value({"unit": sheet.metres_per_unit, "centre": centre, "turn": False})
        self.form.edited.connect(self._on_edited)
        self._lay_out()
        self._refresh()

    def _lay_out(self) -> None:
        side, row, column = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for widget in (self.form, self.summary, self.error, self._left_out_title):
            side.addWidget(widget)
        side.addWidget(self.left_out, 1)
        side.addStretch()
        row.addWidget(self._table, 3)
        row.addLayout(side, 2)
        column.addWidget(self._preview, 1)
        column.addLayout(row, 1)
        column.addWidget(self._buttons)
        self.resize(900, 620)

    def _show(self, sheet: DrawingSheet) -> None:
        self._drawing, self._shapes = sheet.drawing, sheet.shapes
        self._unit = sheet.metres_per_unit
        self._outlines = {name: shapes.outlines for name, shapes in self._shapes.items()}
        for row, (name, shapes) in enumerate(self._shapes.items()):
            for column, text in enumerate((name, _contents(shapes))):
                self._table.setItem(row, column, QTableWidgetItem(text))

    def _add_choices(self) -> None:
        guessed = importing.guess_roles(self._outlines)
        for row, name in enumerate(self._shapes):
            box = self.roles[name] = QComboBox()
            box.setAccessibleName(f"What layer {name} becomes")
            for role, words in importing.ROLES:
                box.addItem(words, role)
            box.setCurrentIndex(box.findData(guessed[name]))
            box.currentIndexChanged.connect(self._refresh)
            self._table.setCellWidget(row, 2, box)
            self._table.setColumnWidth(2, box.sizeHint().width())

    def _pieces(self) -> list[importing.Piece]:
        roles = {name: box.currentData() for name, box in self.roles.items()}
        return importing.pieces(self._outlines, roles)

    def _on_edited(self, name: str, value: float) -> None:
        try:
            if name == "unit":
                self._show(sheet_of(self._drawing, value))
            self._refresh()
        except InputError as error:
            self.form.show_value({**(self.form.values() or {}), "unit": self._unit})
            self.error.say(str(error))

    def _refresh(self) -> None:
        found, options = self._pieces(), self.form.values() or {}
        try:
            self.imported = importing.import_pieces(
                self._project, self._deck_id, found, options["centre"], options["turn"]
            )
            self.error.say("")
        except InputError as error:
            self.imported = None
            self.error.say(str(error))
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(self.imported))
        self.summary.say(self._summary(found))
        self._show_left_out()
        rest = [line for s in self._shapes.values() for line in (*map(_ring, s.outlines), *s.loose)]
        self._preview.show_pieces(found, rest[:_MOST_FAINT_LINES])

    def _summary(self, found: list[importing.Piece]) -> str:
        lines = [] if self._drawing.metres_per_unit else ["The file names no unit: check the size."]
        if boxes := [bounds(piece.outline) for piece in found]:
            aft, right, fore, left = max(boxes, key=lambda box: box[2] - box[0])
            lines.append(f"The longest shape is {fore - aft:,.2f} m by {left - right:,.2f} m.")
        chosen = (self._shapes[name] for name, box in self.roles.items() if box.currentData())
        if closed := sum(shapes.closed_by_sides for shapes in chosen):
            lines.append(f"Closed against the ship's side: {counted(closed, 'open shape')}.")
        if self._drawing.mended:
            lines.append("The file is slightly damaged. It was mended, and no line was lost.")
        return "\n".join(lines)

    def _show_left_out(self) -> None:
        """Whatever the drawing has that does not come aboard, for it may be a casing."""
        counts = dict(self._drawing.left_out)
        for name, shapes in self._shapes.items():
            counts[f'open lines on "{name}"'] = len(shapes.loose)
            if not self.roles[name].currentData():
                counts[f'shapes on "{name}"'] = len(shapes.outlines)
        counts["texts, dimensions and points"] = self._drawing.annotations
        lines = [
            f"{what[0].upper()}{what[1:]}: {count:,}" for what, count in counts.items() if count
        ]
        self.left_out.clear()
        self.left_out.addItems(lines)
        self._left_out_title.setText("<b>Left out</b>" if lines else "Nothing is left out.")
        self.left_out.setVisible(bool(lines))


def _ring(outline: Outline) -> Outline:
    return *outline, outline[0]


def _contents(shapes: LayerShapes) -> str:
    counts = (len(shapes.outlines), "shape"), (len(shapes.loose), "open line")
    return ", ".join(counted(n, word) for n, word in counts if n) or "nothing"


def _layer_table(rows: int) -> QTableWidget:
    table = QTableWidget(rows, 3)
    table.setAccessibleName("Layers")
    table.setHorizontalHeaderLabels(["Layer", "Holds", "Becomes"])
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
    table.setTabKeyNavigation(False)
    table.verticalHeader().hide()
    table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    table.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
    return table


class _Preview(QWidget):
    """The drawing, with what will be imported in the colours of what it becomes."""

    def __init__(self, style: Style) -> None:
        super().__init__()
        self._style = style
        self._found: list[importing.Piece] = []
        self._lines: list[Outline] = []
        self.setAccessibleName("Preview")
        self.setMinimumHeight(160)

    def show_pieces(self, found: list[importing.Piece], lines: list[Outline]) -> None:
        self._found = sorted(found, key=lambda piece: piece.role not in ("outline", "deck"))
        self._lines = lines
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        framed = [piece.outline for piece in self._found] or self._lines
        aft, right, fore, left = bounds([at for outline in framed for at in outline])
        room = self.rect().toRectF().adjusted(12, 12, -12, -12)
        scale = min(room.width() / max(fore - aft, 0.01), room.height() / max(left - right, 0.01))
        origin = room.center() - QPointF(aft + fore, -right - left) * scale / 2
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self._style.background)
            painter.setWorldTransform(ship_to_dots(scale, origin))
            with in_dots(painter) as view:
                for piece in self._found:
                    if piece.role in ("outline", "deck"):
                        painter.setPen(pen(self._style.hull, 1.8))
                        painter.setBrush(self._style.floor)
                        painter.drawPolygon(view.polygon(piece.outline))
                    else:
                        paint_shape(view, view.polygon(piece.outline), piece.role, self._style)
                painter.setPen(pen(faded(self._style.faint, 0.4), 1))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                for line in self._lines:
                    painter.drawPolyline(view.polygon(line))
