"""The anytime method on random ships, and on the layouts that have tripped it."""

import pytest

from rostow_desktop import check
from rostow_desktop.analysis.sequence.port_sequence import stuck_units
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import PatrolGaps, replace
from rostow_desktop.planning.common import check_and_repair as vetting
from rostow_desktop.planning.common.convert import starting_solution
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.heuristic.annealing import Annealing
from tests.builders import (
    CAR,
    area,
    booking,
    box,
    deck,
    example,
    place,
    plan,
    project,
    ramp,
    ship,
)
from tests.planning.planners import anytime, best_offer, placements, said_by
from tests.random_ships import random_project


@pytest.fixture
def breaches(monkeypatch):
    """What the checker found in drafts before they were mended."""
    found, judge = [], vetting.judge

    def watched(stowage):
        verdict = judge(stowage)
        found.extend(fault for fault in verdict.breaches if fault.rule != "order")
        return verdict

    monkeypatch.setattr(vetting, "judge", watched)
    return found


@pytest.mark.parametrize("seed", range(24))
def test_plans_for_random_ships_keep_every_rule_unmended(seed, breaches):
    voyage = random_project(seed)
    made = anytime(voyage, steps=6).plan()
    assert breaches == []
    assert check(voyage, made).breaches == ()
    assert stuck_units(Stowage(voyage, made)) == []


def test_the_paper_case_beats_the_papers_grid():
    # 170,072 is the optimum on one regular grid for each size.
    assert anytime(example("paper"), steps=20).verdict.revenue > 170_072


@pytest.mark.parametrize("end_gap_m", [0.3, 0.6, 0.9])
def test_patrol_gaps_hold_whatever_the_end_gap(end_gap_m, breaches):
    bookings = [booking("lorries", "lorry", 5), booking("cars", count=99)]
    rules = {"end_gap_m": end_gap_m, "patrol_gaps": PatrolGaps(every_m=17, width_m=0.6)}
    offer = anytime(project(bookings, ship([deck(box(0, -6, 60, 6))]), **rules))
    assert (breaches, offer.verdict.sound) == ([], True)


def test_cargo_beside_a_ramp_in_the_wall_does_not_lock_itself_in():
    voyage = project([booking("cars", count=20)], ship(ramps=[ramp("shore", "main", (0, 0))]))
    made = anytime(voyage).plan()
    assert made.revenue >= 600
    assert stuck_units(Stowage(voyage, made)) == []


def test_a_vehicle_passes_a_door_just_wider_than_itself():
    walls = (
        area("obstacle", box(5, 1.07, 6, 3), "port"),
        area("obstacle", box(5, -3, 6, -0.96), "starboard"),
    )
    assert (
        anytime(project([booking("cars", count=20)], ship([deck(areas=walls)]))).verdict.revenue
        == 600
    )


def test_no_route_slips_sideways_through_a_gap_shorter_than_the_vehicle():
    """The rule's disc can pass between the two parked lorries; a lorry cannot."""
    parked = [place("stay", x, 0, n, pinned=True) for n, x in enumerate((5, 18))]
    bookings = [booking("stay", "lorry", 2, (0, 2)), booking("late", "lorry", 4, (1, 2))]
    voyage = project(
        bookings, ship([deck(box(0, -4.5, 23, 4.5))], [ramp("shore", "main", (1, -3))])
    )
    behind = place("late", 11.5, 3)
    assert check(voyage, plan(voyage, *parked, behind)).sound
    units = placements(anytime(replace(voyage, plan=plan(voyage, *parked))).plan()).values()
    assert [unit.y_m for unit in units if unit.booking == "late"] == [-3, -3]


def test_weighed_units_are_swapped_to_keep_the_ship_upright():
    weights = (8, 9, 30, 31)
    bookings = [booking(f"T{w}", "lorry", optional=False, weight_t=w) for w in weights]
    assert anytime(
        project(bookings, ship(max_roll_moment_tm=1, max_trim_moment_tm=15))
    ).verdict.sound


def test_units_that_were_each_measured_share_a_few_shapes():
    bookings = [booking(f"C{n}", length_m=4 + n / 300, height_m=1.4 + n / 999) for n in range(200)]
    voyage = project(bookings, ship([deck(box(0, -6, 60, 6))]))
    assert len(Instance(voyage, Settings()).cargo.groups) < 26
    assert anytime(voyage, steps=3).verdict.revenue >= 4800


def test_cargo_that_pays_nothing_goes_if_there_is_room():
    made = anytime(
        project([booking("free", count=3)], types=(replace(CAR, revenue_per_leg=0),))
    ).plan()
    assert len(placements(made)) == 3


def test_the_checker_has_the_last_word_on_a_draft():
    voyage = project([booking("cars", count=2)])
    voyage = replace(voyage, plan=plan(voyage, place("cars", 5, 0), place("cars", 6, 0, 1)))
    instance = Instance(voyage, Settings(few_changes=True))
    offer = vetting.Repairer(instance).repaired(starting_solution(instance)).incumbent
    assert (offer.verdict.sound, offer.verdict.revenue) == (True, 100)


def test_a_tight_ship_keeps_most_of_its_first_build():
    tight = random_project(102, length_m=120, must_share=0)
    loose = replace(tight, ship=replace(tight.ship, max_roll_moment_tm=1e6, max_trim_moment_tm=1e7))
    first, free = (
        best_offer(said_by(Annealing, voyage)).verdict.revenue for voyage in (tight, loose)
    )
    assert first > 0.9 * free


def test_a_weighed_family_with_no_socket_left_is_passed_over():
    zone = area("zone", box(0, -3, 20, 3), accepts=("ev",), max_units=1)
    bookings = [booking(f"E{n}", "ev", weight_t=2 + n) for n in range(3)]
    assert anytime(project(bookings, ship([deck(areas=(zone,))]))).verdict.revenue == 120


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_ship_with_room_to_spare_sails_nearly_upright(seed):
    vessel = ship([deck(box(0, -10, 100, 10))], lcg_m=50, max_roll_moment_tm=600)
    voyage = project([booking("cars", count=60)], replace(vessel, max_trim_moment_tm=1e5))
    units = placements(anytime(voyage, steps=30, seed=seed).plan()).values()
    assert len(units) == 60
    assert abs(sum(CAR.weight_t * unit.y_m for unit in units)) < 200


@pytest.mark.parametrize("seed", [2, 3, 4])
def test_a_first_build_lets_no_tall_unit_shut_another_out(seed):
    assert best_offer(said_by(Annealing, example("ropax-6-ports"), seed=seed)).verdict.sound
