from random import Random

import numpy as np
import pytest

from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stability.condition import leg_condition
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import GmLimit
from rostow_desktop.planning.ballast.least_ballast import (
    ballast_leg,
    ballast_plan,
    no_ballast_notes,
)
from rostow_desktop.planning.ballast.limits import LegLimits
from rostow_desktop.planning.ballast.sums import ALONG, TONNES, leg_sums
from tests import barge


def ballasted(project):
    """Each leg's ballast, once the checker has passed it."""
    plan, _ = ballast_plan(project, project.plan)
    assert [leg.units for leg in plan.legs] == [leg.units for leg in project.plan.legs]
    assert judge(Stowage(project, plan)).faults == ()
    return [leg.ballast_t for leg in plan.legs]


def test_a_ship_within_her_limits_takes_none():
    assert ballasted(barge.loaded((300, 45, 1), tanks=barge.BALLAST)) == [{}]


def test_the_trim_is_put_right_with_the_least_water():
    # 12,000 t·m by the stern where 8,333 are allowed, and the fore tank has a lever of 45 m.
    [tanks] = ballasted(barge.loaded((400, 20, 0), tanks=barge.BALLAST))
    assert tanks == {"fore": pytest.approx((12000 - 8333) / 45, abs=0.6)}


def test_a_full_tank_is_preferred_to_one_nearly_as_light_and_slack():
    tanks = barge.tank("large", 95, ballast=True), barge.tank("small", 95, 0, 83, ballast=True)
    assert ballasted(barge.loaded((400, 20, 0), tanks=tanks)) == [{"small": 83}]


def test_heeling_tanks_bring_her_upright_before_any_ballast_is_taken():
    project = barge.loaded((90, 50, 8), tanks=barge.BALLAST + barge.HEELING, max_heel_deg=0.5)
    assert ballasted(project) == [{"heel-p": 10, "heel-s": 90}]


def test_water_stays_in_its_tank_from_leg_to_leg():
    """The first leg needs the port tank. The second could use either, and the other is better."""
    tanks = barge.tank("port", 94, 5, ballast=True), barge.tank("middle", 95, ballast=True)
    weights = (400, 20, 0, (0, 2)), (100, 50, -7, (0, 1)), (50, 50, -7, (1, 2))
    first, second = ballasted(barge.loaded(*weights, tanks=tanks, max_heel_deg=0.4))
    assert first.keys() == second.keys() == {"port"}


def test_a_fixed_tank_keeps_its_contents():
    project = barge.loaded((400, 20, 0), tanks=barge.BALLAST)
    project = barge.with_ballast(project, {"aft": 30.25, "port": 99}, pinned=("aft",))
    [tanks] = ballasted(project)
    assert tanks == {"aft": 30.25, "fore": pytest.approx(81.5 + 30.25, abs=0.6)}
    assert ballast_plan(project, project.plan)[0].legs[0].pinned_tanks == ("aft",)


def test_the_margin_on_gm_is_kept():
    """Ballast takes from a box's GM, but this limit falls faster as she sinks."""
    curve = GmLimit(draught_m=2.5, min_gm_m=8.5), GmLimit(draught_m=3.5, min_gm_m=2.5)
    assert ballasted(barge.loaded((400, 50, 0), tanks=barge.BALLAST, gm_limits=curve)) == [{}]
    careful = barge.loaded((400, 50, 0), tanks=barge.BALLAST, gm_limits=curve, gm_margin_m=0.4)
    assert sum(ballasted(careful)[0].values()) > 20


@pytest.mark.parametrize(
    ("weight", "change", "limit"),
    [
        ((900, 10, 0), {}, "the trim by the stern"),
        ((600, 50, 8), {"max_heel_deg": 0.5}, "the heel to port"),
        ((600, 50, 0), {"max_draught_m": 2.7}, "the greatest draught"),
        ((600, 50, 0), {"min_draught_aft_m": 4}, "the least draught aft"),
        ((600, 50, 0), {"gm_limits": (GmLimit(draught_m=3, min_gm_m=9),)}, "the least GM"),
        ((600, 50, 0), {"frames": (barge.midships(min_shear_t=400),)}, "the shear force at 50 m"),
    ],
)
def test_when_no_ballast_will_do_the_limit_in_the_way_is_named(weight, change, limit):
    project = barge.loaded(weight, tanks=barge.BALLAST, **change)
    [note] = no_ballast_notes(ballast_plan(project, project.plan)[1])
    assert note.startswith("Leg 1: no ballast") and f"In the way: {limit}" in note


def test_cargo_that_may_move_is_moved_before_ballast_is_taken():
    project = barge.loaded((400, 20, 0), tanks=barge.BALLAST)
    sums = leg_sums(project, project.plan.legs[0])
    forward = sums + 5000 * np.eye(len(sums))[ALONG]
    found = ballast_leg(LegLimits(project, 0), sums, reach=(sums, forward))
    assert found.tonnes == 0 and not found.in_the_way
    assert found.sums[ALONG] - sums[ALONG] == pytest.approx(12000 - 8333, abs=25)


def random_barge(random):
    weights = [
        (random.uniform(20, 400), x + random.uniform(-4, 4), random.uniform(-6, 6))
        for x in (10, 30, 50, 70, 90)
    ]
    return barge.loaded(
        *weights,
        tanks=barge.BALLAST + barge.HEELING * random.randrange(2),
        frames=(barge.midships(max_shear_t=150, min_bending_tm=-3000, max_bending_tm=4000),),
        gm_limits=(GmLimit(draught_m=2.5, min_gm_m=6.5), GmLimit(draught_m=3.5, min_gm_m=4.5)),
        min_draught_aft_m=random.uniform(2.6, 3.2),
        max_draught_m=random.uniform(3, 3.6),
        max_heel_deg=random.uniform(0.3, 2),
    )


def test_the_planner_and_the_checker_agree_on_random_loads():
    random, outcomes = Random(1), set()
    for _ in range(40):
        project = random_barge(random)
        plan, [found] = ballast_plan(project, project.plan)
        for each in (project.plan, plan):
            sums = leg_sums(project, each.legs[0])
            broken = LegLimits(project, 0).rows(sums[TONNES], each.legs[0].ballast_t).broken(sums)
            outside = [g for g in leg_condition(Stowage(project, each), 0).gauges if g.margin < 0]
            assert len(broken) == len(outside)
        assert found.in_the_way == broken
        outcomes.add((bool(found.tonnes), bool(broken)))
    assert {(False, False), (True, False), (True, True)} <= outcomes


def test_rows_for_a_range_of_tonnage_err_on_the_safe_side():
    random = Random(2)
    for _ in range(20):
        project = random_barge(random)
        limits, sums = LegLimits(project, 0), leg_sums(project, project.plan.legs[0])
        tonnes = float(sums[TONNES])
        exact = limits.rows(tonnes).excess(sums)
        loose = limits.rows((tonnes - random.uniform(0, 300), tonnes + 200)).excess(sums)
        assert (loose >= exact - 0.5).all() and (loose <= exact + 40).all()
