from collections import Counter
from pathlib import Path
from random import Random

import numpy as np
import pytest
import shapely

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.files.project_file import load_project
from rostow_desktop.model import replace
from rostow_desktop.planning.common.convert import to_plan
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.heuristic.allocation_lp import AllocationLp
from rostow_desktop.planning.heuristic.annealing import Annealing
from rostow_desktop.planning.heuristic.construction import constructed
from rostow_desktop.planning.problem.boxes import meeting
from rostow_desktop.planning.problem.dangerous_goods import DangerousGoods
from tests import builders as b
from tests.dangerous_cargo import EVERY_CLASS, carrier, dangerous, goods, planned, voyage
from tests.planning.planners import anytime, best_offer, exact, placements, replanned, said_by

CLASSES = "1.3G", "2.1", "2.2", "3", "4.3", "5.1", "6.2", "8", "9"


def random_goods(random, name, **fields):
    if random.random() < 0.2:
        return b.booking(name, "reefer", **fields)
    item = goods(random.choice(CLASSES), flashpoint_c=random.choice([0, 60]))
    item = replace(item, category=random.choice([item.category] * 3 + [None]))
    return dangerous(name, item, closed=random.random() < 0.7, **fields)


def must(name, *items, **fields):
    return dangerous(name, *items, optional=False, **fields)


def one_deck(length_m, breadth_m=6):
    outline = b.box(0, -breadth_m / 2, length_m, breadth_m / 2)
    return b.ship([b.deck(outline, dg_classes=EVERY_CLASS)], lightweight_t=50_000)


def test_the_planners_geometry_agrees_with_the_checkers():
    random, outcomes = Random(2), Counter()
    for _ in range(200):
        bookings = [random_goods(random, name) for name in "AB"]
        project = voyage(*bookings, vessel=carrier(random.random() < 0.7))
        surfaces = random.choices(["hold", "main", "top", "top"], k=2)
        places = [
            b.place(name, random.uniform(6, 84), random.uniform(-7, 7), surface=surface)
            for name, surface in zip("AB", surfaces, strict=True)
        ]
        faults = check(project, b.plan(project, *places)).faults
        culprits = {frozenset(k for k, _ in f.units) for f in faults if f.rule == "dangerous goods"}
        rule, stands = DangerousGoods(project), []
        for place, cargo in zip(places, project.cargo().values(), strict=True):
            along, across = cargo.length_m / 2, cargo.breadth_m / 2
            box = place.x_m - along, place.x_m + along, place.y_m - across, place.y_m + across
            region, body = rule.region(cargo, place.surface), shapely.box(*box[::2], *box[1::2])
            assert (region is None or region.covers(body)) != ({place.booking} in culprits)
            if hazard := rule.hazard(cargo):
                stands.append(rule.stand(hazard, place.surface, box))
        kept_out = False
        if len(stands) == 2:
            ours, theirs = stands
            barred = rule.keep_out(ours.hazard, ours.surface, ours.on_deck, theirs)
            kept_out = bool(barred and meeting(np.array([ours.box]), np.array([barred])).any())
        outcomes[kept_out, {"A", "B"} in culprits] += 1
    # It is stricter only at the corners of the distance from a reefer.
    assert outcomes[False, True] == 0 and outcomes[True, False] <= 2
    assert min(outcomes[True, True], outcomes[False, False]) > 20


@pytest.mark.parametrize("seed", range(4))
def test_construction_keeps_the_rule_without_any_repair(seed):
    random = Random(seed)
    trips = (0, 1), (0, 2), (1, 2)
    bookings = [
        random_goods(random, f"D{n}", count=2, trip=random.choice(trips), optional=n > 3)
        for n in range(10)
    ]
    project = voyage(*bookings, b.booking("L", "lorry", 200, (0, 2)), vessel=carrier(seed % 2 == 0))
    instance, floors = Instance(project, Settings()), [0, 1, 2]
    groups = instance.cargo.groups
    allocation = AllocationLp(instance).allocate(instance.empty, floors, groups, random, 0.0)
    solution = constructed(instance, instance.empty, floors, allocation, random, askew=False)
    plan, _ = to_plan(instance, solution)
    assert [f for f in check(project, plan).faults if f.rule == "dangerous goods"] == []
    assert sum(name != "L" for name, _ in placements(plan)) >= 4


