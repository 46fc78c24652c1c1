"""The checker catches each kind of bad route, and searches for nothing."""

import math

import pytest

from rostow_desktop.analysis.driving.replay import Flaw, bad_routes
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Port, PortRoutes, replace
from rostow_desktop.model.validation import errors
from tests import builders as make
from tests.analysis.driving.ships import (
    STERN,
    UP,
    move,
    stage,
    stowed,
    straight_astern,
    two_decks,
)

CAR, ALOFT = make.place("C", 30, 0), make.place("C", 50, -4, surface="upper")
DOWN = stage("up", (-20, 0))
ASHORE = stage("stern", (-16, 0), start=(14, -4, 0))
SHUNTS = ((1, 0), (-1, 0)) * 2


def flaws(stowage):
    return {(bad.unit.key, bad.flaw) for bad in bad_routes(stowage)}


def flaw_of(place, *stages, project=None):
    found = flaws(stowed(project or two_decks(), [place], move(place, *stages)))
    return found.pop()[1] if found else Flaw.NONE


def test_sound_routes_pass_and_turning_is_no_longer_unchecked():
    stowage = stowed(
        two_decks(),
        [replace(CAR, unit=1), ALOFT],
        move(ALOFT, DOWN, ASHORE),
        straight_astern(replace(CAR, unit=1)),
    )
    verdict = judge(stowage)
    assert verdict.sound and "turning" not in verdict.unchecked


@pytest.mark.parametrize(
    ("flaw", "place", "stages"),
    [
        (Flaw.NONE, CAR, [stage("stern", (-1, 0), *SHUNTS, (-32, 0))]),
        (Flaw.TOO_MANY_SHUNTS, CAR, [stage("stern", *SHUNTS, (1, 0), (-34, 0))]),
        (Flaw.NONE, CAR, [stage("stern", (-1, 0.25), (-1, -0.25), (-31, 0))]),
        (Flaw.TOO_TIGHT, CAR, [stage("stern", (-1, 0.2501), (-1, -0.2501), (-31, 0))]),
        (Flaw.TOO_TIGHT, CAR, [stage("stern", (-1, math.nan), (-31, 0))]),
        (Flaw.TOO_LONG, CAR, [stage("stern", (-1e12, 0.1))]),
        (Flaw.NONE, CAR, [stage("stern", (-30.43, 0))]),
        (Flaw.ENDS_OFF_RAMP, CAR, [stage("stern", (-30.42, 0))]),
        (Flaw.NONE, CAR, [stage("stern", (-35.27, 0))]),
        (Flaw.HITS_SHIP, CAR, [stage("stern", (-35.29, 0))]),
        (Flaw.HITS_SHIP, CAR, [stage("stern", (28, 0), (-60, 0))]),
        (Flaw.HITS_SHIP, CAR, [stage("stern", (6, 0.25), (-6, 0.25), (-32, 0))]),
        (Flaw.NOT_ASHORE, CAR, []),
        (Flaw.NOT_ASHORE, ALOFT, [DOWN]),
        (Flaw.WRONG_RAMP, CAR, [stage("gangway", (-32, 0))]),
        (Flaw.WRONG_RAMP, ALOFT, [stage("stern", (-52, 0))]),
        (Flaw.WRONG_RAMP, ALOFT, [DOWN, ASHORE, ASHORE]),
        (Flaw.STARTS_OFF_RAMP, ALOFT, [DOWN, replace(ASHORE, start=(14, -3, 0))]),
        (Flaw.STARTS_OFF_RAMP, ALOFT, [DOWN, replace(ASHORE, start=None)]),
        (Flaw.TURNS_ON_RAMP, ALOFT, [DOWN, stage("stern", (16, 0), start=(14, -4, 180))]),
        # A first stage starts as the unit is parked, whatever it says.
        (Flaw.ENDS_OFF_RAMP, CAR, [stage("stern", start=(-2, 0, 0))]),
        (Flaw.HITS_SHIP, replace(CAR, angle_deg=180), [stage("stern", (-32, 0))]),
    ],
)
def test_each_flaw_of_a_route_itself(flaw, place, stages):
    assert flaw_of(place, *stages) == flaw


@pytest.mark.parametrize(
    "area",
    [
        make.area("obstacle", make.box(15, 1.1, 16, 2)),
        make.area("obstacle", make.box(15, -0.1, 15.2, 0.1)),
        make.area("limit", make.box(15, -6, 16, 6), clear_height_m=1.55),
        make.area("limit", make.box(15, -6, 16, 6), max_pressure_t_m2=0.1),
    ],
)
def test_a_route_keeps_off_obstacles_and_what_is_too_low_or_too_weak(area):
    assert flaw_of(CAR, stage("stern", (-32, 0)), project=two_decks(area)) == Flaw.HITS_SHIP


