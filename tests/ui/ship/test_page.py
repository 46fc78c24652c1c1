import ezdxf
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QFileDialog

from rostow_desktop.analysis.project_warnings import review
from rostow_desktop.files.project_file import load_draft, save_project
from rostow_desktop.model import Area, Deck, Item, Lane, Panel, Ramp, Ship, replace
from rostow_desktop.ui.forms import ship_fields as fields
from rostow_desktop.ui.forms.form import Field
from rostow_desktop.ui.ship.editing import capacity
from rostow_desktop.ui.ship.editing.cell_shapes import usable_together
from tests.builders import area, box, deck, panel, project, ramp, ship

Key = Qt.Key
MAIN, BLOCK = Item("deck", "main"), Item("area", "casing", "main")
DRAWN = {"outline", "areas", "panels", "lanes", "decks", "ramps", "background", "start", "end"}
ELSEWHERE = {"ramp", "stability"}


@pytest.mark.parametrize(
    ("part", "rows"),
    [
        (Ship, fields.SHIP),
        (Deck, fields.DECK),
        (Panel, fields.PANEL),
        (Area, fields.AREA),
        (Lane, fields.LANE),
        (Ramp, fields.RAMP),
    ],
)
def test_every_field_that_is_not_drawn_has_a_place_in_a_form(part, rows):
    explained = {row.name for row in rows if isinstance(row, Field) and row.help}
    assert set(part.__struct_fields__) - DRAWN - ELSEWHERE <= explained


def test_a_reference_is_renamed_in_its_form_unless_it_is_in_use(officer):
    officer.click("main", (40, 4))
    officer.fill("deck", id="upper")
    assert "in use" in officer.page.properties.forms["deck"].errors["id"].text()
    officer.fill("deck", id="garage", name="<b>A & B</b>", clear_height_m="4,75")
    renamed = Item("deck", "garage")
    assert (officer.editor.only, officer.part(renamed).clear_height_m) == (renamed, 4.75)
    assert officer.editor.ship.ramps[0].end.surface == "garage"
    assert officer.page.tree.nodes[renamed].text(0) == "<b>A & B</b>"


def test_what_is_half_typed_goes_to_the_part_that_it_was_typed_for(officer, qtbot):
    officer.click("main", (40, 4))
    editor = officer.page.properties.forms["deck"].editors["max_load_t"]
    editor.setFocus()
    qtbot.keyClicks(editor, "250")
    officer.click("upper", (40, 4))
    assert [deck.max_load_t for deck in officer.editor.ship.decks] == [250, None]


def test_a_corner_is_typed_with_a_decimal_comma_and_nonsense_is_refused(officer, qtbot):
    officer.click("main", (25, 3))
    corners = officer.page.properties.corners
    officer.page.properties.tabs.setCurrentWidget(corners)
    for text in ("31,25", "far"):
        corners.table.setFocus()
        corners.table.setCurrentIndex(corners.table.model().index(1, 0))
        for letter in text:
            qtbot.keyClick(QApplication.focusWidget(), letter)
        qtbot.keyClick(QApplication.focusWidget(), Key.Key_Return)
        qtbot.waitUntil(corners.table.hasFocus)
        assert (officer.part(BLOCK).outline[1], officer.editor.corner) == ((31.25, 1), 1)
    assert corners.error.text() == 'Corner 2: "far" is not a number'


def test_a_deck_is_deleted_only_after_asking(officer):
    officer.click("upper", (40, 4))
    officer.in_dialog(lambda box: box.reject())
    officer.page.commands.delete_deck.trigger()
    assert len(officer.editor.ship.decks) == 2
    officer.in_dialog(lambda box: box.defaultButton().click())
    officer.page.commands.delete_deck.trigger()
    assert (len(officer.editor.ship.decks), len(officer.editor.ship.ramps)) == (1, 1)
    assert not officer.page.commands.delete_deck.isEnabled()


def test_a_problem_leads_to_its_cause_and_unfinished_work_is_saved(officer, tmp_path):
    officer.click("main", (25, 3))
    officer.drag("main", (20, 1), (35, 3))
    officer.page.kinds.shown["obstacle"].click()
    officer.page.canvas.show_decks(["upper"])
    officer.editor.select([])
    (problem,) = review(officer.editor.project)
    assert "crosses itself" in problem.message
    assert officer.page.reveal(problem.item)
    assert (officer.editor.only, officer.page.canvas.decks) == (BLOCK, ("main",))
    assert "obstacle" not in officer.page.canvas.hidden
    save_project(officer.editor.project, tmp_path / "draft.rostow")
    assert load_draft(tmp_path / "draft.rostow") == officer.editor.project


def test_the_cells_of_a_chosen_type_are_drawn_round_the_casing(officer, qtbot):
    plain = officer.page.canvas.picture()
    qtbot.keyClick(officer.page.view_bar.cells, Key.Key_Down)
    assert officer.page.canvas.picture() != plain
    on_main, on_upper = (
        capacity.cells(officer.editor.project, "car", s) for s in ("main", "upper")
    )
    assert len(on_main) < len(on_upper) == 12 * 6


