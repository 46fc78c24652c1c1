import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.model import (
    Booking,
    CargoType,
    Goods,
    Imdg,
    Item,
    PatrolGaps,
    Port,
    Rules,
    Voyage,
    replace,
)
from rostow_desktop.ui.forms import voyage_fields as fields
from rostow_desktop.ui.voyage import edits
from rostow_desktop.ui.voyage.goods.fields import GOODS
from rostow_desktop.ui.widgets.tables import WRONG
from tests import builders as b
from tests.ui.voyage.conftest import PLANNED, aboard, bookings, click_cell, type_in


def paste(qtbot, view, text):
    QApplication.clipboard().setText(text)
    qtbot.keyClick(view, Qt.Key_V, Qt.ControlModifier)


def routes(project):
    names = [port.name for port in project.voyage.ports]
    return {x.id: (names[x.load_port], names[x.discharge_port]) for x in project.voyage.bookings}


RULE_FIELDS = fields.STOWAGE_RULES + fields.SAFETY_RULES + fields.FIRE_RULES


@pytest.mark.parametrize(
    ("kind", "rows", "elsewhere"),
    [
        (Booking, fields.BOOKING, ("goods", "closed", "weighed")),
        (CargoType, fields.CARGO_TYPE, ("nominal_revenue",)),
        (Port, fields.PORT, ("tanks_t",)),
        (Voyage, fields.VOYAGE, ("ports", "bookings")),
        (Rules, RULE_FIELDS, ("patrol_gaps", "gm_margin_m")),
        (Imdg, fields.SAFETY_RULES, ()),
        (Goods, GOODS, ()),
        (PatrolGaps, fields.FIRE_RULES, ()),
    ],
)
def test_every_field_can_be_edited_and_has_help(kind, rows, elsewhere):
    helped = {row.name for row in rows if not isinstance(row, str) and row.help}
    assert set(kind.__struct_fields__) <= helped | set(elsewhere)


def test_typing_changes_every_selected_row_in_one_step(qtbot, page):
    view = page.bookings.view
    click_cell(qtbot, view, 0, "weight_t")
    click_cell(qtbot, view, 2, "weight_t", Qt.ControlModifier)
    type_in(qtbot, view, "1,8")
    assert [booking.weight_t for booking in bookings(page).values()] == [1.8, 24.5, 1.8]
    page.document.undo_stack.undo()
    assert page.document.project == PLANNED


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [("weight_t", "heavy", "not a number"), ("id", "b", "in use"), ("un_number", "x", "UN number")],
)
def test_a_bad_entry_is_explained_and_changes_nothing(qtbot, page, name, text, words):
    click_cell(qtbot, page.bookings.view, 0, name)
    type_in(qtbot, page.bookings.view, text)
    assert page.document.project == PLANNED
    assert page.refusal.isVisible() and words in page.refusal.text()


def test_a_figure_far_from_the_types_is_taken_but_marked(qtbot, page):
    view = page.bookings.view
    click_cell(qtbot, view, 0, "weight_t")
    type_in(qtbot, view, "1500")
    assert [view.model().index(r, 6).data(Qt.BackgroundRole) for r in (0, 1)] == [WRONG, None]


def test_a_renamed_booking_keeps_its_places_and_the_plan_stays_current(qtbot, page):
    click_cell(qtbot, page.bookings.view, 1, "id")
    type_in(qtbot, page.bookings.view, "TR-9")
    project = page.document.project
    assert ("TR-9", 0) in aboard(page)[1]
    assert check(project, project.plan).warnings == ()


def test_sort_filter_and_remove(qtbot, page):
    view = page.bookings.view
    view.sortByColumn(6, Qt.DescendingOrder)
    assert view.cells.order == [1, 2, 0]
    qtbot.keyClicks(page.bookings.search, "lorry")
    assert page.bookings.tally.text() == "1 of 3 bookings, 1 unit"
    click_cell(qtbot, view, 0, "id")
    qtbot.keyClick(view, Qt.Key_Delete)
    assert aboard(page) == [[("A", 0), ("A", 1)], [("C", 0)]]
    assert page.reveal(Item("booking", "C")) and view.selected_rows() == [1]


