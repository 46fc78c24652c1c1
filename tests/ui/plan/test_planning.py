import threading
from collections import Counter

import pytest
from PySide6.QtCore import Qt

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.drawing.trips import trip_looks
from rostow_desktop.model import replace
from rostow_desktop.planning import solve as solver
from rostow_desktop.planning.common.settings import Progress, Result, Settings
from rostow_desktop.ui.plan import edits
from rostow_desktop.ui.plan.options import store_options, stored_options
from tests import builders as b
from tests.ui.driving import Mouse, answer, click_button, press_plan, settle
from tests.ui.plan.ferry import ferry, poses


def commonest_colour(canvas, picture, unit):
    """Its label and marks cover a part of a unit."""
    place, cargo = unit.placement, unit.cargo
    points = (
        (place.x_m + along * cargo.length_m / 20, place.y_m + across * cargo.breadth_m / 10)
        for along in range(-8, 9)
        for across in range(-3, 4)
    )
    pixels = (canvas.to_pixels(place.surface, point).toPoint() for point in points)
    return Counter(picture.pixelColor(pixel).name() for pixel in pixels).most_common(1)[0][0]


def test_pressing_plan_fills_the_decks_in_the_colours_of_the_port_pairs(qtbot, window):
    document, canvas = window.document, window.plan_page.canvas
    assert window.page is window.plan_page
    assert window.banner.standing.headline == "No plan yet"
    press_plan(qtbot, window)
    assert window.banner.standing.headline == "Sound plan"
    assert check(document.project, document.project.plan).sound
    looks, seen = trip_looks(document.project), set()
    for leg, units in enumerate(document.stowage.legs):
        assert len(units) > 250
        window.plan_page.legs.setCurrentIndex(leg)
        square = [unit for unit in units if unit.placement.angle_deg == 0]
        for unit in [*square[::40], *{u.cargo.booking.trip: u for u in square}.values()]:
            canvas.bring_into_view(unit.placement.surface, [unit.placement.pose[1:3]], zoom=True)
            canvas.zoom(30 / canvas.pixel_scale)
            trip = unit.cargo.booking.trip
            assert commonest_colour(canvas, canvas.picture(), unit) == looks[trip].colour.name()
            seen.add(trip)
    assert len(seen) == 3
    assert document.undo_stack.count() == 1
    window.undo_action.trigger()
    assert document.project.plan is None


def test_planning_again_keeps_a_dragged_and_pinned_unit(qtbot, make_window):
    window = make_window(ferry())
    Mouse(window.plan_page.canvas).drag("main", (37.5, 4.75), (21, 1), to_surface="upper")
    qtbot.keyClick(window.plan_page.canvas, Qt.Key.Key_P)
    press_plan(qtbot, window)
    assert poses(window.document.project, "LONG") == [("upper", 21, 1, 0)] * 2
    assert poses(window.document.project, "SPARE")


def test_replanning_moves_only_the_unit_in_the_way_and_says_which(qtbot, make_window):
    project = ferry()
    window = make_window(project)
    main = replace(project.ship.decks[0], areas=(b.area("obstacle", b.box(36, 3, 40, 6)),))
    ship = replace(project.ship, decks=(main, project.ship.decks[1]))
    window.document.edit("Add a store", replace(project, ship=ship))
    press_plan(qtbot, window, window.planning.replan_action)
    assert window.banner.standing.headline == "Sound plan"
    assert list(window.planning.run.changes.moved) == [("LONG", 0)]
    assert "Re-planning moved 1 unit: LONG/1" in [r.words for r in window.problems.remarks]
    window.undo_action.trigger()
    assert not list(window.planning.remarks())


def test_stop_keeps_the_best_plan_and_leaves_no_thread(qtbot, window):
    threads = set(threading.enumerate())
    window.planning.options = Settings(time_limit_s=600, workers=1)
    click_button(qtbot, window, window.planning.plan_action)
    qtbot.waitUntil(lambda: window.document.project.plan is not None, timeout=60_000)
    assert window.banner.standing.headline == "Planning…"
    press_plan(qtbot, window, window.planning.stop_action)
    assert window.planning.run.result.ending == "stopped"
    assert window.banner.standing.headline == "Sound plan"
    qtbot.waitUntil(lambda: set(threading.enumerate()) <= threads)


