"""Why cargo is ashore, in the officer's words."""

from dataclasses import dataclass
from typing import Literal

from rostow_desktop.analysis.stowage import Stowage

Cause = Literal[
    "too high", "too heavy", "too large", "no route", "no zone", "no socket", "stability",
    "headroom", "no room", "room left",
]  # fmt: skip


@dataclass(frozen=True)
class Ashore:
    """The units of one booking that a plan leaves behind.

    `certain`: no plan can take them. Otherwise the cause holds for this plan only.
    """

    booking: str
    count: int
    cause: Cause
    message: str
    certain: bool


def left_ashore(stowage: Stowage) -> list[Ashore]:
    """One entry for each booking that is not wholly aboard, in the order of the list."""
    missing = {n: stowage.cargo[n].booking.count - loaded for n, loaded in stowage.loaded.items()}
    return [Ashore(n, count, "no room", "", False) for n, count in missing.items() if count > 0]
