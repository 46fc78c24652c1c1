"""What the Stowage page shows, and how it uses its room."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from rostow_desktop.model import Port, PortRoutes, replace
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.ui.plan import edits
from rostow_desktop.ui.plan.options import OptionsDialog
from rostow_desktop.ui.plan.unit_text import describe
from tests import builders as make
from tests.ui.driving import settle
from tests.ui.plan.ferry import ferry


@pytest.fixture
def window(make_window, qtbot):
    made = make_window(ferry())
    settle(qtbot, made.document)
    return made


def test_the_ship_fills_the_canvas(open_project):
    canvas = open_project(make.example("ropax-6-ports")).plan_page.canvas
    decks = [canvas.to_device.mapRect(row.box) for row in canvas.rows]
    assert all(canvas.room.contains(deck) for deck in decks)
    assert max(d.right() for d in decks) - min(d.left() for d in decks) > canvas.room.width() * 0.8


def test_panels_get_a_row_only_with_cargo_on_them_or_their_deck_alone(window):
    canvas = window.plan_page.canvas

    def has_panel_row():
        return any(row.of_panels for row in canvas.rows)

    assert not has_panel_row()
    canvas.show_decks(["main"])
    assert has_panel_row()
    canvas.show_decks(None)
    window.document.edit("Up", edits.move(ferry(), 1, {("LATE", 0): ("panel", 16, 3, 0)}))
    assert not has_panel_row()
    canvas.set_leg(1)
    assert has_panel_row()


@pytest.mark.parametrize("count", [3, 6, 12, 30])
def test_every_leg_has_a_tab_in_sight(open_project, count):
    project = ferry()
    ports = tuple(Port(name=f"Harbour of the long name {n}") for n in range(count))
    window = open_project(replace(project, voyage=replace(project.voyage, ports=ports), plan=None))
    legs = window.plan_page.legs
    for leg in (0, count - 2):
        window.plan_page.canvas.set_leg(leg)
        QApplication.processEvents()
        tabs = [legs.tabRect(index) for index in range(count - 1)]
        assert tabs[0].left() >= 0 and tabs[-1].right() <= legs.width()
        assert min(tab.width() for tab in tabs) >= 14


def test_the_list_of_problems_takes_room_only_with_something_in_it(qtbot, window):
    assert not window.problems.isVisible()
    window.document.edit("Heap", edits.move(ferry(), 0, {("LONG", 0): ("main", 37.5, -4.5, 0)}))
    settle(qtbot, window.document)
    listed = sum(remark.tone == "bad" for remark in window.problems.remarks)
    assert window.problems.isVisible() and listed < len(window.document.verdict.faults)
    assert window.banner.standing.detail.startswith(f"{listed} fault")
    window.undo_action.trigger()
    settle(qtbot, window.document)
    assert not window.problems.isVisible()


def test_units_can_be_coloured_by_weight_and_faded_by_it(window):
    key, canvas = window.plan_page.side.key, window.plan_page.canvas
    at = canvas.to_pixels("main", (23, -3.6)).toPoint()
    by_port = canvas.picture().pixelColor(at)
    key.colour_by.setCurrentText("Weight")
    heaviest = key.looks[-1]
    assert by_port != canvas.picture().pixelColor(at) == heaviest.colour
    key.lines.topLevelItem(len(key.looks) - 1).setCheckState(0, Qt.CheckState.Unchecked)
    assert canvas.picture().pixelColor(at).lightness() > heaviest.colour.lightness()


def test_the_page_says_which_rules_are_on_and_leads_to_them(window):
    def on_and_off():
        return window.plan_page.rules.text().split("Off:")

    assert "Zones" in on_and_off()[1]
    window.document.edit("Zones", ferry(confine_tags=("reefer",)))
    assert "Zones" in on_and_off()[0] and "Zones" not in on_and_off()[1]
    window.plan_page.rules.linkActivated.emit("rules")
    assert window.page is window.voyage_page


def test_no_revenue_is_shown_without_prices(qtbot, window):
    def said():
        settle(qtbot, window.document)
        stowage = window.document.stowage
        return window.banner.standing.detail, *describe(stowage, 0, stowage.legs[0][0], None)

    assert "revenue" in said()[0] and "pays" in said()[3]
    types = tuple(replace(t, nominal_revenue=t.revenue_per_leg) for t in ferry().cargo_types)
    project = replace(ferry(), cargo_types=types)
    window.document.load(replace(project, plan=replace(project.plan, basis=project.fingerprint())))
    assert not any("revenue" in words or "pays" in words for words in said())


@pytest.mark.parametrize(("options", "shown"), [(Settings(), False), (Settings(seed=7), True)])
def test_seed_and_method_are_under_advanced_unless_changed(qtbot, window, options, shown):
    dialog = OptionsDialog(window, options)
    dialog.show()
    assert dialog.form.editors["time_limit_s"].isVisible()
    assert dialog.form.editors["seed"].isVisible() == shown
    qtbot.mouseClick(dialog.advanced, Qt.MouseButton.LeftButton)
    assert dialog.form.editors["method"].isVisible() != shown
    assert dialog.form.values()["seed"] == options.seed
    dialog.reject()


def test_hand_edits_keep_the_routes_and_the_ballast():
    project = ferry()
    legs = [replace(leg, ballast_t={"t": 5}, pinned_tanks=("t",)) for leg in project.plan.legs]
    plan = replace(project.plan, legs=tuple(legs), routes=(PortRoutes(),) * 3)
    project = replace(project, plan=plan)
    for edited in (
        edits.turn(project, 0, [("LONG", 0)], 180),
        edits.send_ashore(project, [("SHORT", 0)]),
        edits.bring_aboard(project, make.place("SPARE", 20, -1)),
        edits.set_panel(project, 0, "panel", 3.0, True),
    ):
        assert edited.plan != plan and edited.plan.routes == plan.routes
        assert [(leg.ballast_t, leg.pinned_tanks) for leg in edited.plan.legs] == [
            ({"t": 5}, ("t",))
        ] * 2
