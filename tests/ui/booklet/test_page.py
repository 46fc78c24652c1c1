import msgspec
import openpyxl
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QApplication

from rostow_desktop.model import replace
from rostow_desktop.ui.booklet import edits
from rostow_desktop.ui.booklet.import_dialog import BookletImportDialog
from tests.builders import example
from tests.ui.driving import answer, settle

Key = Qt.Key
FULL = example("nearly-full")
BOOKLET = FULL.ship.stability
MIDSHIPS = BOOKLET.aft_perpendicular_m + BOOKLET.lbp_m / 2


@pytest.fixture
def page(make_window):
    window = make_window(FULL)
    assert window.stability_page.editor is None
    window.show_page(window.stability_page)
    return window.stability_page


def booklet(page):
    return page.document.project.ship.stability


def lines(heading, rows):
    texts = ("\t".join("" if cell is None else str(cell) for cell in row) for row in rows)
    return "\n".join([heading.replace("|", "\t"), *texts])


def in_dialog(page, act=lambda dialog: None):
    """Takes the rows in the next import dialog. The list gets what it said."""
    said = []

    def run():
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, BookletImportDialog):
            QTimer.singleShot(10, page, run)
            return
        try:
            act(dialog)
            said.extend(remark.words for remark in dialog.remarks.remarks)
        finally:
            dialog.done(bool(dialog.imported))

    QTimer.singleShot(0, page, run)
    return said


