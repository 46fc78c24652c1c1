import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from rostow_desktop.model import replace
from rostow_desktop.planning import solve as solver
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.ui.fire_cost.table import COST, REVENUE, STATE, UNITS
from tests.builders import booking, place, plan
from tests.study.voyages import ferry
from tests.ui.driving import LEFT, answer, settle

NONE, ZONES, PATROL, HEADROOM, ALL = range(5)


def ask(window):
    window.fire_cost.action.trigger()
    return window.fire_cost.dialog


def priced(qtbot, window):
    dialog = ask(window)
    qtbot.waitUntil(lambda: not dialog.running, timeout=120_000)
    return dialog


def row(dialog, number):
    return [dialog.table.item(number, column).text() for column in range(5)]


def remarks(dialog):
    return " ".join(label.text() for label in dialog.remarks.findChildren(QLabel))


def choose(qtbot, dialog, column):
    cell = dialog.table.visualItemRect(dialog.table.item(REVENUE, column))
    qtbot.mouseClick(dialog.table.viewport(), LEFT, pos=cell.center())


def test_the_variants_stand_side_by_side_and_one_is_taken_in_one_step(qtbot, make_window):
    before = ferry([booking("E", "ev", 8)], fire_patrol=False)
    window = make_window(before)
    dialog, document = priced(qtbot, window), window.document
    assert dialog.headline.text() == "Together the measures cost 720, or 75.0% of the revenue"
    assert row(dialog, REVENUE) == ["960", "240", "", "", "240"]
    assert row(dialog, UNITS)[:2] == ["8", "2  (−6)"]
    assert row(dialog, STATE)[PATROL] == "Does not apply"
    assert "no deck is marked for the fire patrol" in remarks(dialog)
    assert document.project is before

    choose(qtbot, dialog, PATROL)
    assert not dialog.use_button.isEnabled()
    qtbot.keyClick(dialog.table, Qt.Key.Key_Left)
    qtbot.mouseClick(dialog.use_button, LEFT)
    settle(qtbot, document)
    assert not dialog.isVisible()
    assert document.project.rules.confine_tags == ("reefer", "ev")
    assert (document.verdict.warnings, document.verdict.revenue) == ((), 240)

    assert ask(window) is dialog and not dialog.running
    assert dialog.table.horizontalHeaderItem(ZONES).text() == "Zones (now)"
    dialog.reject()
    window.undo_action.trigger()
    assert document.project == before and not document.undo_stack.canUndo()


def test_must_load_cargo_ashore_is_said_and_not_priced(qtbot, make_window):
    project = ferry([booking("E", "ev", 3, optional=False)], fire_patrol=False)
    dialog = priced(qtbot, make_window(project))
    assert dialog.headline.text() == "Together the measures shut out 1 must-load unit"
    assert row(dialog, STATE)[:2] == ["Sound plan", "Incomplete: 1 unit shut out"]
    assert row(dialog, COST)[ZONES] == "Not comparable"


def test_a_pin_against_a_measure_leaves_it_without_a_sound_plan(qtbot, make_window):
    project = ferry([booking("E", "ev", 1)], fire_patrol=False)
    pinned = replace(project, plan=plan(project, place("E", 16, 1.5, pinned=True)))
    dialog = priced(qtbot, make_window(pinned))
    assert row(dialog, STATE)[:2] == ["Sound plan", "No sound plan"]
    assert "pinned" in remarks(dialog)
    choose(qtbot, dialog, ZONES)
    assert not dialog.use_button.isEnabled()


def test_the_figures_are_not_kept_for_a_changed_project(qtbot, make_window):
    window = make_window(ferry([booking("C")], fire_patrol=False))
    ask(window).reject()
    guessed = ferry([booking("C")])
    window.document.edit("Patrol", replace(guessed, ship=replace(guessed.ship, estimated=True)))
    dialog = priced(qtbot, window)
    assert dialog.headline.text() == "Together the measures cost no revenue on this voyage"
    assert row(dialog, STATE)[PATROL] == "Sound on estimated stability figures"


def test_with_no_measure_to_apply_nothing_is_planned(make_window):
    dialog = ask(make_window(ferry([booking("C")], fire_patrol=False)))
    assert dialog.headline.text() == "None of the three measures applies to this voyage"
    assert not dialog.running and not dialog.run_button.isEnabled()


def test_a_project_with_errors_is_refused(make_window):
    window = make_window(ferry([booking("C", "no-such-type")]))
    texts = answer("OK")
    assert ask(window) is None
    assert "no-such-type" in texts[0]


@pytest.mark.parametrize("way", ["stop", "escape", "window", "edit"])
def test_nothing_is_left_running(qtbot, make_window, monkeypatch, way):
    workers = []

    class Watched(solver.Worker):
        def __init__(self, inbox):
            super().__init__(inbox)
            workers.append(self._process)

    monkeypatch.setattr(solver, "Worker", Watched)
    window = make_window(ferry())
    window.planning.options = Settings(time_limit_s=600, workers=1)
    dialog = ask(window)
    qtbot.waitUntil(lambda: bool(workers), timeout=60_000)
    if way == "stop":
        qtbot.mouseClick(dialog.run_button, LEFT)
        qtbot.waitUntil(lambda: not dialog.running, timeout=60_000)
    elif way == "escape":
        qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    elif way == "window":
        window.close()
    else:
        window.document.load(ferry(areas=()))
    assert dialog.isVisible() == (way == "stop")
    assert not dialog.running and row(dialog, STATE)[NONE] == "Stopped"
    assert [process.poll() is not None for process in workers] == [True]
