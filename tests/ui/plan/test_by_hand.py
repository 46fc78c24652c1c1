from random import Random

import pytest
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QToolTip

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.model import replace
from rostow_desktop.planning.common.settings import Settings
from tests.ui.driving import CONTROL, LEFT, NONE, SHIFT, Mouse, send_mouse, settle
from tests.ui.plan.ferry import ferry, poses

Key = Qt.Key
BOW, LORRY = (37.5, 4.75), (25, -4.5)


@pytest.fixture
def window(make_window, qtbot):
    window = make_window(ferry())
    settle(qtbot, window.document)
    return window


@pytest.fixture
def page(window):
    return window.plan_page


@pytest.fixture
def mouse(page):
    return Mouse(page.canvas)


def test_a_drag_to_another_deck_is_one_undo_step(qtbot, window, mouse):
    mouse.drag("main", BOW, (20, 0), to_surface="upper")
    assert poses(window.document.project, "LONG") == [("upper", 20, 0, 0)] * 2
    assert window.banner.standing.headline != "Sound plan"
    settle(qtbot, window.document)
    assert window.banner.standing.headline == "Sound plan"
    qtbot.keyClick(window, Key.Key_Z, CONTROL)
    assert window.document.project == ferry()
    assert not window.isWindowModified()


def test_a_unit_snaps_to_its_neighbour_unless_control_is_held(window, mouse):
    mouse.drag("main", BOW, (37.4, -2.4))
    assert poses(window.document.project, "LONG")[0] == ("main", 37.5, -2.25, 0)
    mouse.press("main", (37.5, -2.25))
    mouse.move("main", (30, 0))
    mouse.release("main", (37.4, -2.4), CONTROL)
    assert poses(window.document.project, "LONG")[0] == ("main", 37.4, -2.4, 0)


def test_a_clash_on_another_leg_shows_at_once_and_stays_flagged(qtbot, window, page, mouse):
    mouse.press("main", BOW)
    mouse.move("main", (25, 4.75))
    assert page.tool.hand.verdict_lines() == ["Leg 2: LONG/1 and LATE stand too close on Main"]
    mouse.release("main", (25, 4.75))
    settle(qtbot, window.document)
    assert window.banner.standing.headline == "Not sound"
    page.selection.clear()
    qtbot.mouseClick(window.problems.viewport(), LEFT, pos=QPointF(50, 8).toPoint())
    assert page.canvas.leg == 1
    assert page.selection.keys == {("LONG", 0), ("LATE", 0)}


def test_the_whole_checker_follows_when_the_mouse_rests(qtbot, page, mouse):
    hand = page.tool.hand
    mouse.press("main", BOW)
    for at, words in (((2.6, 0), "cannot be driven"), ((33, 0), "Breaks no rule")):
        mouse.move("main", at)
        assert "checking" in hand.verdict_lines()[0]
        qtbot.waitUntil(lambda: hand.checked)
        assert words in hand.verdict_lines()[0]


def test_escape_abandons_a_drag(qtbot, window, page, mouse):
    mouse.press("main", LORRY)
    mouse.move("upper", (20, 0))
    assert "4 m high" in page.tool.hand.verdict_lines()[0]
    qtbot.keyClick(page.canvas, Key.Key_Escape)
    mouse.move("upper", (22, 0))
    mouse.release("upper", (22, 0))
    assert window.document.undo_stack.count() == 0
    assert not window.document.previewing


def test_keys_turn_nudge_swap_pin_and_send_ashore(qtbot, window, page, mouse):
    document = window.document
    mouse.click("main", LORRY)
    for key in (Key.Key_Right, Key.Key_Right, Key.Key_R, Key.Key_P, Key.Key_L):
        qtbot.keyClick(page.canvas, key)
    place = page.selection.units[0].placement
    assert (place.pose, place.pinned, place.loaded) == (("main", 25.2, -4.5, 90), True, True)
    assert document.undo_stack.count() == 4
    mouse.click("main", BOW, CONTROL)
    qtbot.keyClick(page.canvas, Key.Key_S)
    assert poses(document.project, "SHORT") == [("main", *BOW, 0)]
    qtbot.keyClick(page.canvas, Key.Key_Delete)
    assert poses(document.project, "SHORT") == poses(document.project, "LONG") == []


