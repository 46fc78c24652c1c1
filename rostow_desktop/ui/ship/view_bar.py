"""The strip under the drawing: which decks show, snapping, and the cells of a cargo type."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QWidget

from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.forms.editors import ChoiceEditor, Field, Options
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.editing.parts import surface_item
from rostow_desktop.ui.ship.overlays import Overlays

_GRIDS = ((None, "By zoom"), *((m, f"{m:g} m") for m in (0.05, 0.1, 0.25, 0.5, 1, 5)), (0, "None"))


class ViewBar(QWidget):
    """The row under the drawing that chooses what it shows, and what points snap to."""

    def __init__(self, editor: Editor, canvas: Canvas, overlays: Overlays) -> None:
        super().__init__()
        self._editor, self._canvas, self._overlays = editor, canvas, overlays
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(6, 3, 6, 3)
        self._offered: dict[ChoiceEditor, Options] = {}
        self.decks = self._choice("", "Show all decks, or one. Page Up and Page Down step.", 11)
        self.legs = self._choice("", "The leg whose cargo and panel heights are shown.", 5)
        self.cells = self._choice("Cells", "Show where a cargo type's grid has room for it.", 9)
        self._row.addStretch()
        self.grid = self._choice("Grid", "The grid that points snap to.", 7)
        self.snap = QCheckBox("Snap to shapes")
        self.snap.setToolTip("Points snap to corners, edges and the centre line.")
        self._row.addWidget(self.snap)
        self.decks.finished.connect(self._on_deck)
        self.snap.clicked.connect(self._on_setting)
        for box in (self.legs, self.cells, self.grid):
            box.finished.connect(self._on_setting)
        for signal in (editor.changed, canvas.decks_changed, canvas.leg_changed):
            signal.connect(self._refresh)

    def _choice(self, words: str, tip: str, letters: int) -> ChoiceEditor:
        box = ChoiceEditor(Field("", words, "", tip, "choice"))
        box.setAccessibleName(words or tip.partition(".")[0])
        box.setToolTip(tip)
        box.setMinimumContentsLength(letters)
        box.setMinimumWidth(self.fontMetrics().height() * 4)
        if words:
            label = QLabel(words)
            label.setBuddy(box)
            self._row.addSpacing(6)
            self._row.addWidget(label)
        self._row.addWidget(box)
        return box

    def _offer(self, box: ChoiceEditor, options: Options, value: Any) -> None:
        if self._offered.get(box) != options:
            self._offered[box] = options
            box.set_options(options)
            box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 24, 400))
        box.put(value if value in dict(options) else None)

    def _refresh(self) -> None:
        project, canvas = self._editor.project, self._canvas
        decks = [(d.id, d.name) for d in sorted(project.ship.decks, key=lambda d: -d.floor_m)]
        self._offer(self.decks, [(None, "All decks"), *decks], canvas.decks and canvas.decks[0])
        legs = [(leg, f"Leg {leg + 1}") for leg in range(project.voyage.leg_count)]
        self._offer(self.legs, legs, canvas.leg)
        self.legs.setVisible(project.plan is not None and len(legs) > 1)
        types = [(cargo_type.id, cargo_type.name) for cargo_type in project.cargo_types]
        self._offer(self.cells, [(None, "None"), *types], self._overlays.cell_type)
        self._overlays.cell_type = self.cells.value()
        self._offer(self.grid, _GRIDS, self._editor.grid_step)
        self.snap.setChecked(self._editor.snaps_to_shapes)

    def _on_deck(self) -> None:
        deck_id = self.decks.value()
        self._canvas.show_decks(deck_id and [deck_id])
        if deck_id:
            self._editor.select([surface_item(self._editor.ship.deck_of(deck_id))])

    def _on_setting(self) -> None:
        self._overlays.cell_type = self.cells.value()
        self._editor.grid_step = self.grid.value()
        self._editor.snaps_to_shapes = self.snap.isChecked()
        self._canvas.set_leg(self.legs.value() or 0)
        self._editor.refresh()
