"""Routes in the window: found after a hand move, shown on a click, and driven in the player."""

import pypdfium2
import pytest
from PySide6.QtCore import Qt

from rostow_desktop.analysis.driving.replay import bad_routes
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.drawing.report.document import Report
from rostow_desktop.drawing.report.facts import Facts, ReportOptions
from rostow_desktop.model import replace
from tests import builders as make
from tests.analysis.driving.ships import pocket
from tests.ui.driving import CONTROL, Mouse, click_button, settle

ALOFT, LORRY = make.place("C", 15, 2, surface="upper"), make.place("L", 35, -1.5)


@pytest.fixture
def window(make_window, qtbot):
    project = pocket(10.3)
    plan = replace(make.plan(project, ALOFT, LORRY), basis=project.fingerprint())
    window = make_window(replace(project, plan=plan))
    settle(qtbot, window.document)
    return window


def test_routes_that_are_found_are_kept_and_are_no_edit(window):
    document = window.document
    assert document.verdict.sound and not document.modified
    assert not bad_routes(Stowage(document.project, document.project.plan))


def test_a_unit_moved_into_a_pocket_is_lit_and_listed_until_the_move_is_undone(window, qtbot):
    document = window.document
    Mouse(window.plan_page.canvas).drag("main", (35, -1.5), (35, 4.5))
    settle(qtbot, document)
    assert document.findings.faulty(0) == {LORRY.key}
    assert all("no route found" in fault.message for fault in document.verdict.faults)
    qtbot.waitUntil(lambda: "No route found" in window.plan_page.selection.route_words)
    qtbot.keyClick(window, Qt.Key.Key_Z, CONTROL)
    settle(qtbot, document)
    assert document.verdict.sound


def test_a_click_shows_the_swept_path_on_each_deck(window, qtbot):
    page = window.plan_page
    Mouse(page.canvas).click("upper", (15, 2))
    before = page.canvas.picture()
    qtbot.waitUntil(lambda: bool(page.selection.route))
    assert [track.surface for track in page.selection.route] == ["upper", "main"]
    assert page.selection.route[0].swept.contains(page.selection.units[0].body)
    assert page.canvas.picture() != before and "Faces forward" in page.side.card.details.text()


@pytest.fixture
def player(window, qtbot):
    qtbot.keyClick(window, Qt.Key.Key_L, CONTROL)
    qtbot.waitUntil(lambda: window.plan_page.player.ready)
    return window.plan_page.player


def test_the_vehicle_drives_from_the_shore_to_its_place(window, player, qtbot):
    spotlight, canvas = player.spotlight, window.plan_page.canvas
    spotlight.metres_a_second = 0
    player.slider.setValue(2)
    qtbot.waitUntil(lambda: spotlight.vehicle is not None)
    car = spotlight.moment.mover
    assert car.key == ALOFT.key and car not in canvas.moment
    assert "facing forward" in player.caption.text()
    poses = []
    while spotlight.vehicle:
        poses.append(spotlight.vehicle.placement.pose)
        spotlight.advance(1)
    assert poses[0][0] == "main" and poses[0][1] < 2
    assert poses[-1] == pytest.approx(ALOFT.pose) and car in canvas.moment
    assert max(abs(angle) for *_, angle in poses) > 10


def test_play_waits_for_each_drive_and_pause_stops_it_where_it_is(window, player, qtbot):
    spotlight = player.spotlight
    player.speed.setCurrentText("Fast")
    spotlight.metres_a_second = 1
    click_button(qtbot, window, player.play)
    qtbot.waitUntil(lambda: spotlight.vehicle is not None)
    qtbot.wait(200)
    click_button(qtbot, window, player.play)
    stopped = spotlight.vehicle
    qtbot.wait(100)
    assert (player.slider.value(), spotlight.vehicle) == (1, stopped)
    spotlight.metres_a_second = 2000
    click_button(qtbot, window, player.play)
    qtbot.waitUntil(lambda: not player.playing, timeout=30_000)
    assert len(window.plan_page.canvas.moment) == 2


def test_the_work_list_says_how_each_unit_is_driven_and_faces(window):
    pdf = Report(Facts(window.document.stowage), ReportOptions(parts=frozenset({"work"}))).pdf()
    document = pypdfium2.PdfDocument(pdf)
    text = " ".join(" ".join(p.get_textpage().get_text_bounded() for p in document).split())
    document.close()
    assert "Main 1/1 drive in" in text and "Main 1/1 back out" in text
    assert "drive in forward" in text
