"""The Ship page: tools on top, parts on the left, the drawing, and the forms on the right."""

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QAction, QKeyEvent, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QMenu,
    QSizePolicy,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.model import Area, Item, Plan, Ship
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.canvas.tool import Pointer
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.page import WindowPage
from rostow_desktop.ui.ship.actions import ShipActions
from rostow_desktop.ui.ship.editing import parts, picking, shapes
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.importing import actions as sources
from rostow_desktop.ui.ship.layers_panel import LayersPanel
from rostow_desktop.ui.ship.notice import Notice
from rostow_desktop.ui.ship.overlays import Overlays
from rostow_desktop.ui.ship.parts_tree import PartsTree
from rostow_desktop.ui.ship.properties import PropertiesPanel
from rostow_desktop.ui.ship.side_view import SideView
from rostow_desktop.ui.ship.toolbox import Toolbox
from rostow_desktop.ui.ship.view_bar import ViewBar
from rostow_desktop.ui.widgets.dialogs import scrolled, tool_button


class ShipPage(WindowPage):
    """The page on which the ship is drawn."""

    canvas: Canvas

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.canvas = canvas = Canvas(document)
        self.editor = editor = Editor(document, self)
        self.overlays, self.toolbox = Overlays(editor, canvas), Toolbox(editor)
        self.tree, self.kinds = PartsTree(editor), LayersPanel(editor)
        self.properties, self.side_view = PropertiesPanel(editor), SideView(editor, canvas)
        self.view_bar, self.notice = ViewBar(editor, canvas, self.overlays), Notice(canvas)
        self.commands = ShipActions(self)
        self._ship = editor.ship
        self._plan: Plan | None = None
        self._lay_out()
        self._connect()
        editor.refresh()
        self.toolbox.put_down()

    def _lay_out(self) -> None:
        tabs, buttons = QTabWidget(), QHBoxLayout()
        tabs.setAccessibleName("Parts and kinds")
        tabs.addTab(self.tree, "Parts")
        tabs.addTab(scrolled(self.kinds), "Show and lock")
        self.commands.add_deck.setIconText("Add deck")
        for command in (self.commands.add_deck, self.commands.copy_deck):
            button = tool_button(command)
            button.setAutoRaise(False)
            button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            buttons.addWidget(button)
        left = _column(tabs, margin=4)
        left.addLayout(buttons)
        drawing = _splitter(Qt.Orientation.Vertical, (self.canvas, 480), (self.side_view, 110))
        drawing.setStretchFactor(0, 1)
        across = _splitter(
            Qt.Orientation.Horizontal,
            (_holder(left), 200),
            (_holder(_column(drawing, self.view_bar)), 880),
            (self.properties, 280),
        )
        across.setStretchFactor(1, 1)
        whole = _column(self.toolbox.bar, across)
        whole.setStretch(1, 1)
        self.setLayout(whole)

    def _connect(self) -> None:
        editor, canvas = self.editor, self.canvas
        canvas.underlays.append(self.overlays.paint_under)
        canvas.overlays.append(self.overlays.paint_over)
        canvas.menu_asked.connect(self._on_canvas_menu)
        canvas.decks_changed.connect(self._follow)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.tree.customContextMenuRequested.connect(self._on_tree_menu)
        self.tree.opened.connect(self.open_form)
        self.tree.itemPressed.connect(self._on_tree_pressed)
        self.toolbox.chosen.connect(self._on_tool)
        editor.changed.connect(self._follow)
        editor.revealing.connect(self._bring_into_view)
        editor.framing.connect(canvas.bring_into_view)
        editor.gauge.due.connect(canvas.redraw)
        editor.said.connect(self.notice.say)
        self.document.replaced.connect(self.toolbox.put_down)

    def menus(self) -> list[QMenu]:
        return self.commands.menus

    def file_actions(self) -> list[QAction]:
        return [self.commands.import_dxf]

    def reveal(self, item: Item) -> bool:
        part = parts.find(self.editor.ship, item)
        if part is None:
            return False
        if isinstance(part, Area) and part.ramp is not None:
            item = Item("ramp", part.ramp)
        self.toolbox.put_down()
        self.editor.show_kinds([item])
        self.editor.select([item], reveal=True)
        return True

    def open_form(self, item: Item | None = None) -> None:
        self.toolbox.put_down()
        if item:
            self.editor.select([item])
        self.properties.focus_name()

    def step_deck(self, steps: int) -> None:
        decks = sorted(self.editor.ship.decks, key=lambda deck: deck.floor_m)
        if self.editor.deck and self.canvas.tool.surface is None:
            index = min(max(decks.index(self.editor.deck) + steps, 0), len(decks) - 1)
            self.editor.select([parts.surface_item(decks[index])], reveal=True)

    def toggle_one_deck(self) -> None:
        deck = self.editor.deck
        self.canvas.show_decks([deck.id] if deck and self.canvas.decks is None else None)

    def toggle_side_view(self) -> None:
        self.side_view.setVisible(self.commands.side_view.isChecked())

    def trace(self) -> None:
        if sources.trace(self.editor):
            self.scale_trace()

    def scale_trace(self) -> None:
        if deck := self.editor.deck:
            self.canvas.show_decks([deck.id])
            self.toolbox.choose("scale")

    def import_dxf(self) -> None:
        self.wanted.emit()
        if sources.import_dxf(self.editor):
            self.toolbox.put_down()
            self.canvas.show_decks(None)
            self.canvas.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Escape, or Enter in a tool's options, leads from the forms back to the drawing."""
        entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if event.key() == Qt.Key.Key_Escape or (entered and self.toolbox.name != "select"):
            self.canvas.setFocus()
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "commands"):
            self.editor.restyled.emit()
        super().changeEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        self.canvas.setFocus()

    def _on_tool(self) -> None:
        tool, selecting = self.toolbox.tool, self.toolbox.name == "select"
        self.overlays.drawing = not selecting
        pointer = self.canvas.tool.pointer
        self.canvas.set_tool(tool)
        tool.pointer = pointer
        tool.refresh()
        self.properties.show_options(None if selecting else (tool.title, tool.remark, tool.form))
        if self.isVisible():
            self.canvas.setFocus()

    def _follow(self) -> None:
        editor, canvas, tool = self.editor, self.canvas, self.canvas.tool
        before, self._ship = self._ship, editor.ship
        if before != editor.ship:
            if tool.busy:
                canvas.abandon_gesture()
            if (
                canvas.fitted
                and _extent(before) != _extent(editor.ship)
                and not canvas.input.pressed
            ):
                canvas.fit()
        if canvas.decks and editor.deck and canvas.decks[0] not in editor.ship.surfaces():
            canvas.show_decks([editor.deck.id])
        self._dim_cargo()
        self.toolbox.tool.refresh()
        self.commands.one_deck.setChecked(canvas.decks is not None)
        # A scan is larger than its deck and would cover the others; cargo would cover the cells.
        crowded = canvas.decks is None and len(editor.ship.decks) > 1
        covering = {"background": crowded, "cargo": self.overlays.cell_type}
        canvas.set_hidden(editor.hidden | {kind for kind, covers in covering.items() if covers})

    def _dim_cargo(self) -> None:
        """Pale, so that the shapes being edited show through it."""
        if (plan := self.editor.project.plan) is not self._plan:
            self._plan = plan
            legs = plan.legs if plan else ()
            self.canvas.set_dimmed({unit.key for leg in legs for unit in leg.units})

    def _bring_into_view(self) -> None:
        editor = self.editor
        shown = shapes.shapes_on(editor.ship, editor.surface_id)
        points = [at for shape in shown if shape.item in editor.selection for at in shape.points]
        if points:
            self.canvas.bring_into_view(editor.surface_id, points)

    def _on_tree_pressed(self) -> None:
        """A tool in hand stays there while the officer only changes deck."""
        if self.editor.only is None or self.editor.only.kind != "deck":
            self.toolbox.put_down()
            self.tree.setFocus()

    def _on_canvas_menu(self, position: QPoint, pointer: Pointer) -> None:
        editor = self.editor
        self.toolbox.put_down()
        pickable = editor.pickable(pointer.surface)
        hit = picking.pick(pickable, pointer.at, pointer.reach, editor.selection)
        if hit is None or hit.shape.item not in editor.selection:
            editor.select([hit.shape.item] if hit else [], surface=pointer.surface)
        self._pop_up(position, pointer)

    def _on_tree_menu(self, position: QPoint) -> None:
        self._pop_up(self.tree.viewport().mapToGlobal(position), None)

    def _pop_up(self, position: QPoint, pointer: Pointer | None) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.commands.fill_context_menu(menu, pointer)
        menu.popup(position)


def _extent(ship: Ship) -> shapes.Bounds:
    return shapes.bounds([corner for deck in ship.decks for corner in deck.outline])


def _column(*widgets: QWidget, margin: int = 0) -> QVBoxLayout:
    column = QVBoxLayout()
    column.setContentsMargins(margin, margin, 0, margin)
    column.setSpacing(margin)
    for widget in widgets:
        column.addWidget(widget)
    return column


def _holder(layout: QVBoxLayout) -> QWidget:
    holder = QWidget()
    layout.setStretch(0, 1)
    holder.setLayout(layout)
    return holder


def _splitter(direction: Qt.Orientation, *panes: tuple[QWidget, int]) -> QSplitter:
    splitter = QSplitter(direction)
    splitter.setChildrenCollapsible(False)
    for widget, _ in panes:
        splitter.addWidget(widget)
    splitter.setSizes([size for _, size in panes])
    return splitter
