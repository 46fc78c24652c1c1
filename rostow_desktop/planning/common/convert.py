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
    """What is unchanged from `known` is shared with it, memos and all."""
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
        same = caps == old.caps and list(map(id, blocks.values())) == list(
            map(id, old.blocks.values())
        )
        layouts.append(old if same else FloorLayout(blocks, caps))
    return Solution.of(layouts, len(instance.cargo.keys))


def to_plan(instance: Instance, solution: Solution) -> tuple[Plan, dict[UnitKey, int]]:
    """The plan, and the index of each of its units."""
    keys = _numbered(instance, solution)
    legs: list[list[Placement]] = [[] for _ in range(instance.legs)]
    latest: dict[int, Placement] = {}
    for floor, stay, block in sorted(solution.blocks(), key=lambda seat: seat[1].first):
        surface = instance.floors[floor].surface.id
        for unit, (x, y, angle) in zip(
            block.units.tolist(), block.spots.places.tolist(), strict=True
        ):
            placement = _placement(instance, keys[unit], (surface, x, y, angle), stay)
            if unit in latest and latest[unit].pose == placement.pose:
                # Driven off and on again to the same place: only a change of place says so.
                placement = replace(placement, x_m=round(placement.x_m + 0.001, 3))
            latest[unit] = placement
            for leg in range(stay.first, stay.last):
                legs[leg].append(placement)
    heights = {
        floor.surface.id: instance.hoisting.heights(floor.index, solution.layouts[floor.index])
        for floor in instance.floors
        if floor.panel
    }
    plan = Plan(
        revenue=float(instance.cargo.revenue[solution.uses > 0].sum()),
        basis=instance.project.fingerprint(),
        legs=tuple(
            Leg(
                panel_heights_m={panel: levels[leg] for panel, levels in heights.items()},
                pinned_panels=tuple(
                    panel for panel in heights if (panel, leg) in instance.hoisting.pins
                ),
                units=tuple(sorted(units, key=lambda placement: placement.key)),
            )
            for leg, units in enumerate(legs)
        ),
    )
    return plan, {key: unit for unit, key in keys.items()}


def _placement(instance: Instance, key: UnitKey, pose: Pose, stay: Stay) -> Placement:
    surface, x, y, angle = pose
    for old in instance.kept.get(key, {}).values():
        if (
            old.surface == surface
            and max(abs(old.x_m - x), abs(old.y_m - y), abs(old.angle_deg - angle)) < 1e-3
        ):
            return instance.kept[key].get(stay.first, old) if stay.fixing else old
    x, y = round(x, 3) + 0.0, round(y, 3) + 0.0
    return Placement(booking=key[0], unit=key[1], surface=surface, x_m=x, y_m=y, angle_deg=angle)


def _numbered(instance: Instance, solution: Solution) -> dict[int, UnitKey]:
    """Units that the officer knows keep their numbers; the rest are numbered lane by lane."""
    keys: dict[int, UnitKey] = {}
    taken = defaultdict(set)
    for booking, number in instance.kept:
        taken[booking].add(number)
    spare: dict[str, count[int]] = defaultdict(count)
    for _, _, block in solution.blocks():
        x, y, _ = block.spots.places.T
        for unit in block.units[np.lexsort((-x, -y))].tolist():
            booking, number = key = instance.cargo.keys[unit]
            if unit not in keys and key not in instance.kept:
                key = booking, next(n for n in spare[booking] if n not in taken[booking])
            keys.setdefault(unit, key)
    return keys


def _stays(group: CargoGroup, legs: dict[int, Placement]) -> Iterator[tuple[Stay, Pose]]:
    """None for a free unit whose trip has changed. A fixed one keeps its place on the new legs."""
    loaded, pinned = any(p.loaded for p in legs.values()), any(p.pinned for p in legs.values())
    fixing = Fixing.LOADED if loaded else Fixing.PINNED if pinned else Fixing.FREE
    trip = range(group.first, group.last)
    if fixing or set(legs) == set(trip):
        poses = {
            leg: legs[min((abs(known - leg), known) for known in legs)[1]].pose for leg in trip
        }
        for pose, run in groupby(trip, poses.__getitem__):
            span = list(run)
            yield Stay(group, span[0], span[-1] + 1, fixing), pose


def starting_solution(instance: Instance) -> Solution:
    """The kept units of the project's plan, where they stand."""
    floors = {floor.surface.id: floor.index for floor in instance.floors}
    rows: dict[tuple[int, Stay], list[tuple[float, ...]]] = defaultdict(list)
    for unit, key in enumerate(instance.cargo.keys):
        legs = instance.kept.get(key)
        if legs and all(placement.surface in floors for placement in legs.values()):
            for stay, pose in _stays(instance.cargo.groups[instance.group_of[unit]], legs):
                rows[floors[pose[0]], stay].append((*pose[1:], unit))
    layouts = [FloorLayout() for _ in instance.floors]
    for (floor, stay), found in rows.items():
        table = np.array(found, dtype=float)
        block = Block(Spots(stay.group.parking, table[:, :3]), table[:, 3].astype(int))
        layouts[floor] = layouts[floor].adding(stay, block)
    return Solution.of(layouts, len(instance.cargo.keys))
