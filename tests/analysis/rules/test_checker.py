"""The checker as a whole: plans that were once called sound, and sums worked by hand."""

from pathlib import Path

import pytest

from rostow_desktop import Settings, check, load_project, save_plan, solve
from rostow_desktop.analysis.rules.checker import RULES, rules_on
from rostow_desktop.analysis.stability.condition import leg_condition
from rostow_desktop.analysis.stowage import Stowage, make_units
from rostow_desktop.cli.main import main
from rostow_desktop.model import replace
from tests import builders as b

UNSOUND = Path(__file__).parents[2] / "data" / "unsound"
RULE_BROKEN = {
    "car-in-casing": "place",
    "car-through-beam": "height",
    "empty-booking-lifts-headroom": "headroom",
    "heavy-unit-light-type": "pressure",
    "locked-in": "order",
    "lorry-over-weak-hatch": "access",
    "two-cars-one-place": "height",
}


@pytest.mark.parametrize(("name", "rule"), RULE_BROKEN.items())
def test_an_impossible_plan_is_refused(name, rule, tmp_path, capsys):
    path = UNSOUND / f"{name}.rostow"
    save_plan(load_project(path).plan, tmp_path / "plan.json")
    assert main(["check", str(path), str(tmp_path / "plan.json")]) == 1
    assert any(line.startswith(f"{rule}: ") for line in capsys.readouterr().out.splitlines())


@pytest.mark.parametrize("method", ["anytime", "exact"])
@pytest.mark.parametrize("name", RULE_BROKEN)
def test_planning_such_a_ship_breaks_no_rule(name, method):
    project = load_project(UNSOUND / f"{name}.rostow")
    settings = Settings(time_limit_s=None, iteration_limit=3, workers=1, method=method)
    assert check(project, solve(project, settings).plan).breaches == ()


def worked(**limits):
    """A lorry on deck facing aft, with its weight 1 m ahead of its middle, and a car on a panel.

    Weight  20 + 1.5 = 21.5 t
    Heeling 20 × 1.5 − 1.5 × 1 = 28.5 t m to port
    Trim    20 × (6 − 1 − 10) + 1.5 × (15 − 10) = −92.5 t m
    KG      (1000 × 5 + 20 × (3 + 2) + 1.5 × (3 + 2.5 + 0.75) + 48 × 0.1 × 2.5) / 1021.5 = 5.0136 m
    GM      6.5 − 5.0136 = 1.4864 m, which rolls in 2π × 6 / √(9.81 × 1.4864) = 9.872 s
    """
    deck = b.deck(panels=(b.panel(b.box(12, -3, 20, 3)),))
    ramps = [b.ramp("shore", "main"), b.ramp("shore", "panel", (13, 0))]
    types = b.CAR, replace(b.LORRY, lcg_m=5.85)
    bookings = [b.booking("L", "lorry"), b.booking("C")]
    project = b.project(bookings, b.ship([deck], ramps, **limits), types)
    units = b.place("L", 6, 1.5, angle_deg=180), b.place("C", 15, -1, surface="panel")
    return project, b.plan(project, *units, heights=[{"panel": 2.5}])


def test_gm_counts_the_cargo_and_the_panels_weight():
    assert leg_condition(Stowage(*worked()), 0).gm.value == pytest.approx(1.4864, abs=1e-4)


@pytest.mark.parametrize(
    ("limit", "kept", "broken", "rule"),
    [
        ("max_cargo_t", 21.5, 21.49, "load"),
        ("max_roll_moment_tm", 28.5, 28.4, "stability"),
        ("max_trim_moment_tm", 92.5, 92.4, "stability"),
        ("min_gm_m", 1.487, 1.49, "stability"),
        ("min_roll_period_s", 9.87, 9.89, "stability"),
    ],
)
def test_each_limit_binds_at_the_sum_worked_by_hand(limit, kept, broken, rule):
    assert check(*worked(**{limit: kept})).sound
    assert [fault.rule for fault in check(*worked(**{limit: broken})).faults] == [rule]


def test_a_fault_keeps_its_identity_when_only_its_figure_changes():
    one, other = (check(*worked(max_cargo_t=most)).faults[0] for most in (10, 20))
    assert one.message != other.message and one.identity == other.identity
    heel, trim = check(*worked(max_roll_moment_tm=1, max_trim_moment_tm=1)).faults
    assert heel.identity != trim.identity


def test_every_rule_that_can_be_off_is_named_when_it_is():
    project = b.project()
    verdict = check(project, b.plan(project))
    off = {rule.title for rule in RULES} - {rule.title for rule in rules_on(project)}
    assert off == {*verdict.rules_off, *verdict.unchecked} and len(off) == 5
    strict = b.project(confine_tags=("ev",), limit_mean_height=True, driving=True)
    assert check(strict, b.plan(strict)).rules_off == ("segregation", "patrol gaps")


def test_faults_are_told_once_and_leg_by_leg():
    bookings = [b.booking("A", trip=(1, 2)), b.booking("B"), b.booking("C", optional=False)]
    project = b.project(bookings, b.ship(max_cargo_t=1))
    plan = b.plan(project, b.place("A", 19, 0), b.place("B", 5, 0))
    told = [(fault.leg, fault.rule) for fault in check(project, plan).faults]
    assert told == [(None, "must-load"), (0, "load"), (1, "place"), (1, "load")]
    assert len(check(project, b.plan(project)).faults) == 1


def test_units_that_lock_each_other_in_are_named_at_both_their_ports():
    project = load_project(UNSOUND / "locked-in.rostow")
    assert {(fault.leg, fault.port) for fault in check(project, project.plan).faults} == {
        (0, 0),
        (0, 1),
    }


@pytest.mark.parametrize(
    ("x_m", "rules"), [(5, set()), (11, {"overlap"}), (19, {"overlap", "place"})]
)
def test_a_dragged_unit_meets_its_neighbours_but_not_its_old_self(x_m, rules):
    project = b.project([b.booking("C", count=2)])
    stowage = Stowage(project, b.plan(project, b.place("C", 6, 0), b.place("C", 15, 0, 1)))
    dropped = make_units([b.place("C", x_m, 0)], stowage.cargo)
    faults = [f for rule in rules_on(project) for f in rule.faults_on_drop(stowage, 0, dropped)]
    assert {fault.rule for fault in faults} == rules


def test_a_dragged_unit_keeps_to_the_decks_of_its_booking():
    project = b.project([b.booking("C", surfaces=("top",))], b.ship([b.deck(), b.deck(id="top")]))
    stowage = Stowage(project, b.plan(project))
    dropped = make_units([b.place("C", 5, 0)], stowage.cargo)
    faults = [f for rule in rules_on(project) for f in rule.faults_on_drop(stowage, 0, dropped)]
    assert [fault.code for fault in faults] == ["surface"]
