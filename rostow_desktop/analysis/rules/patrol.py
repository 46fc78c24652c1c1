"""Gaps across the cargo for the fire patrol."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import SurfaceRule
from rostow_desktop.analysis.stowage import SurfaceLoad, Unit
from rostow_desktop.model import Deck, Project


class Patrol(SurfaceRule):
    """On a patrolled deck, no block of cargo is longer than the distance between two gaps."""

    title = "patrol gaps"

    def is_on(self, project: Project) -> bool:
        return project.rules.patrol_gaps is not None

    def faults_on(self, load: SurfaceLoad) -> Iterator[Fault]:
        patrol, surface = load.stowage.project.rules.patrol_gaps, load.surface
        if patrol is None or not (isinstance(surface, Deck) and surface.fire_patrol):
            return
        for aft, fore in stretches(load.units, patrol.width_m):
            if fore - aft > patrol.every_m:
                message = (
                    f"{surface.name} has no patrol gap from {aft:.1f} m to {fore:.1f} m; "
                    f"one is due every {patrol.every_m:g} m"
                )
                block = [unit for unit in load.units if aft <= unit.placement.x_m <= fore]
                yield load.fault("patrol", "no-gap", message, *block)


def stretches(units: Sequence[Unit], gap_m: float) -> list[tuple[float, float]]:
    """The aft and fore ends of each block of bodies that no gap of `gap_m` divides."""
    if not units:
        return []
    bounds = shapely.bounds([unit.body for unit in units])
    bounds = bounds[np.argsort(bounds[:, 0])]
    aft, fore = bounds[:, 0], np.maximum.accumulate(bounds[:, 2])
    breaks = np.flatnonzero(aft[1:] - fore[:-1] >= gap_m)
    return list(
        zip(aft[np.r_[0, breaks + 1]].tolist(), fore[np.r_[breaks, -1]].tolist(), strict=True)
    )
