"""Free places for one more unit, fore and aft, among those of a plan."""

from collections.abc import Hashable, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.bars import Bar
from rostow_desktop.analysis.lanes import lane_runs
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, parking_floor
from rostow_desktop.model import Cargo, Lane

Floats = NDArray[np.float64]
"""Boxes are rows of aft, starboard, fore, port; places are rows of x, y."""

_FAR_M = 5_000.0
_BAND_M = 0.2
_STEP_M = 0.5
_MOST_PLACES = 1_500
_MOST_LANES = 400


class Regions:
    """The parts of each surface's parking floor that some bars leave."""

    def __init__(self, stowage: Stowage) -> None:
        self.floors = {name: parking_floor(surface) for name, surface in stowage.surfaces.items()}
        self._left: dict[tuple[str, frozenset[BaseGeometry]], BaseGeometry] = {}

    def without(self, surface_id: str, bars: Sequence[Bar]) -> BaseGeometry:
        floor, shapes = self.floors[surface_id], frozenset(bar.shape for bar in bars)
        if shapes and (surface_id, shapes) not in self._left:
            barred = shapely.union_all([bar.shape for bar in bars])
            self._left[surface_id, shapes] = floor.difference(barred)
        return self._left.get((surface_id, shapes), floor)


class FreePlaces:
    """Finds the gaps among the units of a plan, and remembers them for units of one breadth."""

    def __init__(self, stowage: Stowage) -> None:
        self._stowage = stowage
        self._regions = Regions(stowage)
        self._outsides: dict[BaseGeometry, Floats] = {}
        self._taken: dict[tuple[str, range], Floats] = {}
        self._runs: dict[tuple[Hashable, ...], Floats] = {}

    def find(
        self, cargo: Cargo, surface_id: str, bars: Sequence[Bar], in_lanes: bool = False
    ) -> Floats:
        """Centres that are free for the whole trip, with the body off the `bars`."""
        floor, region = self._regions.floors[surface_id], self._regions.without(surface_id, bars)
        if region.is_empty:
            return np.empty((0, 2))
        gaps = cargo.end_gap_m, cargo.side_gap_m
        key = surface_id, cargo.booking.legs, region, cargo.breadth_m, gaps, in_lanes
        if key not in self._runs:
            cells = np.vstack([self._outside(floor), self._cells(surface_id, cargo.booking.legs)])
            margin = np.array([-1, -1, 1, 1]) * (gaps * 2) / 2
            walls = self._outside(region) if bars else np.empty((0, 4))
            boxes, breadth_m = np.vstack([cells + margin, walls]), cargo.breadth_m
            if in_lanes:
                lanes = self._stowage.surfaces[surface_id].lanes
                self._runs[key] = _painted_runs(boxes, region, breadth_m, lanes)
            else:
                self._runs[key] = _runs(boxes, region, breadth_m, _beside(boxes, breadth_m))
        return _along(self._runs[key], cargo.length_m)

    def _cells(self, surface_id: str, legs: range) -> Floats:
        if (surface_id, legs) not in self._taken:
            units = {unit for leg in legs for unit in self._stowage.units_on(leg, surface_id)}
            bounds = shapely.bounds([unit.cell for unit in units])
            self._taken[surface_id, legs] = bounds.reshape(-1, 4)
        return self._taken[surface_id, legs]

    def _outside(self, region: BaseGeometry) -> Floats:
        """Boxes that cover all round a region and its holes; thin bands follow a slanting side."""
        if region not in self._outsides:
            aft, starboard, fore, port = region.bounds
            aft, fore = aft - _FAR_M, fore + _FAR_M
            rest = shapely.box(aft, starboard - 1, fore, port + 1).difference(region)
            parts = shapely.get_parts(rest)
            square = np.isclose(shapely.area(parts), shapely.area(shapely.envelope(parts)))
            ragged = shapely.union_all(parts[~square])
            corners = np.unique(shapely.get_coordinates(ragged)[:, 1])
            edges = np.union1d(np.arange(starboard, port, _BAND_M), _spread(corners, _MOST_LANES))
            bands = shapely.box(aft, edges[:-1], fore, edges[1:])
            pieces = shapely.get_parts(shapely.intersection(ragged, bands))
            boxes = shapely.bounds([*parts[square], *pieces[shapely.area(pieces) > 0]])
            self._outsides[region] = _stacked(boxes) + np.array([1, 1, -1, -1]) * SLACK_M / 4
        return self._outsides[region]


def _stacked(boxes: Floats) -> Floats:
    """Joins bands of one length that lie side by side."""
    joined: list[list[float]] = []
    for box in sorted(boxes.tolist(), key=lambda box: (box[0], box[2], box[1])):
        if joined and joined[-1][::2] == box[::2] and joined[-1][3] == box[1]:
            joined[-1][3] = box[3]
        else:
            joined.append(box)
    return np.array(joined)


def _spread(rows: Floats, most: int) -> Floats:
    return rows if len(rows) <= most else rows[np.linspace(0, len(rows) - 1, most).astype(int)]


def _beside(boxes: Floats, breadth_m: float) -> Floats:
    """The y of each lane that lies against some box, and of the centre line."""
    return np.concatenate([boxes[:, 3] + breadth_m / 2, boxes[:, 1] - breadth_m / 2, [0.0]])


def _painted_runs(
    boxes: Floats, region: BaseGeometry, breadth_m: float, lanes: Sequence[Lane]
) -> Floats:
    painted = np.array(list(lane_runs(lanes, breadth_m))).reshape(-1, 3)
    runs = _runs(boxes, region, breadth_m, painted[:, 0])
    run, lane = np.nonzero(np.abs(runs[:, :1] - painted[:, 0]) < SLACK_M)
    aft, fore = (
        np.maximum(runs[run, 1], painted[lane, 1]),
        np.minimum(runs[run, 2], painted[lane, 2]),
    )
    return np.column_stack([runs[run, 0], aft, fore])


def _runs(boxes: Floats, region: BaseGeometry, breadth_m: float, lanes: Floats) -> Floats:
    """Rows of y, aft, fore: the free stretches along each y of `lanes`."""
    half = breadth_m / 2
    _, starboard, _, port = region.bounds
    lanes = lanes[(lanes >= starboard + half - SLACK_M) & (lanes <= port - half + SLACK_M)]
    lanes = _spread(np.unique(lanes.round(6)), _MOST_LANES)
    boxes = boxes[np.argsort(boxes[:, 0])]
    reach = half - SLACK_M / 4
    met = (boxes[:, 1] < lanes[:, None] + reach) & (boxes[:, 3] > lanes[:, None] - reach)
    ends = np.maximum.accumulate(np.where(met, boxes[:, 2], -np.inf), axis=1)[:, :-1]
    lane, box = np.nonzero(met[:, 1:] & (boxes[1:, 0] > ends) & np.isfinite(ends))
    return np.column_stack([lanes[lane], ends[lane, box], boxes[box + 1, 0]])


def _along(runs: Floats, length_m: float) -> Floats:
    """Both ends of each run that is long enough, and steps between them."""
    y, aft, fore = runs[runs[:, 2] - runs[:, 1] >= length_m].T
    play = fore - aft - length_m
    step = max(_STEP_M, play.sum() / _MOST_PLACES)
    counts = (play / step).astype(int) + 2
    run = np.repeat(np.arange(len(y)), counts)
    share = (np.arange(len(run)) - (counts.cumsum() - counts)[run]) / (counts[run] - 1)
    return np.column_stack([aft[run] + length_m / 2 + share * play[run], y[run]])