@pytest.mark.parametrize("planner", [anytime, exact])
def test_other_cargo_fills_the_gap_between_two_goods(planner):
    lorries = b.booking("L", "lorry", 9)
    project = voyage(must("A", "3"), must("B", "5.1"), lorries, vessel=one_deck(30))
    plan = planner(project).plan()
    assert check(project, plan).sound and len(placements(plan)) == 6


def test_goods_that_can_be_apart_only_on_deck_both_go_there():
    project = voyage(must("A", "2.1", closed=False), must("B", "6.2", closed=False))
    plan = anytime(project, 10).plan()
    assert check(project, plan).sound
    assert {place.surface for place in placements(plan).values()} == {"top"}


def test_a_fire_tight_deck_is_used_to_part_goods():
    bookings = must("A", "3", surfaces=("main",)), must("B", "6.2")
    project = voyage(*bookings)
    assert check(project, anytime(project, 10).plan()).sound
    leaky = voyage(*bookings, vessel=carrier(fire_tight=False))
    verdict = check(leaky, anytime(leaky, 10).plan())
    assert verdict.incomplete and not verdict.breaches


def test_optional_goods_give_way_to_must_load_ones_however_well_they_pay():
    fireworks = dangerous("F", "1.3G", revenue=1e6)
    project = voyage(fireworks, must("A", "3"), b.booking("L", "lorry", 9), vessel=one_deck(60))
    plan = anytime(project, 10).plan()
    assert check(project, plan).sound and ("F", 0) not in placements(plan)


def test_replanning_moves_one_unit_when_a_late_declaration_brings_a_clash():
    bookings = must("A", "3"), must("B", "5.1"), b.booking("L", "lorry", optional=False)
    places = b.place("A", 55, 1.5), b.place("B", 55, -1.5), b.place("L", 45, 1.5)
    project = planned(voyage(*bookings, vessel=one_deck(60)), *places)
    assert not check(project, project.plan).sound
    plan = replanned(project).plan()
    assert check(project, plan).sound
    assert len(set(places) - set(placements(plan).values())) == 1


def test_replanning_moves_goods_on_another_deck_for_a_late_booking():
    decks = carrier().decks
    patch = b.area("zone", b.box(40, 0, 50, 3), weather_deck=True)
    vessel = replace(carrier(), decks=(*decks[:2], replace(decks[2], areas=(patch,))))
    bookings = must("A", "3"), must("LATE", goods("5.1", category="D"))
    project = planned(voyage(*bookings, vessel=vessel), b.place("A", 45, 1.5))
    plan = replanned(project).plan()
    assert check(project, plan).sound and Stowage(project, plan).loaded == {"A": 1, "LATE": 1}


def test_a_pinned_unit_keeps_others_away():
    project = voyage(must("A", "3"), dangerous("B", "5.1", count=9), vessel=one_deck(40))
    project = planned(project, pin := b.place("A", 35, 1.5, pinned=True))
    plan = anytime(project, 10).plan()
    assert check(project, plan).sound
    assert placements(plan)["A", 0] == pin and len(placements(plan)) == 5


@pytest.mark.parametrize("seed", range(3))
def test_the_first_plan_for_an_overbooked_freighter_has_all_its_must_load_cargo(seed):
    project = load_project(Path(__file__).parents[2] / "data" / "freight-dangerous.rostow")
    assert best_offer(said_by(Annealing, project, seed=seed)).verdict.sound
