"""The stages that CBC plays, against brute force; and what a plan with room to spare is like."""

from itertools import product
from random import Random

import numpy as np
import pytest

from rostow_desktop.model import replace
from rostow_desktop.planning.common import instance as problem_data
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.heuristic.allocation_lp import AllocationLp
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions
from rostow_desktop.planning.heuristic.recombination import ColumnPool
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.solution import Stay
from tests.builders import booking, box, deck, panel, project, ramp, ship
from tests.planning.planners import anytime, placements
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
        pool.add(solution)

    def revenue(mix):
        places = [sum(one.uses[group.units].sum() for one in mix) for group in cargo.groups]
        return sum(
            cargo.revenue[g.units][:n].sum() for g, n in zip(cargo.groups, places, strict=True)
        )

    mixed = pool.recombined(instance.empty, random)
    assert mixed.uses.max() == 1
    assert cargo.revenue @ mixed.uses == max(map(revenue, product(*offers)))


def test_the_allocation_takes_what_pays_best_for_its_weight_when_weight_binds():
    voyage = three_decks(
        [booking("cars", count=10), booking("lorries", "lorry", 9)], max_cargo_t=55
    )
    instance = Instance(voyage, Settings())
    allocation = AllocationLp(instance).allocate(instance.empty, [0, 1, 2], Random(0), 0.0)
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
