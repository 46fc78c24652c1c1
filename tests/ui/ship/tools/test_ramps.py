import pytest
import shapely
from PySide6.QtCore import Qt

from rostow_desktop.model import Item
from tests.ui.driving import CONTROL

RAMP = Item("ramp", "ramp-1")


def owned(officer, surface):
    areas = officer.editor.ship.surfaces()[surface].areas
    return {a.id: (a.kind, shapely.Polygon(a.outline).bounds) for a in areas if a.ramp}


@pytest.fixture
def drawn(officer):
    officer.key("a")
    officer.drag("main", (10, -8), (38, -4))
    return officer


def test_one_drag_gives_a_ramp_with_its_slope_and_its_well(drawn):
    ramp = drawn.part(RAMP)
    assert (ramp.kind, ramp.length_m, ramp.width_m) == ("fixed", 28, 4)
    assert (ramp.start.surface, ramp.start.at, ramp.start.heading_deg) == ("main", (8.5, -6), 180)
    assert (ramp.end.surface, ramp.end.at, ramp.end.heading_deg) == ("upper", (39.5, -6), 0)
    assert owned(drawn, "main")["ramp-1 slope"] == ("obstacle", (10, -8, 38, -4))
    assert owned(drawn, "upper")["ramp-1 well"] == ("obstacle", (10, -8, 38, -4))
    assert (drawn.editor.only, drawn.history.count()) == (RAMP, 1)


def test_from_the_top_deck_a_ramp_leads_down(officer):
    officer.key("a")
    officer.drag("upper", (38, -8), (10, -4))
    assert (officer.part(RAMP).end.surface, officer.part(RAMP).end.heading_deg) == ("main", 180)
    assert owned(officer, "main")["ramp-1 foot"] == ("keep_clear", (7, -8, 10, -4))


def test_dragged_on_either_deck_it_moves_on_both_and_an_undo_brings_all_back(drawn):
    before = drawn.editor.ship
    drawn.drag("upper", (20, -6), (25, -3))
    assert owned(drawn, "main")["ramp-1 slope"][1] == (15, -5, 43, -1)
    assert owned(drawn, "upper")["ramp-1 well"][1] == (15, -5, 43, -1)
    drawn.history.undo()
    assert drawn.editor.ship == before


@pytest.mark.parametrize(
    ("grip", "to", "bounds"),
    [
        ((38, -6), (44, -5), (10, -8, 44, -4)),
        ((20, -4), (22, -3), (10, -8, 38, -3)),
        ((10, -4), (6, -2), (6, -8, 38, -2)),
        ((10, -6), (50, -6), (37, -8, 38, -4)),
    ],
)
def test_its_edges_and_corners_resize_it(drawn, grip, to, bounds):
    drawn.drag("main", grip, to)
    assert owned(drawn, "main")["ramp-1 slope"][1] == bounds
    assert drawn.part(RAMP).end.heading_deg == 0


def test_its_form_turns_widens_and_renames_it(drawn):
    drawn.fill("ramp", width_m="5", origin_x="50", origin_y="-4", direction_deg="180", id="lower")
    assert owned(drawn, "main") == {
        "lower foot": ("keep_clear", (50, -6.5, 53, -1.5)),
        "lower slope": ("obstacle", (22, -6.5, 50, -1.5)),
    }


def test_it_is_mirrored_and_deleted_whole(drawn):
    drawn.key("m", CONTROL)
    assert owned(drawn, "upper")["ramp-1 well"][1] == (10, 4, 38, 8)
    drawn.key(Qt.Key.Key_Delete)
    assert owned(drawn, "main") == owned(drawn, "upper") == {}


def test_made_only_its_ends_it_leaves_its_slope_as_an_obstacle_and_can_come_back(drawn):
    before, kind = drawn.editor.ship, drawn.page.properties.forms["ramp"].editors["kind"]
    drawn.qtbot.keyClick(kind, Qt.Key.Key_End)
    assert drawn.part(Item("area", "ramp-1 slope", "main")).ramp is None
    drawn.qtbot.keyClick(kind, "f")
    assert drawn.editor.ship == before


def test_a_copied_deck_does_not_take_the_well_along(drawn):
    drawn.click("upper", (50, 4))
    drawn.page.commands.copy_deck.trigger()
    assert drawn.editor.ship.decks[-1].areas == ()


@pytest.mark.parametrize(
    ("outside", "inside", "name", "heading"),
    [
        ((-1, 0), (5, 0), "stern-ramp", 0),
        ((61, 0), (55, 0.2), "bow-ramp", 180),
        ((2, -9), (7, -4), "quarter-ramp", 45),
    ],
)
def test_a_line_in_from_outside_gives_a_shore_ramp(officer, outside, inside, name, heading):
    officer.key("a")
    officer.drag("main", outside, inside)
    ramp = officer.part(Item("ramp", name))
    assert (ramp.from_shore, ramp.end.heading_deg, ramp.width_m) == (True, heading, 8)
    assert owned(officer, "main")[f"{name} door"][0] == "keep_clear"


def test_a_ramp_that_leads_nowhere_is_refused_in_words(officer):
    officer.key("a")
    officer.page.canvas.tool.set_options({"kind": "hoistable"})
    officer.drag("main", (10, -8), (38, -4))
    assert officer.history.count() == 0
    assert "No panel over this deck" in officer.page.notice.text()


def test_a_ramp_that_is_only_its_ends_takes_headings_in_its_form(officer):
    officer.editor.select([Item("ramp", "upper-ramp")])
    officer.fill("ramp", start_heading="30", end_heading="90")
    officer.page.commands.mirror.trigger()
    ramp = officer.part(Item("ramp", "upper-ramp"))
    assert (ramp.start.heading_deg, ramp.end.heading_deg) == (330, 90)
