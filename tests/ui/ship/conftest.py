import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QProgressDialog

from rostow_desktop.ui.ship.editing.parts import find
from tests.builders import area, booking, box, deck, project, ramp, ship
from tests.ui.driving import Mouse

CASING = box(20, 1, 30, 5)


class Officer(Mouse):
    """The mouse and keys on the Ship page."""

    def __init__(self, qtbot, window):
        super().__init__(window.ship_page.canvas)
        self.qtbot, self.window, self.page = qtbot, window, window.ship_page
        self.editor, self.history = self.page.editor, window.document.undo_stack

    def part(self, item):
        return find(self.editor.ship, item)

    def key(self, key, modifiers=Qt.KeyboardModifier.NoModifier):
        self.qtbot.keyClick(self.page.canvas, key, modifiers)

    def fill(self, form, **texts):
        form = self.page.properties.forms[form] if isinstance(form, str) else form
        for name, text in texts.items():
            assert form.editors[name].isVisible()
            form.editors[name].setFocus()
            form.editors[name].clear()
            self.qtbot.keyClicks(form.editors[name], text)
            self.qtbot.keyClick(form.editors[name], Qt.Key.Key_Tab)

    def in_dialog(self, answer):
        """Calls `answer` with the next modal dialog. The dialog is closed even if that fails."""

        def run():
            dialog = QApplication.activeModalWidget()
            if dialog is None or isinstance(dialog, QProgressDialog):
                QTimer.singleShot(10, self.window, run)
                return
            try:
                answer(dialog)
            finally:
                if dialog.isVisible():
                    dialog.reject()
                self.window.activateWindow()

        QTimer.singleShot(0, run)


@pytest.fixture
def window(make_window):
    main = deck(box(0, -8, 60, 8), areas=(area("obstacle", CASING, "casing"),))
    upper = deck(box(0, -8, 60, 8), "upper", floor_m=8.5)
    ramps = [ramp("shore", "main"), ramp("main", "upper", (55, -6))]
    return make_window(project([booking("evs", "ev", 4)], ship([main, upper], ramps)))


@pytest.fixture
def officer(qtbot, window):
    window.show_page(window.ship_page)
    QApplication.processEvents()
    made = Officer(qtbot, window)
    made.editor.grid_step = 0.5
    return made
