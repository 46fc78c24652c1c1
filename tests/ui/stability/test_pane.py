import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from rostow_desktop.model import replace
from rostow_desktop.ui.stability.tank_table import FIXED, TONNES
from tests import barge
from tests.ui.driving import LEFT, Mouse, answer, click_button, settle

TANKS = (*barge.BALLAST, *barge.HEELING, barge.tank("<b>fuel</b>", contents_t=100))
FUEL = TANKS[-1].id


@pytest.fixture
def open_barge(make_window, qtbot):
    def opened(*weights, **changes):
        frames = (barge.midships(max_shear_t=900, min_bending_tm=-2e4),)
        window = make_window(barge.loaded(*weights, tanks=TANKS, frames=frames, **changes))
        click_button(qtbot, window, window.plan_page.stability.toggle)
        settle(qtbot, window.document)
        return window

    return opened


def figures(window):
    for _ in range(2):
        QApplication.processEvents()
    return {line.name: line.figure for line in window.plan_page.side.figures.lines}


def cell(window, tank, column):
    table = window.plan_page.stability.tanks
    row = [state.tank.id for state in table.rows.states].index(tank)
    return table, table.rows.index(row, column)


def type_in(qtbot, window, tank, text):
    table, index = cell(window, tank, TONNES)
    table.setCurrentIndex(index)
    table.setFocus()
    qtbot.keyClick(table, Qt.Key.Key_F2)
    qtbot.keyClicks(QApplication.focusWidget(), text)
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
    QApplication.processEvents()
    settle(qtbot, window.document)


def find_ballast(qtbot, window):
    click_button(qtbot, window, window.plan_page.stability.find_ballast.action)
    settle(qtbot, window.document)


def test_the_condition_follows_a_drag_and_a_button_finds_the_ballast_again(qtbot, open_barge):
    window = open_barge((400, 50, 0))
    page, document = window.plan_page, window.document
    assert (figures(window)["Trim"], figures(window)["Heel"]) == ("0.00 m", "0.0°")
    mouse, level = Mouse(page.canvas), page.stability.charts[1].line.getData()[1].copy()
    mouse.press("main", (50, 0))
    mouse.move("main", (30, 0))
    mouse.move("main", (20, 0))
    assert "If dropped here" in figures(window)
    assert figures(window)["Trim"] == "0.72 m by the stern"
    assert page.stability.charts[1].line.getData()[1] != level
    mouse.release("main", (20, 0))
    settle(qtbot, document)
    assert not document.verdict.sound
    units = document.project.plan.legs[0].units
    find_ballast(qtbot, window)
    assert document.verdict.sound and document.project.plan.legs[0].units == units
    assert (figures(window)["Trim"], figures(window)["Ballast"]) == ("0.50 m by the stern", "82 t")
    document.undo_stack.undo()
    assert figures(window)["Ballast"] == "0 t"


def test_when_no_ballast_will_do_the_officer_is_told_what_is_in_the_way(qtbot, open_barge):
    window = open_barge((900, 10, 0))
    told = answer("OK")
    find_ballast(qtbot, window)
    assert "In the way: the trim by the stern" in told[0]
    assert not window.document.verdict.sound


def test_typing_fixes_a_tank_and_the_tick_frees_it(qtbot, open_barge):
    window = open_barge((100, 50, 0))
    type_in(qtbot, window, "aft", "25%")
    find_ballast(qtbot, window)
    [leg] = window.document.project.plan.legs
    assert (leg.ballast_t["aft"], leg.pinned_tanks) == (50, ("aft",))
    table, index = cell(window, "aft", FIXED)
    corner = table.visualRect(index).adjusted(0, 0, -table.columnWidth(FIXED) + 20, 0).center()
    qtbot.mouseClick(table.viewport(), LEFT, pos=corner)
    assert window.document.project.plan.legs[0].pinned_tanks == ()


def test_heeling_water_typed_into_one_tank_leaves_the_other(qtbot, open_barge):
    window = open_barge((100, 50, 0))
    type_in(qtbot, window, "heel-p", "80")
    assert window.document.project.plan.legs[0].ballast_t == {"heel-p": 80, "heel-s": 20}
    assert window.document.verdict.sound and figures(window)["Heel"].endswith("to port")


def test_bunkers_go_to_the_port_and_bad_figures_change_nothing(qtbot, open_barge):
    window = open_barge((100, 50, 0, (0, 2)))
    window.plan_page.canvas.set_leg(1)
    QApplication.processEvents()
    type_in(qtbot, window, FUEL, "40,5")
    project = window.document.project
    assert [port.tanks_t for port in project.voyage.ports] == [None, {FUEL: 40.5}, None]
    assert not window.document.verdict.out_of_date
    hints = []
    window.plan_page.hinted.connect(hints.append)
    for text, words in (("201", "at most 200 t"), ("full", "is not a number")):
        type_in(qtbot, window, FUEL, text)
        assert window.document.project is project
        assert words in hints[-1]


def test_the_margin_on_gm_raises_the_limit(qtbot, open_barge):
    window = open_barge((100, 50, 0))
    box = window.plan_page.stability.gm_margin
    box.setFocus()
    box.selectAll()
    qtbot.keyClicks(box, "9\r")
    settle(qtbot, window.document)
    [fault] = window.document.verdict.faults
    assert "includes the margin of 9 m" in fault.message


def test_the_condition_follows_the_loading_sequence(qtbot, open_barge):
    window = open_barge((300, 80, 8), (300, 20, -8))
    player = window.plan_page.player
    player.toggle.trigger()
    qtbot.waitUntil(lambda: "Alongside at Port 1" in figures(window), timeout=60_000)
    assert figures(window)["Alongside at Port 1"] == "5,200 t"
    player.slider.setValue(1)
    assert figures(window)["Alongside at Port 1"] == "5,500 t"
    assert window.plan_page.condition.shown.heel_tone == "warning"
    [warning] = [name for name in figures(window) if name.startswith("The order of work heels")]
    assert f"At Port 1: {warning}" in [remark.words for remark in window.problems.remarks]
    player.slider.setValue(player.slider.maximum())
    assert figures(window)["On departure"] == "5,800 t"


def test_every_state_of_the_booklet_can_be_shown(qtbot, open_barge):
    window = open_barge((100, 50, 0))
    project, pane = window.document.project, window.plan_page.stability
    short = barge.booklet(hydrostatics=barge.booklet().hydrostatics[8:], tanks=TANKS)
    for booklet, words in (
        (short, "off the hydrostatic table"),
        (barge.booklet(hydrostatics=()), "has errors"),
        (None, "Enter the ship's booklet"),
    ):
        window.document.edit("", replace(project, ship=replace(project.ship, stability=booklet)))
        settle(qtbot, window.document)
        window.grab()
        assert words in pane.note.text()
        assert ("GM" in figures(window)) == (booklet is None)
        assert pane.find_ballast.action.isVisible() == (booklet is short)