def test_the_dg_tag_follows_the_class_and_the_type(qtbot, page):
    view = page.bookings.view
    click_cell(qtbot, view, 0, "dg_class")
    assert "IMDG class" in page.help.text()
    type_in(qtbot, view, "2,1")
    assert (bookings(page)["A"].dg_class, bookings(page)["A"].tags) == ("2.1", ("dg",))
    click_cell(qtbot, view, 0, "type")
    type_in(qtbot, view, "e")
    assert bookings(page)["A"].tags == ("ev", "dg")
    click_cell(qtbot, view, 0, "dg_class")
    qtbot.keyClick(view, Qt.Key_Delete)
    assert bookings(page)["A"].tags is None


def test_ticks_and_allowed_decks(qtbot, page, answer):
    view = page.bookings.view
    click_cell(qtbot, view, 1, "optional")
    qtbot.keyClick(view, Qt.Key_Space)
    assert bookings(page)["B"].optional

    def tick(dialog):
        dialog.form.editors["surfaces"].boxes["main"].click()
        dialog.accept()

    click_cell(qtbot, view, 1, "surfaces")
    answer(tick)
    qtbot.keyClick(view, Qt.Key_F2)
    assert bookings(page)["B"].surfaces == ("main",)


def test_pasting_overwrites_adds_rows_and_is_all_or_nothing(qtbot, page):
    view = page.bookings.view
    click_cell(qtbot, view, 2, "id")
    paste(qtbot, view, "C\tcar\t1\nD\tbus\t3\n")
    assert page.document.project == PLANNED and "row 2" in page.refusal.text()
    paste(qtbot, view, "C\tcar\t1\r\nD\tLORRY\t3\tPort 1\t2\tyes\t19,5\r\n")
    assert bookings(page)["C"].type == "car"
    assert bookings(page)["D"] == b.booking("D", "lorry", 3, weight_t=19.5)


def test_copied_rows_paste_back_and_are_no_formulas(qtbot, page):
    view = page.bookings.view
    click_cell(qtbot, view, 0, "remark")
    type_in(qtbot, view, "=SUM(A1)")
    before = page.document.project
    qtbot.keyClick(view, Qt.Key_A, Qt.ControlModifier)
    qtbot.keyClick(view, Qt.Key_C, Qt.ControlModifier)
    assert "\t'=SUM(A1)" in QApplication.clipboard().text()
    qtbot.keyClick(view, Qt.Key_V, Qt.ControlModifier)
    assert page.document.project == before and not page.refusal.isVisible()


def test_a_new_port_divides_a_leg_and_units_keep_their_places(qtbot, page):
    click_cell(qtbot, page.ports.view, 0, "name")
    page.ports.add_action.trigger()
    project = page.document.project
    assert routes(project) == routes(PLANNED)
    assert aboard(page)[0] == aboard(page)[1] == [("A", 0), ("A", 1), ("B", 0)]
    assert check(project, project.plan).sound


def test_reordering_ports_says_which_bookings_it_turns_round(qtbot, page):
    click_cell(qtbot, page.ports.view, 2, "name")
    page.ports.earlier_action.trigger()
    assert routes(page.document.project) == routes(PLANNED)
    assert page.refusal.isVisible() and page.refusal.text().startswith("C would now be discharged")


@pytest.mark.parametrize(
    ("choice", "left"), [(None, "ABC"), (0, "A"), (2, "ABC")], ids=["cancel", "remove", "move"]
)
def test_removing_a_port_asks_about_its_bookings(qtbot, page, answer, choice, left):
    def choose(dialog):
        if choice is not None:
            box = dialog.form.editors["heir"]
            for _ in range(choice):
                qtbot.keyClick(box, Qt.Key_Down)
            dialog.accept()

    click_cell(qtbot, page.ports.view, 2, "name")
    answer(choose)
    page.ports.remove_action.trigger()
    assert "".join(bookings(page)) == left
    assert len(page.document.project.voyage.ports) == (3 if choice is None else 2)
    if choice == 2:
        assert routes(page.document.project)["B"] == ("Port 1", "Port 2")


