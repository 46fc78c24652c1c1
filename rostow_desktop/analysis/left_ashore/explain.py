"""Why cargo is shut out, in the officer's words."""

from dataclasses import dataclass

from rostow_desktop.analysis.bars import Bar
from rostow_desktop.analysis.left_ashore.binding_limits import PlanLimits
from rostow_desktop.analysis.left_ashore.infeasibility import Proofs
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Cargo, Pose


@dataclass(frozen=True)
class Ashore:
    """The units of one booking that a plan leaves behind.

    `certain`: no plan can take them, or not with the rest of the must-load cargo.
    Otherwise the cause holds for this plan only. `place` is free for one more of them.
    """

    booking: str
    count: int
    cause: str
    message: str
    certain: bool
    place: Pose | None = None

    def __str__(self) -> str:
        return f"{'Cannot fit' if self.certain else 'Not in this plan'}: {self.message}"


def left_ashore(stowage: Stowage, must_load_only: bool = False) -> list[Ashore]:
    """One entry for each booking that is not wholly aboard, in the order of the list."""
    missing = {n: stowage.cargo[n].booking.count - loaded for n, loaded in stowage.loaded.items()}
    waiting = [stowage.cargo[name] for name, count in missing.items() if count > 0]
    waiting = [cargo for cargo in waiting if not (must_load_only and cargo.booking.optional)]
    if not waiting:
        return []
    proofs, limits = Proofs(stowage.project), PlanLimits(stowage)
    found = {}
    # Trials are rationed, so must-load cargo has them first.
    for cargo in sorted(waiting, key=lambda cargo: cargo.booking.optional):
        name = cargo.booking.id
        proved = _unfinished(stowage, cargo) or proofs.against(cargo)
        reason = proved or limits.against(cargo, proofs.open_surfaces(cargo))
        message = f"{name} {reason}"
        found[name] = Ashore(
            name, missing[name], reason.cause, message, proved is not None, reason.place
        )
    return [found[cargo.booking.id] for cargo in waiting]


def _unfinished(stowage: Stowage, cargo: Cargo) -> Bar | None:
    """The window asks about projects that are still being typed."""
    booking = cargo.booking
    if not 0 <= booking.load_port < booking.discharge_port <= len(stowage.legs):
        return Bar("no route", "is not booked from one port of the voyage to a later one")
    if not (cargo.length_m > 0 and cargo.breadth_m > 0):
        return Bar("no room", "has no length or no breadth")
    return None
