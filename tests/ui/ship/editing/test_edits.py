import pytest

from rostow_desktop.analysis.project_warnings import review
from rostow_desktop.model import InputError, Item, Port, replace
from rostow_desktop.ui.ship.editing import adding, parts, shapes
from tests.builders import area, booking, box, deck, panel, place, plan, project, ramp, ship

MAIN, UPPER, PANEL = Item("deck", "main"), Item("deck", "upper"), Item("panel", "panel")
STERN = Item("ramp", "main-ramp")


@pytest.fixture
def ferry():
    hoist = panel(box(4, 0, 16, 3), areas=(area("obstacle", box(14, 2, 15, 3)),))
    decks = [deck(panels=(hoist,)), deck(id="upper", floor_m=8.5)]
    ramps = [ramp("shore", "main"), ramp("main", "upper"), ramp("main", "panel", (5, 1.5))]
    bookings = [booking("low", surfaces=("main", "panel")), booking("high", surfaces=("upper",))]
    made = project(bookings, ship(decks, ramps))
    ports = (Port(name="Rønne", ramps=("main-ramp",)), Port(name="Ystad"))
    made = replace(made, voyage=replace(made.voyage, ports=ports))
    units = place("low", 10, 1.5, surface="panel"), place("high", 10, 0, surface="upper")
    stowed = plan(made, *units, heights=[{"panel": 2.0}])
    leg = replace(stowed.legs[0], pinned_panels=("panel",))
    return replace(made, plan=replace(stowed, legs=(leg,), basis=made.fingerprint()))


def test_renaming_a_panel_reaches_ramps_bookings_and_the_plan(ferry):
    renamed = parts.rename(ferry, PANEL, "mezzanine")
    (leg,) = renamed.plan.legs
    assert renamed.ship.ramps[2].end.surface == "mezzanine"
    assert renamed.voyage.bookings[0].surfaces == ("main", "mezzanine")
    assert (leg.panel_heights_m, leg.pinned_panels) == ({"mezzanine": 2.0}, ("mezzanine",))
    assert leg.units[0].surface == "mezzanine"
    assert renamed.plan.basis == renamed.fingerprint()
    assert parts.rename(renamed, Item("panel", "mezzanine"), "panel") == ferry


def test_renaming_never_makes_an_old_plan_current(ferry):
    renamed = parts.rename(parts.change(ferry, MAIN, clear_height_m=4.0), STERN, "stern")
    assert renamed.voyage.ports[0].ramps == ("stern",)
    assert renamed.plan.basis != renamed.fingerprint()


@pytest.mark.parametrize("taken", ["upper", "panel", "shore"])
def test_a_reference_in_use_is_refused(ferry, taken):
    with pytest.raises(InputError, match="in use"):
        parts.rename(ferry, MAIN, taken)


def test_deleting_a_deck_takes_its_panels_ramps_and_units_and_tells_what_it_loosens(ferry):
    left = parts.delete(ferry, [MAIN, PANEL])
    assert (list(left.ship.surfaces()), left.ship.ramps) == (["upper"], ())
    assert [unit.booking for unit in left.plan.legs[0].units] == ["high"]
    assert left.plan.legs[0].panel_heights_m == {}
    assert parts.loosened(ferry, left) == [
        "Booking low will be allowed on every deck.",
        "Rønne will use every shore ramp.",
    ]
    assert all(problem.severity == "warning" for problem in review(left))


def test_a_moved_panel_takes_its_areas_and_both_ends_of_its_ramp(ferry):
    moved = shapes.transform(ferry, [PANEL], "main", shapes.shift((4, 0), (4.1, -3))).ship
    hoist = moved.panels()["panel"]
    assert hoist.outline == box(4.1, -3, 16.1, 0)
    assert hoist.areas[0].outline == box(14.1, -1, 15.1, 0)
    assert moved.ramps[2].start.at == moved.ramps[2].end.at == (5.1, -1.5)


def test_a_ramp_between_decks_moves_one_end_at_a_time(ferry):
    to = shapes.shift((1, 0), (9, 0))
    moved = shapes.transform(ferry, [Item("ramp", "upper-ramp")], "upper", to).ship.ramps[1]
    assert (moved.start.at, moved.end.at) == ((1, 0), (9, 0))


def test_a_copied_deck_goes_on_top_with_fresh_names_and_lacks_only_a_ramp(ferry):
    copied, (item,) = adding.copy_deck(ferry, ferry.ship.decks[0])
    top = parts.find(copied.ship, item)
    assert (top.name, top.floor_m, top.panels[0].id) == ("Deck 3", 14.0, "panel-2")
    assert copied.ship.ramps[-1].end.surface == "panel-2"
    assert {problem.message[:15] for problem in review(copied)} == {"No ramp reaches"}


def test_a_new_panel_gets_its_ramp_clear_of_obstacles():
    made = project(vessel=ship([deck(areas=(area("obstacle", box(4, -3, 9, 3)),))]))
    hoist = adding.new_panel(made.ship.decks[0], box(4, 0, 18, 3))
    assert review(adding.add_panel(made, "main", hoist)[0]) == []


def test_lanes_and_pillars_follow_their_count_and_spacing(ferry):
    lanes = adding.lanes((18, 3), (2, 0), 2, 2.9, 3.1)
    assert [shapes.lane_outline(n) for n in lanes] == [box(2, 0.1, 18, 3), box(2, -3, 18, -0.1)]
    row = adding.pillars((5, 0), (1, 0), 3, 4.2, (0.6, 0.4))
    added, items = adding.add_markings(ferry, "main", row)
    assert [item.id for item in items] == ["pillar-1", "pillar-2", "pillar-3"]
    assert added.ship.decks[0].areas[2].outline == box(13.1, -0.2, 13.7, 0.2)


def test_renaming_keeps_the_plans_ballast(ferry):
    leg = replace(ferry.plan.legs[0], ballast_t={"fore": 5.0}, pinned_tanks=("fore",))
    ballasted = replace(ferry, plan=replace(ferry.plan, legs=(leg,)))
    (after,) = parts.rename(ballasted, PANEL, "mezzanine").plan.legs
    assert (after.ballast_t, after.pinned_tanks) == ({"fore": 5.0}, ("fore",))
