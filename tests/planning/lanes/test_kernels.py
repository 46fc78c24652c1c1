"""The steering kernels and the subset sum, against plain and slow ways of getting the same."""

import math
from itertools import combinations
from random import Random

import numpy as np
import pytest
import shapely
from shapely import affinity

from rostow_desktop.planning.lanes.steering.body import Body, driven
from rostow_desktop.planning.lanes.steering.region import FAR, Region
from rostow_desktop.planning.lanes.steering.router import Router
from rostow_desktop.planning.lanes.steering.turns import Turns
from rostow_desktop.planning.lanes.steering.ways import Throat
from tests.planning.lanes.ships import must, painted, planned, voyage

CAR = Body(rear=1.3, front=3.6, half=1.05, radius=4.0)
TRAILER = Body(rear=3.5, front=10.3, half=1.4, radius=3.0)


def outline(body, pose, run=0.0):
    shape = shapely.box(min(run, 0) - body.rear, -body.half, max(run, 0) + body.front, body.half)
    return affinity.translate(affinity.rotate(shape, pose[2], (0, 0), use_radians=True), *pose[:2])


def trail(body, pose, steps, spacing_m=0.25):
    """The vehicle's outline at short intervals. Each arc is turned about its own centre."""
    shape, found = outline(body, pose), []
    axle, angle = shapely.Point(pose[:2]), pose[2]
    for travel, curvature in steps:
        if not curvature:
            found.append(outline(body, (axle.x, axle.y, angle), travel))
            shift = travel * math.cos(angle), travel * math.sin(angle)
            shape, axle = (affinity.translate(one, *shift) for one in (shape, axle))
            continue
        centre = axle.x - math.sin(angle) / curvature, axle.y + math.cos(angle) / curvature
        turns = np.linspace(0, travel * curvature, min(int(abs(travel) / spacing_m), 12) + 2)
        found += [affinity.rotate(shape, turn, centre, use_radians=True) for turn in turns]
        shape, axle = found[-1], affinity.rotate(axle, turns[-1], centre, use_radians=True)
        angle += turns[-1]
    return [*found, shape]


def polygons(boxes):
    return shapely.box(boxes[:, 0], boxes[:, 2], boxes[:, 1], boxes[:, 3])


def random_boxes(random, count, length_m, half_m):
    corners = [(random.uniform(0, length_m), random.uniform(-half_m, half_m)) for _ in range(count)]
    return np.array(
        [(x, x + random.uniform(1, 9), y, y + random.uniform(1, 3)) for x, y in corners]
    )


@pytest.mark.parametrize("seed", range(8))
def test_gaps_are_where_a_band_is_free(seed):
    random = Random(seed)
    hull = shapely.Polygon([(0, -6), (40, -8), (60, random.uniform(-3, 3)), (40, 8), (0, 6)])
    floor = hull - shapely.Point(random.uniform(10, 40), random.uniform(-4, 4)).buffer(2, 2)
    boxes, half = random_boxes(random, 3, 50, 6), random.uniform(0.5, 1.5)
    ys = np.array([random.uniform(-7, 7) for _ in range(6)])
    gaps, free = Region(floor).gaps(ys, half, boxes), floor - shapely.union_all(polygons(boxes))
    for row, y in enumerate(ys):
        barred = shapely.get_parts(shapely.box(-1, y - half, 61, y + half) - free)
        covered = shapely.union_all([shapely.box(p.bounds[0], 0, p.bounds[2], 1) for p in barred])
        parts = shapely.get_parts(shapely.box(-1, 0, 61, 1) - covered)
        expected = sorted(part.bounds[::2] for part in parts if part.area)
        found = gaps.where(gaps.row == row).intervals()
        assert np.ravel(found) == pytest.approx(np.ravel(expected), abs=0.01)


