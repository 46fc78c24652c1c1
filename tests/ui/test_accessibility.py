"""Every page and dialog can be worked by keyboard, and by a screen reader."""

from collections import Counter

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAccessible, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QGraphicsView,
    QLabel,
    QLineEdit,
    QMenu,
    QProgressDialog,
    QScrollBar,
    QTabBar,
    QTabWidget,
    QTextEdit,
    QToolButton,
    QWidget,
)

from rostow_desktop.files.dxf.outlines import sheet_of
from rostow_desktop.model import Item, Lane, replace
from rostow_desktop.ui.ship.importing.dxf_dialog import DxfDialog
from rostow_desktop.ui.widgets.theme import current_style
from tests import builders as b
from tests.ui.driving import settle
from tests.ui.plan.ferry import ferry

ANYWHERE = Qt.ShortcutContext.WindowShortcut
WHOLE = (
    *(QAbstractButton, QAbstractItemView, QAbstractSlider, QAbstractSpinBox),
    *(QComboBox, QGraphicsView, QLineEdit, QTabBar, QTextEdit),
)


def is_part(widget):
    """Such as a table's header, or a spin box's line: Qt speaks for it through its owner."""
    owner = widget.parentWidget()
    return (
        owner is not None and not widget.isWindow() and (isinstance(owner, WHOLE) or is_part(owner))
    )


def controls(top):
    return [
        widget
        for widget in top.findChildren(QWidget)
        if widget.isVisible() and widget.window() is top and not is_part(widget)
        if isinstance(widget, WHOLE) or widget.focusPolicy() & Qt.FocusPolicy.TabFocus
        if not isinstance(widget, QScrollBar | QTabWidget)
    ]


def name_of(control):
    if isinstance(control, QAbstractButton | QTabBar):
        return QAccessible.queryAccessibleInterface(control).text(QAccessible.Text.Name)
    labels = (label for label in control.window().findChildren(QLabel) if label.buddy() is control)
    return control.accessibleName() or next((label.text() for label in labels), "")


def tab_stops(top):
    """What real presses of Tab reach. A control that keeps the key hides all after it."""
    stops = []
    while (focus := top.focusWidget()) not in stops:
        stops.append(focus)
        QTest.keyClick(focus or top, Qt.Key.Key_Tab)
    return stops[stops.index(focus) :]


def flaws(top):
    QApplication.processEvents()
    shown, stops = controls(top), tab_stops(top)
    assert len(shown) > 1
    found = [("no name", control) for control in shown if not name_of(control).strip()]
    found += [("out of reach", c) for c in shown if c.isEnabled() and not reached(c, stops)]
    return {
        f"{flaw}: {type(c).__name__} {name_of(c)!r} in {type(c.parentWidget()).__name__}"
        for flaw, c in found
    }


def reached(control, stops):
    """A button whose command has a key of its own need not lengthen the round of Tab."""
    command = control.defaultAction() if isinstance(control, QToolButton) else None
    keyed = command and command.shortcuts() and command.shortcutContext() == ANYWHERE
    return bool(keyed) or control in stops or control.focusProxy() in stops


def flaws_on_every_tab(top):
    found = flaws(top)
    for tabs in (tabs for tabs in top.findChildren(QTabWidget) if tabs.isVisible()):
        for index in [*range(1, tabs.count()), 0]:
            tabs.setCurrentIndex(index)
            found |= flaws(top)
    return found


@pytest.fixture
def window(make_window, qtbot):
    project = ferry()
    main, upper = project.ship.decks
    areas = tuple(b.area(kind, b.box(2, -5, 4, -4)) for kind in ("obstacle", "limit", "zone"))
    lanes = (Lane(id="lane", y_m=0, width_m=3, aft_m=5, fore_m=30),)
    ship = replace(project.ship, decks=(main, replace(upper, areas=areas, lanes=lanes)))
    made = make_window(replace(project, ship=ship))
    settle(qtbot, made.document)
    return made


