"""Patrol gaps, placed after a whole number of the vehicles that are being stowed."""

from random import Random

import numpy as np

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.model import PatrolGaps, Project
from rostow_desktop.planning.constraints.constraint import Constraint
from rostow_desktop.planning.problem.boxes import EPS, Floats
from rostow_desktop.planning.problem.parking_space import ParkingFloor, ParkingSpace
from rostow_desktop.planning.problem.solution import FloorLayout, Stay

_SHORTFALLS = (0, 0, 0, 1, 2)
"""The first bay holds so many vehicles fewer than fit, at random, which shifts all the gaps."""
_ROW_M = 0.5
_GENTLE_ATTEMPTS = 2

Span = tuple[float, float]


class PatrolBays(Constraint):
    """Keeps gaps right across each patrolled deck, counted from the end that cargo is packed to."""

    @classmethod
    def is_on(cls, project: Project) -> bool:
        return project.rules.patrol_gaps is not None

    def keep_off(
        self, floor: ParkingFloor, layout: FloorLayout, stay: Stay, space: ParkingSpace,
        to_bow: bool, random: Random,
    ) -> Floats | None:  # fmt: skip
        patrol = self.project.rules.patrol_gaps
        if patrol is None or not floor.patrolled:
            return None
        sign = -1.0 if to_bow else 1.0
        start, end = sorted(sign * x for x in space.extent)
        pitch = space.parking.cell[0]
        gap = space.parking.driving.end_gap
        count = max(int((patrol.every_m + gap) / pitch), 1)
        spare = max(gap - patrol.width_m, 0.0)
        first_bay = max(count - random.choice(_SHORTFALLS), 1) * pitch - gap + spare / 2
        bays = first_bay, count * pitch - gap + spare
        # Gaps that serve every leg cost least, where the cargo aboard allows them.
        solids = [solid_spans(layout, stay.first, stay.last, patrol, sign)]
        if any(fore - aft > patrol.every_m + EPS for aft, fore in solids[0]):
            legs = range(stay.first, stay.last)
            solids = [solid_spans(layout, leg, leg + 1, patrol, sign) for leg in legs]
        starts = {x for solid in solids for x in _gap_starts(solid, patrol, (start, end), bays)}
        rows = [(*sorted((sign * x, sign * (x + patrol.width_m))), *floor.box[2:]) for x in starts]
        return np.array(sorted(rows)).reshape(-1, 4)

    def holds(self, floor: ParkingFloor, layout: FloorLayout) -> bool:
        patrol = self.project.rules.patrol_gaps
        if patrol is None or not floor.patrolled:
            return True
        legs = range(self.project.voyage.leg_count)
        spans = (span for leg in legs for span in solid_spans(layout, leg, leg + 1, patrol))
        return all(fore - aft <= patrol.every_m + 10 * EPS for aft, fore in spans)

    def culprits(self, fault: Fault, suspects: list[Unit], attempt: int) -> list[Unit] | None:
        """The row of units that stands in the middle of a stretch with no gap."""
        if fault.rule != "patrol" or attempt >= _GENTLE_ATTEMPTS or not suspects:
            return None
        middle = sorted(unit.placement.x_m for unit in suspects)[len(suspects) // 2]
        return [
            unit
            for unit in suspects
            if abs(unit.placement.x_m - middle) < unit.cargo.cell_length_m / 2 + _ROW_M
        ]


def solid_spans(
    layout: FloorLayout, first: int, last: int, patrol: PatrolGaps, sign: float = 1.0
) -> list[Span]:
    """The stretches that parked bodies close to a gap, with x times `sign`."""
    spans = [block.spots.spans for _, block in layout.during(first, last)]
    if not spans:
        return []
    table = np.sort(sign * np.concatenate(spans), axis=1)
    table = table[table[:, 0].argsort()]
    aft = table[:, 0]
    fore = np.maximum.accumulate(table[:, 1])
    apart = np.concatenate([[True], aft[1:] - fore[:-1] >= patrol.width_m - 10 * EPS, [True]])
    return list(zip(aft[apart[:-1]].tolist(), fore[apart[1:]].tolist(), strict=True))


def _gap_starts(solid: list[Span], patrol: PatrolGaps, extent: Span, bays: Span) -> list[float]:
    """Where gaps begin: a bay's length apart, or at the end of cargo that is in the way."""
    in_the_first_bay = [aft for aft, fore in solid if fore > extent[0] - patrol.width_m]
    cursor = min([extent[0], *in_the_first_bay[:1]])
    end = max([extent[1], *(fore for _, fore in solid)])
    starts: list[float] = []
    while end - cursor > patrol.every_m:
        wanted = cursor + min(bays[1] if starts else bays[0], patrol.every_m)
        for aft, fore in solid:
            if aft - patrol.width_m < wanted < fore:
                # A block that is too long already can only be closed off at both ends.
                fits = fore - cursor <= patrol.every_m + 10 * EPS or aft <= cursor + EPS
                wanted = fore if fits else aft - patrol.width_m
                break
        starts.append(wanted)
        cursor = wanted + patrol.width_m
    return starts