def paste(qtbot, page, table, text, at=None):
    view = page.editor.open_table(table).view
    if at:
        view.go_to(view.cells.index(*at))
    QGuiApplication.clipboard().setText(text)
    qtbot.keyClick(view, Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def type_cells(qtbot, view, *texts):
    for text in texts:
        qtbot.keyClick(view, Key.Key_F2)
        editor = view.indexWidget(view.currentIndex())
        qtbot.keyClicks(editor, text)
        qtbot.keyClick(editor, Key.Key_Tab)


def fill(qtbot, form, **values):
    for name, value in values.items():
        form.editors[name].clear()
        qtbot.keyClicks(form.editors[name], str(value))
        qtbot.keyClick(form.editors[name], Key.Key_Return)


def test_a_whole_booklet_is_pasted_from_midships_with_aft_and_starboard_positive(qtbot, page):
    answer("Remove")
    page.editor.remove_button.click()
    assert booklet(page) is None
    page.begin_button.click()
    form = page.editor.form
    for name in ("datum", "starboard_positive"):
        qtbot.keyClick(form.editors[name], Key.Key_End)
    fill(qtbot, form, lightship_lcg_m=8, lightship_tcg_m=-0.04, lbp_m=176, aft_perpendicular_m=4)
    fill(qtbot, form, max_draught_m=6.3, min_draught_aft_m=5.5, max_heel_deg=0.5)

    def aft(x):
        return round(MIDSHIPS - x, 3)

    hydrostatics = map(msgspec.structs.astuple, BOOKLET.hydrostatics)
    tables = {
        "hydrostatics": lines(
            "Draft|Displ.|KMT|LCB|LCF|MTC",
            ((*row[:3], aft(row[3]), aft(row[4]), row[5]) for row in hydrostatics),
        ),
        "gm_limits": lines("Draft|GM req.", map(msgspec.structs.astuple, BOOKLET.gm_limits)),
        "tanks": lines(
            "Name|Type|Weight|LCG|TCG|VCG|FSM|Bottom|Length|Contents (t)",
            (
                (
                    *(t.id, "WB" if t.ballast else "Misc", t.capacity_t, aft(t.x_m), -t.y_m, t.z_m),
                    *(t.fsm_tm, t.bottom_m, t.length_m, t.contents_t),
                )
                for t in BOOKLET.tanks
            ),
        ),
        "frames": lines(
            "x|SF limit|BM hog",
            ((aft(f.x_m), f.max_shear_t, f.max_bending_tm) for f in BOOKLET.frames),
        ),
        "hull": lines(
            "x|Displ.|SF|BM|SF per m trim|BM per m trim",
            ((aft(f.x_m), *msgspec.structs.astuple(r)) for f in BOOKLET.frames for r in f.hull),
        ),
    }
    for table, text in tables.items():
        in_dialog(page)
        paste(qtbot, page, table, text)
    assert booklet(page) == replace(BOOKLET, datum="midships_aft", starboard_positive=True)
    assert page.document.project.ship.estimated


def test_another_datum_shows_the_same_ship_and_outdates_no_plan(qtbot, page):
    qtbot.keyClick(page.editor.form.editors["datum"], Key.Key_End)
    assert page.editor.panel.cells.text(0, "lcb_m") == "3.603"
    assert page.document.project.fingerprint() == FULL.fingerprint()


def test_a_typed_row_counts_once_it_is_whole_and_its_mct_can_be_estimated(qtbot, page):
    panel, count = page.editor.panel, len(BOOKLET.hydrostatics)
    panel.view.go_to(panel.cells.index(count, 0))
    type_cells(qtbot, panel.view, "7,75", "24670", "11.55", "84.63")
    assert (booklet(page), page.document.modified) == (BOOKLET, False)
    assert f"Row {count + 1} counts" in panel.message.text()
    type_cells(qtbot, panel.view, "79.35")
    panel.buttons["estimate"].click()
    *old, new = booklet(page).hydrostatics
    assert (tuple(old), new.draught_m) == (BOOKLET.hydrostatics, 7.75)
    assert new.mct_tm_cm == pytest.approx(452, rel=0.08)
    assert page.document.project.ship.estimated


def test_a_slip_is_lit_plotted_listed_and_found_from_the_list(qtbot, page):
    window = page.window()
    paste(qtbot, page, "hydrostatics", "31.429", at=(4, 2))
    plot = list(page.editor.panel.curves.plots.values())[1]
    assert plot.items[0].getData()[1][4] == 31.429
    assert page.editor.panel.cells.index(4, 2).data(Qt.ItemDataRole.BackgroundRole)
    page.editor.open_table("tanks")
    window.show_page(window.ship_page)
    settle(qtbot, page.document)
    window.reveal(next(r.cause for r in window.problems.remarks if "row 5: KM is" in r.words))
    at = page.editor.panel.view.currentIndex()
    assert (window.page, page.editor.panel.cells.table) == (page, "hydrostatics")
    assert (at.row(), at.column()) == (4, 2)


def test_a_block_with_a_bad_cell_changes_nothing(qtbot, page):
    paste(qtbot, page, "hydrostatics", "15.2\t88\n14.7\teighty", at=(0, 2))
    assert booklet(page) == BOOKLET
    assert 'Row 2, LCB: "eighty" is not a number' in page.editor.panel.message.text()


def test_a_typed_kg_sets_the_least_gm(qtbot, page):
    view = page.editor.open_table("gm_limits").view
    view.go_to(view.cells.index(0, 2))
    type_cells(qtbot, view, "12")
    assert booklet(page).gm_limits[0].min_gm_m == 3.266


def test_the_ports_bunkers_follow_a_renamed_tank_and_go_with_a_removed_one(qtbot, page):
    row = [tank.id for tank in BOOKLET.tanks].index("fuel-p")
    paste(qtbot, page, "tanks", "HFO 1", at=(row, 0))
    bunkers = page.document.project.voyage.ports[0].tanks_t
    assert bunkers["HFO 1"] == FULL.voyage.ports[0].tanks_t["fuel-p"]
    page.editor.panel.view.selectRow(row)
    qtbot.keySequence(page.editor.panel.view, QKeySequence(QKeySequence.StandardKey.Delete))
    assert page.document.project.voyage.ports[0].tanks_t.keys() == bunkers.keys() - {"HFO 1"}


def test_new_limits_leave_a_frame_its_hull_loads():
    rows = [{"x_m": frame.x_m, "max_shear_t": 900.0} for frame in BOOKLET.frames[1:]]
    frames = edits.with_rows(FULL, "frames", rows).ship.stability.frames
    assert [frame.hull for frame in frames] == [frame.hull for frame in BOOKLET.frames[1:]]


def test_a_workbook_opens_at_the_right_sheet_and_the_officer_says_the_sign(qtbot, page, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Draught", "Least GM"])
    book.active.append([5, 2])
    sheet = book.create_sheet("Page 14")
    sheet.append(["Draught", "Displacement", "KM", "LCB", "LCF", "MCT"])
    sheet.append([5, 14000, 14, 4, 9, 370])
    sheet.append([5.5, 16000, 13.5, 5, 10, 390])
    book.save(path := tmp_path / "booklet.xlsx")

    def say_the_sign(dialog):
        assert dialog.imported is None
        qtbot.keyClick(dialog.form.editors["datum"], Key.Key_End)

    said = in_dialog(page, say_the_sign)
    page.editor.panel.import_path(str(path))
    assert said[0] == "2 rows, in place of the present 13"
    assert [row.lcb_m for row in booklet(page).hydrostatics] == [MIDSHIPS - 4, MIDSHIPS - 5]
