"""The quick geometry against shapely, on a vehicle that is rolled along in small steps."""

import math
from random import Random

import numpy as np
import pytest
import shapely
from shapely.affinity import rotate, translate

from rostow_desktop.analysis.driving.floors import StageFloor
from rostow_desktop.analysis.driving.rectangles import Rectangles, edges
from rostow_desktop.analysis.driving.search.scene import Scene
from rostow_desktop.analysis.driving.sweep import Path, Sweep
from rostow_desktop.analysis.driving.vehicle import Vehicle

TRAILER = Vehicle(length_m=13.6, half_length_m=6.9, half_breadth_m=1.4, ahead_m=3.4, radius_m=3)


def outlines(path):
    """At the poses of the rule, each found by turning about the centre of the bend."""
    x, y, angle = path.start
    body = shapely.box(-6.9 + 3.4, -1.4, 6.9 + 3.4, 1.4)
    heading = math.radians(angle)
    axle = shapely.Point(x - 3.4 * math.cos(heading), y - 3.4 * math.sin(heading))
    body = translate(rotate(body, angle, origin=(0, 0)), axle.x, axle.y)
    yield body
    for travel, curvature in path.steps:
        cos, sin = math.cos(heading), math.sin(heading)
        if curvature:
            centre = axle.x - sin / curvature, axle.y + cos / curvature
            count = 1 + int(abs(travel) * max(4, math.degrees(abs(curvature))))
            for _ in range(count):
                turn = math.degrees(travel * curvature / count)
                body, axle = rotate(body, turn, centre), rotate(axle, turn, centre)
                yield body
            heading += travel * curvature
        else:
            before = body
            body, axle = (translate(each, travel * cos, travel * sin) for each in (body, axle))
            yield before.union(body).convex_hull


def clutter(seed, count):
    random = np.random.default_rng(seed)
    centres = random.uniform(-20, 20, count) + 1j * random.uniform(-20, 20, count)
    directions = np.exp(1j * random.uniform(0, 7, count))
    return Rectangles(centres, directions, *random.uniform(0.01, 1, (2, count)))


@pytest.mark.parametrize("seed", range(4))
def test_a_sweep_meets_what_its_outlines_meet(seed):
    random, obstacles = Random(seed), clutter(seed, 500)

    def step():
        return random.uniform(-6, 6), random.choice([0, 1 / 3, -1 / 3, 0.1, -0.01])

    starts = [(random.uniform(-5, 5), 0, random.uniform(0, 360)) for _ in range(8)]
    paths = [Path(TRAILER, at, tuple(step() for _ in range(n % 5))) for n, at in enumerate(starts)]
    tree = shapely.STRtree(obstacles.polygons())
    wanted = {
        (index, obstacle)
        for index, path in enumerate(paths)
        for obstacle in tree.query(list(outlines(path)), "intersects")[1]
    }
    found = Sweep(paths).meetings(obstacles, lambda path, _: path >= 0)
    assert set(zip(*found, strict=True)) == wanted and len(wanted) > 100


def test_a_straight_run_ends_a_centimetre_short_of_what_it_would_hit():
    floor = shapely.box(-40, -40, 40, 40)
    scene = Scene(TRAILER, StageFloor(floor, edges(floor)), clutter(1, 12))
    poses = clutter(2, 60)
    axle, heading = poses.centre, np.angle(poses.direction)
    free = scene.stands(axle, heading)
    axle, heading = axle[free], heading[free]
    starts = [TRAILER.body(*pose) for pose in zip(axle, heading, strict=True)]
    for runs, further in zip(scene.straight_runs(axle, heading), (-0.02, 0.02), strict=True):
        for extra in (0, further):
            paths = [Path(TRAILER, s, ((r + extra, 0),)) for s, r in zip(starts, runs, strict=True)]
            assert set(scene.clear(paths)[0]) == {extra == 0}
