import pytest
from PySide6.QtCore import Qt

from rostow_desktop.analysis.sequence.port_sequence import port_sequence
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import replace
from rostow_desktop.ui.player.port_call import PortCall
from tests import builders as make
from tests.ui.driving import click_button


@pytest.fixture
def player(window, qtbot):
    qtbot.keyClick(window, Qt.Key.Key_L, Qt.KeyboardModifier.ControlModifier)
    made = window.plan_page.player
    qtbot.waitUntil(lambda: made.ready)
    return made


def test_stepping_shows_each_unit_with_its_number_and_route(window, player, qtbot):
    canvas, load = window.plan_page.canvas, port_sequence(window.document.stowage, 0).load
    assert player.isVisible() and canvas.moment == []
    click_button(qtbot, window, player.forward)
    assert player.caption.text().startswith("Set Mezzanine to")
    before = canvas.picture()
    for _ in range(3):
        qtbot.keyClick(player.slider, Qt.Key.Key_Period)
    qtbot.keyClick(player.slider, Qt.Key.Key_Left)
    qtbot.waitUntil(lambda: bool(player.spotlight.route))
    assert canvas.moment == list(load[:2]) and canvas.picture() != before
    assert "No. 2" in player.caption.text() and load[1].label in player.caption.text()
    assert player.spotlight.route[-1].points[-1] == pytest.approx(load[1].placement.pose[1:3])


def test_playing_a_call_ends_with_the_next_legs_stowage(window, player, qtbot):
    canvas, legs = window.plan_page.canvas, window.document.stowage.legs
    qtbot.keyClick(player.port, Qt.Key.Key_Down)
    assert set(canvas.moment) == set(legs[0])
    player.speed.setCurrentText("Very fast")
    click_button(qtbot, window, player.play)
    assert player.playing
    qtbot.waitUntil(lambda: not player.playing)
    assert (canvas.leg, set(canvas.moment)) == (1, set(legs[1]))
    canvas.set_leg(3)
    assert (player.port.currentIndex(), canvas.leg, set(canvas.moment)) == (3, 3, set(legs[3]))
    player.toggle.trigger()
    assert canvas.moment is None and not player.isVisible()


def test_an_edit_never_leaves_the_old_order_on_show(window, player, qtbot):
    document, canvas = window.document, window.plan_page.canvas
    player.slider.setValue(player.slider.maximum())
    plan = document.project.plan
    legs = tuple(replace(leg, units=()) for leg in plan.legs)
    document.edit("Empty", replace(document.project, plan=replace(plan, legs=legs)))
    assert canvas.moment is None
    qtbot.waitUntil(lambda: player.ready)
    assert player.slider.maximum() == 2
    document.edit("Discard", replace(document.project, plan=None))
    assert not (player.isVisible() or player.toggle.isEnabled())


def test_panels_move_between_discharge_and_load():
    vessel = make.ship([make.deck(panels=(make.panel(make.box(10, -3, 20, 3)),))])
    project = make.project([make.booking("C"), make.booking("L", "lorry", trip=(1, 2))], vessel)
    placements = make.place("C", 15, 0), make.place("L", 15, 0)
    plan = make.plan(project, *placements, heights=[{"panel": 2.0}, {"panel": 5.0}])
    stowage = Stowage(project, plan)
    call = PortCall(stowage, port_sequence(stowage, 1), [{("C", 0): 1}, {("L", 0): 2}])
    moments = [call.moment(step) for step in range(call.last + 1)]
    assert [(m.caption.split()[0], len(m.units), m.panel_heights_m["panel"]) for m in moments] == [
        ("Arrives", 1, 2.0),
        ("Discharge", 1, 2.0),
        ("Raise", 0, 5.0),
        ("Load", 1, 5.0),
        ("Sails", 1, 5.0),
    ]


def test_space_plays_and_pauses(player, qtbot):
    for playing in (True, False):
        qtbot.keyClick(player.slider, Qt.Key.Key_Space)
        assert player.playing == playing
