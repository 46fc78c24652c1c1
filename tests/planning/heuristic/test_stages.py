"""The stages that CBC plays, against brute force; and what a plan with room to spare is like."""

from itertools import product
from random import Random

import numpy as np
import pytest

from rostow_desktop.analysis.left_ashore.explain import left_ashore
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import replace
from rostow_desktop.planning.common import instance as problem_data
from rostow_desktop.planning.common.convert import to_plan
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.heuristic.allocation_lp import AllocationLp
from rostow_desktop.planning.heuristic.annealing import Annealing
from rostow_desktop.planning.heuristic.compaction import ACROSS, ALONG, Slide, closed_up
from rostow_desktop.planning.heuristic.construction import topped_up
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions
from rostow_desktop.planning.heuristic.recombination import ColumnPool
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.solution import Stay
from tests.builders import booking, box, deck, panel, project, ramp, ship
from tests.planning.planners import anytime, best_offer, placements, said_by
from tests.random_ships import random_project


def three_decks(bookings, **limits):
    names = ("main", "upper", "top")
    ramps = [ramp("shore", name) for name in names]
    return project(bookings, ship([deck(id=name) for name in names], ramps, **limits))


def randomly_filled(instance, floor, random):
    solution = instance.empty
    for group in random.sample(instance.cargo.groups, len(instance.cargo.groups)):
        units = solution.ashore(group)[: random.randrange(9)]
        insertion = Insertion(instance, solution, floor, Stay.of(group), random)
        solution = insertion.place(units, InsertionOptions(PackingSide()))
    return solution


@pytest.mark.parametrize("seed", range(4))
def test_recombination_finds_the_best_mix_of_layouts(seed, monkeypatch):
    monkeypatch.setattr(problem_data, "TIDINESS", problem_data.TidinessParameters(run=0))
    bookings = [booking("cars", count=9), booking("evs", "ev", 7), booking("lorries", "lorry", 5)]
    instance = Instance(three_decks(bookings, lightweight_t=1e6), Settings())
    cargo, random = instance.cargo, Random(seed)
    pool = ColumnPool(instance, instance.empty)
    offers = [[randomly_filled(instance, floor, random) for _ in range(4)] for floor in range(3)]
    for solution in (solution for some in offers for solution in some):
        pool.add(solution, solution)

    def revenue(mix):
        places = [sum(one.uses[group.units].sum() for one in mix) for group in cargo.groups]
        return sum(
            cargo.revenue[g.units][:n].sum() for g, n in zip(cargo.groups, places, strict=True)
        )

    mixed = pool.recombined(instance.empty, random)
    assert mixed.uses.max() == 1
    assert cargo.revenue @ mixed.uses == max(map(revenue, product(*offers)))


def test_recombination_joins_the_gains_of_two_steps_on_one_floor():
    """Each step swaps two cars for a lorry, in its own lane; and the second loses a car besides."""
    bookings = [booking("cars", count=8), booking("lorries", "lorry", 2)]
    instance = Instance(
        project(bookings, ship([deck(box(0, -3, 20, 3))], [ramp("shore", "main", (1.5, 0))])),
        Settings(),
    )
    cars, lorries = (Stay.of(group) for group in instance.cargo.groups)
    places = np.array([(x, y, 0) for y in (-1.5, 1.5) for x in (2.5, 7.5, 12.5, 17.5)])
    base = instance.empty.adding(0, cars, places, np.arange(8))
    pool = ColumnPool(instance, instance.empty)
    for going, y in (([2, 3], -1.5), ([4, 6, 7], 1.5)):
        pool.add(
            base.without(going).adding(0, lorries, np.array([[15, y, 0]]), np.array([8])), base
        )
    assert pool.recombined(base, Random(0)).uses.tolist() == [1, 1, 0, 0, 1, 1, 0, 0, 1, 1]


