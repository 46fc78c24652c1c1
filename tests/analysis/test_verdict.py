"""The one value that says where a plan stands."""

import pytest

from rostow_desktop import check
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Status, Verdict
from rostow_desktop.model import Imdg, replace
from tests import builders as b

BREACH, SHUT_OUT = Fault("place", "off"), Fault("must-load", "ashore")
LOCKED = Fault("order", "locked", units=(("B", 0),))


def verdict(*faults, out_of_date=False, **fields):
    return Verdict(faults, 0.0, out_of_date, **fields)


@pytest.mark.parametrize(
    ("made", "sound", "tone", "words"),
    [
        (verdict(), True, "good", "Sound plan"),
        (verdict(rules_off=("a", "b")), True, "good", "Sound plan. Rules off: a, b"),
        (verdict(unchecked=("turning",)), True, "warning", "Sound plan. Turning not checked"),
        (verdict(cautions=("She heels",)), True, "warning", "Sound plan. She heels"),
        (verdict(estimated=True), True, "warning", "Sound on estimated stability figures"),
        (verdict(out_of_date=True), True, "warning", "Out of date: the project has changed"),
        (verdict(pending=True, unchecked=()), False, "note", "Checking…"),
        (verdict(SHUT_OUT), False, "warning", "Incomplete: must-load cargo is shut out"),
        (verdict(BREACH), False, "bad", "Not sound: 1 fault"),
        (
            verdict(LOCKED, LOCKED),
            False,
            "bad",
            "No driving order: 1 unit cannot get past the others",
        ),
        (
            verdict(BREACH, BREACH, SHUT_OUT, estimated=True),
            False,
            "bad",
            "Not sound: 2 faults. Incomplete: must-load cargo is shut out. "
            "Stability figures are estimated",
        ),
    ],
)
def test_its_words(made, sound, tone, words):
    assert (made.sound, made.tone, str(made)) == (sound, tone, words)


def test_the_headline_has_every_objection_and_the_status_the_gravest():
    made = verdict(SHUT_OUT, LOCKED, out_of_date=True)
    assert made.headline == "No driving order · Incomplete · Out of date"
    assert made.status is Status.NO_DRIVING_ORDER


def test_a_quick_check_never_calls_a_plan_sound():
    project = b.project()
    stowage = Stowage(project, b.plan(project))
    assert judge(stowage, quick=True).status is Status.CHECKING and judge(stowage).sound


def test_the_driving_order_is_checked_for_an_incomplete_plan_too():
    project = b.project([b.booking("B", optional=False)])
    assert judge(Stowage(project, b.plan(project)), quick=True).pending


@pytest.mark.parametrize(
    ("fields", "rules", "unchecked"),
    [
        ({}, {}, ("turning",)),
        ({"dg_class": "3"}, {}, ("segregation", "turning")),
        ({"tags": ("dg",)}, {}, ("segregation", "turning")),
        ({"dg_class": "3", "count": 0}, {}, ("turning",)),
        ({"dg_class": "3"}, {"imdg": Imdg(passengers=0), "driving": True}, ()),
    ],
)
def test_what_matters_and_was_not_checked(fields, rules, unchecked):
    project = b.project([b.booking("B", **fields)], **rules)
    assert check(project, b.plan(project)).unchecked == unchecked


def test_the_checker_trusts_no_report_in_the_plan():
    project = b.project([b.booking("B", count=3, trip=(0, 2))], b.ship(estimated=True))
    plan = replace(b.plan(project, b.place("B", 5, 0)), revenue=1e6, incomplete=True)
    made = check(project, plan)
    assert (made.revenue, made.incomplete, made.status) == (200, False, Status.ESTIMATED)


def test_a_plan_is_out_of_date_when_what_it_depends_on_has_changed():
    project = b.project([b.booking("B")])
    plan = replace(b.plan(project), basis=project.fingerprint())
    renamed = replace(project, ship=replace(project.ship, name="Other"))
    assert not check(renamed, plan).out_of_date
    assert check(replace(project, ship=b.ship(max_cargo_t=1)), plan).out_of_date
