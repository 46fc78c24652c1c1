import openpyxl
import pytest

from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.sequence.port_sequence import port_sequences
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.files.dangerous_goods import itemised_goods, with_goods
from rostow_desktop.files.manifest_sheet import manifest_sheet
from rostow_desktop.files.spreadsheet import save_sheet
from tests import builders as b
from tests.dangerous_cargo import REEFER, dangerous, goods, voyage


@pytest.mark.parametrize(
    ("dg_class", "un_number", "items"),
    [
        ("3, 8", "2924", [("3", ("8",), "2924")]),
        ("3, 8", "1203, 1830", [("3", (), "1203"), ("8", (), "1830")]),
        ("3", "UN 1203, UN 1263", [("3", (), "1203"), ("3", (), "1263")]),
        (None, "1203", [(None, (), "1203")]),
        (None, None, []),
    ],
)
def test_a_bookings_lists_of_classes_and_numbers_become_items(dg_class, un_number, items):
    found = itemised_goods(b.booking("A", dg_class=dg_class, un_number=un_number))
    assert [(item.dg_class, item.subsidiary, item.un_number) for item in found] == items


def test_the_dg_tag_follows_the_goods():
    plain = b.booking("A", "reefer")
    loaded = with_goods(plain, REEFER, (goods("3"),))
    assert loaded.tags == ("reefer", "dg")
    assert with_goods(loaded, REEFER, ()) == plain


def test_the_manifest_has_a_row_for_each_item_on_each_leg(tmp_path):
    methanol = goods("3", un_number="1230", subsidiary=("6.1",), shipping_name="=METHANOL")
    paint = goods("9", un_number="0082", category=None, marine_pollutant=True)
    project = voyage(dangerous("A", methanol, paint, trip=(0, 2)), b.booking("B"))
    places = b.place("A", 30, 5, surface="top"), b.place("B", 50, 5)
    stowage = Stowage(project, b.plan(project, *places))
    save_sheet(
        manifest_sheet(stowage, port_sequences(stowage), judge(stowage)), tmp_path / "m.xlsx"
    )
    titles, *cells = openpyxl.load_workbook(tmp_path / "m.xlsx").active.rows
    rows = [{t.value: cell.value for t, cell in zip(titles, row, strict=True)} for row in cells]
    assert [(row["Leg"], row["UN number"]) for row in rows] == [
        (leg, number) for leg in (1, 2) for number in ("1230", "0082")
    ]
    first, second = rows[:2]
    assert (first["Class"], first["Subsidiary hazards"]) == ("3", "6.1")
    assert (first["Deck"], first["Stowage"]) == ("Top", "On deck") and "lane 1" in first["Position"]
    assert (second["Stowage category"], second["Marine pollutant"]) == ("D (assumed)", "yes")
    assert "42-24" in first["Checked against"]
    assert all(cell.data_type != "f" for row in cells for cell in row)
