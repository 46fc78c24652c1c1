"""Between the search's solutions and the model's plans."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count, groupby

import numpy as np

from rostow_desktop.model import Leg, Placement, Plan, Pose, UnitKey, replace
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.cargo_groups import CargoGroup
from rostow_desktop.planning.problem.solution import (
    Block,
    Fixing,
    FloorLayout,
    Heights,
    Solution,
    Spots,
    Stay,
)

_MILLIMETRE = 0.001

Packed = list[tuple[list[tuple[tuple[int, int, int, int], Floats, Ints]], Heights | None]]
"""A solution as plain values, which can pass between processes."""


def packed(solution: Solution) -> Packed:
    return [
        (
            [((s.group.index, *s[1:]), b.spots.places, b.units) for s, b in layout.blocks.items()],
            layout.caps,
        )
        for layout in solution.layouts
    ]


def unpacked(instance: Instance, parcel: Packed, known: Solution) -> Solution:
    """What is unchanged from `known` is shared with it, along with all derived from it."""
    layouts = []
    for (rows, caps), old in zip(parcel, known.layouts, strict=True):
        blocks = {}
        for (index, first, last, fixing), places, units in rows:
            stay = Stay(instance.cargo.groups[index], first, last, Fixing(fixing))
            block = old.blocks.get(stay)
            if block is None or not np.array_equal(block.spots.places, places):
                block = Block(Spots(stay.group.parking, places), units)
            blocks[stay] = (
                block if np.array_equal(block.units, units) else Block(block.spots, units)
            )
        layouts.append(
            old if (blocks, caps) == (old.blocks, old.caps) else FloorLayout(blocks, caps)
        )
    return Solution.of(layouts, len(instance.cargo.keys))


def to_plan(instance: Instance, solution: Solution) -> tuple[Plan, dict[UnitKey, int]]:
    """The stow as a plan, and the index of each of its units."""
    keys = _numbered(instance, solution)
    stowed: list[list[Placement]] = [[] for _ in range(instance.legs)]
    latest: dict[int, Placement] = {}
    for floor, stay, block in sorted(solution.blocks(), key=lambda found: found[1].first):
        surface = instance.floors[floor].surface.id
        places = block.spots.places.tolist()
        for unit, (x, y, angle) in zip(block.units.tolist(), places, strict=True):
            placement = _placement(instance, keys[unit], (surface, x, y, angle), stay)
            if unit in latest and latest[unit].pose == placement.pose:
                # Driven off and on again to the same place: only a change of place says so.
                placement = replace(placement, x_m=round(placement.x_m + _MILLIMETRE, 3))
            latest[unit] = placement
            for leg in range(stay.first, stay.last):
                stowed[leg].append(placement)
    heights = {
        floor.surface.id: instance.hoisting.heights(layout, floor.index)
        for floor, layout in zip(instance.floors, solution.layouts, strict=True)
        if floor.panel
    }
    legs = tuple(
        Leg(
            panel_heights_m={panel: lifts[leg] for panel, lifts in heights.items()},
            pinned_panels=tuple(name for name in heights if (name, leg) in instance.hoisting.pins),
            units=tuple(sorted(units, key=lambda placement: placement.key)),
        )
        for leg, units in enumerate(stowed)
    )
    revenue = float(instance.cargo.revenue[solution.uses > 0].sum())
    plan = Plan(revenue=revenue, basis=instance.basis, legs=legs)
    return plan, {key: unit for unit, key in keys.items()}


def starting_solution(instance: Instance) -> Solution:
    """The kept units of the project's plan, where they stand."""
    floors = {floor.surface.id: floor.index for floor in instance.floors}
    rows: dict[tuple[int, Stay], list[tuple[float, ...]]] = defaultdict(list)
    for unit, key in enumerate(instance.cargo.keys):
        legs = instance.kept.get(key)
        if legs and all(placement.surface in floors for placement in legs.values()):
            for stay, pose in _stays(instance.cargo.groups[instance.group_of[unit]], legs):
                rows[floors[pose[0]], stay].append((*pose[1:], unit))
    solution = instance.empty
    for (floor, stay), found in rows.items():
        table = np.array(found, dtype=float)
        solution = solution.adding(floor, stay, table[:, :3], table[:, 3].astype(int))
    return solution


def _placement(instance: Instance, key: UnitKey, pose: Pose, stay: Stay) -> Placement:
    surface, x, y, angle = pose
    for old in instance.kept.get(key, {}).values():
        moved = max(abs(old.x_m - x), abs(old.y_m - y), abs(old.angle_deg - angle))
        if old.surface == surface and moved < _MILLIMETRE:
            return instance.kept[key].get(stay.first, old) if stay.fixing else old
    # Adding zero turns -0.0 into 0.0.
    x, y = round(x, 3) + 0.0, round(y, 3) + 0.0
    return Placement(booking=key[0], unit=key[1], surface=surface, x_m=x, y_m=y, angle_deg=angle)


def _numbered(instance: Instance, solution: Solution) -> dict[int, UnitKey]:
    """Units that the officer knows keep their numbers; the rest are numbered lane by lane."""
    keys: dict[int, UnitKey] = {}
    spare: dict[str, count[int]] = defaultdict(count)
    for _, _, block in solution.blocks():
        x, y, _ = block.spots.places.T
        for unit in block.units[np.lexsort((-x, -y))].tolist():
            booking, _ = key = instance.cargo.keys[unit]
            if unit not in keys and key not in instance.kept:
                key = booking, next(n for n in spare[booking] if (booking, n) not in instance.kept)
            keys.setdefault(unit, key)
    return keys


def _stays(group: CargoGroup, legs: dict[int, Placement]) -> Iterator[tuple[Stay, Pose]]:
    """None for a free unit whose trip has changed. A fixed one keeps its place on the new legs."""
    fixing = Fixing.PINNED if any(p.pinned for p in legs.values()) else Fixing.FREE
    fixing = Fixing.LOADED if any(p.loaded for p in legs.values()) else fixing
    trip = range(group.first, group.last)

    def nearest_pose(leg: int) -> Pose:
        return legs[min(legs, key=lambda known: (abs(known - leg), known))].pose

    if fixing or set(legs) == set(trip):
        for pose, run in groupby(trip, nearest_pose):
            span = list(run)
            yield Stay(group, span[0], span[-1] + 1, fixing), pose