def test_a_box_selects_and_the_group_moves_together(window, mouse):
    mouse.drag("main", (33, 5.5), (39, -5.5), modifiers=SHIFT)
    mouse.drag("main", BOW, BOW, to_surface="upper")
    assert [poses(window.document.project, "LONG", n)[0][::2] for n in (0, 1)] == [
        ("upper", 4.75),
        ("upper", -4.75),
    ]


def test_dragging_a_unit_aboard_from_the_list(qtbot, window, page):
    page.side.show_ashore()
    ashore = page.side.ashore
    assert "Not in this plan: SPARE" in ashore.item(0).text()
    start = ashore.visualItemRect(ashore.item(0)).center()
    on_screen = page.canvas.viewport().mapToGlobal(page.canvas.to_pixels("upper", (20, 1)))
    end = ashore.viewport().mapFromGlobal(on_screen)
    send_mouse(ashore.viewport(), QEvent.Type.MouseButtonPress, start, LEFT, LEFT)
    send_mouse(ashore.viewport(), QEvent.Type.MouseMove, end, held=LEFT)
    send_mouse(ashore.viewport(), QEvent.Type.MouseButtonRelease, end, LEFT)
    assert poses(window.document.project, "SPARE") == [("upper", 20, 1, 0)]
    qtbot.waitUntil(lambda: ashore.count() == 0)


def test_bringing_a_unit_aboard_by_keyboard(qtbot, window, page):
    page.side.show_ashore("SPARE")
    qtbot.keyClick(page.side.ashore, Key.Key_Return)
    x = page.tool.hand.units[0].placement.x_m
    qtbot.keyClick(page.canvas, Key.Key_Right, SHIFT)
    qtbot.keyClick(page.canvas, Key.Key_Return)
    assert poses(window.document.project, "SPARE")[0][1] == pytest.approx(x + 1, abs=0.4)


def test_finding_a_unit_goes_to_its_leg_and_shows_its_route(qtbot, window, page):
    qtbot.keyClick(window, Key.Key_F, CONTROL)
    qtbot.keyClicks(QApplication.focusWidget(), "late")
    qtbot.keyClick(page.finder, Key.Key_Return)
    assert (page.legs.currentIndex(), page.selection.keys) == (1, {("LATE", 0)})
    qtbot.waitUntil(lambda: bool(page.selection.route))
    assert page.selection.route[-1].ramp == "main-ramp"
    assert "Port 3" in page.side.card.details.text()


def test_hover_tells_the_details_and_markup_stays_text(window, page):
    project = window.document.project
    bookings = tuple(replace(b, remark="<b>keys inside") for b in project.voyage.bookings)
    window.document.load(replace(project, voyage=replace(project.voyage, bookings=bookings)))
    at = page.canvas.to_pixels("main", LORRY).toPoint()
    QApplication.sendEvent(page.canvas.viewport(), QHelpEvent(QEvent.Type.ToolTip, at, at))
    assert "SHORT · Lorry" in QToolTip.text()
    assert "&lt;b&gt;keys inside" in QToolTip.text()
    QToolTip.hideText()


def test_the_legend_counts_and_fades_and_a_tick_pins_a_panel(window, page):
    figures, canvas = page.side.figures, page.canvas
    rows = {line.about: row for row, line in enumerate(figures.lines)}
    short = page.side.key.lines.topLevelItem(0)
    assert (short.text(0), short.text(1).strip()) == ("Port 1 → Port 2", "1 of 2")
    at = canvas.to_pixels("main", (23, -3.6)).toPoint()
    before = canvas.picture().pixelColor(at)
    short.setCheckState(0, Qt.CheckState.Unchecked)
    assert canvas.picture().pixelColor(at).lightness() > before.lightness()
    figures.item(rows["panel"]).setCheckState(Qt.CheckState.Checked)
    assert window.document.project.plan.legs[0].pinned_panels == ("panel",)


