"""How a surface is to be stowed: its lanes, its blocks, and the random variations tried."""

import math
from collections import Counter
from dataclasses import replace
from random import Random

from rostow_desktop.planning.lanes.allocation import Policy, Share
from rostow_desktop.planning.lanes.building.batches import LORRY_BREADTH_M, Manner
from rostow_desktop.planning.lanes.building.blocks import Anchor
from rostow_desktop.planning.lanes.building.tracks import lanes_for
from rostow_desktop.planning.lanes.problem.cargo import Kind
from rostow_desktop.planning.lanes.problem.space import Space
from rostow_desktop.planning.lanes.steering.ways import Throat

_SNAP_M = 8.0
_FEW = 0.2
_BLOCK_FULLNESS = 0.8
"""A surface that is to be fuller than this is filled lane by lane, and not in blocks."""


def varied(policy: Policy, manner: Manner, random: Random) -> tuple[Policy, Manner]:
    policy = replace(
        policy,
        use=policy.use + random.uniform(-0.06, 0.04),
        noise=random.choice([0.003, 0.03, 0.1]),
        trim_doubt_m=random.choice([1.0, 4.0, 7.0]),
        uncrossed=random.choice([0.0, 0.5, 1.0]),
    )
    manner = replace(
        manner,
        nesting=random.choice([0.0, 4.0, 40.0]),
        noise=random.choice([0.0, 0.0, 1.5]),
        reserving=random.random() < 0.7,
        content_m=random.choice([1.0, 4.2]),
        whim=random.choice([0.0, 3.0, 20.0]),
        steering=random.choice([0.0, 2.0, 4.0]),
    )
    return policy, manner


def in_lanes(manner: Manner, space: Space, door: Throat | None, wanted: Counter[Kind]) -> Manner:
    """With lanes for the commonest breadth, if most of the cargo has it. A few cars share them."""
    painted = space.surface.lanes
    areas = {kind: count * kind.area for kind, count in wanted.items() if count > 0}
    if not areas:
        return replace(manner, lanes=painted)

    def alike(kind: Kind) -> float:
        return sum(area for one, area in areas.items() if 0.9 < one.pitch / kind.pitch <= 1)

    usual, total = max(areas, key=alike), sum(areas.values())
    pitch = max((lane.width_m for lane in painted), default=usual.pitch)
    if not painted and manner.fillers and alike(usual) < (1 - _FEW) * total:
        return manner
    narrow = sum(area for kind, area in areas.items() if kind.pitch < 0.9 * min(pitch, usual.pitch))
    cars = sum(area for kind, area in areas.items() if kind.vehicle.breadth < LORRY_BREADTH_M)
    suited = usual.pitch > 0.85 * pitch
    shared = manner.all_painted and (narrow if suited else cars) < _FEW * total
    lanes = lanes_for(space, pitch, usual.length / 2, door.y if door else 0.0)
    return replace(manner, lanes=lanes, all_painted=shared or bool(painted and not manner.fillers))


def edge_lanes(space: Space, wanted: Counter[Kind], ashore: Counter[Kind]) -> Counter[Kind]:
    """Narrower cargo for a lane or two, where that makes more of the surface's breadth."""
    aft, starboard, fore, port = space.parking.shape.bounds
    found = Counter[Kind]()
    for trip in dict.fromkeys(kind.trip for kind in wanted):
        main = max((k for k in wanted if k.trip == trip), key=lambda k: wanted[k] * k.area)
        if wanted[main] * main.area <= space.parking.shape.area / 2:
            continue
        spare, best = (port - starboard) % main.pitch, 0.0
        narrower = [k for k in ashore if k.trip == trip and k.pitch < main.pitch and not wanted[k]]
        choice: dict[Kind, int] = {}
        for kind in narrower:
            for lanes in (1, 2, 3):
                given_up = math.ceil((lanes * kind.pitch - spare) / main.pitch)
                gain = lanes * kind.value / kind.length - given_up * main.value / main.length
                if gain > best:
                    best, choice = gain, {kind: int(0.85 * lanes * (fore - aft) / kind.length)}
        found.update(choice)
    return found


def anchors(space: Space, door: Throat | None, share: Share, shift_m: float) -> tuple[Anchor, ...]:
    """Blocks whose centre is that of the share, and which leave the way in open.

    With a ramp amidships they stand against the two ends. With one at an end there is one
    block, which keeps off the far end if the trim calls for it.
    """
    if share.fullness > _BLOCK_FULLNESS or not door or not share.counts:
        return ()
    aft, _, fore, _ = space.parking.shape.bounds
    half = (fore - aft) * float(share.fullness) / 2
    centre = share.centre_x + shift_m
    centre = float(min(max(centre, aft + half), fore - half))
    along = (door.x - aft) / (fore - aft)
    if 0.2 < along < 0.8:
        astern = (fore - half - centre) / (fore - aft - 2 * half)
        astern = round(astern) if abs(astern - 0.5) > 0.4 else astern
        both = Anchor(aft, 1, astern), Anchor(fore, -1, 1 - astern)
        return tuple(anchor for anchor in both if anchor.share)
    if along > 0.5:
        return (Anchor(aft if centre - half < aft + _SNAP_M else centre - half, 1, 1.0),)
    return (Anchor(fore if centre + half > fore - _SNAP_M else centre + half, -1, 1.0),)
