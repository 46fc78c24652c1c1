"""Hiding and locking each kind of shape."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QWidget

from rostow_desktop.ui.forms.form import Note
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.icons import kind_icon

KINDS = {
    "outline": "Deck outlines",
    "obstacle": "Obstacles",
    "keep_clear": "Keep-clear areas",
    "limit": "Limits",
    "zone": "Zones",
    "panel": "Panels",
    "lane": "Lanes",
    "ramp": "Ramps",
    "background": "Scanned drawing",
    "cargo": "Planned cargo",
    "label": "Names",
}
_NEVER_PICKED = ("background", "cargo", "label")


class LayersPanel(QWidget):
    """Tick boxes that hide and lock each kind of shape."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.shown = {kind: QCheckBox(words) for kind, words in KINDS.items()}
        self.locked = {kind: QCheckBox() for kind in KINDS if kind not in _NEVER_PICKED}
        grid = QGridLayout(self)
        grid.addWidget(QLabel("Show"), 0, 0)
        grid.addWidget(QLabel("Lock"), 0, 1)
        for row, (kind, words) in enumerate(KINDS.items(), 1):
            self.shown[kind].setAccessibleName(f"Show {words.lower()}")
            grid.addWidget(self.shown[kind], row, 0)
            if kind in self.locked:
                self.locked[kind].setAccessibleName(f"Lock {words.lower()}")
                grid.addWidget(self.locked[kind], row, 1, Qt.AlignmentFlag.AlignHCenter)
        note = Note("The mouse passes through what is hidden or locked.")
        grid.addWidget(note, len(KINDS) + 1, 0, 1, 2)
        grid.setRowStretch(len(KINDS) + 2, 1)
        grid.setColumnStretch(0, 1)
        for box in (*self.shown.values(), *self.locked.values()):
            box.clicked.connect(self._on_clicked)
        editor.changed.connect(self._refresh)
        editor.restyled.connect(self._restyle)
        self._restyle()

    def _on_clicked(self) -> None:
        self._editor.set_kinds(
            hidden={kind for kind, box in self.shown.items() if not box.isChecked()},
            locked={kind for kind, box in self.locked.items() if box.isChecked()},
        )

    def _refresh(self) -> None:
        for kind, box in self.shown.items():
            box.setChecked(kind not in self._editor.hidden)
        for kind, box in self.locked.items():
            box.setChecked(kind in self._editor.locked)

    def _restyle(self) -> None:
        for kind, box in self.shown.items():
            box.setIcon(kind_icon(kind, self._editor.style))