@pytest.mark.parametrize("seed", range(4))
def test_extents_are_the_bounds_of_the_outline_in_each_band(seed):
    random, edges = Random(seed), np.linspace(-12.1, 12.1, 12)
    for body in (CAR, TRAILER) * 5:
        pose = random.uniform(-5, 5), random.uniform(-5, 5), random.uniform(-4, 4)
        run = random.choice([0, random.uniform(-6, 6)])
        (least,), (greatest,) = body.extents(*np.array([pose]).T, run, edges[:-1], edges[1:])
        parts = outline(body, pose, run) & shapely.box(-99, edges[:-1], 99, edges[1:])
        for part, low, high in zip(parts, least, greatest, strict=True):
            expected = (FAR, -FAR) if part.is_empty else part.bounds[::2]
            assert (low, high) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_a_sweep_holds_all_that_is_driven_over_and_not_much_more(seed):
    random = Random(seed)
    body, pose = random.choice([CAR, TRAILER]), (3.0, -2.0, random.choice([0, math.pi]))
    lock, turn, way = (
        random.uniform(0.3, 1) / body.radius,
        random.uniform(0.1, 1),
        random.choice([1, -1]),
    )
    steps = (4.0, 0.0), (way * turn / lock, lock), (way * 3.0, 0.0), (way * turn / lock, -lock)
    swept = shapely.union_all(polygons(body.sweep(pose, steps)))
    shapes = trail(body, pose, steps)
    assert shapes[-1].equals_exact(outline(body, driven(pose, steps)), 1e-6)
    assert swept.buffer(0.01).covers(shapely.union_all(shapes))
    assert swept.area < 1.4 * shapely.union_all(shapes).area


@pytest.mark.parametrize("body", [CAR, TRAILER])
def test_the_table_of_turns_holds_what_each_turn_sweeps(body):
    turns, random = Turns(body, 0.5, (math.radians(30),)), Random(1)
    low = np.array([random.uniform(-12, 12) for _ in range(12)])
    high = low + np.array([random.uniform(0.1, 3) for _ in low])
    least, greatest = turns.extents(low, high)
    for index in random.sample(range(turns.count), 15):
        steps = turns.steps[index]
        assert all(abs(curvature) <= 1 / body.radius for _, curvature in steps)
        angle = sum(travel * curvature for travel, curvature in steps)
        assert angle == pytest.approx(turns.angles[turns.bearing[index]])
        swept = shapely.union_all(trail(body, (0, 0, 0), steps)).buffer(-0.005)
        bounds = shapely.bounds(swept & shapely.box(-999, low, 999, high))
        met = ~np.isnan(bounds[:, 0])
        assert (least[index][met] <= bounds[met, 0]).all()
        assert (greatest[index][met] >= bounds[met, 2]).all()


@pytest.mark.parametrize("heading_deg", [0, 30, 90])
@pytest.mark.parametrize("facing", [1, -1])
def test_every_entry_can_be_driven_and_needs_only_its_part_of_the_lane(heading_deg, facing):
    random, driven_entries = Random(heading_deg + facing), 0
    at = {0: (0, 1), 30: (5, -7), 90: (14, -9)}[heading_deg]
    throat = Throat("door", *at, math.radians(heading_deg), 6)
    for body in (CAR, TRAILER):
        mouth = throat.shape(body.length + 4.5)
        floor, turns = shapely.box(0, -9, 90, 9) | mouth, Turns(body, 0.5, (math.radians(30),))
        for y in (-7.5, -1.5, 4.5):
            boxes = random_boxes(random, 3, 50, 8) + np.array([35, 35, 0, 0])
            boxes = boxes[(boxes[:, 2] > y + 1.5) | (boxes[:, 3] < y - 1.5)]
            entries = Router(turns, Region(floor), boxes, throat, facing).entries(
                y, (0, 90), 1.25, 2
            )
            parts = [(-FAR, FAR), *((x, x + body.length + 8) for x in (20, 40, 60))]
            for entry in filter(None, (entries.within(*part) for part in parts)):
                start, steps = entry.way.start, entry.way.steps_for(body)
                assert (start[1], math.cos(start[2])) == pytest.approx((y, facing))
                shapes = trail(body, start, steps)
                lane = shapely.box(0, y - 1.25, 90, y + 1.25)
                parked = lane - shapely.box(entry.aft, y - 2, entry.fore, y + 2)
                free = floor - shapely.union_all([parked, *polygons(boxes)])
                assert shapely.covers(free.buffer(0.004), shapes).all()
                assert mouth.buffer(0.004).covers(shapes[-1])
                driven_entries += 1
    assert driven_entries >= 6


@pytest.mark.parametrize("seed", range(6))
def test_a_short_lane_is_filled_as_well_as_by_any_choice_of_units(seed):
    random = Random(seed)
    cells = [random.randrange(140, 220) / 20 for _ in range(7)]
    bookings = [must(f"U{n}", length_m=round(cell - 0.3, 2)) for n, cell in enumerate(cells)]
    sums = (sum(chosen) for count in (1, 2, 3) for chosen in combinations(cells, count))
    best = max(total for total in sums if total <= 21.5)
    project = voyage(bookings, painted(21.5, 1))
    units = planned(project, steps=0).legs[0].units
    assert sum(cells[int(unit.booking[1:])] for unit in units) >= best - 0.25
