"""What the tables say of a unit's goods as a whole, and of two units."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, product

from rostow_desktop.model.imdg import goods
from rostow_desktop.model.imdg.figures import Permission, Separation, tables
from rostow_desktop.model.project import Cargo, Project
from rostow_desktop.model.voyage import DANGEROUS, Booking, Goods


def booked_goods(booking: Booking) -> tuple[Goods, ...]:
    """The booking's items. Its own class and UN number make one more."""
    if booking.dg_class or booking.un_number:
        return *booking.goods, Goods(dg_class=booking.dg_class, un_number=booking.un_number)
    return booking.goods


def declared_goods(cargo: Cargo) -> tuple[Goods, ...]:
    """Every item in the unit. A bare `dg` tag is an item of which nothing is known."""
    return booked_goods(cargo.booking) or ((Goods(),) if DANGEROUS in cargo.tags else ())


@dataclass(frozen=True)
class Passengers:
    """How many sail, and the most with which the ship stows as a cargo ship does."""

    count: int
    limit: float

    @classmethod
    def of(cls, project: Project) -> "Passengers":
        along = [x for deck in project.ship.decks for x, _ in deck.outline]
        length_m = max(along, default=0) - min(along, default=0)
        rule = tables().passenger_limit
        limit = max(rule.passengers, length_m / rule.metres_per_passenger)
        return cls(project.rules.imdg.passengers if project.rules.imdg else 0, limit)

    def stowage(self, item: Goods) -> Permission:
        """Where the item may stand on this sailing."""
        explosives = tables().explosives
        barred = goods.is_explosive(item) and item.dg_class not in explosives.with_passengers
        if barred and self.count > explosives.max_passengers:
            return "prohibited"
        row = goods.categories(item)[goods.category(item)]
        return row.passenger if self.count > self.limit else row.cargo


@dataclass(frozen=True)
class Declaration:
    """A unit's dangerous goods, less limited quantities. Equal ones are stowed alike."""

    items: tuple[Goods, ...]
    closed: bool

    @cached_property
    def classified(self) -> tuple[Goods, ...]:
        return tuple(filter(goods.is_classified, self.items))

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Each class and subsidiary hazard once, the classes first."""
        classes = [item.dg_class or "" for item in self.classified]
        subsidiary = [label for item in self.classified for label in item.subsidiary]
        return tuple(dict.fromkeys(classes + subsidiary))

    @cached_property
    def certified_labels(self) -> tuple[str, ...]:
        """Those that the Document of Compliance has to permit."""
        return tuple(label for label in self.labels if label != goods.EXPLOSIVE)

    @cached_property
    def reefer_gap_m(self) -> float:
        return max(map(goods.reefer_gap_m, self.classified), default=0.0)

    @cached_property
    def incompatible(self) -> tuple[tuple[Goods, Goods], ...]:
        """The pairs of items that may not share a unit."""
        return tuple(pair for pair in combinations(self.classified, 2) if goods.level(*pair))

    @property
    def needs_closing(self) -> bool:
        """Explosives in an open unit."""
        return not self.closed and any(map(goods.is_explosive, self.classified))

    def may_sail(self, passengers: Passengers) -> bool:
        """False if no place on any ship would do."""
        if self.classified != self.items or self.incompatible or self.needs_closing:
            return False
        return all(passengers.stowage(item) != "prohibited" for item in self.items)

    def on_deck_only(self, passengers: Passengers) -> bool:
        return any(passengers.stowage(item) == "on deck" for item in self.classified)


def declaration(cargo: Cargo) -> Declaration | None:
    """None for cargo that the rule does not restrict."""
    if DANGEROUS not in cargo.tags:
        return None
    return _declaration(declared_goods(cargo), cargo.closed)


@lru_cache(maxsize=4096)
def _declaration(items: tuple[Goods, ...], closed: bool) -> Declaration | None:
    regulated = tuple(item for item in items if not item.limited_quantity)
    return Declaration(regulated, closed) if regulated else None


def permits(dg_classes: tuple[str, ...], label: str) -> bool:
    """Whether a place's permitted classes cover a class: 1.4 covers 1.4S."""
    return label in dg_classes or goods.division(label) in dg_classes


@lru_cache(maxsize=65536)
def separation(one: Declaration, other: Declaration, on_deck: bool) -> Separation:
    """What two units need. `on_deck` says that both are wholly on weather deck."""
    open_units = (not one.closed) + (not other.closed)
    pairs = product(one.classified, other.classified)
    return goods.strictest(*(goods.item_separation(*pair, open_units, on_deck) for pair in pairs))
