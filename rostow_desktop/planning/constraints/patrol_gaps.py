"""Patrol gaps, placed after a whole number of the vehicles that are being stowed."""

import numpy as np

from rostow_desktop.model import PatrolGaps
from rostow_desktop.planning.problem.boxes import EPS, Box, Floats, covering
from rostow_desktop.planning.problem.solution import FloorLayout, Spots, Stay

Span = tuple[float, float]


def gaps_for(
    layout: FloorLayout, stay: Stay, patrol: PatrolGaps, extent: Box, from_bow: bool, shortfall: int
) -> Floats:
    """Boxes across the deck that the stay's bodies must keep off, on the legs that it is aboard.

    The first bay begins at one end of `extent`, and holds `shortfall` fewer vehicles than fit.
    """
    parking, sign = stay.group.parking, -1.0 if from_bow else 1.0
    start, end = sorted(sign * x for x in extent[:2])
    pitch, gap = parking.cell[0], parking.driving.end_gap
    count = max(int((patrol.every_m + gap) / pitch), 1)
    spare = max(gap - patrol.width_m, 0.0)
    bays = (max(count - shortfall, 1) * pitch - gap + spare / 2, count * pitch - gap + spare)
    # Gaps that serve every leg cost least, where the cargo aboard allows them.
    blocks = [_blocks(layout, stay.first, stay.last, patrol, sign)]
    if any(fore - aft > patrol.every_m + EPS for aft, fore in blocks[0]):
        blocks = [
            _blocks(layout, leg, leg + 1, patrol, sign) for leg in range(stay.first, stay.last)
        ]
    starts = {x for solid in blocks for x in _gap_starts(solid, patrol, (start, end), bays)}
    rows = [(*sorted((sign * x, sign * (x + patrol.width_m))), *extent[2:]) for x in starts]
    return np.array(sorted(rows)).reshape(-1, 4)


def _blocks(
    layout: FloorLayout, first: int, last: int, patrol: PatrolGaps, sign: float
) -> list[Span]:
    """The stretches that parked bodies close to a gap."""
    spans = [_spans(block.spots) for _, block in layout.during(first, last)]
    if not spans:
        return []
    table = np.sort(sign * np.concatenate(spans), axis=1)
    table = table[table[:, 0].argsort()]
    aft, fore = table[:, 0], np.maximum.accumulate(table[:, 1])
    apart = np.concatenate([[True], aft[1:] - fore[:-1] >= patrol.width_m - 10 * EPS, [True]])
    return list(zip(aft[apart[:-1]].tolist(), fore[apart[1:]].tolist(), strict=True))


def _spans(spots: Spots) -> Floats:
    """Unit by unit, since a wide end gap inside a file can be a patrol gap."""
    if "spans" not in spots.memo:
        spots.memo["spans"] = covering(spots.places, *spots.parking.body)[0][:, :2]
    return spots.memo["spans"]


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
