import pytest

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.model import replace
from rostow_desktop.study.comparison import compare
from rostow_desktop.study.measures import NAMES, PAPER_GAPS, Measures
from tests.builders import area, booking, box, example, place, plan
from tests.study.voyages import ferry, patrolled

IN_ZONE, OUTSIDE = place("E", 3, -1.5), place("E", 16, 1.5, unit=1)


def test_the_papers_measures_are_those_of_its_fire_example():
    plain, fire = example("paper"), example("paper-fire")
    for project in (plain, fire):
        assert Measures(project).applied("all").rules == fire.rules
        assert Measures(project).applied("none").rules == plain.rules
    assert Measures(fire).applied("patrol").rules == replace(plain.rules, patrol_gaps=PAPER_GAPS)


def test_the_projects_own_figures_and_other_confined_tags_are_kept():
    project = patrolled(confine_tags=("dg", "ev"), max_mean_height_m=2.0)
    measures = Measures(project)
    assert measures.applied("none").rules.confine_tags == ("dg",)
    assert measures.applied("all").rules == replace(project.rules, limit_mean_height=True)


@pytest.mark.parametrize(
    ("project", "variant", "why"),
    [
        (ferry(areas=()), "zones", "no zone on this ship takes reefers or EVs"),
        (ferry([booking("C"), booking("E", "ev", 0)]), "zones", "no reefers or EVs are booked"),
        (ferry(fire_patrol=False), "patrol", "no deck is marked for the fire patrol"),
        (ferry([booking("C")]), "headroom", "nothing booked is higher than 1.5 m"),
    ],
)
def test_a_measure_that_cannot_apply_says_why_and_takes_no_search(project, variant, why):
    measures = Measures(project)
    assert measures.each[variant].idle == why
    assert variant not in measures.searches()
    assert measures.planned_as(variant) == "none"


def test_an_idle_measure_is_not_switched_off_behind_the_officers_back():
    project = patrolled(fire_patrol=False)
    assert Measures(project).applied("none").rules.patrol_gaps == project.rules.patrol_gaps


def test_cargo_that_no_zone_takes_is_named():
    reefer_zone = area("zone", box(0, -3, 11, 0), accepts=("reefer",))
    both = [booking("E", "ev"), booking("R", tags=("reefer",))]
    free, confined = ferry(both, [reefer_zone]), ferry(both, (), confine_tags=("ev",))
    assert Measures(free).each["zones"].caveat == "no zone takes EVs, so they are not confined"
    assert Measures(confined).each["zones"].caveat == "no zone takes EVs, so they stay ashore"


def test_a_lucky_search_under_more_measures_serves_the_fewer_too():
    project = ferry()
    lucky, poor = plan(project, IN_ZONE, place("C", 16, 1.5)), plan(project, IN_ZONE)
    comparison = compare(Measures(project), dict.fromkeys(NAMES, poor) | {"all": lucky})
    for variant, outcome in comparison.outcomes.items():
        assert (outcome.found_by, outcome.revenue, comparison.cost(variant)) == ("all", 220, 0)
        verdict = check(outcome.project, outcome.project.plan)
        assert verdict.sound and not verdict.out_of_date


def test_a_better_plan_that_breaks_a_measure_is_not_lent_to_it():
    project = ferry()
    plans = {"none": plan(project, IN_ZONE, OUTSIDE), "zones": plan(project, IN_ZONE)}
    comparison = compare(Measures(project), plans)
    assert (comparison.cost("zones"), comparison.percent("zones")) == (120, 50)
    assert comparison.outcomes["zones"].units == {"ev": 1, "car": 0, "lorry": 0}
    assert "patrol" not in comparison.outcomes
    assert compare(Measures(project), plans | {"zones": None}).outcomes["zones"] is None


def test_revenue_won_by_leaving_must_load_cargo_is_no_gain():
    project = ferry([booking("E", "ev", 2, optional=False), booking("C", revenue=999.0)])
    plans = {
        "none": plan(project, IN_ZONE, OUTSIDE),
        "zones": plan(project, IN_ZONE, place("C", 16, 1.5)),
    }
    comparison = compare(Measures(project), plans)
    assert comparison.outcomes["none"].found_by == "none"
    assert comparison.outcomes["zones"].must_load_ashore == 1
    assert comparison.cost("zones") is None
