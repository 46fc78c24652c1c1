"""Free packing on a ship with a booklet, where the stow has to leave the ballast a chance."""

import pytest

from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import GmLimit, Leg, Plan, replace
from rostow_desktop.planning.ballast.least_ballast import ballast_tonnes
from rostow_desktop.planning.common.messages import Incumbent
from rostow_desktop.planning.heuristic.annealing import Annealing
from tests import barge
from tests import builders as make
from tests.planning.planners import anytime, replanned, said_by

# Eight lorries fit, with their centres of gravity 20 m aft of midships on average.
AFT_DECK = make.deck(make.box(10, -3, 50, 3), floor_m=barge.FLOOR_M, max_pressure_t_m2=200)


def voyage(count=8, weight_t=70, decks=(AFT_DECK,), **booklet):
    ramps = [make.ramp("shore", deck.id, (11, 0)) for deck in decks]
    ship = barge.ship(list(decks), ramps, **{"tanks": barge.BALLAST, **booklet})
    return make.project([make.booking("B", "lorry", count, weight_t=weight_t)], ship)


def planned(project, planner=anytime, **settings):
    """The units aboard and the ballast, in a plan that the checker passes afresh."""
    plan = planner(project, **settings).plan()
    assert judge(Stowage(project, plan)).faults == ()
    return len(plan.legs[0].units), ballast_tonnes(project, plan)


def test_revenue_comes_first_and_ballast_pays_for_it():
    # 560 t at 20 m is 11,200 t·m, where the trim allows 8,333; the fore tank's lever is 45 m.
    assert planned(voyage(), steps=10) == (8, pytest.approx(2867 / 45, abs=1))


def test_cargo_that_earns_less_than_its_ballast_costs_is_shut_out():
    assert planned(voyage(), steps=20, ballast_cost=1)[0] == 8
    assert planned(voyage(), steps=20, ballast_cost=100) == (6, 0)


def test_cargo_that_no_ballast_can_carry_is_shut_out():
    units, ballast = planned(voyage(weight_t=130), steps=20)
    assert units == 7 and ballast > 150


def test_the_draught_stops_the_loading():
    assert planned(voyage(max_draught_m=2.65), steps=10) == (4, 0)


def test_heavy_cargo_goes_low_where_that_saves_ballast():
    decks = [
        replace(AFT_DECK, id=name, outline=make.box(30, -3, 70, 3), floor_m=floor)
        for name, floor in (("main", 2), ("upper", 20))
    ]
    curve = GmLimit(draught_m=2.5, min_gm_m=8.6), GmLimit(draught_m=3.5, min_gm_m=2.6)
    ship = barge.ship(
        decks,
        [make.ramp("shore", d.id, (31, 0)) for d in decks],
        tanks=barge.BALLAST,
        gm_limits=curve,
    )
    bookings = [make.booking(f"B{t}", "lorry", 8, weight_t=t) for t in (10, 60)]
    assert planned(make.project(bookings, ship), steps=10) == (16, 0)


def test_a_fixed_tank_is_planned_round():
    leg = Leg(units=(), ballast_t={"fore": 0.0}, pinned_tanks=("fore",))
    project = replace(voyage(), plan=Plan(legs=(leg,)))
    plan = anytime(project, steps=20).plan()
    assert (len(plan.legs[0].units), plan.legs[0].ballast_t) == (6, {})
    assert plan.legs[0].pinned_tanks == ("fore",)


def test_re_planning_finds_the_ballast_for_a_late_unit():
    plan = anytime(voyage(6), steps=10).plan()
    units, ballast = planned(replace(voyage(8), plan=plan), replanned)
    assert units == 8 and ballast > 50


def test_when_no_ballast_will_do_no_plan_is_offered_and_the_limit_is_named():
    said = said_by(Annealing, voyage(min_draught_aft_m=4.5), 2, 5)
    assert not any(isinstance(message, Incumbent) for message in said)
    assert any("Draught aft is" in note for note in said[-1].notes)
