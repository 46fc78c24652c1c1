import csv
import threading

import pypdf
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QProgressDialog

from rostow_desktop.drawing.style import PAPER
from rostow_desktop.model import replace
from rostow_desktop.ui.printing import actions
from rostow_desktop.ui.printing.actions import PrintActions
from rostow_desktop.ui.printing.pdf_dialog import PdfDialog
from rostow_desktop.ui.printing.saving import file_name


@pytest.fixture
def exports(window):
    return window.findChild(PrintActions)


@pytest.fixture
def expect(qtbot):
    """Queues what to do with each modal dialog, by its class, as it comes up."""
    steps, timer = [], QTimer(interval=5)

    def look():
        dialog = QApplication.activeModalWidget()
        if steps and isinstance(dialog, steps[0][0]):
            step = steps.pop(0)[1]
            QTimer.singleShot(0, lambda: take(step, dialog))

    def take(step, dialog):
        try:
            step(dialog)
        except BaseException:
            dialog.reject()
            raise

    timer.timeout.connect(look)
    timer.start()
    yield lambda kind, step: steps.append((kind, step))
    timer.stop()
    assert not steps


def named(path):
    def type_name(dialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    return type_name


def test_the_preview_follows_the_options_and_is_what_gets_saved(window, qtbot, expect, tmp_path):
    seen = {}

    def choose(dialog):
        first, whole = dialog.preview.sheet.pixmap().toImage(), len(dialog.report.pages)
        qtbot.keyClick(dialog.preview, Qt.Key.Key_PageDown)
        assert dialog.page.value() == 2 and dialog.preview.sheet.pixmap().toImage() != first
        assert dialog.section.currentText().startswith("Leg 1")
        for leg in range(4):
            dialog.choices.legs.item(leg).setCheckState(Qt.CheckState.Unchecked)
        assert not dialog.save.isEnabled()
        dialog.choices.legs.item(1).setCheckState(Qt.CheckState.Checked)
        qtbot.keyClick(dialog.choices.crew, Qt.Key.Key_Space)
        dialog.choices.paper.setCurrentText("A3")
        seen["pages"] = len(dialog.report.pages)
        assert seen["pages"] < whole
        qtbot.keyClick(dialog.preview, Qt.Key.Key_Return)

    expect(PdfDialog, choose)
    expect(QFileDialog, named(tmp_path / "plan"))
    qtbot.keyClick(window, Qt.Key.Key_P, Qt.KeyboardModifier.ControlModifier)
    pages = pypdf.PdfReader(tmp_path / "plan.pdf").pages
    assert (len(pages), pages[0].mediabox.width) == (seen["pages"], 1191)
    assert "Revenue" not in pages[0].extract_text()


def test_chosen_pages_go_to_a_printer_at_their_own_size(
    window, qtbot, expect, tmp_path, monkeypatch
):
    """The system's dialog is stood in for, and chooses a printer that writes a file."""

    def choose_pages(system_dialog):
        device = system_dialog.printer()
        device.setOutputFileName(str(tmp_path / "printed.pdf"))
        device.setPrintRange(QPrinter.PrintRange.PageRange)
        device.setFromTo(2, 3)
        return True

    monkeypatch.setattr(QPrintDialog, "exec", choose_pages)
    expect(PdfDialog, lambda dialog: dialog.print.click())
    qtbot.keyClick(window, Qt.Key.Key_P, Qt.KeyboardModifier.ControlModifier)
    pages = pypdf.PdfReader(tmp_path / "printed.pdf").pages
    assert [page.extract_text().split()[0] for page in pages] == ["Leg", "Deck"]
    assert pages[0].mediabox.width > pages[0].mediabox.height


def test_an_edit_reaches_the_next_export(window, exports, expect, tmp_path):
    def states(name):
        expect(QFileDialog, named(tmp_path / name))
        exports.export_figures.trigger()
        with (tmp_path / name).open(encoding="utf-8-sig") as file:
            return {row["Plan state"] for row in csv.DictReader(file)}

    assert states("before.csv") == {str(window.document.verdict)}
    project = window.document.project
    window.document.edit("Limit", replace(project, ship=replace(project.ship, max_cargo_t=1.0)))
    [state] = states("after.csv")
    assert "Not sound" in state and "Out of date" in state


def test_a_failed_export_says_why_in_plain_text(exports, expect, tmp_path):
    said = []

    def read(box):
        said.append((box.text(), box.textFormat()))
        box.accept()

    expect(QFileDialog, named(tmp_path / "units.doc"))
    expect(QMessageBox, read)
    exports.export_units.trigger()
    assert said[0][0].startswith(str(tmp_path / "units.doc"))
    assert "must end in .csv or .xlsx" in said[0][0] and said[0][1] == Qt.TextFormat.PlainText
    assert not list(tmp_path.iterdir())


def test_the_view_is_saved_with_its_warnings(window, exports, expect, tmp_path):
    project, canvas = window.document.project, window.plan_page.canvas
    window.document.edit("Gaps", replace(project, rules=replace(project.rules, side_gap_m=0.4)))
    expect(QFileDialog, named(tmp_path / "view"))
    exports.export_view.trigger()
    image = QImage(str(tmp_path / "view.png"))
    assert image.width() == canvas.picture().width()
    assert image.pixelColor(image.width() - 2, 39) == PAPER.fault
    colours = {
        image.pixel(x, y) for x in range(0, image.width(), 3) for y in range(0, image.height(), 3)
    }
    assert 0xFFF6CF4F in colours


def test_with_no_plan_only_the_view_can_be_exported(window, exports):
    window.document.load(replace(window.document.project, plan=None))
    actions = exports.export_pdf, exports.export_units, exports.export_figures, exports.export_view
    assert [action.isEnabled() for action in actions] == [False, False, False, True]


def test_a_ships_name_cannot_steer_the_file_elsewhere():
    assert file_name("../M/S <Rønne>", None, "view") == "-M-S -Rønne- view"


@pytest.fixture
def held(monkeypatch):
    """Makes a function of the exports as slow as on a large ship, until the event is set."""
    released = threading.Event()

    def hold(name):
        real = getattr(actions, name)
        monkeypatch.setattr(actions, name, lambda *given: released.wait(20) and real(*given))
        return released

    yield hold
    released.set()


def test_the_window_lives_while_a_large_plan_is_prepared(exports, expect, held):
    released, pages = held("Facts"), []
    expect(QProgressDialog, lambda _: released.set())
    expect(PdfDialog, lambda dialog: (pages.extend(dialog.report.pages), dialog.reject()))
    exports.export_pdf.trigger()
    assert pages


def test_preparing_a_pdf_can_be_cancelled(window, exports, expect, held, qtbot):
    held("Facts")
    expect(QProgressDialog, lambda dialog: qtbot.keyClick(dialog, Qt.Key.Key_Escape))
    exports.export_pdf.trigger()
    assert not window.findChildren(PdfDialog)


def test_a_cancelled_table_leaves_no_file(exports, expect, monkeypatch, tmp_path):
    released, made, real = threading.Event(), threading.Event(), actions.save_sheet

    def slow(sheet, path):
        released.wait(20)
        real(sheet, path)
        made.set()

    def cancel_writing(dialog):
        if dialog.labelText().startswith("Writing"):
            dialog.reject()
        else:
            expect(QProgressDialog, cancel_writing)

    monkeypatch.setattr(actions, "save_sheet", slow)
    expect(QFileDialog, named(tmp_path / "units.csv"))
    expect(QProgressDialog, cancel_writing)
    exports.export_units.trigger()
    released.set()
    assert made.wait(20) and not list(tmp_path.iterdir())
