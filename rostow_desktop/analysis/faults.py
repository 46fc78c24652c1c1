"""A broken rule."""

from dataclasses import dataclass
from typing import Literal

from rostow_desktop.model import UnitKey

Rule = Literal[
    "project", "booking", "must-load", "shift", "place", "overlap", "height", "panel",
    "pressure", "load", "stability", "zone", "headroom", "patrol", "access",
]  # fmt: skip


@dataclass(frozen=True)
class Fault:
    """`leg`, `surface` and `units` say where to look; an access fault also has its `port`."""

    rule: Rule
    message: str
    leg: int | None = None
    surface: str | None = None
    units: tuple[UnitKey, ...] = ()
    port: int | None = None

    def __str__(self) -> str:
        on_leg = self.leg is not None and self.port is None
        return f"Leg {(self.leg or 0) + 1}: {self.message}" if on_leg else self.message
