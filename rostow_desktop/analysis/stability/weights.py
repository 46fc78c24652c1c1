"""Weights aboard, and their totals."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rostow_desktop.analysis.stowage import Stowage, Unit

Floats = NDArray[np.float64]


class Weight(NamedTuple):
    """Tonnes with their centre of gravity, spread evenly over `length_m` fore and aft."""

    tonnes: float
    x_m: float
    y_m: float
    z_m: float
    length_m: float = 0.0


@dataclass(frozen=True)
class Totals:
    """Tonnes, and their moments about the stern, the centre line and the keel.

    `aft_t` are the tonnes aft of each frame, and `aft_tm` their moments about it.
    """

    tonnes: float
    along_tm: float
    across_tm: float
    up_tm: float
    aft_t: Floats
    aft_tm: Floats

    def plus(self, other: "Totals", times: float = 1.0) -> "Totals":
        return Totals(
            self.tonnes + times * other.tonnes,
            self.along_tm + times * other.along_tm,
            self.across_tm + times * other.across_tm,
            self.up_tm + times * other.up_tm,
            self.aft_t + times * other.aft_t,
            self.aft_tm + times * other.aft_tm,
        )


def total(weights: Sequence[Weight], frames_m: Sequence[float] = ()) -> Totals:
    tonnes, x, y, z, length = np.array(weights, dtype=float).reshape(-1, 5).T
    frames = np.array(frames_m, dtype=float)[:, None]
    rear = x - length / 2
    cut = np.minimum(np.maximum(frames, rear), x + length / 2)
    share = np.divide(cut - rear, length, out=(x < frames).astype(float), where=length > 0)
    lever = frames - (rear + cut) / 2
    return Totals(
        tonnes=float(tonnes.sum()),
        along_tm=float((tonnes * x).sum()),
        across_tm=float((tonnes * y).sum()),
        up_tm=float((tonnes * z).sum()),
        aft_t=(share * tonnes).sum(axis=1),
        aft_tm=(share * lever * tonnes).sum(axis=1),
    )


def unit_weights(stowage: Stowage, leg: int, units: Iterable[Unit]) -> list[Weight]:
    """Each unit at its real centre of gravity, with the panels as they are on `leg`."""
    floors: dict[str, float] = {}
    weights = []
    for unit in units:
        cargo, place = unit.cargo, unit.placement
        if place.surface not in floors:
            floors[place.surface] = stowage.floor_m(leg, place.surface)
        heading = math.radians(place.angle_deg)
        x = place.x_m + cargo.ahead_m * math.cos(heading)
        y = place.y_m + cargo.ahead_m * math.sin(heading)
        z = floors[place.surface] + cargo.vcg_m
        weights.append(Weight(cargo.weight_t, x, y, z, cargo.length_m))
    return weights
