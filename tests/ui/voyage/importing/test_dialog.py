import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog

from tests.ui.voyage.conftest import PLANNED, aboard, bookings, type_in

NEWER = "Ref;Type;POL;POD;Weight (kg)\nB;Lorry;Port 1;Port 3;25100\nD;Car;Port 1;Port 2;1400\n"


@pytest.fixture
def run_import(page, answer, tmp_path, monkeypatch):
    def run(text, act):
        path = tmp_path / "list"
        if text is not None:
            path.write_text(text, encoding="utf-8")
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
        answer(act)
        page.import_action.trigger()

    return run


def choose(box, words):
    box.setCurrentIndex(box.findText(words, Qt.MatchContains))
    box.activated.emit(box.currentIndex())


def press_import(dialog):
    assert dialog.import_button.isEnabled(), dialog.job.reading.errors
    dialog.import_button.click()


def test_a_newer_list_shows_its_changes_keeps_places_and_can_be_undone(page, run_import):
    def act(dialog):
        groups = [dialog.report.topLevelItem(row) for row in range(3)]
        assert [group.text(0) for group in groups] == ["Added (1)", "Changed (1)", "Removed (2)"]
        assert groups[1].child(0).text(1) == "weight 24.5 t → 25.1 t"
        press_import(dialog)

    run_import(NEWER, act)
    assert list(bookings(page)) == ["B", "D"]
    assert page.document.project.plan.legs[0].units == PLANNED.plan.legs[0].units[2:]
    page.document.undo_stack.undo()
    assert page.document.project == PLANNED


def test_errors_and_cancelling_change_nothing(page, run_import):
    def act(dialog):
        assert not dialog.import_button.isEnabled()
        assert dialog.findings.item(0).text().startswith("Row 2, column E (Weight): 25,100 t")
        dialog.accept()
        assert dialog.isVisible()

    run_import(NEWER.replace(" (kg)", ""), act)
    run_import("", lambda box: "the file is empty" in box.text() or pytest.fail(box.text()))
    assert page.document.project == PLANNED and not page.memory.exists()


def test_corrected_matching_is_remembered(page, run_import):
    text = "Ref;Art;POL;POD;Weight\nD;FRIGO;DEKEL;Port 2;25100\n"

    def correct(dialog):
        panel = dialog.matching
        choose(panel.columns.boxes[1][0], "Cargo type")
        choose(panel.columns.boxes[4][1], "kg")
        choose(panel.types.boxes[0][0], "library: Reefer trailer")
        choose(panel.ports.boxes[0][0], "Port 1")
        press_import(dialog)

    run_import(text, correct)
    first = page.document.project
    assert first.cargo()["D"].tags == {"reefer"} and bookings(page)["D"].weight_t == 25.1
    page.document.undo_stack.undo()
    run_import(text, press_import)
    assert page.document.project == first


def test_a_remembered_port_never_redirects_one_that_the_voyage_has(page, run_import):
    page.memory.parent.mkdir(parents=True, exist_ok=True)
    page.memory.write_text('{"ports": {"port3": "Port 2"}}', "utf-8")
    run_import(NEWER, press_import)
    assert bookings(page)["B"].trip == (0, 2)


def test_a_cell_can_be_typed_over_and_a_row_left_out(qtbot, page, run_import):
    def act(dialog):
        dialog.findings.setCurrentRow(0)
        type_in(qtbot, dialog.grid, "Port 3")
        dialog.grid.setCurrentIndex(dialog.preview.index(2, 0))
        qtbot.keyClick(dialog.grid, Qt.Key_Space)
        qtbot.keyClick(dialog.grid, Qt.Key_Return)
        assert dialog.isVisible()
        press_import(dialog)

    run_import(NEWER.replace("Port 3", "Oslo").replace("Car", "Boat"), act)
    assert [(name, booking.trip) for name, booking in bookings(page).items()] == [("B", (0, 2))]


