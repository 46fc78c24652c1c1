"""Patrol gaps, placed after a whole number of the vehicles that are being stowed."""

import numpy as np

from rostow_desktop.model import PatrolGaps
from rostow_desktop.planning.draft import Layout, Stay
from rostow_desktop.planning.geometry import EPS, NO_BOXES, Box, Floats

Span = tuple[float, float]


def gaps_for(
    layout: Layout, stay: Stay, patrol: PatrolGaps, extent: Box, from_bow: bool, shortfall: int
) -> Floats:
    """Boxes across the deck that the stay's bodies must keep off, on the legs that it is aboard.

    The first bay begins at one end of `extent`, and holds `shortfall` fewer vehicles than fit.
    """
    shape, sign = stay.family.shape, -1.0 if from_bow else 1.0
    start, end = sorted(sign * x for x in extent[:2])
    pitch, gap = shape.cell[0], shape.envelope.end_gap
    count = max(int((patrol.every_m + gap) / pitch), 1)
    bays = (max(count - shortfall, 1) * pitch - gap, count * pitch - gap)
    # Gaps that serve every leg cost least, where the cargo aboard allows them.
    blocks = [_blocks(layout, stay.first, stay.last, patrol, sign)]
    if any(fore - aft > patrol.every_m + EPS for aft, fore in blocks[0]):
        blocks = [
            _blocks(layout, leg, leg + 1, patrol, sign) for leg in range(stay.first, stay.last)
        ]
    starts = {x for solid in blocks for x in _gap_starts(solid, patrol, (start, end), bays)}
    rows = [(*sorted((sign * x, sign * (x + patrol.width_m))), *extent[2:]) for x in starts]
    return np.array(sorted(rows)).reshape(-1, 4)


def _blocks(layout: Layout, first: int, last: int, patrol: PatrolGaps, sign: float) -> list[Span]:
    """The stretches that parked bodies close to a gap."""
    bodies = np.concatenate([NO_BOXES, *(b.spots.bodies for _, b in layout.during(first, last))])
    found: list[Span] = []
    for aft, fore in sorted(np.sort(sign * bodies[:, :2], axis=1).tolist()):
        if found and aft - found[-1][1] < patrol.width_m - 10 * EPS:
            found[-1] = (found[-1][0], max(found[-1][1], fore))
        else:
            found.append((aft, fore))
    return found


def _gap_starts(solid: list[Span], patrol: PatrolGaps, extent: Span, bays: Span) -> list[float]:
    cursor = next(
        (min(aft, extent[0]) for aft, fore in solid if fore > extent[0] - patrol.width_m), extent[0]
    )
    end = max([extent[1], *(fore for _, fore in solid)])
    starts: list[float] = []
    while end - cursor > patrol.every_m:
        wanted = cursor + min(bays[bool(starts)], patrol.every_m)
        for aft, fore in solid:
            if aft - patrol.width_m < wanted < fore:
                # A block that is too long already can only be closed off at both ends.
                fits = fore - cursor <= patrol.every_m + 10 * EPS or aft <= cursor + EPS
                wanted = fore if fits else aft - patrol.width_m
                break
        starts.append(wanted)
        cursor = wanted + patrol.width_m
    return starts
