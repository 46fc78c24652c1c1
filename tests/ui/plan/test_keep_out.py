import pytest
from PySide6.QtCore import QPointF

from tests import builders as b
from tests.dangerous_cargo import dangerous, planned, voyage
from tests.ui.driving import Mouse, settle

BOOKINGS = dangerous("A", "3"), dangerous("B", "5.1"), b.booking("C"), dangerous("SPARE", "2.1")
PLACES = b.place("A", 20, 5), b.place("B", 60, 5), b.place("C", 80, 5)


@pytest.fixture
def open_page(make_window, qtbot):
    def open_(**rules):
        window = make_window(planned(voyage(*BOOKINGS, **rules), *PLACES))
        settle(qtbot, window.document)
        return window.plan_page

    return open_


def shaded(page, surface, *at):
    return page.keep_out.path(surface).contains(QPointF(*at))


def test_a_selected_unit_shades_where_it_may_not_stand(open_page):
    page = open_page()
    viewport, mouse = page.canvas.viewport(), Mouse(page.canvas)

    def colour():
        pixel = page.canvas.to_pixels("hold", (45, 4)).toPoint()
        return viewport.grab().toImage().pixelColor(pixel)

    bare = colour()
    mouse.click("main", (20, 5))
    assert colour() != bare
    assert shaded(page, "main", 50, 5) and shaded(page, "top", 50, 5)
    assert not shaded(page, "main", 48, 5) and not shaded(page, "main", 20, 5)
    mouse.click("main", (80, 5))
    assert colour() == bare


def test_a_drag_keeps_the_shading_and_names_the_fault_at_once(open_page):
    page = open_page()
    mouse = Mouse(page.canvas)
    mouse.press("main", (20, 5))
    mouse.move("main", (47, 5))
    assert shaded(page, "main", 50, 5)
    assert "need 6 m fore and aft or 3 m athwartships" in page.tool.hand.verdict_lines()[0]


def test_a_unit_from_the_shore_is_shaded_for_too(open_page):
    page = open_page()
    page.tool.fetch("SPARE")
    assert shaded(page, "main", 28, 5) and not shaded(page, "main", 40, 5)


def test_nothing_is_shaded_while_the_rule_is_off(open_page):
    page = open_page(passengers=None)
    Mouse(page.canvas).click("main", (20, 5))
    assert page.selection.units and page.keep_out.path("hold").isEmpty()
