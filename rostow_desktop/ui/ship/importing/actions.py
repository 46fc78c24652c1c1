"""Bringing in a scanned drawing or a DXF file."""

from functools import partial

from PySide6.QtWidgets import QFileDialog

from rostow_desktop.files.dxf.outlines import DrawingSheet, sheet_of
from rostow_desktop.model import InputError
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.editing.parts import change, surface_item
from rostow_desktop.ui.ship.editing.scan import read_background
from rostow_desktop.ui.ship.importing.dxf_dialog import DxfDialog
from rostow_desktop.ui.widgets.dialogs import tell
from rostow_desktop.ui.widgets.waiting import wait_for


def _ask_path(editor: Editor, title: str, kinds: str) -> str:
    folder = editor.document.path.parent if editor.document.path else ""
    return QFileDialog.getOpenFileName(editor.window, title, str(folder), f"{kinds};;All (*)")[0]


def trace(editor: Editor) -> bool:
    """Whether the current deck got a picture."""
    title, deck = "Trace over a scanned drawing", editor.deck
    if deck is None or not (path := _ask_path(editor, title, "Pictures (*.png *.jpg *.jpeg)")):
        return False
    try:
        background = read_background(path, deck, editor.ship)
    except InputError as error:
        tell(editor.window, title, str(error))
        return False
    item = surface_item(deck)
    editor.hidden -= {"background"}
    editor.add("Add scanned drawing", (change(editor.project, item, background=background), [item]))
    return True


def remove_trace(editor: Editor) -> None:
    if deck := editor.deck:
        project = change(editor.project, surface_item(deck), background=None)
        editor.apply("Remove scanned drawing", project)


def import_dxf(editor: Editor) -> bool:
    """Whether anything was imported."""
    title, deck = "Import outlines", editor.deck
    if deck is None or not (path := _ask_path(editor, title, "DXF drawings (*.dxf)")):
        return False
    try:
        sheet = wait_for(editor.window, title, "Reading the drawing…", partial(_read, path))
    except InputError as error:
        tell(editor.window, title, str(error))
        return False
    if sheet is None:
        return False
    dialog = DxfDialog(editor.window, sheet, editor.project, deck.id, editor.style)
    imported = dialog.imported if dialog.exec() else None
    dialog.deleteLater()
    if imported:
        new_decks = len(imported[0].ship.decks) > len(editor.ship.decks)
        editor.add(title, (imported[0], imported[1][:1]))
        if new_decks:
            editor.say("Now check the heights of each new deck, and give it a ramp.")
    return imported is not None


def _read(path: str) -> DrawingSheet:
    from rostow_desktop.files.dxf.reading import read_dxf

    return sheet_of(read_dxf(path))
