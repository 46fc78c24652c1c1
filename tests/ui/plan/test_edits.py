import pytest

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import replace
from rostow_desktop.ui.document.findings import Findings, assess
from rostow_desktop.ui.plan import edits
from rostow_desktop.ui.plan.status import standing
from rostow_desktop.ui.plan.unit_text import find
from tests import builders as b
from tests.ui.plan.ferry import ferry, poses

LONG, SHORT = ("LONG", 0), ("SHORT", 0)


def test_a_move_holds_for_the_whole_trip():
    moved = edits.move(ferry(), 1, {LONG: ("upper", 30.0, 0.0, 0.0)})
    assert poses(moved, "LONG") == [("upper", 30, 0, 0)] * 2
    assert check(moved, moved.plan).warnings == ()


def test_a_restowed_unit_moves_only_for_as_long_as_it_stands_still():
    project = ferry(restow=True)
    first, second = project.plan.legs
    units = tuple(replace(p, x_m=32.0) if p.key == LONG else p for p in second.units)
    project = replace(
        project, plan=replace(project.plan, legs=(first, replace(second, units=units)))
    )
    moved = edits.move(project, 1, {LONG: ("main", 31.0, 0.0, 0.0)})
    assert poses(moved, "LONG") == [("main", 37.5, 4.75, 0), ("main", 31, 0, 0)]


def test_four_quarter_turns_and_two_swaps_change_nothing():
    start = project = edits.pin(ferry(), [LONG], True)
    for angle in (90, 180, -90, 0):
        project = edits.turn(project, 0, [LONG], 90)
        assert poses(project, "LONG")[1][3] == angle
    project = edits.swap(project, 0, LONG, SHORT)
    assert poses(project, "SHORT") == [("main", 37.5, 4.75, 0)]
    assert edits.swap(project, 0, LONG, SHORT) == start


def test_revenue_follows_units_ashore_and_aboard():
    project = edits.send_ashore(ferry(), [LONG])
    assert project.plan.revenue == check(project, project.plan).revenue == 700
    assert edits.next_unit(project, "LONG") == LONG
    project = edits.bring_aboard(project, b.place("LONG", 30, 0))
    assert project.plan.revenue == 900
    assert len(poses(project, "LONG")) == 2


def test_a_panel_keeps_one_height_while_cargo_stays_on_it():
    def heights(project):
        project = edits.set_panel(project, 1, "panel", 2.5, pinned=True)
        return [(leg.panel_heights_m["panel"], leg.pinned_panels) for leg in project.plan.legs]

    assert heights(ferry()) == [(5.0, ()), (2.5, ("panel",))]
    assert heights(edits.move(ferry(), 0, {LONG: ("panel", 17, 3, 0)})) == [(2.5, ("panel",))] * 2


def test_a_hand_edit_does_not_renew_an_outdated_plan():
    project = ferry()
    project = replace(project, rules=replace(project.rules, overhead_gap_m=0.2))
    project = edits.pin(project, [LONG], True)
    assert check(project, project.plan).out_of_date


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("long/2", ([("LONG", 1)], [])),
        ("ab12345", ([LONG, ("LONG", 1)], [])),
        ("shor", ([SHORT], [])),
        ("spare", ([], ["SPARE"])),
        ("x", ([], [])),
        (" ", ([], [])),
    ],
)
def test_finding_by_reference_or_registration(text, found):
    assert find(Stowage(ferry(), ferry().plan), text) == found


def tones(project):
    stowage = Stowage(project, project.plan)
    steps = [Findings(), *assess(project, stowage)]
    return [standing(stowage, findings, planning=False).tone for findings in steps]


def test_the_banner_calls_a_plan_sound_only_after_the_last_check():
    stowage = Stowage(ferry(), ferry().plan)
    steps = [Findings(), *assess(ferry(), stowage)]
    headlines = [standing(stowage, findings, planning=False).headline for findings in steps]
    assert headlines == ["Checking…"] * 3 + ["Sound plan"] * 3


def test_the_banner_is_never_green_for_a_plan_with_anything_wrong():
    project = ferry()
    bookings = tuple(replace(each, optional=False) for each in project.voyage.bookings)
    incomplete = replace(project, voyage=replace(project.voyage, bookings=bookings))
    incomplete = replace(incomplete, plan=replace(project.plan, basis=incomplete.fingerprint()))
    overlapping = edits.move(project, 0, {LONG: ("main", 25, -4.5, 0)})
    outdated = replace(project, ship=replace(project.ship, max_cargo_t=4000))
    for wrong, last in ((incomplete, "warning"), (overlapping, "bad"), (outdated, "warning")):
        assert "good" not in tones(wrong)
        assert tones(wrong)[-1] == last
    sound = Stowage(project, project.plan)
    assert standing(sound, Findings(failure="error"), planning=False).tone == "bad"
