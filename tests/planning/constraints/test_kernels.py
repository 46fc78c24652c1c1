"""Floods, distances and sums, against plain slow versions and against the checker."""

import heapq
from random import Random

import numpy as np
import pytest

from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.planning.ballast.sums import leg_sums
from rostow_desktop.planning.common.convert import to_plan
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.constraints.aisles import route
from rostow_desktop.planning.constraints.drive_distance import relaxed
from rostow_desktop.planning.constraints.drive_grid import to_bits
from rostow_desktop.planning.heuristic.construction import topped_up
from tests.builders import booking, project
from tests.random_ships import random_project

SEEDS = range(6)
STEPS = ((0, 1), (0, -1), (1, 0), (-1, 0))


def littered_grid(seed):
    """A small deck's grid, with random points closed to driving and to changing lane."""
    instance = Instance(project([booking("cars")]), Settings())
    grid = instance.access.grid(0, instance.cargo.groups[0].parking.driving)
    generator = np.random.default_rng(seed)
    free = grid.to_grid(grid.open)
    along = free & (generator.random(free.shape) < 0.8)
    return grid, along, along & (generator.random(free.shape) < 0.5)


def slow_flood(along, across, start):
    reached = {tuple(point) for point in np.argwhere(start & along)}
    waiting = list(reached)
    while waiting:
        row, column = waiting.pop()
        for down, right in STEPS:
            point, mask = (row + down, column + right), across if down else along
            if point not in reached and mask[row, column] and mask[point]:
                reached.add(point)
                waiting.append(point)
    return reached


@pytest.mark.parametrize("seed", SEEDS)
def test_a_flood_of_bits_reaches_what_a_search_point_by_point_does(seed):
    grid, along, across = littered_grid(seed)
    flooded = grid.flood((to_bits(along), to_bits(across)), grid.landings[0])
    expected = slow_flood(along, across, grid.to_grid(grid.landings[0]))
    assert len(expected) > 10
    assert {tuple(point) for point in np.argwhere(grid.to_grid(flooded))} == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_an_aisle_alone_leads_to_its_goal(seed):
    grid, along, across = littered_grid(seed)
    start = grid.to_grid(grid.landings[0])
    goal = max(slow_flood(along, across, start), key=lambda point: point[::-1])
    target = grid.bits_at(np.array([goal[0] * grid.width + goal[1]]))
    boxes = route(grid, (to_bits(along), to_bits(across)), grid.landings[0], target, Random(seed))
    aisle = grid.to_grid(grid.paint(boxes))
    assert goal in slow_flood(along & aisle, across & aisle, start)


@pytest.mark.parametrize("seed", SEEDS)
def test_sweeps_give_the_distances_of_dijkstras_method(seed):
    costs = np.random.default_rng(seed).choice([1.0, 30.0], (9, 14), p=(0.7, 0.3))
    expected, waiting = {}, [(0.0, 4, 0)]
    while waiting:
        distance, row, column = heapq.heappop(waiting)
        if (row, column) not in expected:
            expected[row, column] = distance
            for r, c in ((row + down, column + right) for down, right in STEPS):
                if 0 <= r < 9 and 0 <= c < 14:
                    heapq.heappush(waiting, (distance + costs[r, c], r, c))
    field = np.full(costs.shape, 1e5)
    field[4, 0] = 0
    assert dict(np.ndenumerate(relaxed(field, costs))) == pytest.approx(expected)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_limits_add_up_as_the_plan_does_unit_by_unit(seed):
    voyage = random_project(seed)
    instance = Instance(voyage, Settings())
    solution = topped_up(instance, instance.empty, list(range(len(instance.floors))), Random(seed))
    made = to_plan(instance, solution)[0]
    totals = instance.measures.seen_by(instance.constraints[0], solution)
    assert Stowage(voyage, made).revenue > 0
    assert totals == pytest.approx(np.array([leg_sums(voyage, leg) for leg in made.legs]), abs=1)
    limits = instance.limits
    by_unit = sum(limits.placed(solution, f, stay).sum(axis=1) for f, stay, _ in solution.blocks())
    without_height = limits.matrix[:, 3] == 0
    expected = (by_unit - limits.bound)[without_height]
    assert limits.violations(solution)[without_height] == pytest.approx(expected, abs=1e-5)
