import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from rostow_desktop.model import replace
from tests import builders as b

BOOKINGS = (
    b.booking("A", "car", 2, (0, 1)),
    b.booking("B", "lorry", 1, (0, 2), False, weight_t=24.5),
    b.booking("C", "ev", 1, (1, 2)),
)
PLACES = (
    b.place("A", 2.5, 1.5),
    b.place("A", 7.5, 1.5, 1),
    b.place("B", 15, -1.5, pinned=True),
    b.place("C", 2.5, 1.5),
)
_BARE = b.project(BOOKINGS)
PLANNED = replace(_BARE, plan=replace(b.plan(_BARE, *PLACES), basis=_BARE.fingerprint()))


@pytest.fixture
def page(make_window):
    window = make_window(PLANNED)
    window.show_page(window.voyage_page)
    QApplication.processEvents()
    return window.voyage_page


@pytest.fixture
def answer():
    """Hands the next dialog to a function, and cancels it if that leaves it open."""
    waiting = []

    def expect(act):
        def run():
            dialog = QApplication.activeModalWidget()
            waiting.remove(act)
            try:
                act(dialog)
            finally:
                if dialog.isVisible():
                    dialog.reject()

        waiting.append(act)
        QTimer.singleShot(0, run)

    yield expect
    assert not waiting


def click_cell(qtbot, view, row, name, modifier=Qt.NoModifier):
    index = view.model().index(row, [field.name for field in view.sheet.fields].index(name))
    view.scrollTo(index)
    qtbot.mouseClick(view.viewport(), Qt.LeftButton, modifier, view.visualRect(index).center())


def type_in(qtbot, view, text):
    qtbot.keyClicks(view, text[0])
    editor = view.indexWidget(view.currentIndex())
    qtbot.keyClicks(editor, text[1:])
    qtbot.keyClick(editor, Qt.Key_Return)
    qtbot.waitUntil(lambda: view.state() != view.State.EditingState)


def bookings(page):
    return {booking.id: booking for booking in page.document.project.voyage.bookings}


def aboard(page):
    return [sorted(unit.key for unit in leg.units) for leg in page.document.project.plan.legs]