def test_no_arrangement_of_ports_changes_where_a_booking_goes():
    chance, project = random.Random(3), b.example("ropax-6-ports")
    for _ in range(50):
        calls = [*chance.sample(range(6), chance.randint(2, 6)), Port(name="New")]
        chance.shuffle(calls)
        after = edits.arrange_ports(project, calls)
        names = {port.name for port in after.voyage.ports}
        assert routes(after) == {k: v for k, v in routes(project).items() if set(v) <= names}


def test_cargo_types_and_the_library(qtbot, page, answer):
    page.tabs.setCurrentWidget(page.types)
    view = page.types.view
    for name, text in (("id", "hgv"), ("length_m", "12")):
        click_cell(qtbot, view, 2, name)
        type_in(qtbot, view, text)
    assert bookings(page)["B"].type == "hgv" and page.document.project.cargo_types[2].lcg_m == 6

    def tick(dialog):
        next(i for t, i in dialog.items.items() if t.id == "reefer").setCheckState(0, Qt.Checked)
        dialog.accept()

    answer(tick)
    page.types.library_action.trigger()
    assert page.document.project.cargo_types[-1].tags == ("reefer",)
    click_cell(qtbot, view, 2, "name")
    answer(lambda dialog: dialog.accept())
    page.types.remove_action.trigger()
    assert "B" not in bookings(page) and ("B", 0) not in aboard(page)[0]


def test_the_fire_measures_switch_on_and_off(qtbot, page):
    page.tabs.setCurrentWidget(page.rules)
    editors = page.rules.fire.editors
    switches = [editors[name] for name in ("fire_zones", "patrol", "limit_mean_height")]
    for switch in switches:
        qtbot.keyClick(switch, Qt.Key_Space)
    editors["every_m"].selectAll()
    qtbot.keyClicks(editors["every_m"], "25\r")
    gaps = PatrolGaps(every_m=25, width_m=1)
    assert page.document.project.rules == replace(
        PLANNED.rules, confine_tags=("reefer", "ev"), patrol_gaps=gaps, limit_mean_height=True
    )
    for switch in switches:
        qtbot.keyClick(switch, Qt.Key_Space)
    assert page.document.project.rules == PLANNED.rules


def test_the_chart_shows_trips_and_demand_and_filters_the_bookings(qtbot, page):
    chart = page.chart
    area, weight = chart.demands
    assert (area.capacity, area.booked, area.must_load) == (120, [55, 42.5], [30, 30])
    assert weight.booked == [27.5, 26.5]
    bar = next(bar for bar in chart.bars if bar.flow.trip == (0, 1))
    spot = chart.bar_box(bar).toRect().adjusted(0, 0, -8, 0)
    assert chart.grab().toImage().pixelColor(spot.right(), spot.center().y()) == bar.look.colour
    qtbot.mouseClick(chart, Qt.LeftButton, pos=spot.center())
    assert page.bookings.view.cells.order == [0]


def test_an_unfinished_project_can_be_shown_and_mended(page):
    broken = (b.booking("X", "gone", trip=(5, 1), surfaces=("gone",)),)
    voyage = Voyage(ports=(), bookings=broken)
    page.document.load(replace(PLANNED, voyage=voyage, cargo_types=()))
    page.grab()
    assert page.bookings.view.model().index(0, 1).data() == "gone?"
    page.bookings.add_action.trigger()
    assert page.refusal.text() == "Add a cargo type first"
    page.ports.add_action.trigger()
    assert len(page.document.project.voyage.ports) == 1


def test_the_status_bar_explains_the_tables(page):
    assert page.window().statusBar().findChild(QLabel).text().startswith("Type over a cell")


def test_a_ports_name_has_the_room_of_its_table(page):
    assert page.ports.view.columnWidth(0) > page.ports.view.viewport().width() / 2
