"""The exact model's binaries, one for each cell and stay, and the cells that cannot go together."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from rostow_desktop.planning.problem.boxes import EPS, Floats, Ints, bounds_at, grown, shapes_at
from rostow_desktop.planning.problem.solution import NO_UNITS, Block, Spots, Stay


@dataclass(frozen=True, eq=False)
class CellColumns:
    """A binary for each of some cells: whether one of `units`, all alike, stands there."""

    floor: int
    stay: Stay
    spots: Spots
    units: Ints
    columns: Ints

    @property
    def sample(self) -> Block:
        return Block(self.spots, np.repeat(self.units[:1], len(self.spots)))


def columns_of(choices: list[CellColumns]) -> Ints:
    return np.concatenate([NO_UNITS, *(choice.columns for choice in choices)])


class FloorCells:
    """The cells of one floor, and the cliques among them: the sets that share a point."""

    def __init__(self, choices: list[CellColumns]) -> None:
        self.choices = choices
        grids = list(dict.fromkeys(choice.spots for choice in choices))
        *starts, self._count = np.cumsum([0, *map(len, grids)]).tolist()
        self._starts = dict(zip(grids, starts, strict=True))
        self._cliques = _cliques_of(grids) if grids else []

    def aboard(self, leg: int) -> list[CellColumns]:
        return [choice for choice in self.choices if choice.stay.overlaps(leg, leg + 1)]

    def packings(self, choices: list[CellColumns]) -> Iterator[tuple[int, ...]]:
        """Sets of columns of which at most one can be chosen, if `choices` are aboard together."""
        by_cell: list[list[int]] = [[] for _ in range(self._count)]
        for choice in choices:
            for cell, column in enumerate(choice.columns.tolist(), self._starts[choice.spots]):
                by_cell[cell].append(column)
        rows = (tuple(c for cell in one.tolist() for c in by_cell[cell]) for one in self._cliques)
        return filter(None, dict.fromkeys(rows))


def _cliques_of(grids: list[Spots]) -> list[Ints]:
    """Turned cells are no boxes, so they go in pairs with what they meet."""
    boxes = np.concatenate([bounds_at(s.places, *s.parking.cell) for s in grids])
    turned = np.concatenate([spots.places[:, 2] != 0 for spots in grids])
    straight = np.flatnonzero(~turned)
    found = [straight[clique] for clique in cliques(grown(boxes[straight], -2 * EPS, -2 * EPS))]
    if turned.any():
        cells = np.concatenate([shapes_at(spots.places, *spots.parking.cell) for spots in grids])
        one, other = shapely.STRtree(cells).query(cells[turned], "intersects")
        found += [np.unique(pair) for pair in zip(np.flatnonzero(turned)[one], other, strict=True)]
    return found


def cliques(boxes: Floats) -> list[Ints]:
    """Every greatest set of boxes that share a point, and a few sets that are not greatest."""
    found = []
    starts = np.unique(boxes[:, 0])
    for x, after in zip(starts, [*starts[1:], np.inf], strict=False):
        crossing = np.flatnonzero((boxes[:, 0] <= x) & (x < boxes[:, 1]))
        _, fore, low, high = boxes[crossing].T
        if not (fore <= after).any():
            continue
        ys = np.unique(low)
        inside = (low <= ys[:, None]) & (ys[:, None] < high)
        # A set is greatest where it cannot move on, in x or in y, without losing a member.
        ending = (inside & (high <= np.append(ys[1:], np.inf)[:, None])).any(axis=1)
        found += [crossing[row] for row in inside[ending & (inside & (fore <= after)).any(axis=1)]]
    return found
