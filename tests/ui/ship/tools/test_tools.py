import pytest
from PySide6.QtCore import Qt

from rostow_desktop.model import Item
from tests.builders import box
from tests.ui.ship.conftest import CASING

Key, Held = Qt.Key, Qt.KeyboardModifier
CONTROL, SHIFT = Held.ControlModifier, Held.ShiftModifier
MAIN, BLOCK = Item("deck", "main"), Item("area", "casing", "main")


def drawn(officer):
    return officer.part(officer.editor.only)


@pytest.mark.parametrize(
    ("key", "kind"), [("o", "obstacle"), ("k", "keep_clear"), ("l", "limit"), ("z", "zone")]
)
def test_a_dragged_rectangle_is_one_step_and_hands_back_the_select_tool(officer, key, kind):
    officer.key(key)
    officer.drag("upper", (40.1, 7.8), (49.9, 2.1))
    assert (drawn(officer).kind, drawn(officer).outline) == (kind, box(40, 2, 50, 8))
    assert (officer.history.count(), officer.page.toolbox.name) == (1, "select")


def test_a_polygon_with_backspace_a_held_axis_and_a_corner_shared_exactly(officer):
    officer.click("main", (25, 3))
    officer.fill("extent", aft="20,123")
    officer.key("k")
    officer.key("p")
    for at in ((20.3, 1.1), (10, 2), (3, 3)):
        officer.click("main", at)
    officer.key(Key.Key_Backspace)
    assert "Backspace" in officer.page.canvas.hint
    officer.click("main", (11, -5), SHIFT)
    officer.key(Key.Key_Return)
    assert drawn(officer).outline == (officer.part(BLOCK).outline[0], (10, 2), (10, -5))
    assert drawn(officer).outline[0] == (20.123, 1)


def test_escape_abandons_each_gesture_and_leaves_no_step(officer):
    before = officer.editor.project
    for key in "vodanim":
        officer.key(key)
        officer.press("main", (25, 3))
        officer.move("main", (40, -4))
        officer.key(Key.Key_Escape)
        officer.release("main", (40, -4))
        assert (officer.window.document.shown, officer.history.count()) == (before, 0)


def test_dragging_a_shape_an_edge_and_a_corner(officer):
    officer.drag("main", (25, 3), (35.1, -3.1))
    assert officer.part(BLOCK).outline == box(30, -5, 40, -1)
    officer.drag("main", (40, -3), (45, -2))
    assert officer.part(BLOCK).outline == box(30, -5, 45, -1)
    officer.drag("main", (45, -1), (48, 4))
    assert officer.part(BLOCK).outline[2] == (48, 4)
    assert officer.history.count() == 3


def test_shift_holds_a_dragged_shape_on_its_axis(officer):
    officer.press("main", (25, 3))
    officer.move("main", (35, 1.5), SHIFT)
    officer.release("main", (35, 1.5), SHIFT)
    assert officer.part(BLOCK).outline == box(30, 1, 40, 5)


def test_undo_in_the_middle_of_a_drag_ends_the_drag(officer):
    officer.drag("main", (25, 3), (35, 3))
    officer.press("main", (35, 3))
    officer.move("main", (45, -3))
    officer.key("z", CONTROL)
    officer.release("main", (45, -3))
    assert officer.part(BLOCK).outline == CASING


def test_corners_are_added_by_double_click_and_deleted_down_to_three(officer):
    officer.click("main", (25, 3))
    officer.double_click("main", (26.1, 5.1))
    assert officer.part(BLOCK).outline[3] == (26, 5)
    for _ in range(4):
        officer.key(Key.Key_Delete)
    assert officer.part(BLOCK).outline == CASING[:3]
    assert "three corners" in officer.page.notice.text()
    officer.key(Key.Key_Escape)
    officer.key(Key.Key_Delete)
    assert officer.part(BLOCK) is None


def test_arrows_nudge_the_shape_or_its_selected_corner(officer):
    officer.click("main", (25, 3))
    for key, held in ((Key.Key_Right, Held.NoModifier),) * 3 + ((Key.Key_Down, SHIFT),):
        officer.key(key, held)
    assert officer.part(BLOCK).outline == box(20.3, 0, 30.3, 4)
    officer.click("main", (20.3, 0))
    officer.key(Key.Key_Left)
    assert officer.part(BLOCK).outline[:2] == ((20.2, 0), (30.3, 0))


def test_box_select_mirror_a_copy_and_paste_on_another_deck(officer):
    officer.drag("main", (15, 7), (35, -2))
    assert officer.editor.selection == (BLOCK,)
    officer.key("m", CONTROL | SHIFT)
    officer.click("main", (25, 3), SHIFT)
    officer.key("c", CONTROL)
    officer.click("upper", (40, 4))
    officer.key("v", CONTROL)
    pasted = officer.part(Item("deck", "upper")).areas
    assert {frozenset(a.outline) for a in pasted} == {
        frozenset(CASING),
        frozenset(box(20, -5, 30, -1)),
    }


def test_half_a_deck_is_made_whole_by_its_mirror_image(officer):
    officer.key("d")
    for at in ((0.3, 0), (58, 0), (50, 6), (0, 6), (0, 0)):
        officer.click("main", at)
    officer.key("m", CONTROL | SHIFT)
    assert set(drawn(officer).outline) == {(0, -6), (50, -6), (58, 0), (50, 6), (0, 6)}