def test_the_ship_page_with_each_part_and_tool(window):
    page, found = window.ship_page, set()
    on_upper = [Item("area", kind, "upper") for kind in ("obstacle", "limit", "zone")]
    on_upper.append(Item("lane", "lane", "upper"))
    parts = Item("ship"), Item("deck", "main"), Item("panel", "panel"), Item("ramp", "upper-ramp")
    for item in (*parts, *on_upper):
        window.reveal(item)
        found |= flaws_on_every_tab(window)
    for tool in page.toolbox.actions.values():
        tool.trigger()
        found |= flaws(window)
    assert not found


def test_the_stability_page_without_and_with_a_booklet(window):
    window.show_page(window.stability_page)
    assert not flaws(window)
    window.stability_page.begin_button.click()
    assert not flaws_on_every_tab(window)


def test_the_voyage_page(window):
    window.show_page(window.voyage_page)
    assert not flaws_on_every_tab(window)


def test_the_plan_page_with_a_unit_chosen_and_with_the_player(window, qtbot):
    page = window.plan_page
    page.selection.choose([("SHORT", 0)])
    assert not flaws_on_every_tab(window)
    page.player.toggle.trigger()
    qtbot.waitUntil(lambda: page.player.ready)
    assert not flaws(window)


def command(window, words):
    actions = (action for menu in window.findChildren(QMenu) for action in menu.actions())
    return next(action for action in actions if action.iconText().startswith(words))


def import_list(window, folder):
    (folder / "list.csv").write_text(
        "Ref,Type,POL,POD,Weight (kg)\nB,Lorry,Port 1,Oslo,25100\n", "utf-8"
    )
    window.voyage_page.import_list(folder / "list.csv")


def import_outlines(window, folder):
    import ezdxf

    from rostow_desktop.files.dxf.reading import read_dxf

    drawing = ezdxf.new()
    drawing.modelspace().add_lwpolyline(b.box(0, -8, 60, 8), close=True)
    drawing.saveas(folder / "deck.dxf")
    sheet = sheet_of(read_dxf(folder / "deck.dxf"))
    DxfDialog(window, sheet, window.document.project, "main", current_style()).exec()


def set_panel(window, _):
    window.plan_page.commands.ask_panel("panel")


@pytest.mark.parametrize(
    "opener",
    [
        *(
            "New ship",
            "Planning options",
            "Move to",
            "Print",
            "What do the fire measures",
        ),
        *("Add cargo types from the library", "Short guide", "Keyboard shortcuts", "About"),
        *(import_list, import_outlines, set_panel),
    ],
)
def test_each_dialog(window, qtbot, tmp_path, opener):
    found, timer = [], QTimer(interval=10)

    def look():
        dialogs = [dialog for dialog in window.findChildren(QDialog) if dialog.isVisible()]
        if dialogs and not isinstance(dialogs[0], QProgressDialog):
            timer.stop()
            try:
                dialogs[0].activateWindow()
                found.append(flaws_on_every_tab(dialogs[0]))
            finally:
                QTest.keyClick(dialogs[0], Qt.Key.Key_Escape)

    timer.timeout.connect(look)
    timer.start()
    window.plan_page.selection.choose([("SHORT", 0)])
    if isinstance(opener, str):
        command(window, opener).trigger()
    else:
        opener(window, tmp_path)
    qtbot.waitUntil(lambda: bool(found), timeout=30_000)
    assert found == [set()]


def clashes(texts):
    keys = {text: QKeySequence.mnemonic(text).toString() for text in texts}
    uses = Counter(keys.values())
    return [text for text, key in keys.items() if key and uses[key] > 1]


def test_no_two_commands_share_a_letter(window):
    found = []
    for page in (window.ship_page, window.voyage_page, window.plan_page):
        window.show_page(page)
        menus = [menu for menu in window.menuBar().actions() if menu.isVisible()]
        worded = [w for w in window.findChildren(QAbstractButton) if w.isVisible() and w.shortcut()]
        bars = [bar for bar in window.findChildren(QTabBar) if bar.isVisible()]
        tabs = [bar.tabText(index) for bar in bars for index in range(bar.count())]
        found += clashes([*(each.text() for each in (*menus, *worded)), *tabs])
        for menu in menus:
            found += clashes(action.text() for action in menu.menu().actions())
    assert not found
