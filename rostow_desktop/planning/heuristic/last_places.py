"""The last step of a run: a unit for which the checker can name a free place is put there."""

from collections.abc import Iterator

import shapely

from rostow_desktop.analysis.left_ashore.explain import left_ashore
from rostow_desktop.analysis.left_ashore.trials import with_unit
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Cargo, Pose
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.messages import Incumbent
from rostow_desktop.planning.common.notes import notes_on
from rostow_desktop.planning.heuristic.parameters import ANNEALING


def ever_fuller(instance: Instance, incumbent: Incumbent) -> Iterator[Incumbent]:
    """The plan with more units each time, must-load and best paying first.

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
        # Checking them all at once is quickest. If that fails, they are tried one by one.
        for batch in (offers, *([offer] for offer in offers)):
            trial, added = _with_all(stowage, batch)
            if added and not (verdict := judge(trial)).breaches:
                stowage = trial
                value += sum(max(cargo.revenue, 1e-4) for cargo in added)
                value += instance.cargo.bonus * sum(not cargo.booking.optional for cargo in added)
                notes = notes_on(trial, verdict, False)
                yield Incumbent.of(trial.plan, verdict, (value, tidiness), notes)
        if stowage is before:
            return


def _with_all(stowage: Stowage, offers: list[tuple[Cargo, Pose]]) -> tuple[Stowage, list[Cargo]]:
    """Many units are offered the same place, which goes to the first."""
    added = []
    for cargo, place in offers:
        if stowage.loaded[cargo.booking.id] < cargo.booking.count:
            trial = with_unit(stowage, cargo, place)
            cell = trial.legs[cargo.booking.load_port][-1].cell
            near = (unit for leg in cargo.booking.legs for unit in stowage.units_on(leg, place[0]))
            if not shapely.intersects(cell, [unit.cell for unit in near]).any():
                stowage = trial
                added.append(cargo)
    return stowage, added
