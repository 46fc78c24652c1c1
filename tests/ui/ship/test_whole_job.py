import random

import pytest
import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence

from rostow_desktop.files.project_file import load_draft, save_project
from rostow_desktop.model import replace
from rostow_desktop.ui.forms.editors import TextEditor
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.editing.shapes import shapes_on
from tests.builders import booking, place, plan
from tests.ui.driving import press_plan, settle

Key, Held = Qt.Key, Qt.KeyboardModifier


def planned_evs(qtbot, window):
    press_plan(qtbot, window)
    settle(qtbot, window.document)
    assert window.document.verdict.sound
    window.show_page(window.ship_page)
    return [unit for unit in window.document.stowage.legs[0] if "ev" in unit.cargo.tags]


def test_a_ship_is_drawn_and_planned_and_the_evs_follow_their_zone(officer, qtbot, window):
    def describe(dialog):
        qtbot.keyClick(dialog.form.editors["ship_type"], Key.Key_End)
        officer.fill(dialog.form, name="Nordlys", length_m="50", breadth_m="12,0")
        qtbot.keyClick(dialog, Key.Key_Return)

    officer.in_dialog(describe)
    qtbot.keySequence(window, QKeySequence(QKeySequence.StandardKey.New))
    qtbot.waitUntil(window.isActiveWindow)
    # The EVs are to follow their zone here, whichever way they have to steer.
    made = window.document.project
    voyage = replace(made.voyage, bookings=(booking("evs", "ev", 4),))
    window.document.load(replace(made, voyage=voyage, rules=replace(made.rules, driving=False)))
    officer.key("d", Held.ControlModifier | Held.ShiftModifier)
    officer.key("o")
    officer.drag("main", (20, -6), (28, -4))
    officer.key("a")
    officer.drag("main", (8, 2.5), (26, 6))
    officer.key("h")
    officer.drag("main", (32, 1), (48, 6))
    officer.key("z")
    officer.drag("deck-2", (2, -6), (14, 0))
    document, zone = window.document, officer.editor.only
    ship = document.project.ship
    assert (ship.name, len(ship.decks), len(ship.panels()), len(ship.ramps)) == ("Nordlys", 2, 1, 3)

    evs = planned_evs(qtbot, window)
    assert evs
    assert all(ev.placement.surface == "deck-2" for ev in evs)
    assert all(shapely.box(2, -6, 14, 0).covers(ev.body) for ev in evs)

    officer.drag("deck-2", (8, -3), (42, 3))
    settle(qtbot, document)
    assert shapely.Polygon(officer.part(zone).outline).bounds == (36, 0, 48, 6)
    assert document.project.plan.basis != document.project.fingerprint()
    assert {ev.key for ev in evs} <= set(document.findings.faulty(0))

    evs = planned_evs(qtbot, window)
    assert evs
    assert all(ev.placement.surface == "deck-2" for ev in evs)
    assert all(shapely.box(36, 0, 48, 6).covers(ev.body) for ev in evs)


def gesture(officer, dice):
    """Mostly on or beside a shape, where the most can go wrong."""
    canvas, ship = officer.page.canvas, officer.editor.ship
    canvas.show_decks(None)
    surface = dice.choice(list(ship.surfaces()))

    def somewhere():
        x, y = dice.choice(dice.choice(shapes_on(ship, surface)).points)
        spread = dice.choice([0, 0, 1, 6])
        return x + dice.uniform(-spread, spread), y + dice.uniform(-spread, spread) / 2

    officer.key(dice.choice("vvvvvvdoklzhaanip"))
    for _ in range(dice.randint(1, 4)):
        if surface in officer.editor.ship.surfaces():
            dice.choice([officer.click, officer.double_click, officer.press])(surface, somewhere())
            officer.move(surface, end := somewhere())
            officer.release(surface, end)
    officer.key(dice.choice([Key.Key_Return, Key.Key_Escape, Key.Key_Up, Key.Key_Left]))


def command(officer, dice):
    names = "add_deck add_hold copy_deck delete_deck cut copy paste delete select_all mirror"
    getattr(officer.page.commands, dice.choice([*names.split(), "mirror_copy"])).trigger()


def type_in(officer, dice):
    officer.page.toolbox.put_down()
    officer.editor.select([dice.choice(list(officer.page.tree.nodes))])
    for form in [form for form in officer.page.properties.forms.values() if form.isVisible()]:
        name, editor = dice.choice([pair for pair in form.editors.items() if pair[1].isVisible()])
        if isinstance(editor, TextEditor):
            officer.fill(
                form, **{name: dice.choice(["2,5", "7", "0", "", "main", "<b>x", "12.25"])}
            )
        else:
            officer.qtbot.keyClick(editor, Key.Key_Down if hasattr(editor, "view") else " ")


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_all_undo_redo_and_survive_a_file(
    officer, open_project, monkeypatch, tmp_path, seed
):
    monkeypatch.setattr(Editor, "confirm", lambda *_: True)
    bare = officer.editor.project
    stowed = plan(bare, place("evs", 10, 0), place("evs", 10, 0, 1, "upper"))
    start = replace(bare, plan=replace(stowed, basis=bare.fingerprint()))
    open_project(start)
    officer.window.show_page(officer.page)
    dice, history, states = random.Random(seed), officer.history, {0: start}
    for _ in range(50):
        dice.choice([gesture, gesture, command, type_in])(officer, dice)
        states[history.index()] = officer.editor.project
        officer.page.grab()
    officer.page.toolbox.put_down()
    end = officer.editor.project
    assert history.count() > 15
    save_project(end, tmp_path / "edited.rostow")
    assert load_draft(tmp_path / "edited.rostow") == end

    while history.canUndo():
        history.undo()
        assert officer.editor.project == states.get(history.index(), officer.editor.project)
    assert (officer.editor.project, officer.window.document.modified) == (start, False)
    history.setIndex(history.count())
    assert officer.editor.project == end
