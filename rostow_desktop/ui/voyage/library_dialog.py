"""Picks cargo types from the starter library."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from rostow_desktop.files.cargo_library import LIBRARY, missing_types
from rostow_desktop.model import CargoType, Project
from rostow_desktop.ui.forms.dialog import dialog_buttons
from rostow_desktop.ui.forms.form import Note
from rostow_desktop.ui.widgets.theme import TickDelegate

_FIGURES = {"length_m": "Length (m)", "breadth_m": "Breadth (m)", "height_m": "Height (m)"}
_FIGURES["weight_t"] = "Weight (t)"


class LibraryDialog(QDialog):
    """A list of the library's cargo types to choose from."""

    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle("Cargo type library")
        self.items: dict[CargoType, QTreeWidgetItem] = {}
        self.tree = QTreeWidget()
        self.tree.setAccessibleName("Cargo types in the library")
        self.tree.setItemDelegate(TickDelegate(self))
        self.tree.setHeaderLabels(["Cargo type", *_FIGURES.values(), "Tags"])
        missing = missing_types(project)
        for title, types in LIBRARY.items():
            group = QTreeWidgetItem(self.tree, [title])
            for kind in types:
                figures = [f"{getattr(kind, name):g}" for name in _FIGURES]
                item = QTreeWidgetItem(group, [kind.name, *figures, ", ".join(kind.tags)])
                item.setDisabled(kind not in missing)
                if kind in missing:
                    item.setCheckState(0, Qt.CheckState.Unchecked)
                    self.items[kind] = item
        self.tree.expandAll()
        self.tree.resizeColumnToContents(0)
        column = QVBoxLayout(self)
        column.addWidget(self.tree)
        words = "Sizes are typical and revenues are placeholders. Grey types are in the project."
        column.addWidget(Note(words))
        column.addWidget(dialog_buttons(self, "Add ticked types"))
        self.resize(760, 560)

    def ask(self) -> list[CargoType]:
        items = self.items.items() if self.exec() else ()
        ticked = [kind for kind, item in items if item.checkState(0) == Qt.CheckState.Checked]
        self.deleteLater()
        return ticked