def test_a_click_in_the_side_view_selects_that_deck(officer, qtbot):
    view, upper = officer.page.side_view, Item("deck", "upper")
    view.grab()
    qtbot.mouseClick(
        view, Qt.MouseButton.LeftButton, pos=view.box_of(officer.part(upper)).center().toPoint()
    )
    assert officer.editor.only == upper


def offer_file(monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))


def test_a_scan_is_scaled_by_two_clicks_and_kept_in_the_project(officer, monkeypatch, tmp_path):
    picture = QImage(600, 200, QImage.Format.Format_RGB32)
    picture.fill(0xFFFFFF)
    picture.save(str(tmp_path / "scan.jpg"))
    offer_file(monkeypatch, tmp_path / "scan.jpg")
    officer.page.commands.trace.trigger()
    officer.click("main", (10, 0))
    officer.in_dialog(lambda dialog: (officer.fill(dialog.form, distance_m="80"), dialog.accept()))
    officer.click("main", (50, 0))
    save_project(officer.editor.project, tmp_path / "traced.rostow")
    background = load_draft(tmp_path / "traced.rostow").ship.decks[0].background
    assert background.image == (tmp_path / "scan.jpg").read_bytes()
    assert background.metres_per_pixel == pytest.approx(0.2, rel=0.01)
    assert (background.x_m, background.y_m) == pytest.approx((-20, 20), abs=0.3)


def test_dxf_layers_become_what_is_chosen_in_one_step(officer, monkeypatch, tmp_path):
    drawing = ezdxf.new(units=0)
    for layer, corners in (("A", box(0, -9e3, 7e4, 9e3)), ("B", box(4e4, 0, 5e4, 2500))):
        drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})
    drawing.saveas(tmp_path / "deck.dxf")
    offer_file(monkeypatch, tmp_path / "deck.dxf")

    def choose(dialog):
        assert "names no unit" in dialog.summary.text()
        dialog.roles["B"].setCurrentText("Keep-clear areas")
        dialog.grab()
        dialog.accept()

    officer.in_dialog(choose)
    officer.page.commands.import_dxf.trigger()
    main = officer.part(MAIN)
    assert set(main.outline) == set(box(0, -9, 70, 9))
    assert (main.areas[1].kind, set(main.areas[1].outline)) == (
        "keep_clear",
        {*box(40, 0, 50, 2.5)},
    )
    assert officer.history.count() == 1


def test_a_unit_that_needs_too_many_points_is_refused(officer, monkeypatch, tmp_path):
    monkeypatch.setattr("rostow_desktop.files.dxf.outlines.MAX_POINTS", 200)
    drawing = ezdxf.new(units=4)
    drawing.modelspace().add_circle((0, 0), 9000)
    drawing.saveas(tmp_path / "deck.dxf")
    offer_file(monkeypatch, tmp_path / "deck.dxf")
    seen = []

    def choose(dialog):
        dialog.form.edited.emit("unit", 0.01)
        seen.extend([dialog.error.text(), dialog.form.values()["unit"]])
        dialog.reject()

    officer.in_dialog(choose)
    officer.page.commands.import_dxf.trigger()
    assert "Check its unit" in seen[0]
    assert seen[1] == 0.001


@pytest.mark.parametrize("command", ["trace", "import_dxf"])
def test_a_file_of_another_kind_is_refused_by_name(officer, monkeypatch, tmp_path, command):
    (tmp_path / "notes.txt").write_text("Deck 3", "utf-8")
    offer_file(monkeypatch, tmp_path / "notes.txt")
    told = []
    officer.in_dialog(lambda box: told.append(box.text()))
    getattr(officer.page.commands, command).trigger()
    assert "notes.txt: is" in told[0]
    assert officer.history.count() == 0


@pytest.mark.parametrize(
    "vessel",
    [
        replace(ship(), decks=()),
        ship([replace(deck(), outline=(), panels=(panel(((1, 1),)),))], [ramp("gone", "main")]),
        ship([deck(areas=(area("zone", ()), area("zone", box(0, 0, 9, 3)))), deck()]),
    ],
    ids=["no deck", "no outlines", "ids twice"],
)
def test_unfinished_work_can_be_looked_through_and_built_on(officer, open_project, vessel):
    open_project(project(vessel=vessel))
    officer.window.show_page(officer.page)
    officer.page.overlays.cell_type = "car"
    for item in list(officer.page.tree.nodes):
        officer.page.reveal(item)
        officer.key(Key.Key_Right)
        officer.page.properties.corners.add.click()
        officer.page.grab()
    officer.page.commands.add_deck.trigger()
    assert len(officer.editor.ship.decks) == len(vessel.decks) + 1


def test_turned_cells_are_not_counted_on_top_of_straight_ones():
    straight = (2.5, 0, 0), (7.5, 0, 0)
    overlapping, free, over_the_free = (8, 1, 10), (20, 0, 10), (21, 0, -10)
    assert usable_together((overlapping, free, over_the_free, *straight), 5, 2.5) == 3
    assert usable_together(((2.5, 0, 180), (7.5, 0, 180)), 5, 2.5) == 2