def test_the_allocation_takes_what_pays_best_for_its_weight_when_weight_binds():
    voyage = three_decks(
        [booking("cars", count=10), booking("lorries", "lorry", 9)], max_cargo_t=55
    )
    instance = Instance(voyage, Settings())
    allocation = AllocationLp(instance).allocate(
        instance.empty, [0, 1, 2], instance.cargo.groups, Random(0), 0.0
    )
    counts = np.zeros(2)
    for (_, group), quota in allocation.quotas.items():
        counts[group.index] += quota
    assert counts == pytest.approx([10, 2], abs=0.31)
    assert allocation.duals == pytest.approx([1.5 * 400 / 20, 400], abs=0.1)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_with_room_to_spare_nothing_stands_askew_and_the_panel_stays_stowed(seed):
    main = deck(
        ((0, -6), (20, -6), (50, -1), (50, 1), (20, 6), (0, 6)), panels=(panel(box(0, -6, 20, 6)),)
    )
    vessel = ship([main], [ramp("shore", "main"), ramp("main", "panel")])
    made = anytime(project([booking("cars", count=20)], vessel), steps=20, seed=seed).plan()
    assert [(unit.surface, unit.angle_deg) for unit in placements(made).values()] == [
        ("main", 0)
    ] * 20
    assert made.legs[0].panel_heights_m == {"panel": 5.0}


@pytest.mark.parametrize("seed", range(4))
def test_allowing_restows_never_earns_less(seed):
    voyage = random_project(seed, must_share=0)
    forbidden, allowed = (
        anytime(replace(voyage, rules=replace(voyage.rules, restow=restow)), steps=12).verdict
        for restow in (False, True)
    )
    assert allowed.revenue >= forbidden.revenue


def test_the_last_round_takes_the_free_places_that_the_checker_names():
    """Only a unit's own length fits the last place, and not that of its class."""
    bookings = [booking(f"C{n}", length_m=4.01 + n / 100) for n in range(40)]
    voyage = project(bookings, ship([deck(box(0, -1.25, 17.55, 1.25))]))
    before, after = (best_offer(said_by(Annealing, voyage, last=last)) for last in (False, True))
    assert "room left" in {ashore.cause for ashore in left_ashore(Stowage(voyage, before.plan()))}
    assert "room left" not in {one.cause for one in left_ashore(Stowage(voyage, after.plan()))}
    assert after.verdict.sound and after.verdict.revenue > before.verdict.revenue


@pytest.mark.parametrize("axis", [ALONG, ACROSS])
@pytest.mark.parametrize("seed", range(6))
def test_closing_up_moves_units_outwards_and_breaks_no_rule(seed, axis):
    voyage = random_project(seed)
    instance, random = Instance(voyage, Settings()), Random(seed)
    full = topped_up(instance, instance.empty, list(range(len(instance.floors))), random)
    solution = full.without([unit for unit in range(len(full.uses)) if random.random() < 0.3])
    for floor in instance.floors:
        slide = Slide.out_of(floor.box, axis)
        before, solution = solution, closed_up(instance, solution, floor.index, slide)
        for (_, _, old), (_, _, new) in zip(before.blocks(), solution.blocks(), strict=True):
            was, now = (abs(block.spots.places[:, axis] - slide.centre) for block in (old, new))
            assert (now >= was).all()
    faults = judge(Stowage(voyage, to_plan(instance, solution)[0]), quick=True).breaches
    assert {fault.rule for fault in faults} <= {"stability", "headroom", "zone"}


def test_closing_up_joins_two_gaps_into_one_place():
    instance = Instance(
        project(
            [booking("cars", count=4)],
            ship([deck(box(0, -1.25, 20, 1.25))], [ramp("shore", "main", (1.5, 0))]),
        ),
        Settings(),
    )
    stay = Stay.of(instance.cargo.groups[0])
    places = np.array([(x, 0, 0) for x in (3.5, 9.5, 16.0)])
    solution = instance.empty.adding(0, stay, places, np.arange(3))
    closed = closed_up(instance, solution, 0, Slide(ALONG, 12.0, -1, 1))
    assert closed.layouts[0].blocks[stay].spots.places[:, 0] == pytest.approx(
        [2.5, 7.5, 17.5], abs=1e-3
    )
