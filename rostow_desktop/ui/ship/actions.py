"""The Ship page's menus."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from rostow_desktop.ui.canvas.tool import Pointer
from rostow_desktop.ui.forms.editors import literal
from rostow_desktop.ui.ship.editing import commands, picking
from rostow_desktop.ui.ship.editing.parts import SHIP
from rostow_desktop.ui.ship.importing import actions as sources
from rostow_desktop.ui.ship.toolbox import GROUPS
from rostow_desktop.ui.widgets.dialogs import action

if TYPE_CHECKING:
    from rostow_desktop.ui.ship.page import ShipPage

_Standard = QKeySequence.StandardKey
_MOST_UNDER_POINTER = 8


class ShipActions(QObject):
    """The Ship page's commands, each enabled while it applies to the selection."""

    def __init__(self, page: "ShipPage") -> None:
        super().__init__(page)
        self._editor, self._toolbox = page.editor, page.toolbox
        editor, make = page.editor, partial(action, self)

        def edit(text: str, command: Callable[..., object], keys: str | _Standard = "") -> QAction:
            return make(text, partial(command, editor), keys)

        self.particulars = make("&Particulars", partial(page.open_form, SHIP))
        self.add_deck = edit("&Add deck above", commands.add_deck, "Ctrl+Shift+D")
        self.add_hold = edit("Add deck &below", partial(commands.add_deck, below=True))
        self.copy_deck = edit("&Copy deck", commands.copy_deck)
        self.delete_deck = edit("&Delete deck", commands.delete_deck)
        self.deck_above = make("Deck abo&ve", partial(page.step_deck, 1), "PgUp")
        self.deck_below = make("Deck belo&w", partial(page.step_deck, -1), "PgDown")
        self.one_deck = make("&One deck at a time", page.toggle_one_deck, "Home")
        self.side_view = make("Side v&iew", page.toggle_side_view)
        self.trace = make("&Trace over a scanned drawing…", page.trace)
        self.scale = make("&Scale the scanned drawing", page.scale_trace)
        self.untrace = edit("&Remove the scanned drawing", sources.remove_trace)
        self.import_dxf = make("Import outlines from D&XF…", page.import_dxf)
        self.rename = make("&Rename", page.open_form, "F2")
        self.cut = edit("Cu&t", commands.cut, _Standard.Cut)
        self.copy = edit("&Copy", commands.copy, _Standard.Copy)
        self.paste = edit("&Paste", commands.paste, _Standard.Paste)
        self.delete = edit("&Delete", commands.delete_selection, _Standard.Delete)
        self.select_all = edit("Select &all on this deck", commands.select_all, _Standard.SelectAll)
        self.mirror = edit("&Mirror about the centre line", commands.mirror, "Ctrl+M")
        self.mirror_copy = edit("Mirror a cop&y", commands.mirror_copy, "Ctrl+Shift+M")
        for switch in (self.one_deck, self.side_view):
            switch.setCheckable(True)
        self.side_view.setChecked(True)
        self.menus = [self._ship_menu(page), self._draw_menu(page), self._shape_menu(page)]
        editor.changed.connect(self._refresh)

    def _ship_menu(self, page: "ShipPage") -> QMenu:
        return _menu(
            QMenu("&Ship", page),
            [self.particulars],
            [self.add_deck, self.add_hold, self.copy_deck, self.delete_deck],
            [self.trace, self.scale, self.untrace, self.import_dxf],
            [self.one_deck, self.deck_above, self.deck_below, self.side_view],
        )

    def _draw_menu(self, page: "ShipPage") -> QMenu:
        groups = ([self._toolbox.actions[name] for name, *_ in group] for group in GROUPS)
        return _menu(QMenu("&Draw", page), *groups)

    def _shape_menu(self, page: "ShipPage") -> QMenu:
        return _menu(QMenu("Sh&ape", page), *self._shape_groups(), [self.select_all])

    def _shape_groups(self) -> list[list[QAction]]:
        clipboard = [self.cut, self.copy, self.paste]
        return [clipboard, [self.mirror, self.mirror_copy], [self.rename, self.delete]]

    def fill_context_menu(self, menu: QMenu, pointer: Pointer | None) -> None:
        """Where shapes overlap, it offers each of those under the pointer."""
        editor = self._editor
        _menu(menu, *self._shape_groups())
        if editor.only and editor.only.kind in ("deck", "ship"):
            _menu(menu, [self.add_deck, self.add_hold, self.copy_deck])
        if pointer is None:
            return
        shapes = picking.under(editor.pickable(pointer.surface), pointer.at, pointer.reach)
        others = [shape.item for shape in shapes if shape.item != editor.only]
        menu.addSeparator()
        for item in others[:_MOST_UNDER_POINTER]:
            choose = partial(editor.select, [item], None, pointer.surface)
            menu.addAction(action(menu, f"Select {literal(editor.name_of(item))}", choose))

    def _refresh(self) -> None:
        editor, deck = self._editor, self._editor.deck
        drawn = any(item.kind not in ("ship", "ramp") for item in editor.selection)
        for group, enabled in (
            ((self.copy_deck, self.trace, self.import_dxf, self.select_all), deck),
            ((self.delete_deck, self.deck_above, self.deck_below), len(editor.ship.decks) > 1),
            ((self.scale, self.untrace), deck and deck.background),
            ((self.cut, self.copy, self.mirror_copy), drawn),
            ((self.delete, self.mirror), editor.movable),
            ((self.paste,), deck and editor.copied),
            ((self.rename,), editor.only),
        ):
            for command in group:
                command.setEnabled(bool(enabled))


def _menu(menu: QMenu, *groups: list[QAction]) -> QMenu:
    for group in groups:
        menu.addSeparator()
        menu.addActions(group)
    return menu
