"""What the list of problems and the unit card say."""

import re

import pytest

from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Lane, PatrolGaps, RampEnd, replace
from rostow_desktop.model.validation import RANGES, errors
from rostow_desktop.ui.forms.error_wording import refusal
from rostow_desktop.ui.plan.unit_text import describe
from tests import builders as b
from tests.ui.driving import answer, press_plan, settle
from tests.ui.plan.ferry import ferry

SQUARE = b.box(2, -2, 8, 2)
LANE = Lane(id="lane", y_m=0, width_m=3, aft_m=0, fore_m=20)
GAPS = PatrolGaps(every_m=20, width_m=0.6)


def on_deck(**fields):
    return b.project(vessel=b.ship([b.deck(name="Main deck", **fields)]))


def with_ramp(ramp):
    return b.project(vessel=b.ship([b.deck(name="Main deck")], [ramp]))


HOLDERS = (
    (b.ship(), lambda part: b.project(vessel=part)),
    (b.deck(), lambda part: b.project(vessel=b.ship([part]))),
    (b.panel(SQUARE), lambda part: on_deck(panels=(part,))),
    (b.area("limit", SQUARE), lambda part: on_deck(areas=(part,))),
    (LANE, lambda part: on_deck(lanes=(part,))),
    (b.ramp("shore", "main"), with_ramp),
    (b.CAR, lambda part: b.project(types=[part])),
    (b.booking("B"), lambda part: b.project([part])),
    (b.project().rules, lambda part: replace(b.project(), rules=part)),
    (GAPS, lambda part: b.project(patrol_gaps=part)),
)


@pytest.mark.parametrize("figure", [-(10**10), 10**10, float("nan")])
def test_no_error_names_a_field_of_the_file(figure):
    for part, hold in HOLDERS:
        for field in RANGES.keys() & set(part.__struct_fields__):
            words = refusal(hold(replace(part, **{field: figure})))
            assert words and not re.search(rf"_|: {field} ", words), words


@pytest.mark.parametrize(
    ("project", "words"),
    [
        (on_deck(floor_m=-1), 'Main deck: "Above keel" is -1 m; it must be at least 0'),
        (
            on_deck(areas=(b.area("zone", SQUARE, "floor_m is", max_units=-2),)),
            '"floor_m is" on Main deck: "Most units" is -2; it must be at least 0',
        ),
        (
            b.project([b.booking("B", trip=(0, 5))], ports=2),
            'Booking "B": its discharge port is not a port of this voyage',
        ),
        (b.project([b.booking("B")] * 2), 'Bookings: 2 bookings have the reference "B"'),
        (
            with_ramp(replace(b.ramp("shore", "main"), end=RampEnd(surface="main"))),
            'Ramp "main-ramp": its end on Main deck needs a position',
        ),
    ],
)
def test_an_error_uses_the_names_and_labels_of_the_forms(project, words):
    assert len(errors(project)) == 1 and refusal(project) == words


def listed(window):
    return [remark.words for remark in window.problems.remarks]


def test_the_list_and_the_refusal_to_plan_agree(make_window, qtbot):
    window = make_window(on_deck(floor_m=-1))
    settle(qtbot, window.document)
    told = answer("OK")
    press_plan(qtbot, window)
    assert told == listed(window)[:1] == [refusal(window.document.project)]


def test_a_fault_on_several_legs_is_one_line(make_window, qtbot):
    window = make_window(ferry())
    project = window.document.project
    main, upper = project.ship.decks
    main = replace(main, areas=(b.area("obstacle", b.box(36, 4, 39, 6)),))
    window.document.edit("Draw", replace(project, ship=replace(project.ship, decks=(main, upper))))
    settle(qtbot, window.document)
    lines = [words for words in listed(window) if "LONG/1" in words and words.startswith("Leg")]
    assert len(lines) == 1 and lines[0].startswith("Legs 1, 2: ")


def test_a_removed_booking_takes_its_units_and_leaves_no_fault(make_window, qtbot):
    window = make_window(ferry())
    window.show_page(window.voyage_page)
    window.voyage_page.bookings.reveal([0])
    window.voyage_page.bookings.remove_action.trigger()
    settle(qtbot, window.document)
    assert window.document.verdict.sound and "LONG" not in "".join(listed(window))


def test_units_of_a_booking_that_the_file_lacks_go_with_a_re_plan(make_window, qtbot):
    project = ferry()
    voyage = replace(project.voyage, bookings=project.voyage.bookings[1:])
    window = make_window(replace(project, voyage=voyage))
    settle(qtbot, window.document)
    [line] = [words for words in listed(window) if "LONG" in words]
    assert line.endswith("Re-plan takes those units out")
    press_plan(qtbot, window, window.planning.replan_action)
    assert window.document.verdict.sound and not window.document.stowage.strays


def test_a_registration_that_is_also_the_reference_is_said_once():
    project = b.project([b.booking("AB 123", registration="AB 123")])
    stowage = Stowage(project, b.plan(project, b.place("AB 123", 5, 0)))
    assert describe(stowage, 0, stowage.legs[0][0], None)[0] == "AB 123 · Car"