def test_the_exact_method_shows_its_bound_and_the_model_can_be_written(
    qtbot, make_window, tmp_path
):
    window = make_window(b.project([b.booking("A", count=3)]))
    window.planning.options = Settings(method="exact", time_limit_s=60)
    press_plan(qtbot, window)
    assert "gap 0.00%" in window.plan_page.side.progress.words.text()
    assert "own cells earns over 300" in window.problems.remarks[-1].words
    window.planning.export.write(tmp_path / "model.lp")
    qtbot.waitUntil(window.planning.export.action.isEnabled, timeout=30_000)
    assert "maximize" in (tmp_path / "model.lp").read_text("utf-8").lower()


def test_a_project_with_an_error_is_refused_in_words(qtbot, make_window):
    window = make_window(b.project([b.booking("A", type="barge")]))
    texts = answer("OK")
    press_plan(qtbot, window)
    assert "barge" in texts[0]
    assert window.banner.standing.headline == "Not ready to plan"


def test_options_are_remembered():
    options = Settings(time_limit_s=45, seed=7, method="exact", blocking_cost=20)
    assert stored_options() == Settings()
    store_options(options)
    assert stored_options() == options


def test_a_run_with_no_plan_at_its_time_limit_goes_on_and_says_so(qtbot, make_window, monkeypatch):
    def solve(project, settings, on_progress, stop):
        assert settings.until_plan
        on_progress(Progress(elapsed_s=settings.time_limit_s + 1, fraction=1, revenue=None))
        stop.wait()
        return Result(plan=None, verdict=None, ending="stopped", elapsed_s=3)

    monkeypatch.setattr(solver, "solve", solve)
    window = make_window(replace(ferry(), plan=None))
    window.planning.options = Settings(time_limit_s=1)
    window.planning.start()
    qtbot.waitUntil(lambda: window.banner.standing.headline == "Still planning…")
    assert "until it has one" in window.banner.standing.detail


@pytest.fixture
def slow_run(qtbot, make_window, monkeypatch):
    """A run that has shown one plan, and gives a better one when it is told to end."""
    best = ferry().plan
    first = edits.send_ashore(ferry(), [("LATE", 0)]).plan

    def solve(project, settings, on_progress, stop):
        verdict = check(project, first)
        on_progress(Progress(elapsed_s=1, fraction=0.1, revenue=1, plan=first, verdict=verdict))
        stop.wait()
        return Result(plan=best, verdict=check(project, best), ending="stopped", elapsed_s=2)

    monkeypatch.setattr(solver, "solve", solve)
    window = make_window(replace(ferry(), plan=None))
    window.planning.start()
    qtbot.waitUntil(lambda: window.document.project.plan == first)
    return window


def test_an_edit_during_a_solve_never_lets_the_result_pass_as_current(qtbot, slow_run):
    document = slow_run.document
    edited = replace(document.project, ship=replace(document.project.ship, max_cargo_t=4000))
    document.edit("Limit", edited)
    assert not slow_run.planning.running
    slow_run.planning.finish()
    settle(qtbot, document)
    assert document.project == edited
    assert slow_run.banner.standing.headline == "Out of date"


def test_a_new_name_does_not_end_a_solve(qtbot, slow_run):
    document = slow_run.document
    document.edit("Name", replace(document.project, ship=replace(document.project.ship, name="B")))
    assert slow_run.planning.running
    press_plan(qtbot, slow_run, slow_run.planning.stop_action)
    assert (document.project.ship.name, document.project.plan) == ("B", ferry().plan)


@pytest.mark.parametrize("dropped", [True, False])
def test_a_result_waits_for_a_drag_and_never_overwrites_it(qtbot, slow_run, dropped):
    canvas = slow_run.plan_page.canvas
    mouse = Mouse(canvas)
    mouse.press("main", (37.5, 4.75))
    mouse.move("upper", (20, 0))
    slow_run.planning.stop()
    qtbot.wait(100)
    assert canvas.tool.busy
    mouse.release("upper", (20, 0)) if dropped else qtbot.keyClick(canvas, Qt.Key.Key_Escape)
    qtbot.waitUntil(lambda: not slow_run.planning.running)
    project = slow_run.document.project
    assert poses(project, "LONG")[0][0] == ("upper" if dropped else "main")
    assert bool(poses(project, "LATE")) != dropped


def test_another_project_gets_nothing_from_the_run(slow_run):
    other = b.project([b.booking("A")])
    slow_run.document.load(other)
    slow_run.planning.finish()
    assert slow_run.document.project == other


def test_closing_during_a_solve_offers_to_save_the_best_plan(slow_run):
    texts = answer("Cancel")
    assert not slow_run.close()
    assert "not saved" in texts[0]
    assert slow_run.document.project.plan == ferry().plan
