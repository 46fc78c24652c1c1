"""The exact method against brute force, and the files of its model."""

from itertools import combinations, product
from random import Random

import numpy as np
import pytest

from rostow_desktop import InputError, check
from rostow_desktop.analysis.stowage import make_units
from rostow_desktop.planning.common.messages import Bound
from rostow_desktop.planning.exact.cell_grids import type_grid, zone_capacity
from rostow_desktop.planning.exact.cells import cliques
from rostow_desktop.planning.exact.method import ExactMethod, write_model
from rostow_desktop.planning.problem.boxes import meeting
from tests.builders import area, booking, box, deck, panel, place, plan, project, ramp, ship
from tests.planning.planners import best_offer, said_by


def tiny_project(seed):
    """Two lanes for one leg, or one lane for several, where there is but one way to drive."""
    random = Random(seed)
    ports = random.choice((2, 3, 4))
    outline = box(0, -2.75, 10, 2.75) if ports == 2 else box(0, -1.5, 15, 1.5)
    panels = (panel(box(5, -1.5, 10, 1.5), levels_m=(2.0, 5.0)),) if ports < 4 and seed % 2 else ()
    vessel = ship(
        [deck(outline, panels=panels, max_load_t=random.choice((None, 22)))],
        [ramp("shore", "main"), *(ramp("main", "panel", (7.5, 0)) for _ in panels)],
        lcg_m=6,
        max_trim_moment_tm=random.choice((12, 1000)),
        max_roll_moment_tm=random.choice((3, 1000)),
    )
    trips = list(combinations(range(ports), 2))
    bookings = [
        booking(
            f"B{n}",
            kind,
            random.randint(1, 2),
            random.choice(trips),
            revenue=random.randint(50, 300),
        )
        for n, kind in enumerate(("car", "ev", "lorry"))
    ]
    return project(bookings, vessel, ports=ports)


def brute_force(voyage):
    """The best revenue of all the ways to put units in cells that the checker passes."""
    cargo, options = voyage.cargo(), []
    for one in voyage.voyage.bookings:
        cells = [
            (s, x, y) for s in voyage.ship.surfaces() for x, y, _ in type_grid(voyage, one.type, s)
        ]
        picks = (pick for count in range(one.count + 1) for pick in combinations(cells, count))
        options.append(
            [[place(one.id, x, y, n, s) for n, (s, x, y) in enumerate(pick)] for pick in picks]
        )
    levels = [{name: h} for name, one in voyage.ship.panels().items() for h in one.levels_m] or [{}]
    stowages = [[unit for part in parts for unit in part] for parts in product(*options)]
    stowages.sort(key=lambda units: -sum(cargo[unit.booking].revenue for unit in units))
    for units in (units for units in stowages if not overlap(units, cargo)):
        for heights in product(levels, repeat=voyage.voyage.leg_count):
            if (verdict := check(voyage, plan(voyage, *units, heights=heights))).sound:
                return verdict.revenue
    return None


def overlap(placements, cargo):
    return any(
        one.placement.surface == other.placement.surface
        and set(one.cargo.booking.legs) & set(other.cargo.booking.legs)
        and one.cell.intersects(other.cell)
        for one, other in combinations(make_units(placements, cargo), 2)
    )


@pytest.mark.parametrize("seed", range(16))
def test_the_exact_method_agrees_with_brute_force(seed):
    voyage = tiny_project(seed)
    said = said_by(ExactMethod, voyage)
    bound = [message for message in said if isinstance(message, Bound)][-1]
    assert said[-1].finished
    assert best_offer(said).verdict.revenue == brute_force(voyage) == pytest.approx(bound.revenue)


@pytest.mark.parametrize("seed", range(5))
def test_cliques_hold_every_overlap_and_no_other_pair(seed):
    corners = np.random.default_rng(seed).integers(0, 12, (40, 2))
    sizes = np.random.default_rng(seed + 1).integers(1, 6, (40, 2))
    boxes = np.stack([corners, corners + sizes], axis=2).reshape(-1, 4).astype(float)
    together = {pair for clique in cliques(boxes) for pair in product(clique.tolist(), repeat=2)}
    assert together == set(map(tuple, np.argwhere(meeting(boxes, boxes)).tolist()))


@pytest.mark.parametrize(("suffix", "sign"), [(".lp", 1), (".mps", -1)])
def test_a_written_model_has_the_same_optimum(tmp_path, suffix, sign):
    import mip

    voyage, path = tiny_project(3), tmp_path / f"model{suffix}"
    write_model(voyage, path)
    model = mip.Model(solver_name=mip.CBC)
    model.verbose = 0
    model.read(str(path))
    model.optimize()
    assert abs(model.objective_value) == pytest.approx(brute_force(voyage))
    assert suffix == ".lp" or sign * model.objective_value > 0


def test_a_model_file_needs_a_known_ending(tmp_path):
    with pytest.raises(InputError, match=r"\.lp or \.mps"):
        write_model(tiny_project(0), tmp_path / "model.txt")


def test_a_grid_is_regular_and_cut_by_excluded_areas():
    cut = project(vessel=ship([deck(areas=(area("obstacle", box(6, 0, 7, 3)),))]))
    cells = {(x, y) for x, y, _ in type_grid(cut, "car", "main")}
    assert cells == {(x, y) for x in (2.5, 7.5, 12.5, 17.5) for y in (-1.75, 0.75)} - {(7.5, 0.75)}


def test_a_zone_holds_what_fits_up_to_its_sockets():
    zones = (
        area("zone", box(0, -3, 10, 3), "open"),
        area("zone", box(10, -3, 20, 3), "wired", max_units=3),
    )
    voyage = project(vessel=ship([deck(areas=zones)]))
    assert [zone_capacity(voyage, "ev", "main", zone.id) for zone in zones] == [4, 3]


def test_unfinished_work_has_no_grid():
    crossed = project(vessel=ship([deck(((0, 0), (20, 6), (20, 0), (0, 6)))]))
    assert type_grid(crossed, "car", "main") == type_grid(project(), "barge", "main") == []
