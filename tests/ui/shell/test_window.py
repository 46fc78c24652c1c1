from collections import Counter

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QComboBox, QLineEdit, QTextBrowser

from rostow_desktop.drawing.style import DARK
from rostow_desktop.model import replace
from rostow_desktop.ui.widgets.theme import apply_theme
from tests import builders as b
from tests.ui.driving import CONTROL, LEFT, NO_BUTTON, NONE, Mouse, send_mouse, settle
from tests.ui.plan.ferry import ferry


@pytest.fixture
def window(make_window):
    return make_window(ferry())


def test_decks_are_at_one_scale_with_the_stern_left_and_port_up(window):
    canvas = window.plan_page.canvas
    canvas.show_decks(["main", "upper"])
    for surface in ("main", "upper", "panel"):
        step = canvas.to_pixels(surface, (13, 4)) - canvas.to_pixels(surface, (12, 3))
        assert step.toTuple() == pytest.approx((canvas.pixel_scale, -canvas.pixel_scale))
        pointer = canvas.pointer_at(canvas.to_pixels(surface, (13, 4)))
        assert (pointer.surface, pointer.at) == (surface, pytest.approx((13, 4)))
        assert canvas.room.contains(canvas.to_pixels(surface, (40, -6)))


def test_the_wheel_zooms_about_the_mouse_and_fit_undoes_a_pan(qtbot, window):
    canvas = window.plan_page.canvas
    at, scale, right = (
        canvas.to_pixels("main", (5, 0)),
        canvas.pixel_scale,
        Qt.MouseButton.RightButton,
    )
    phase = Qt.ScrollPhase.NoScrollPhase
    wheel = QWheelEvent(at, at, QPoint(), QPoint(0, 240), NO_BUTTON, NONE, phase, False)
    QApplication.sendEvent(canvas.viewport(), wheel)
    assert canvas.pixel_scale > 1.3 * scale
    assert canvas.pointer_at(at).at == pytest.approx((5, 0), abs=1e-6)
    send_mouse(canvas.viewport(), QEvent.Type.MouseButtonPress, at, right, right)
    send_mouse(canvas.viewport(), QEvent.Type.MouseMove, at + QPointF(50, -20), held=right)
    send_mouse(canvas.viewport(), QEvent.Type.MouseButtonRelease, at + QPointF(50, -20), right)
    assert (canvas.to_pixels("main", (5, 0)) - at).toTuple() == pytest.approx((50, -20))
    qtbot.keyClick(window, Qt.Key.Key_0, CONTROL)
    assert canvas.to_pixels("main", (5, 0)).toTuple() == pytest.approx(at.toTuple())


def test_a_patched_picture_is_the_same_as_one_painted_anew(window):
    canvas, project = window.plan_page.canvas, window.document.project
    canvas.zoom(2)
    canvas.picture()
    main = replace(project.ship.decks[0], areas=(b.area("obstacle", b.box(15, 2, 30, 12)),))
    ramps = (*project.ship.ramps, b.ramp("shore", "panel", (18, 2)))
    ship = replace(project.ship, decks=(main, project.ship.decks[1]), ramps=ramps)
    for step in (
        lambda: canvas.pan(QPointF(70, -45)),
        lambda: window.document.preview(replace(project, ship=ship)),
        lambda: canvas.pan(QPointF(-300, 260)),
        window.document.cancel_preview,
    ):
        step()
        patched, anew = (
            np.frombuffer(image.constBits(), np.uint8).astype(int)
            for image in (canvas.viewport().grab().toImage(), canvas.picture())
        )
        # Dashes start where a line is clipped, so a few pixels may differ.
        assert (abs(patched - anew) > 40).mean() < 0.002


def test_a_double_click_shows_one_deck(window):
    Mouse(window.plan_page.canvas).double_click("upper", (10, 0))
    assert window.plan_page.deck_picker.currentText() == "Upper"
    assert [row.deck for row in window.plan_page.canvas.rows] == ["upper"]


def test_an_undo_in_mid_drag_ends_the_drag(window):
    project = window.document.project
    main = replace(project.ship.decks[0], areas=(b.area("obstacle", b.box(24, -2, 32, 2)),))
    ship = replace(project.ship, decks=(main, project.ship.decks[1]))
    window.document.edit("Add a store", replace(project, ship=ship))
    window.show_page(window.ship_page)
    QApplication.processEvents()
    mouse = Mouse(window.ship_page.canvas)
    mouse.press("main", (28, 0))
    mouse.move("main", (32, 0))
    assert window.document.previewing
    window.undo_action.trigger()
    mouse.move("main", (33, 0))
    mouse.release("main", (33, 0))
    assert window.document.shown == project


def test_a_click_on_a_problem_goes_to_its_page(qtbot, window):
    project = window.document.project
    window.document.load(replace(project, ship=replace(project.ship, ramps=()), plan=None))
    settle(qtbot, window.document)
    qtbot.mouseClick(window.problems.viewport(), LEFT, pos=QPoint(50, 8))
    assert window.page is window.ship_page


@pytest.mark.parametrize(
    "change",
    [
        lambda p: replace(p, ship=replace(p.ship, decks=())),
        lambda p: replace(p, ship=replace(p.ship, decks=(replace(b.deck(), outline=()),))),
        lambda p: replace(p, voyage=replace(p.voyage, ports=())),
        lambda p: replace(p, voyage=replace(p.voyage, ports=p.voyage.ports * 2)),
        lambda p: replace(p, ship=replace(p.ship, min_roll_period_s=0)),
        lambda p: replace(p, cargo_types=()),
    ],
)
def test_unfinished_work_is_shown_and_never_as_sound(qtbot, window, change):
    Mouse(window.plan_page.canvas).click("main", (25, -4.5))
    window.document.edit("Edit", change(ferry()))
    settle(qtbot, window.document)
    for tab in (0, 1):
        window.plan_page.side.tabs.setCurrentIndex(tab)
        window.plan_page.side.refresh()
        assert not window.grab().isNull()
    assert window.banner.standing.tone == "bad"
    assert window.document.findings.failure is None


def test_it_fits_a_small_screen_and_follows_the_theme(window):
    assert window.minimumSizeHint().width() <= 1366
    assert window.minimumSizeHint().height() <= 700
    apply_theme("dark")
    assert window.plan_page.canvas.picture().pixelColor(40, 30) == DARK.background


def commands(menu):
    for command in menu.actions():
        if command.isVisible():
            yield from commands(command.menu()) if command.menu() else [command]


def test_no_key_has_two_meanings_on_a_page(window):
    for page in (window.ship_page, window.voyage_page, window.plan_page):
        window.show_page(page)
        bar = window.menuBar()
        keys = Counter(key.toString() for c in set(commands(bar)) for key in c.shortcuts())
        keys.update(a.text().split("&")[1][0].lower() for a in bar.actions() if a.isVisible())
        assert [key for key, count in keys.items() if count > 1] == []


def test_controls_have_accessible_names(window):
    for kind in (QAbstractItemView, QComboBox, QLineEdit):
        for control in window.plan_page.findChildren(kind):
            assert control.accessibleName() or not control.isVisible()


def test_help_has_a_guide_the_keys_and_the_licences(window):
    for entry in window.menuBar().actions()[-1].menu().actions():
        entry.trigger()
    text = " ".join(page.toPlainText() for page in window.findChildren(QTextBrowser))
    assert all(words in text for words in ("Press Plan", "Ctrl+Z", "LGPL"))