def test_an_edit_keeps_the_plan_marks_it_and_lights_the_units(qtbot, window, page):
    project = window.document.project
    at = page.canvas.to_pixels("main", (23, -3.6)).toPoint()
    before = page.canvas.picture().pixelColor(at)
    decks = (replace(project.ship.decks[0], clear_height_m=3.0), project.ship.decks[1])
    window.document.edit("Lower", replace(project, ship=replace(project.ship, decks=decks)))
    assert window.document.verdict is None
    settle(qtbot, window.document)
    assert window.banner.standing.headline == "Not sound · Out of date"
    assert page.canvas.picture().pixelColor(at).red() > before.red() + 20
    window.undo_action.trigger()
    settle(qtbot, window.document)
    assert window.banner.standing.headline == "Sound plan"


def type_into_dialog(qtbot, field, text):
    def fill():
        dialog = QApplication.activeModalWidget()
        box = [box for box in dialog.findChildren(QLineEdit) if box.isVisible()][field]
        box.setFocus()
        box.selectAll()
        qtbot.keyClicks(box, text)
        dialog.accept()

    QTimer.singleShot(0, fill)


def test_a_position_a_panel_height_and_an_option_can_be_typed(qtbot, window, page, mouse):
    mouse.click("main", LORRY)
    type_into_dialog(qtbot, 0, "12,5")
    page.commands.place.trigger()
    assert poses(window.document.project, "SHORT") == [("main", 12.5, -4.5, 0)]
    type_into_dialog(qtbot, 0, "2.4")
    page.commands.ask_panel("panel")
    leg = window.document.project.plan.legs[0]
    assert (leg.panel_heights_m, leg.pinned_panels) == ({"panel": 2.4}, ("panel",))
    type_into_dialog(qtbot, 0, "45")
    window.planning.commands[-1].trigger()
    assert window.planning.options == Settings(time_limit_s=45)


def test_restows_are_counted_and_marked(qtbot, window, page):
    project = ferry(restow=True)
    first, second = project.plan.legs
    units = tuple(replace(p, x_m=32.0) if p.key == ("LONG", 0) else p for p in second.units)
    plan = replace(project.plan, legs=(first, replace(second, units=units)))
    window.document.load(replace(project, plan=plan))
    page.legs.setCurrentIndex(1)
    settle(qtbot, window.document)
    assert "· 1 restow ·" in window.banner.standing.detail
    [line] = page.side.key.lines.findItems("Restowed", Qt.MatchFlag.MatchExactly)
    assert line.text(1).strip() == "1"


@pytest.mark.parametrize("seed", [1])
def test_any_run_of_mouse_and_keys_can_be_undone(qtbot, window, page, mouse, seed):
    random, canvas = Random(seed), page.canvas
    canvas.show_decks(["main", "upper"])
    keys = [Key.Key_R, Key.Key_P, Key.Key_L, Key.Key_S, Key.Key_E, Key.Key_N, Key.Key_Delete]
    keys += [Key.Key_Escape, Key.Key_Left, Key.Key_Return]

    def somewhere():
        aboard = [unit.placement for unit in window.document.stowage.legs[canvas.leg]]
        if aboard and random.random() < 0.6:
            place = random.choice(aboard)
            return place.surface, place.pose[1:3]
        return random.choice(["main", "upper", "panel"]), (
            random.uniform(-5, 45),
            random.gauss(0, 4),
        )

    def fetch():
        page.side.show_ashore()
        if page.side.ashore.count():
            page.side.ashore.setCurrentRow(0)
            qtbot.keyClick(page.side.ashore, Key.Key_Return)

    def button():
        act = mouse.release if mouse.held == LEFT else mouse.press
        act(*somewhere(), random.choice([NONE, NONE, NONE, SHIFT, CONTROL]))

    steps = [
        *[button, lambda: mouse.move(*somewhere())] * 4,
        *[lambda: qtbot.keyClick(canvas, random.choice(keys))] * 3,
        *[window.undo_action.trigger, window.redo_action.trigger, fetch],
        lambda: canvas.set_leg(1 - canvas.leg),
    ]
    for _ in range(150):
        random.choice(steps)()
        QApplication.processEvents()
    assert window.document.undo_stack.count() > 0
    verdict = check(window.document.project, window.document.project.plan)
    assert [fault for fault in verdict.faults if fault.rule in ("booking", "shift")] == []
    window.document.undo_stack.setIndex(0)
    assert window.document.shown == ferry()