def test_another_sheet_of_a_workbook(page, run_import, tmp_path):
    book = openpyxl.Workbook()
    for sheet, name in ((book.active, "MON"), (book.create_sheet("Tuesday"), "TUE")):
        sheet.append(["Ref", "Type", "From", "To"])
        sheet.append([name, "car", "Port 1", "Port 2"])
    book.save(tmp_path / "list")

    def act(dialog):
        assert "both look like cargo lists" in dialog.findings.item(0).text()
        choose(dialog.sheet, "All sheets")
        assert [booking.id for booking in dialog.job.bookings()] == ["MON", "TUE"]
        choose(dialog.sheet, "Tuesday")
        dialog.checked.click()
        press_import(dialog)

    run_import(None, act)
    assert list(bookings(page)) == ["TUE"]


def test_rows_pasted_with_their_headings_are_added(qtbot, page, answer):
    QApplication.clipboard().setText("POD\tPOL\tType\nPort 2\tPort 1\tcar\n")
    before = aboard(page)
    for _ in range(2):
        answer(press_import)
        qtbot.keyClick(page.bookings.view, Qt.Key_V, Qt.ControlModifier)
    assert list(bookings(page)) == ["A", "B", "C", "car-1-2-1", "car-1-2-2"]
    assert aboard(page) == before


@pytest.mark.parametrize(("cell", "wrong"), [("Port 2", "Kiel"), ("1400", "heavy")])
def test_only_an_unknown_port_brings_the_advice_to_add_it(run_import, cell, wrong):
    said = []
    run_import(NEWER.replace(cell, wrong), lambda dialog: said.append(dialog.refusal.text()))
    assert "error" in said[0] and ("add it to the voyage" in said[0]) == (wrong == "Kiel")


DOUBTFUL = """Ref;Type;POL;POD;Status;Kylmä
D;Car;Port 1;Port 2;Held;x
E;Car;Port 1;Port 2;Cancelled;
F;Car;Port 1;Port 2;Booked;
"""


def test_warnings_are_put_to_the_officer_and_the_answers_are_remembered(page, run_import):
    def act(dialog):
        panel = dialog.matching
        assert not dialog.import_button.isEnabled() and "3 warnings" in dialog.checked.text()
        assert panel.columns.is_open and panel.statuses.is_open
        choose(panel.columns.boxes[5][0], "Reefer")
        choose(panel.statuses.boxes[0][0], "Optional")
        assert "2 left out (headings 1, cancelled 1)" in dialog.reconciliation.text()
        assert "1 reefer" in dialog.reconciliation.text()
        dialog.checked.click()
        press_import(dialog)

    run_import(DOUBTFUL, act)
    assert [(b.id, b.optional, b.tags) for b in bookings(page).values()] == [
        ("D", True, ("reefer",)),
        ("F", False, None),
    ]
    run_import(
        DOUBTFUL,
        lambda d: (d.matching.columns.is_open or d.matching.statuses.is_open) and pytest.fail(),
    )


def test_a_cancelled_row_can_be_taken_and_a_new_warning_needs_reading(qtbot, page, run_import):
    def act(dialog):
        dialog.checked.click()
        dialog.grid.setCurrentIndex(dialog.preview.index(2, 0))
        qtbot.keyClick(dialog.grid, Qt.Key_Space)
        assert dialog.import_button.isEnabled()
        dialog.grid.setCurrentIndex(dialog.preview.index(3, 5))
        type_in(qtbot, dialog.grid, "Query")
        assert not dialog.import_button.isEnabled()
        dialog.checked.click()
        press_import(dialog)

    run_import(DOUBTFUL, act)
    assert list(bookings(page)) == ["D", "E", "F"]


def test_a_column_of_hazards_is_never_left_unread_from_memory(page, run_import):
    page.memory.parent.mkdir(parents=True, exist_ok=True)
    page.memory.write_text('{"columns": {"imo": ["", ""]}}', encoding="utf-8")
    run_import("Ref;Type;POL;POD;IMO\nD;Car;Port 1;Port 2;3\n", press_import)
    assert bookings(page)["D"].dg_class == "3"
