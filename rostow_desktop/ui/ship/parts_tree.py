"""The ship's decks and everything on them, as a tree."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from rostow_desktop.model import Deck, Item, Ship, Surface
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.editing.parts import SHIP, surface_item
from rostow_desktop.ui.ship.icons import kind_icon

_RAMPS = Item("ramp", surface="")
"""The heading, which equals no ramp, not even one with an empty id."""


class _TreeRow(NamedTuple):
    """A line of the tree, with the kind of shape that gives its icon."""

    item: Item
    parent: Item | None
    kind: str
    text: str


def _rows(ship: Ship) -> Iterator[_TreeRow]:
    yield _TreeRow(SHIP, None, "ship", ship.name)
    for deck in sorted(ship.decks, key=lambda deck: -deck.floor_m):
        yield from _surface_rows(deck, None)
    if ship.ramps:
        yield _TreeRow(_RAMPS, None, "ramp", "Ramps")
    yield from (_TreeRow(Item("ramp", ramp.id), _RAMPS, "ramp", ramp.id) for ramp in ship.ramps)


def _surface_rows(surface: Surface, parent: Item | None) -> Iterator[_TreeRow]:
    item = surface_item(surface)
    yield _TreeRow(item, parent, "panel" if parent else "outline", surface.name)
    for panel in surface.panels if isinstance(surface, Deck) else ():
        yield from _surface_rows(panel, item)
    drawn = (area for area in surface.areas if area.ramp is None)
    yield from (_TreeRow(Item("area", a.id, surface.id), item, a.kind, a.id) for a in drawn)
    yield from (_TreeRow(Item("lane", n.id, surface.id), item, "lane", n.id) for n in surface.lanes)


class PartsTree(QTreeWidget):
    """Decks run from the top down, as on a drawing. `opened` asks for a part's form."""

    opened = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._rows: list[_TreeRow] = []
        self.nodes: dict[Item, QTreeWidgetItem] = {}
        self.setAccessibleName("Parts of the ship")
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        self.setIndentation(14)
        self.setExpandsOnDoubleClick(False)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.itemSelectionChanged.connect(self._on_picked)
        self.itemActivated.connect(self.opened)
        editor.changed.connect(self._refresh)
        editor.restyled.connect(self._rebuild)

    def _refresh(self) -> None:
        rows = list(_rows(self._editor.ship))
        if rows != self._rows:
            self._rows = rows
            self._rebuild()
        elif set(self._picked()) != set(self._editor.selection):
            self._show_selection()

    def _rebuild(self) -> None:
        opened = {item for item, node in self.nodes.items() if node.isExpanded()}
        scrolled = self.verticalScrollBar().value()
        with QSignalBlocker(self):
            self.clear()
            self.nodes = {}
            for index, row in enumerate(self._rows):
                node = self.nodes[row.item] = QTreeWidgetItem([row.text])
                node.setIcon(0, kind_icon(row.kind, self._editor.style))
                node.setData(0, Qt.ItemDataRole.UserRole, index)
                (self.nodes[row.parent] if row.parent else self.invisibleRootItem()).addChild(node)
                node.setExpanded(row.item in opened)
        self.verticalScrollBar().setValue(scrolled)
        self._show_selection()

    def _show_selection(self) -> None:
        nodes = [self.nodes[item] for item in self._editor.selection if item in self.nodes]
        chosen, flags = QItemSelection(), QItemSelectionModel.SelectionFlag
        for index in map(self.indexFromItem, nodes):
            chosen.select(index, index)
        with QSignalBlocker(self):
            self.selectionModel().select(chosen, flags.ClearAndSelect)
            if nodes:
                self.setCurrentItem(nodes[-1], 0, flags.NoUpdate)
                self.scrollToItem(nodes[-1])

    def _picked(self) -> list[Item]:
        indexes = (node.data(0, Qt.ItemDataRole.UserRole) for node in self.selectedItems())
        return [self._rows[index].item for index in indexes if self._rows[index].item != _RAMPS]

    def _on_picked(self) -> None:
        self._editor.select(self._picked(), reveal=True)
