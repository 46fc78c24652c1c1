import pytest
from PySide6.QtCore import Qt

from rostow_desktop.model import Goods, Imdg, Item
from rostow_desktop.model.validation import errors
from tests import builders as b
from tests.dangerous_cargo import dangerous, goods, voyage
from tests.ui import driving
from tests.ui.voyage.conftest import bookings, click_cell, type_in


def enter(qtbot, dialog, **texts):
    for name, text in texts.items():
        editor = dialog.form.editors[name]
        editor.selectAll()
        qtbot.keyClicks(editor, text)
        dialog.form.commit()


@pytest.fixture
def open_voyage(make_window, qtbot):
    def open_(*booked):
        window = make_window(voyage(*booked))
        window.show_page(window.voyage_page)
        driving.settle(qtbot, window.document)
        return window

    return open_


def test_several_goods_are_entered_in_one_undo_step(qtbot, page, answer):
    before = page.document.project

    def fill(dialog):
        enter(qtbot, dialog, un_number="un1230", dg_class="3", subsidiary="6,1", flashpoint_c="11")
        qtbot.keyClicks(dialog.form.editors["category"], "B")
        qtbot.mouseClick(dialog.add_button, Qt.LeftButton)
        enter(qtbot, dialog, dg_class="5.1", codes="sg 35, sgg4")
        assert "may not share a unit" in dialog.warnings.text()
        enter(qtbot, dialog, dg_class="8")
        qtbot.keyClicks(dialog.unit.editors["closed"], "C")
        assert dialog.warnings.text().endswith("assumes stowage category D.")
        dialog.accept()

    click_cell(qtbot, page.bookings.view, 1, "id")
    answer(fill)
    driving.click_button(qtbot, page, page.bookings.goods_action)
    booking = bookings(page)["B"]
    assert booking.goods == (
        Goods(dg_class="3", un_number="1230", subsidiary=("6.1",), category="B", flashpoint_c=11),
        Goods(dg_class="8", codes=("SG35", "SGG4")),
    )
    assert booking.closed and booking.tags == ("dg",)
    page.document.undo_stack.undo()
    assert page.document.project == before


def test_a_class_without_its_division_is_refused(qtbot, page, answer):
    def fill(dialog):
        enter(qtbot, dialog, dg_class="2")
        dialog.accept()
        assert dialog.isVisible()
        assert "2.1, 2.2, 2.3" in dialog.form.errors["dg_class"].text()

    answer(fill)
    page.bookings.edit_goods(0)
    assert not page.document.modified


def test_a_warning_opens_the_goods_at_what_was_assumed(qtbot, open_voyage, answer):
    window = open_voyage(b.booking("A"), dangerous("B", "9", goods("8", category=None)))
    [remark] = window.problems.remarks
    assert remark.cause == Item("goods", "B")

    def fill(dialog):
        assert dialog.list.currentRow() == 1
        qtbot.keyClicks(dialog.focusWidget(), "A")
        dialog.accept()

    line = window.problems.visualItemRect(window.problems.item(0)).center()
    qtbot.mouseClick(window.problems.viewport(), Qt.LeftButton, pos=line)
    answer(fill)
    qtbot.waitUntil(lambda: window.document.modified)
    driving.settle(qtbot, window.document)
    assert window.problems.remarks == []


def test_saving_nothing_does_not_make_unknown_goods_harmless(open_voyage, answer):
    page = open_voyage(b.booking("A", tags=("dg",))).voyage_page
    answer(lambda dialog: dialog.accept())
    page.bookings.edit_goods(0)
    assert bookings(page)["A"].tags == ("dg",)
    answer(lambda dialog: (dialog.remove_button.click(), dialog.accept()))
    page.bookings.edit_goods(0)
    assert bookings(page)["A"].tags is None


def test_the_table_sums_up_goods_and_never_overwrites_them(qtbot, open_voyage, answer):
    booked = dangerous("A", goods("3", subsidiary=("6.1",)), goods("9", limited_quantity=True))
    page = open_voyage(booked).voyage_page
    view, titles = page.bookings.view, []
    click_cell(qtbot, view, 0, "dg_class")
    assert view.currentIndex().data() == "3 (6.1), 9 LQ"
    assert not view.currentIndex().data(Qt.DecorationRole).isNull()
    qtbot.keyClick(view, Qt.Key_Delete)
    assert "declared in full" in page.refusal.text()
    answer(lambda dialog: titles.append(dialog.windowTitle()))
    qtbot.keyClick(view, Qt.Key_Return)
    assert titles == ["Dangerous goods in A"] and bookings(page)["A"] == booked


def test_the_rule_keeps_its_passengers_while_it_is_off(qtbot, page):
    form = page.rules.safety
    form.editors["imdg"].click()
    form.editors["passengers"].selectAll()
    qtbot.keyClicks(form.editors["passengers"], "350")
    form.commit()
    form.editors["imdg"].click()
    assert page.document.project.rules.imdg is None
    form.editors["imdg"].click()
    assert page.document.project.rules.imdg == Imdg(passengers=350)


def test_turning_is_switched_on_only_with_the_ramps_confirmed(page):
    switch = page.rules.safety.editors["driving"]
    driving.answer("Cancel")
    switch.click()
    assert not switch.isChecked() and not page.document.modified
    asked = driving.answer("Use these")
    switch.click()
    assert "main-ramp" in asked[0]
    assert page.document.project.rules.driving and errors(page.document.project) == []


def test_port_codes_and_reefer_temperatures_are_typed_in(qtbot, page):
    click_cell(qtbot, page.ports.view, 0, "locode")
    type_in(qtbot, page.ports.view, "nl rtm")
    type_in(qtbot, page.ports.view, "Hull")
    assert "is not a UN/LOCODE" in page.refusal.text()
    click_cell(qtbot, page.bookings.view, 1, "temperature_c")
    type_in(qtbot, page.bookings.view, "-18")
    voyage = page.document.project.voyage
    assert [port.locode for port in voyage.ports] == ["NLRTM", None, None]
    assert bookings(page)["B"].temperature_c == -18
