"""Back within the limits on stability: by ballast, then a few swaps, and at last units ashore."""

from collections.abc import Collection

import numpy as np

from rostow_desktop.analysis.rules.stability import StabilityLimits
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Placement, Plan, UnitKey, replace
from rostow_desktop.planning.ballast.least_ballast import ballast_plan, no_ballast_notes
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.replanning.limits import Limits
from rostow_desktop.planning.lanes.replanning.seating import Seater
from rostow_desktop.planning.lanes.replanning.stow import Stow, is_held

_MET_T = 1e-3
_PASSES = 3
_MOST_SWAPS = 40
_MOST_PAIRS = 20_000
_SWAP_TRIES = 8


class Trimmer:
    """`notes` name the limits that were in the way, if the last stow could not be put right."""

    def __init__(self, instance: LaneInstance, seater: Seater, placed: Collection[UnitKey]) -> None:
        self._instance, self._seater, self._placed = instance, seater, placed
        self._lots = {lot.cargo.booking.id: lot for lot in instance.lots}
        self.notes: list[str] = []

    def within_limits(self, stow: Stow) -> Stow:
        """Optional newcomers give way first, so that nothing is moved for their sake."""
        stow, optional = self._ballasted(stow), self._optional_newcomers(stow)
        steps = [
            lambda stow: self._lightened(stow, optional),
            *[self._swapped] * _PASSES,
            *[lambda stow: self._lightened(stow, stow.keys)] * _PASSES,
        ]
        for step in steps:
            if self.notes and (changed := step(stow)) is not stow:
                stow = self._ballasted(changed)
        return stow

    def _optional_newcomers(self, stow: Stow) -> set[UnitKey]:
        return {k for k in stow.keys if k not in self._placed and not self._lots[k[0]].kind.must}

    def _ballasted(self, stow: Stow) -> Stow:
        """Tanks that keep the limits stay as they are if the cargo does, or no others are found."""
        project, old = self._instance.project, stow.plan()
        holding = not any(StabilityLimits().faults(Stowage(project, old, stow.stowage)))
        self.notes = []
        if holding and project.plan and _cargo_of(old) == _cargo_of(project.plan):
            return stow
        plan, found = ballast_plan(project, old)
        notes = no_ballast_notes(found)
        if holding and notes:
            return stow
        self.notes = notes
        return Stow(Stowage(project, plan, stow.stowage), stow.trips, stow.work)

    def _swapped(self, stow: Stow) -> Stow:
        for _ in range(_MOST_SWAPS):
            if (better := self._best_swap(stow)) is None:
                break
            stow = better
        return stow

    def _best_swap(self, stow: Stow) -> Stow | None:
        """Two units of one trip and about one size change places, if that eases the breaches."""
        limits = Limits(self._instance, stow.plan())
        units = [u for u, trip in stow.trips.items() if trip == u.cargo.booking.trip]
        units = [unit for unit in units if not is_held(unit)]
        breach = limits.excess.clip(min=0).sum()
        if breach <= _MET_T or not units:
            return None
        classes = self._instance.swap_class[[self._lots[unit.key[0]].index for unit in units]]
        tonnes = np.array([unit.cargo.weight_t for unit in units])
        one, other = np.nonzero((classes[:, None] == classes) & (tonnes[:, None] > tonnes))
        widest = np.argsort(tonnes[other] - tonnes[one], kind="stable")[:_MOST_PAIRS]
        one, other = one[widest], other[widest]
        per_tonne = limits.per_tonne(units, [stow.trips[unit] for unit in units])
        near = limits.excess > -np.ptp(per_tonne, axis=0) * np.ptp(tonnes)
        levers = per_tonne[:, near][other] - per_tonne[:, near][one]
        after = limits.excess[near] + levers * (tonnes[one] - tonnes[other])[:, None]
        left = after.clip(min=0).sum(axis=1)
        for index in np.argsort(left, kind="stable")[:_SWAP_TRIES]:
            if left[index] > breach - _MET_T:
                break
            pair = units[one[index]].placement, units[other[index]].placement
            swapped = [
                replace(there, booking=unit.booking, unit=unit.unit)
                for unit, there in zip(pair, reversed(pair), strict=True)
            ]
            rest = stow.without({unit.key for unit in pair})
            if done := self._seater.with_units(rest, swapped):
                return done
        return None

    def _lightened(self, stow: Stow, keys: Collection[UnitKey]) -> Stow:
        """Without those of these units that do most for the limits at the least cost."""
        limits = Limits(self._instance, stow.plan())
        units = [unit for unit in stow.trips if unit.key in keys and not is_held(unit)]
        effects = limits.per_tonne(units, [stow.trips[unit] for unit in units])
        effects *= np.array([unit.cargo.weight_t for unit in units])[:, None]
        worth = np.array([self._lots[unit.key[0]].value + 1e-3 for unit in units])
        excess, leaving = limits.excess, set()
        while units and (breach := excess.clip(min=0).sum()) > _MET_T:
            gain = breach - (excess - effects).clip(min=0).sum(axis=1)
            if gain.max() <= _MET_T:
                break
            best = int(np.where(gain > _MET_T, gain / worth, 0).argmax())
            leaving.add(units[best].key)
            excess = excess - effects[best]
            effects[best] = 0
        return stow.without(leaving) if leaving else stow


def _cargo_of(plan: Plan) -> list[set[Placement]]:
    return [set(leg.units) for leg in plan.legs]
