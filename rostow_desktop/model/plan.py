"""A stowage plan: where each unit stands on each leg."""

from typing import Literal

from rostow_desktop.model.routes import PortRoutes
from rostow_desktop.model.value import Value

UnitKey = tuple[str, int]
Pose = tuple[str, float, float, float]


class Placement(Value, frozen=True, kw_only=True):
    """One vehicle on one leg. `x_m`, `y_m` is its centre; angle 0 faces the bow.

    Planning again keeps `pinned` and `loaded` units where they are. A `loaded` unit
    is already aboard, so the others of its port have to drive round it.
    """

    booking: str
    unit: int
    surface: str
    x_m: float
    y_m: float
    angle_deg: float = 0.0
    pinned: bool = False
    loaded: bool = False

    @property
    def key(self) -> UnitKey:
        """Names the same vehicle on every leg."""
        return self.booking, self.unit

    @property
    def pose(self) -> Pose:
        return self.surface, self.x_m, self.y_m, self.angle_deg


class Leg(Value, frozen=True, kw_only=True):
    """The units, panel heights and ballast on one passage between two ports."""

    panel_heights_m: dict[str, float] = {}  # noqa: RUF012 (msgspec copies an empty default)
    pinned_panels: tuple[str, ...] = ()
    ballast_t: dict[str, float] | None = None
    pinned_tanks: tuple[str, ...] = ()
    units: tuple[Placement, ...]


class Plan(Value, frozen=True, kw_only=True):
    """`basis` is the fingerprint of the project that the plan was made for.

    `incomplete` tells other programs that must-load cargo is ashore. Like `revenue`
    it is a report: the checker trusts neither. Nor does it trust `routes`, one entry for
    each port, which it replays.
    """

    format: Literal["rostow-plan"] = "rostow-plan"
    version: int = 1
    revenue: float = 0.0
    incomplete: bool = False
    basis: str | None = None
    legs: tuple[Leg, ...]
    routes: tuple[PortRoutes, ...] = ()
