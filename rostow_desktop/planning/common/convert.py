"""Between the search's drafts and the model's plans."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count, groupby

import numpy as np

from rostow_desktop.model import Leg, Placement, Plan, Pose, UnitKey, replace
from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.cargo_groups import Family
from rostow_desktop.planning.problem.solution import (
    Block,
    Draft,
    Heights,
    Hold,
    Layout,
    Spots,
    Stay,
)

Packed = list[tuple[list[tuple[tuple[int, int, int, int], Floats, Ints]], Heights | None]]
"""A draft as plain values, which can pass between processes."""


def packed(draft: Draft) -> Packed:
    return [
        (
            [((s.family.index, *s[1:]), b.spots.places, b.units) for s, b in layout.blocks.items()],
            layout.caps,
        )
        for layout in draft.layouts
    ]


def unpacked(task: Task, parcel: Packed, known: Draft) -> Draft:
    """What is unchanged from `known` is shared with it, memos and all."""
    layouts = []
    for (rows, caps), old in zip(parcel, known.layouts, strict=True):
        blocks = {}
        for (index, first, last, hold), places, units in rows:
            stay = Stay(task.manifest.families[index], first, last, Hold(hold))
            block = old.blocks.get(stay)
            if block is None or not np.array_equal(block.spots.places, places):
                block = Block(Spots(stay.family.shape, places), units)
            blocks[stay] = (
                block if np.array_equal(block.units, units) else Block(block.spots, units)
            )
        same = caps == old.caps and list(map(id, blocks.values())) == list(
            map(id, old.blocks.values())
        )
        layouts.append(old if same else Layout(blocks, caps))
    return Draft.of(layouts, len(task.manifest.keys))


def to_plan(task: Task, draft: Draft) -> tuple[Plan, dict[UnitKey, int]]:
    """The plan, and the index of each of its units."""
    keys = _numbered(task, draft)
    legs: list[list[Placement]] = [[] for _ in range(task.legs)]
    latest: dict[int, Placement] = {}
    for floor, stay, block in sorted(draft.blocks(), key=lambda seat: seat[1].first):
        surface = task.floors[floor].surface.id
        for unit, (x, y, angle) in zip(
            block.units.tolist(), block.spots.places.tolist(), strict=True
        ):
            placement = _placement(task, keys[unit], (surface, x, y, angle), stay)
            if unit in latest and latest[unit].pose == placement.pose:
                # Driven off and on again to the same place: only a change of place says so.
                placement = replace(placement, x_m=round(placement.x_m + 0.001, 3))
            latest[unit] = placement
            for leg in range(stay.first, stay.last):
                legs[leg].append(placement)
    heights = {
        floor.surface.id: task.hoisting.heights(floor.index, draft.layouts[floor.index])
        for floor in task.floors
        if floor.panel
    }
    plan = Plan(
        revenue=float(task.manifest.revenue[draft.uses > 0].sum()),
        basis=task.project.fingerprint(),
        legs=tuple(
            Leg(
                panel_heights_m={panel: levels[leg] for panel, levels in heights.items()},
                pinned_panels=tuple(
                    panel for panel in heights if (panel, leg) in task.hoisting.pins
                ),
                units=tuple(sorted(units, key=lambda placement: placement.key)),
            )
            for leg, units in enumerate(legs)
        ),
    )
    return plan, {key: unit for unit, key in keys.items()}


def _placement(task: Task, key: UnitKey, pose: Pose, stay: Stay) -> Placement:
    surface, x, y, angle = pose
    for old in task.kept.get(key, {}).values():
        if (
            old.surface == surface
            and max(abs(old.x_m - x), abs(old.y_m - y), abs(old.angle_deg - angle)) < 1e-3
        ):
            return task.kept[key].get(stay.first, old) if stay.hold else old
    x, y = round(x, 3) + 0.0, round(y, 3) + 0.0
    return Placement(booking=key[0], unit=key[1], surface=surface, x_m=x, y_m=y, angle_deg=angle)


def _numbered(task: Task, draft: Draft) -> dict[int, UnitKey]:
    """Units that the officer knows keep their numbers; the rest are numbered lane by lane."""
    keys: dict[int, UnitKey] = {}
    taken = defaultdict(set)
    for booking, number in task.kept:
        taken[booking].add(number)
    spare: dict[str, count[int]] = defaultdict(count)
    for _, _, block in draft.blocks():
        x, y, _ = block.spots.places.T
        for unit in block.units[np.lexsort((-x, -y))].tolist():
            booking, number = key = task.manifest.keys[unit]
            if unit not in keys and key not in task.kept:
                key = booking, next(n for n in spare[booking] if n not in taken[booking])
            keys.setdefault(unit, key)
    return keys


def _stays(family: Family, legs: dict[int, Placement]) -> Iterator[tuple[Stay, Pose]]:
    """None for a free unit whose trip has changed. A held one keeps its place on the new legs."""
    loaded, pinned = any(p.loaded for p in legs.values()), any(p.pinned for p in legs.values())
    hold = Hold.LOADED if loaded else Hold.PINNED if pinned else Hold.FREE
    trip = range(family.first, family.last)
    if hold or set(legs) == set(trip):
        poses = {
            leg: legs[min((abs(known - leg), known) for known in legs)[1]].pose for leg in trip
        }
        for pose, run in groupby(trip, poses.__getitem__):
            span = list(run)
            yield Stay(family, span[0], span[-1] + 1, hold), pose


def starting_draft(task: Task) -> Draft:
    """The kept units of the project's plan, where they stand."""
    floors = {floor.surface.id: floor.index for floor in task.floors}
    rows: dict[tuple[int, Stay], list[tuple[float, ...]]] = defaultdict(list)
    for unit, key in enumerate(task.manifest.keys):
        legs = task.kept.get(key)
        if legs and all(placement.surface in floors for placement in legs.values()):
            for stay, pose in _stays(task.manifest.families[task.family_of[unit]], legs):
                rows[floors[pose[0]], stay].append((*pose[1:], unit))
    layouts = [Layout() for _ in task.floors]
    for (floor, stay), found in rows.items():
        table = np.array(found, dtype=float)
        block = Block(Spots(stay.family.shape, table[:, :3]), table[:, 3].astype(int))
        layouts[floor] = layouts[floor].adding(stay, block)
    return Draft.of(layouts, len(task.manifest.keys))