@pytest.mark.parametrize("switches", ["shown", "locked"])
def test_the_mouse_passes_through_a_hidden_or_locked_kind(officer, switches):
    officer.move("main", (25, 3))
    assert officer.page.canvas.tool.hit.shape.item == BLOCK
    getattr(officer.page.kinds, switches)["obstacle"].click()
    officer.drag("main", (25, 3), (35, -3))
    officer.click("main", (25, 3))
    assert (officer.editor.selection, officer.history.count()) == ((MAIN,), 0)


def test_lanes_and_pillars_by_count_and_spacing(officer):
    officer.key("n")
    officer.fill(officer.page.canvas.tool.form, count="3", width_m="2,9", spacing_m="3")
    officer.drag("upper", (5, -8), (45, -4))
    officer.key("i")
    officer.fill(officer.page.canvas.tool.form, count="4", spacing_m="7,5")
    officer.drag("upper", (10, 4), (20, 4))
    upper = officer.part(Item("deck", "upper"))
    assert [(n.y_m, n.aft_m, n.fore_m) for n in upper.lanes] == [
        (y, 5, 45) for y in (-6.55, -3.55, -0.55)
    ]
    assert [pillar.outline[0] for pillar in upper.areas] == [
        (x, 3.7) for x in (9.7, 17.2, 24.7, 32.2)
    ]


def test_measuring_tells_the_distance_and_changes_nothing(officer):
    officer.key("m")
    officer.drag("main", (20, 1), (23, 5))
    assert officer.page.canvas.hint.startswith("5.00 m (3.00 along, 4.00 across)")
    assert officer.history.count() == 0


def test_a_zone_tells_what_it_holds_while_it_is_dragged(officer):
    officer.key("z")
    officer.drag("upper", (10, 8), (20, 3))
    zone, document = officer.editor.only, officer.window.document
    assert officer.page.properties.remark.text() == "Holds 4 EVs"
    assert document.project.rules.confine_tags == ("ev",)
    officer.press("upper", (20, 5.5))
    officer.move("upper", (30, 5.5))
    officer.qtbot.waitUntil(
        lambda: officer.editor.gauge.text(document.shown, zone) == "Holds 8 EVs"
    )
    assert officer.history.count() == 1


def test_an_edge_dragged_onto_the_opposite_one_does_not_flatten_the_shape(officer):
    officer.click("main", (25, 3))
    officer.drag("main", (25, 5), (25, 1))
    assert officer.part(BLOCK).outline == box(20, 1, 30, 3)


def test_a_zone_on_a_deck_with_an_error_gives_no_count(officer):
    officer.click("main", (25, 3))
    officer.drag("main", (20, 1), (35, 3))
    officer.key("z")
    officer.drag("main", (5, -8), (15, -3))
    assert officer.page.properties.remark.text() == ""


def test_a_zone_is_picked_through_a_panel_and_the_panel_moves_on_its_own_row(officer):
    officer.key("z")
    officer.drag("main", (10, -8), (50, -2))
    zone = officer.editor.only
    officer.key("h")
    officer.drag("main", (32, -8), (44, -4))
    panel = officer.editor.only
    officer.key(Key.Key_Escape)
    officer.click("main", (40, -6))
    assert officer.editor.only == zone
    officer.drag(panel.id, (40, -6), (55.7, 5.8))
    assert officer.part(panel).outline == box(48, 4, 60, 8)


def steer_to(officer, surface, at):
    """With the arrow keys alone, to within a metre."""
    canvas, keys = officer.page.canvas, Qt.Key
    officer.key(keys.Key_Left)
    for _ in range(200):
        pointer = canvas.tool.pointer
        gap = canvas.to_pixels(surface, at) - canvas.to_pixels(pointer.surface, pointer.at)
        along, down = gap.x() * canvas.pixel_m, gap.y() * canvas.pixel_m
        if abs(along) > 0.6:
            officer.key(keys.Key_Right if along > 0 else keys.Key_Left)
        elif abs(down) > 0.6:
            officer.key(keys.Key_Down if down > 0 else keys.Key_Up)
        else:
            return
    pytest.fail("The pointer never arrived")


def test_a_shape_is_drawn_with_no_mouse(officer):
    keys, held = Qt.Key, Qt.KeyboardModifier
    officer.key(keys.Key_O)
    steer_to(officer, "upper", (10, -3))
    officer.key(keys.Key_Space)
    officer.key(keys.Key_Right, held.ShiftModifier)
    for key in (keys.Key_Right, keys.Key_Up, keys.Key_Up, keys.Key_Space):
        officer.key(key)
    [drawn] = officer.editor.ship.surfaces()["upper"].areas
    along, across = zip(*drawn.outline, strict=True)
    assert (max(along) - min(along), max(across) - min(across)) == (6, 2)
    officer.key(keys.Key_Right)
    [nudged] = officer.editor.ship.surfaces()["upper"].areas
    assert nudged.outline[0][0] == pytest.approx(drawn.outline[0][0] + 0.1)


def test_a_ramp_is_placed_with_no_mouse(officer):
    officer.key(Qt.Key.Key_A)
    for at in ((10, -4), (40, -4)):
        steer_to(officer, "main", at)
        officer.key(Qt.Key.Key_Space)
    *_, ramp = ramps = officer.editor.ship.ramps
    assert (len(ramps), ramp.start.surface, ramp.end.surface) == (3, "main", "upper")
    assert ramp.end.at == pytest.approx((41.5, -4), abs=1)
