"""The geometric kernels, against plain slow versions on random inputs."""

from itertools import combinations
from random import Random

import numpy as np
import pytest
import shapely

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.problem.boxes import (
    EVERYWHERE,
    ScanShape,
    bounds_at,
    box_edges,
    covering,
    dilated,
    eroded,
    meeting,
    scan,
    shapes_at,
)
from rostow_desktop.planning.problem.lane_packing import PackingSide, pack, richest_lanes
from rostow_desktop.planning.problem.ramps import FloorGraph
from tests.builders import booking, deck, project, ramp, ship

SEEDS = range(8)
HULL = ((0, -6), (30, -6), (42, -1), (42, 2), (28, 6), (0, 6))


def random_boxes(generator, count):
    corners = generator.uniform((0, -6), (40, 5), (count, 2))
    sizes = generator.uniform((1, 0.5), (8, 3), (count, 2))
    return np.stack([corners, corners + sizes], axis=2).reshape(-1, 4)


def polygons(boxes):
    return shapely.box(*boxes[:, [0, 2, 1, 3]].T)


def holed(generator):
    return shapely.Polygon(HULL).difference(shapely.union_all(polygons(random_boxes(generator, 3))))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_scan_finds_the_stretches_that_shapely_does(seed):
    generator = np.random.default_rng(seed)
    floor, boxes = holed(generator), random_boxes(generator, 6)
    ys = np.sort(generator.uniform(-7, 7, 20))
    line, aft, fore = scan(np.hstack([ScanShape.of(floor).edges, box_edges(boxes)]), ys)
    free = floor.difference(shapely.union_all(polygons(boxes)))
    for index, y in enumerate(ys):
        parts = shapely.get_parts(free.intersection(shapely.LineString([(-1, y), (50, y)])))
        expected = sorted(part.bounds[::2] for part in parts if part.length > 1e-3)
        found = np.column_stack([aft, fore])[line == index]
        assert found.ravel() == pytest.approx(np.ravel(expected), abs=1e-5)


@pytest.mark.parametrize("seed", SEEDS)
def test_erosion_and_dilation_agree_with_trying_the_rectangle(seed):
    generator = np.random.default_rng(seed)
    floor = holed(generator) if seed % 2 else shapely.box(0, -6, 40, 6)
    places = generator.uniform((-5, -9, 0), (47, 9, 0), (300, 3))
    rectangles, (x, y, _) = shapes_at(places, 5, 2), places.T
    assert (shapely.contains_xy(eroded(floor, 5, 2), x, y) == floor.covers(rectangles)).all()
    assert (shapely.contains_xy(dilated(floor, 5, 2), x, y) == floor.intersects(rectangles)).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_boxes_meet_and_cover_as_polygons_do(seed):
    generator = np.random.default_rng(seed)
    ones, others = random_boxes(generator, 20), random_boxes(generator, 20)
    assert (
        meeting(ones, others) == shapely.intersects(polygons(ones)[:, None], polygons(others))
    ).all()
    places = generator.uniform((0, -6, -40), (40, 6, 40), (6, 3))
    places[::2, 2] = 0
    boxes, owners = covering(places, 12, 2.5)
    for index, shape in enumerate(shapes_at(places, 12, 2.5)):
        assert shapely.union_all(polygons(boxes[owners == index])).covers(shape)
        assert bounds_at(places, 12, 2.5)[index, [0, 2, 1, 3]] == pytest.approx(
            shape.bounds, abs=1e-3
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_the_richest_lanes_are_the_best_of_all_sets(seed):
    generator = np.random.default_rng(seed)
    ys, worths = np.sort(generator.uniform(0, 12, 9)), generator.uniform(1, 5, 9)
    sets = [list(lanes) for size in range(1, 7) for lanes in combinations(range(9), size)]
    best = max(
        (lanes for lanes in sets if (np.diff(ys[lanes]) >= 2.5).all()),
        key=lambda s: worths[s].sum(),
    )
    assert sorted(richest_lanes(ys.tolist(), worths.tolist(), 2.5)) == best


@pytest.mark.parametrize("seed", SEEDS)
def test_packed_cells_are_on_the_floor_and_clear_of_everything(seed):
    random = Random(seed)
    instance = Instance(project([booking("cars")], ship([deck(HULL)])), Settings())
    space = instance.floors[0].space(instance.cargo.groups[0].parking, ())
    taken = random_boxes(np.random.default_rng(seed), 5)
    side = PackingSide(random.random() < 0.5, random.random() < 0.5, tapers=seed % 3 == 0)
    places = pack(space, taken, side, random, EVERYWHERE if seed % 2 else (5, 35, -4, 4))
    cells = shapes_at(places, 4.998, 2.498)
    assert len(cells) > 5
    assert shapely.Polygon(HULL).covers(cells).all()
    assert not shapely.intersects(cells[:, None], polygons(taken)).any()
    assert shapely.intersects(cells[:, None], cells).sum() == len(cells)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_walk_over_ramps_finds_the_fewest_to_each_floor(seed):
    random = Random(seed)
    names = [f"deck-{number}" for number in range(6)]
    pairs = [("shore", names[0]), *random.sample(list(combinations(names, 2)), 6)]
    ramps = [ramp(start, end, id=f"{start} {end}") for start, end in pairs]
    graph = FloorGraph(project([], ship([deck(id=name) for name in names], ramps)))
    found = {}

    def enter(arc, count):
        found.setdefault(names[arc.floor], count)
        return [(landing, count + 1) for landing in range(len(graph.landings[arc.floor]))]

    graph.walk(graph.in_use[0], enter)
    fewest = {"shore": -1}
    for _ in names:
        for near, far in (*pairs, *(pair[::-1] for pair in pairs)):
            if near in fewest:
                fewest[far] = min(fewest.get(far, 99), fewest[near] + 1)
    assert found | {"shore": -1} == fewest
