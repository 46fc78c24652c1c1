"""Cargo, ports and the rules of stowage."""

import msgspec

from rostow_desktop.model.value import Value

REEFER, ELECTRIC, DANGEROUS = "reefer", "ev", "dg"


class CargoType(Value, frozen=True, kw_only=True):
    """`lcg_m` is measured from the vehicle's rear.

    `nominal_revenue` is the placeholder that `revenue_per_leg` began as: while the two are equal,
    nobody has given the type a price.
    """

    id: str
    name: str
    length_m: float
    breadth_m: float
    height_m: float
    weight_t: float
    lcg_m: float
    vcg_m: float
    revenue_per_leg: float
    tags: tuple[str, ...] = ()
    pressure_t_m2: float | None = None
    side_gap_m: float | None = None
    end_gap_m: float | None = None
    axle_m: float | None = None
    turning_radius_m: float | None = None
    closed: bool = False
    nominal_revenue: float | None = None


class Port(Value, frozen=True, kw_only=True):
    """`ramps` are the shore ramps in use here; none named means all."""

    name: str
    ramps: tuple[str, ...] = ()
    locode: str | None = None
    tanks_t: dict[str, float] | None = None


class Goods(Value, frozen=True, kw_only=True):
    """One item of dangerous goods, as declared. What is left out counts at its strictest."""

    dg_class: str | None = None
    un_number: str | None = None
    shipping_name: str | None = None
    subsidiary: tuple[str, ...] = ()
    packing_group: str | None = None
    category: str | None = None
    flashpoint_c: float | None = None
    limited_quantity: bool = False
    marine_pollutant: bool = False
    codes: tuple[str, ...] = ()


class Booking(Value, frozen=True, kw_only=True):
    """Like units on one trip. A field left None is that of the cargo type."""

    id: str
    type: str
    count: int
    load_port: int = msgspec.field(name="from")
    discharge_port: int = msgspec.field(name="to")
    optional: bool
    surfaces: tuple[str, ...] = ()
    revenue: float | None = None
    weight_t: float | None = None
    length_m: float | None = None
    breadth_m: float | None = None
    height_m: float | None = None
    vcg_m: float | None = None
    pressure_t_m2: float | None = None
    tags: tuple[str, ...] | None = None
    registration: str | None = None
    remark: str | None = None
    dg_class: str | None = None
    un_number: str | None = None
    goods: tuple[Goods, ...] = ()
    closed: bool | None = None
    weighed: bool = False
    temperature_c: float | None = None
    booking_number: str | None = None
    unit_number: str | None = None

    @property
    def legs(self) -> range:
        return range(self.load_port, self.discharge_port)

    @property
    def trip(self) -> tuple[int, int]:
        return self.load_port, self.discharge_port


class Voyage(Value, frozen=True, kw_only=True):
    """The ports in order of call, and the cargo booked between them."""

    name: str | None = None
    date: str | None = None
    revision: str | None = None
    ports: tuple[Port, ...]
    bookings: tuple[Booking, ...]

    @property
    def leg_count(self) -> int:
        return max(len(self.ports) - 1, 0)


class PatrolGaps(Value, frozen=True, kw_only=True):
    """Walkways across the cargo: how wide, and at most how far apart."""

    every_m: float
    width_m: float


class Imdg(Value, frozen=True, kw_only=True):
    """What the rule on dangerous goods needs to know of the voyage."""

    passengers: int


class Rules(Value, frozen=True, kw_only=True):
    """The gaps that units keep, and which optional rules are on."""

    side_gap_m: float
    end_gap_m: float
    overhead_gap_m: float
    restow: bool
    confine_tags: tuple[str, ...]
    limit_mean_height: bool
    max_mean_height_m: float | None = None
    patrol_gaps: PatrolGaps | None
    driving: bool = False
    imdg: Imdg | None = None
    gm_margin_m: float | None = None


DEFAULT_RULES = Rules(
    side_gap_m=0.5,
    end_gap_m=0.3,
    overhead_gap_m=0.1,
    restow=False,
    confine_tags=(),
    limit_mean_height=False,
    patrol_gaps=None,
)
