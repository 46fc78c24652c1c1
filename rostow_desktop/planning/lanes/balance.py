"""Brings a stow within the limits on stability and load, without touching its geometry.

Like units of different weights swap places, CBC finds the ballast, and as a last resort units
stay ashore. None of these can spoil a route.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rostow_desktop.planning.ballast.least_ballast import (
    Ballast,
    ballast_leg,
    no_ballast_notes,
    pinned_tanks,
)
from rostow_desktop.planning.ballast.limits import Contents
from rostow_desktop.planning.ballast.sums import ACROSS, TONNES, UP
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.problem.weights import Weights
from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.milp import Milp

_PAIRS = 1500
_MOST_SWAPS = 80
_MARGIN_T = 0.5
"""Swaps aim this far inside each limit."""
_UPRIGHT_LEVER_M = 150.0
_REPAIR_PASSES = 3
_MET_T = 1e-6
_MOST_EXACT = 600
_EXACT_NODES = 200


@dataclass(frozen=True)
class Balanced:
    """`breach_t` is what is still beyond the limits."""

    weights: Weights
    ballast: Sequence[Ballast]
    breach_t: float
    value: float

    @property
    def ballast_t(self) -> float:
        return sum(leg.tonnes for leg in self.ballast)

    @property
    def notes(self) -> list[str]:
        return no_ballast_notes(self.ballast)


class Balancer:
    """Changes the `lot` and `kept` of the weights that it is given."""

    def __init__(self, instance: LaneInstance, weights: Weights, seed: int = 0) -> None:
        self._instance, self._weights = instance, weights
        self._random = np.random.default_rng(seed)
        self._pinned = pinned_tanks(instance.project, instance.project.plan)

    def balanced(self, ambition: float) -> Balanced:
        """`ambition` is the share of what swaps could do that the choice of ballast counts on."""
        has_tanks = bool(self._instance.limits[0].tanks)
        ballast = self._ballast(ambition if has_tanks else 0.0)
        for attempt in range(_REPAIR_PASSES):
            contents = [leg.contents for leg in ballast]
            swapped = self._swap(contents)
            if has_tanks and not attempt:
                ballast = self._ballast() if swapped or ambition else ballast
                contents = [leg.contents for leg in ballast]
                self._swap(contents)
            if self._shut_out(contents) or not has_tanks:
                ballast = self._ballast()
                contents = [leg.contents for leg in ballast]
            breach = float(self._limits(contents)[1].clip(min=0).sum())
            if breach <= _MET_T or not has_tanks:
                break
        weights = self._weights
        value = float(self._instance.values[weights.lot[weights.kept]].sum())
        return Balanced(weights, ballast, breach if breach > _MET_T else 0.0, value)

    def _ballast(self, ambition: float = 0.0) -> list[Ballast]:
        found: list[Ballast] = []
        for leg, sums in enumerate(self._weights.sums()):
            ballast = ballast_leg(
                self._instance.limits[leg],
                sums,
                reach=self._reach(leg, sums, ambition) if ambition else None,
                pinned=self._pinned[leg],
                before=found[-1].contents if found else None,
            )
            found.append(ballast)
        return found

    @cached_property
    def _classes(self) -> Ints:
        """Equal for places whose units may swap."""
        weights = self._weights
        own = -1 - np.arange(len(weights.lot))
        labels = np.where(weights.free, self._instance.swap_class[weights.lot], own)
        return np.unique(labels, return_inverse=True)[1]

    def _reach(self, leg: int, sums: Floats, ambition: float) -> tuple[Floats, Floats]:
        """About how far swaps can take the three moments, either way."""
        weights, classes = self._weights, self._classes
        low, high, sizes = sums.copy(), sums.copy(), np.bincount(classes)

        def deviations(values: Floats) -> Floats:
            return values - (np.bincount(classes, values) / sizes)[classes]

        heavier = deviations(weights.tonnes) * weights.aboard[leg]
        for part in range(TONNES + 1, UP + 1) if len(classes) else ():
            moments = heavier * deviations(weights.per_tonne[:, part])
            neutral, span = sums[part] - moments.sum(), ambition * np.abs(moments).sum()
            low[part], high[part] = min(neutral - span, sums[part]), max(neutral + span, sums[part])
        return low, high

    def _limits(self, contents: Sequence[Contents]) -> tuple[Floats, Floats, Floats]:
        """What a tonne in each place adds to each limit, each limit's excess, and its margin."""
        instance, weights = self._instance, self._weights
        columns, excess, safety = [], [], []
        for leg, sums in enumerate(weights.sums()):
            rows = instance.limits[leg].rows(float(sums[TONNES]), contents[leg])
            columns.append(weights.aboard[leg][:, None] * (weights.per_tonne @ rows.matrix.T))
            excess.append(rows.excess(sums) - rows.safety)
            safety.append(rows.safety)
            for space in instance.spaces:
                if space.surface.max_load_t is not None:
                    here = weights.aboard[leg] & (weights.space == space.index)
                    if (over := weights.tonnes @ here - space.surface.max_load_t) > -150:
                        columns.append(here[:, None])
                        excess.append(np.array([over]))
                        safety.append(np.zeros(1))
        return np.hstack(columns), np.concatenate(excess), np.concatenate(safety)

    def _swap(self, contents: Sequence[Contents]) -> bool:
        """Steepest descent on the squares of the excesses, and of the heel."""
        weights, limits = self._weights, self._instance.limits
        one, other = self._pairs()
        if not len(one):
            return False
        per_tonne, excess, safety = self._limits(contents)
        excess = excess + safety + _MARGIN_T
        upright = [leg.upright_moment(held) for leg, held in zip(limits, contents, strict=True)]
        heeling = np.vstack([weights.aboard, weights.staying]).T * weights.per_tonne[:, [ACROSS]]
        heel = weights.tonnes @ heeling - np.append(upright, np.zeros(len(weights.staying)))
        heel, heeling = heel / _UPRIGHT_LEVER_M, heeling / _UPRIGHT_LEVER_M
        per_tonne = np.hstack([per_tonne, heeling, -heeling])
        excess = np.concatenate([excess, heel, -heel])
        # A limit that many swaps could not reach is left out, which is most of them.
        levers, tonnes = per_tonne[other] - per_tonne[one], weights.tonnes
        near = excess > -15 * np.abs(levers).max(axis=0) * np.ptp(tonnes)
        levers, excess = levers[:, near].astype(np.float32), excess[near].astype(np.float32)
        for count in range(_MOST_SWAPS):
            trials = excess + levers * (tonnes[one] - tonnes[other]).astype(np.float32)[:, None]
            over = np.maximum(trials, 0)
            costs = np.einsum("ij,ij->i", over, over)
            best = int(costs.argmin())
            if costs[best] > np.square(excess.clip(min=0)).sum() - 0.01:
                return count > 0
            pair = [one[best], other[best]]
            weights.lot[pair], tonnes[pair] = weights.lot[pair[::-1]], tonnes[pair[::-1]]
            excess = trials[best]
        return True

    def _pairs(self) -> tuple[Ints, Ints]:
        """Pairs of places in one class: all of them if they are few, or else a sample."""
        weights, classes = self._weights, self._classes
        mean = np.bincount(classes, weights.tonnes) / np.maximum(np.bincount(classes), 1)
        varied = np.bincount(classes, np.abs(weights.tonnes - mean[classes]) * weights.kept) > 1e-6
        places = np.flatnonzero(varied[classes] & weights.kept)
        if not len(places):
            return places, places
        places = places[np.argsort(classes[places], kind="stable")]
        first, stop = (
            np.searchsorted(classes[places], classes[places], s) for s in ("left", "right")
        )
        one = self._random.integers(len(places), size=3 * _PAIRS)
        other = self._random.integers(first[one], stop[one])
        codes = np.unique(
            (np.minimum(one, other) * len(places) + np.maximum(one, other))[one != other]
        )
        one, other = np.divmod(self._random.permutation(codes)[:_PAIRS], len(places))
        return places[one], places[other]

    def _shut_out(self, contents: Sequence[Contents]) -> bool:
        """Takes off the units that do most for the limits at the least cost, while that helps."""
        weights = self._weights
        per_tonne, excess, safety = self._limits(contents)
        effects = per_tonne * weights.tonnes[:, None]
        effects, excess = self._with_headroom(effects, excess)
        if excess.max() <= _MET_T:
            return False
        worth = self._instance.values[weights.lot] + 1e-3
        # Of equals, the unit that was loaded last leaves the least ragged stow.
        worth *= 1 - 1e-3 * np.arange(len(worth)) / max(len(worth), 1)
        excess[: len(safety)] += safety
        before, start = weights.kept.copy(), excess.copy()
        while (excess > _MET_T).any():
            near = excess > -np.abs(effects).max(axis=0, initial=0.0)
            after = np.maximum(excess[near] - effects[:, near], 0).sum(axis=1)
            gain = (excess.clip(min=0).sum() - after) * (weights.kept & weights.free)
            if gain.max(initial=0.0) <= _MET_T:
                self._choose_exactly(before, effects, start, worth)
                break
            place = int(np.where(gain > _MET_T, gain / worth, 0).argmax())
            weights.kept[place] = False
            excess -= effects[place]
        return bool((before != weights.kept).any())

    def _choose_exactly(
        self, kept: np.ndarray, effects: Floats, excess: Floats, worth: Floats
    ) -> None:
        """Where no single unit's going helps, CBC looks for some that help together."""
        places = np.flatnonzero(kept & self._weights.free)
        if self._instance.project.ship.stability or not 0 < len(places) <= _MOST_EXACT:
            return
        model = Milp()
        going = model.add_columns(-worth[places] / worth.mean())
        for column, over in zip(effects[places].T, excess, strict=True):
            model.add_row(going, column, over, ">")
        if (values := model.solve(nodes=_EXACT_NODES).values) is not None:
            self._weights.kept[places] = values < 0.5

    def _with_headroom(self, effects: Floats, excess: Floats) -> tuple[Floats, Floats]:
        instance, weights = self._instance, self._weights
        most = instance.project.mean_height_limit_m()
        if most is None:
            return effects, excess
        over = (instance.figure("height_m")[weights.lot] - most) * weights.kept
        columns = [
            over * (aboard & (weights.space == space.index))
            for aboard in weights.aboard
            for space in instance.spaces
        ]
        return np.column_stack([effects, *columns]), np.append(excess, np.sum(columns, axis=1))
