"""The last step of a run: a unit for which the checker can name a free place is put there."""

from collections.abc import Iterator

from rostow_desktop.analysis.left_ashore.explain import left_ashore
from rostow_desktop.analysis.left_ashore.trials import with_unit
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.messages import Incumbent
from rostow_desktop.planning.common.notes import notes_on
from rostow_desktop.planning.heuristic.parameters import ANNEALING


def ever_fuller(instance: Instance, incumbent: Incumbent) -> Iterator[Incumbent]:
    """The plan with one more unit each time, must-load and best paying first.

    The search misses these places where it is stricter than the rules: in its routes, and in
    giving a unit the size of the largest of its class.
    """
    # A far place may cost more than its unit pays.
    if incumbent.verdict.breaches or instance.settings.distance_cost:
        return
    stowage = Stowage(instance.project, incumbent.plan())
    value, tidiness = incumbent.rank
    for _ in range(ANNEALING.filling_passes):
        before = stowage
        offers = [(stowage.cargo[a.booking], a.place) for a in left_ashore(stowage) if a.place]
        offers.sort(key=lambda offer: (offer[0].booking.optional, -offer[0].revenue))
        for cargo, place in offers:
            trial = with_unit(stowage, cargo, place)
            if _overlaps(stowage, trial, cargo.booking.legs) or (verdict := judge(trial)).breaches:
                continue
            stowage = trial
            value += max(cargo.revenue, 1e-4) + (
                0 if cargo.booking.optional else instance.cargo.bonus
            )
            yield Incumbent.of(
                trial.plan, verdict, (value, tidiness), notes_on(trial, verdict, False)
            )
        if stowage is before:
            return


def _overlaps(stowage: Stowage, trial: Stowage, legs: range) -> bool:
    """Many units are offered the same place, and this is far quicker than the checker."""
    new = trial.legs[legs[0]][-1]
    return any(stowage.load(leg, new.placement.surface).touching(new.cell) for leg in legs)
