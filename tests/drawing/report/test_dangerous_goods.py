import pytest

from rostow_desktop.analysis.dangerous_goods.wording import NOT_CHECKED
from rostow_desktop.drawing.report import dangerous_goods
from tests import builders as b
from tests.dangerous_cargo import dangerous, goods, voyage
from tests.drawing.report.test_document import read, small

pytestmark = pytest.mark.usefixtures("qapp")
METHANOL = goods("3", un_number="1230", subsidiary=("6.1",), shipping_name="METHANOL")
BOOKINGS = (
    dangerous("A", METHANOL, trip=(0, 2), closed=None),
    dangerous("B", goods("8", codes=("SG72",)), trip=(1, 2)),
    b.booking("C", trip=(0, 3)),
)
PLACES = b.place("A", 30, 5, surface="top"), b.place("B", 50, 5), b.place("C", 80, 5)


def plans(project):
    pages = read(small(project, *PLACES))[1:]
    return [" ".join(page.split()) for page in pages if page.startswith("Dangerous goods plan")]


def test_each_leg_with_dangerous_goods_has_a_page_with_its_manifest(monkeypatch):
    painted, paint = [], dangerous_goods.paint_diamond

    def record(painter, box, dg_class):
        painted.append(dg_class)
        paint(painter, box, dg_class)

    monkeypatch.setattr(dangerous_goods, "paint_diamond", record)
    first, second = plans(voyage(*BOOKINGS))
    assert painted == ["3", "6.1", "3", "6.1", "8"]
    for page in (first, second):
        assert "Amendment 42-24" in page and all(words in page for words in NOT_CHECKED)
        assert "Top, lane 1, place 1 On deck, open (assumed) 1230 METHANOL 3 (6.1)" in page
    assert "SG72 not checked" in second and "SG72" not in first


def test_with_the_rule_off_the_page_claims_nothing():
    for page in plans(voyage(*BOOKINGS, passengers=None)) or [""]:
        assert "NOT CHECKED" in page and "Amendment" not in page
