"""Room to stand."""

from collections.abc import Iterator

import numpy as np
import shapely

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import SurfaceRule
from rostow_desktop.analysis.stowage import SurfaceLoad, areas, overlaps, parking_floor


class Placing(SurfaceRule):
    """Each unit's cell lies on usable floor, and meets no other cell."""

    reach_m = 0.0

    def faults_on(self, load: SurfaceLoad) -> Iterator[Fault]:
        name = load.surface.name
        cells = [unit.cell for unit in load.units]
        floor = parking_floor(load.surface)
        shapely.prepare(floor)
        astray = np.flatnonzero(~shapely.covers(floor, cells)).tolist()
        excluded = areas(load.surface, "obstacle", "keep_clear") if astray else []
        tree = shapely.STRtree([shape for _, shape in excluded])
        for index in astray:
            unit = load.units[index]
            met = tree.query(unit.cell, "intersects")
            hit = excluded[met.min()][0].id if len(met) else ""
            where = f"on {hit}" if hit else "over the edge"
            message = f"{unit.label}, with its gaps, stands {where} of {name}"
            yield load.fault("place", "off-floor", message, unit, subject=hit)
        for first, second in overlaps(cells):
            one, other = load.units[first], load.units[second]
            message = f"{one.label} and {other.label} stand too close on {name}"
            yield load.fault("overlap", "too-close", message, one, other)
