"""Everything in one `.rostow` file."""

import hashlib
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

import msgspec

from rostow_desktop.model.plan import Plan
from rostow_desktop.model.ship import Ramp, Ship
from rostow_desktop.model.value import Value
from rostow_desktop.model.voyage import DANGEROUS, Booking, CargoType, Rules, Voyage

FORMAT_VERSION = 1
DEFAULT_AXLE_SHARE = 0.25
"""Where a fixed axle is not given, it is this share of the length from the rear."""

# Changing these cannot change what may stand where.
_DESCRIPTIVE = frozenset(
    {"name", "date", "revision", "registration", "remark", "background", "estimated"}
    | {"locode", "weighed", "temperature_c", "frame_spacing_m", "booking_number", "unit_number"}
    | {"datum", "starboard_positive", "nominal_revenue"}
)

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Cargo:
    """One unit of a booking, with the gaps left by the booking filled from its type."""

    booking: Booking
    type: CargoType
    length_m: float
    breadth_m: float
    height_m: float
    weight_t: float
    vcg_m: float
    ahead_m: float
    """How far the centre of gravity lies ahead of the body's centre."""
    pressure_t_m2: float
    side_gap_m: float
    end_gap_m: float
    tags: frozenset[str]
    revenue: float
    axle_m: float
    """The fixed axle's distance from the rear."""
    turning_radius_m: float
    closed: bool

    @property
    def cell_length_m(self) -> float:
        return self.length_m + self.end_gap_m

    @property
    def cell_breadth_m(self) -> float:
        return self.breadth_m + self.side_gap_m


class Project(Value, frozen=True, kw_only=True):
    """A ship, its cargo types, one voyage, the rules, and perhaps a plan."""

    format: Literal["rostow"] = "rostow"
    version: int = FORMAT_VERSION
    ship: Ship
    cargo_types: tuple[CargoType, ...]
    voyage: Voyage
    rules: Rules
    plan: Plan | None = None

    def cargo(self) -> dict[str, Cargo]:
        """By booking id. A booking of an unknown type is left out."""
        types = {cargo_type.id: cargo_type for cargo_type in self.cargo_types}
        return {
            booking.id: _resolve(booking, types[booking.type], self.rules)
            for booking in self.voyage.bookings
            if booking.type in types
        }

    @property
    def priced(self) -> bool:
        """Whether the user gave prices. If not, revenue only ranks the cargo and is not shown."""
        priced = {t.id for t in self.cargo_types if t.revenue_per_leg != t.nominal_revenue}
        return any(b.revenue is not None or b.type in priced for b in self.voyage.bookings)

    def ramps_at(self, port: int) -> list[Ramp]:
        """The internal ramps, and the shore ramps in use at a port."""
        in_use = self.voyage.ports[port].ramps
        return [r for r in self.ship.ramps if not (r.from_shore and in_use) or r.id in in_use]

    def mean_height_limit_m(self) -> float | None:
        """The cap on each surface's mean cargo height (equation 17), if that rule is on."""
        if not self.rules.limit_mean_height:
            return None
        if self.rules.max_mean_height_m:
            return self.rules.max_mean_height_m
        heights = {cargo.height_m for cargo in self.cargo().values() if cargo.booking.count}
        tallest = sorted(heights)[-2:]
        return sum(tallest) / len(tallest) if tallest else None

    def fingerprint(self) -> str:
        """Changes with anything that a plan depends on."""
        inputs = _essentials((self.ship, self.cargo_types, self.voyage, self.rules))
        return hashlib.sha256(msgspec.json.encode(inputs)).hexdigest()[:16]


def _essentials(value: Any) -> Any:
    """Unset fields are skipped, so a field added in a later version outdates no plan."""
    if isinstance(value, Value):
        fields = ((name, getattr(value, name)) for name in value.__struct_fields__)
        return {
            name: _essentials(field)
            for name, field in fields
            if name not in _DESCRIPTIVE and field is not None
            if field is not False or (name == "closed" and isinstance(value, Booking))
            if field != () or name == "tags"
        }
    if isinstance(value, tuple | list):
        return [_essentials(item) for item in value]
    return float(value) if isinstance(value, int) else value


def default_turning_radius_m(length_m: float) -> float:
    """That of a car, or of a lorry."""
    return 4.0 if length_m <= 6 else 6.5


def _first(own: T | None, inherited: T) -> T:
    return inherited if own is None else own


def _resolve(booking: Booking, cargo_type: CargoType, rules: Rules) -> Cargo:
    length = _first(booking.length_m, cargo_type.length_m)
    breadth = _first(booking.breadth_m, cargo_type.breadth_m)
    weight = _first(booking.weight_t, cargo_type.weight_t)
    tags = frozenset(_first(booking.tags, cargo_type.tags))
    # Unfinished work may have a size of zero, and still has to be drawn.
    balance = cargo_type.lcg_m / cargo_type.length_m if cargo_type.length_m else 0.5
    spread = weight / (length * breadth) if length * breadth else 0.0
    axle_share = DEFAULT_AXLE_SHARE
    if cargo_type.axle_m is not None and cargo_type.length_m:
        axle_share = cargo_type.axle_m / cargo_type.length_m
    dangerous = booking.dg_class or booking.un_number or booking.goods
    return Cargo(
        booking=booking,
        type=cargo_type,
        length_m=length,
        breadth_m=breadth,
        height_m=_first(booking.height_m, cargo_type.height_m),
        weight_t=weight,
        vcg_m=_first(booking.vcg_m, cargo_type.vcg_m),
        ahead_m=(balance - 0.5) * length,
        pressure_t_m2=max(_first(booking.pressure_t_m2, cargo_type.pressure_t_m2) or 0, spread),
        side_gap_m=_first(cargo_type.side_gap_m, rules.side_gap_m),
        end_gap_m=_first(cargo_type.end_gap_m, rules.end_gap_m),
        tags=tags | {DANGEROUS} if dangerous else tags,
        revenue=_first(booking.revenue, cargo_type.revenue_per_leg * len(booking.legs)),
        axle_m=axle_share * length,
        turning_radius_m=_first(cargo_type.turning_radius_m, default_turning_radius_m(length)),
        closed=_first(booking.closed, cargo_type.closed),
    )