def test_a_quarter_of_the_gap_is_enough():
    pillar = make.area("obstacle", make.box(15, 1.125, 16, 2))
    assert flaw_of(CAR, stage("stern", (-32, 0)), project=two_decks(pillar)) == Flaw.NONE


def test_only_a_stages_own_throats_override_the_ship():
    project = two_decks(make.area("obstacle", make.box(10, -6, 19, -2)))
    assert flaw_of(ALOFT, DOWN, ASHORE, project=project) == Flaw.NONE
    passing = replace(CAR, y_m=-4)
    assert flaw_of(passing, stage("stern", (-32, 0)), project=project) == Flaw.HITS_SHIP


def test_a_ramp_must_take_the_vehicle_and_be_in_use():
    weak = two_decks(ramps=(STERN, replace(UP, max_weight_t=1)))
    assert flaw_of(ALOFT, DOWN, ASHORE, project=weak) == Flaw.WRONG_RAMP
    project = two_decks(ramps=(STERN, replace(STERN, id="side")))
    ports = Port(name="A"), Port(name="B", ramps=("side",))
    project = replace(project, voyage=replace(project.voyage, ports=ports))
    found = bad_routes(stowed(project, [CAR], straight_astern(CAR)))
    assert [(bad.port, bad.flaw) for bad in found] == [(1, Flaw.WRONG_RAMP)]


def test_the_order_decides_who_is_in_the_way():
    inner = make.place("C", 40, 0, 1)
    first, second = straight_astern(CAR), straight_astern(inner)
    assert not bad_routes(stowed(two_decks(), [CAR, inner], first, second))
    verdict = judge(stowed(two_decks(), [CAR, inner], second, first))
    assert [(fault.port, fault.code, fault.units) for fault in verdict.faults] == [
        (0, "hits-unit", (inner.key,)),
        (1, "hits-unit", (inner.key,)),
    ]
    assert str(verdict.faults[1]) == (
        "C/2 on Main: no route found for its discharge at Port 2; C/1 is in the way"
    )


def test_a_shared_stage_is_judged_for_each_unit_in_its_turn():
    behind, on_ramp = replace(ALOFT, unit=1, x_m=55), make.place("C", 13, -4, 2)
    moves = move(ALOFT, DOWN, ASHORE), move(behind, stage("up", (-25, 0)), ASHORE)
    units = [ALOFT, behind, on_ramp]
    stowage = stowed(two_decks(), units, moves[0], straight_astern(on_ramp), moves[1])
    assert flaws(stowage) == {(ALOFT.key, Flaw.HITS_UNIT)}


def test_cargo_that_stays_aboard_is_in_the_way():
    project = two_decks(bookings=[make.booking("C"), make.booking("T", trip=(0, 2))])
    through = make.place("T", 20, 0)
    inner, outer = straight_astern(CAR), straight_astern(through)
    routes = [
        PortRoutes(load=(inner, outer)),
        *(PortRoutes(discharge=(m,)) for m in (inner, outer)),
    ]
    plan = replace(make.plan(project, CAR, through), routes=tuple(routes))
    (bad,) = bad_routes(Stowage(project, plan))
    assert (bad.port, bad.unit.key, bad.other.key) == (1, CAR.key, through.key)


def test_a_unit_that_is_already_aboard_came_first_whatever_the_routes_say():
    outer, inner = replace(CAR, loaded=True), make.place("C", 40, 0, 1)
    stowage = stowed(two_decks(), [outer, inner], straight_astern(outer), straight_astern(inner))
    assert [(bad.port, bad.unit.key) for bad in bad_routes(stowage)] == [(0, inner.key)]


def test_a_unit_with_no_move_is_a_fault_at_both_its_ports():
    project = two_decks()
    verdict = judge(Stowage(project, make.plan(project, CAR)))
    assert [(fault.code, fault.port) for fault in verdict.faults] == [
        ("missing", 0),
        ("missing", 1),
    ]


def test_a_missing_route_is_told_even_if_she_is_also_out_of_trim():
    project = two_decks(max_trim_moment_tm=1)
    verdict = judge(Stowage(project, make.plan(project, CAR)))
    assert {fault.rule for fault in verdict.faults} == {"stability", "driving"}


def test_the_rule_needs_each_ramps_width_and_headings():
    bare = two_decks(ramps=[make.ramp("shore", "main")])
    assert [problem.cause.code for problem in errors(bare)] == ["no-width", "no-heading"]
    assert not errors(replace(bare, rules=replace(bare.rules, driving=False)))


@pytest.mark.parametrize("change", [{"axle_m": 4.8}, {"axle_m": -1}, {"turning_radius_m": 0}])
def test_an_axle_or_radius_that_cannot_be_is_an_error(change):
    project = replace(two_decks(), cargo_types=(replace(make.CAR, **change), make.LORRY))
    (problem,) = errors(project)
    assert next(iter(change)) in problem.message
