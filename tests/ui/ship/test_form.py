import pytest
from PySide6.QtCore import Qt

from rostow_desktop.model import InputError
from rostow_desktop.ui.forms.form import Field, Form
from rostow_desktop.ui.forms.numbers import parse_number, parse_numbers, show_number

FIELDS = (
    "Heading",
    Field("name", "Name", "", "What it is called.", "text"),
    Field("clear_height_m", "Clear height", "m", "Floor to ceiling."),
    Field("max_load_t", "Most load", "t", "All cargo.", optional=True),
    Field("accepts", "Accepts", "", "Tags.", "choices", options=(("ev", "EVs"), ("dg", "DG"))),
)
VALUE = {"name": "Main", "clear_height_m": 2.123456789, "max_load_t": 9.0, "accepts": ("own",)}


@pytest.mark.parametrize(
    ("text", "unit", "number"),
    [
        ("2,5", "m", 2.5),
        (" 2.5 m ", "m", 2.5),
        ("−,5", "m", -0.5),
        ("12,345", "m", 12.345),
        ("0,125", "t", 0.125),
        ("4 485,5", "t", 4485.5),
        ("4,485.5", "t", 4485.5),
        ("4.485,5", "t", 4485.5),
        ("1,200,000", "t", 1.2e6),
    ],
)
def test_numbers_are_read_as_officers_type_them(text, unit, number):
    assert parse_number(text, unit=unit) == number
    assert parse_number(show_number(number)) == number


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "2,5,1", "1 2", "two", "1_0", "4,485"])
def test_what_is_no_number_or_could_be_two_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text, unit="t")


def test_a_whole_number_may_have_its_thousands_marked():
    assert parse_number("1,200", whole=True) == 1200
    with pytest.raises(InputError, match="whole number"):
        parse_number("2,5", whole=True)


@pytest.mark.parametrize("text", ["2,3; 5", "2,3 5", "2.3, 5", "2.3,5", "2,3, 5 m"])
def test_lists_of_numbers(text):
    assert parse_numbers(text, unit="m") == (2.3, 5)


@pytest.fixture
def form(qtbot):
    made = Form(FIELDS)
    qtbot.addWidget(made)
    made.show_value(VALUE)
    made.sent = sent = []
    made.edited.connect(lambda *edit: sent.append(edit))
    made.show()
    return made


def retype(qtbot, editor, text):
    editor.clear()
    qtbot.keyClicks(editor, text)
    qtbot.keyClick(editor, Qt.Key.Key_Return)


def test_a_typed_value_is_sent_once_and_an_emptied_optional_one_is_none(qtbot, form):
    retype(qtbot, form.editors["clear_height_m"], "4,7")
    qtbot.keyClick(form.editors["clear_height_m"], Qt.Key.Key_Return)
    retype(qtbot, form.editors["max_load_t"], "")
    assert form.sent == [("clear_height_m", 4.7), ("max_load_t", None)]


def test_passing_through_a_field_does_not_round_it(qtbot, form):
    qtbot.keyClick(form.editors["clear_height_m"], Qt.Key.Key_Return)
    assert form.values() == VALUE
    assert form.sent == []


def test_a_value_out_of_range_is_refused_until_escape_puts_it_back(qtbot, form):
    editor, error = form.editors["clear_height_m"], form.errors["clear_height_m"]
    retype(qtbot, editor, "4700")
    assert error.text() == "It may be at most 200 m"
    assert (form.sent, form.values()) == ([], None)
    qtbot.keyClick(editor, Qt.Key.Key_Escape)
    assert (editor.text(), error.isVisible()) == ("2.123457", False)


def test_ticking_a_choice_keeps_values_that_have_no_box(qtbot, form):
    qtbot.keyClick(form.editors["accepts"].boxes["ev"], Qt.Key.Key_Space)
    assert form.sent == [("accepts", ("ev", "own"))]
