"""How much heavier than booked the upper decks could be, before a limit breaks."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from rostow_desktop.analysis.stability.condition import Condition, loaded_ship
from rostow_desktop.analysis.stability.weights import unit_weights
from rostow_desktop.analysis.stowage import Stowage, Unit

_STEPS = 10
_HALVINGS = 10


@dataclass(frozen=True)
class WeightMargin:
    """Tonnes that could be added to the `unweighed_t` on the upper decks, in proportion.

    `first_t` breaks `first_limit`, and `gm_t` brings GM down to its limit. None means that
    twice the booked weight would not.
    """

    unweighed_t: float
    first_t: float | None
    first_limit: str
    gm_t: float | None

    def __str__(self) -> str:
        if not self.unweighed_t:
            return "No unweighed cargo is on the upper decks."
        if self.first_t is None:
            return "The upper decks could be twice as heavy within every limit."
        words = f"The upper decks could be {self.amount(self.first_t)} heavier"
        words += f" before {self.first_limit} reaches its limit"
        if self.gm_t is not None and self.first_limit != "GM":
            words += f", and {self.amount(self.gm_t)} before GM does"
        return f"{words}."

    def amount(self, tonnes: float) -> str:
        """Rounded down, since it is a margin."""
        return f"{int(tonnes):,} t ({int(100 * tonnes / self.unweighed_t)}%)"


def upper_units(stowage: Stowage, leg: int) -> list[Unit]:
    """Those above the main deck, where the lowest shore ramp lands; or on it, if it is the top."""
    ship = stowage.project.ship
    floors = {surface: stowage.floor_m(leg, surface) for surface in stowage.surfaces}
    quayside = [ramp.end.surface for ramp in ship.ramps if ramp.from_shore]
    landings = [floors[surface] for surface in quayside if surface in floors]
    main = min(landings or floors.values(), default=0.0)
    top = max((deck.floor_m for deck in ship.decks), default=0.0)
    upper = {surface for surface, floor in floors.items() if floor > main or floor >= top}
    return [unit for unit in stowage.legs[leg] if unit.placement.surface in upper]


def weight_margin(stowage: Stowage, leg: int) -> WeightMargin | None:
    """None if a limit is broken already. The officer's margin on GM is there to be used."""
    ship, cargo = loaded_ship(stowage, leg)
    ship = replace(ship, gm_margin_m=0.0)
    unweighed = [unit for unit in upper_units(stowage, leg) if not unit.cargo.booking.weighed]
    doubtful = ship.total(unit_weights(stowage, leg, unweighed))

    def first(broken: Callable[[Condition], str]) -> tuple[float | None, str]:
        def at(share: float) -> str:
            return broken(ship.with_cargo(cargo.plus(doubtful, share)))

        high = next((n / _STEPS for n in range(1, _STEPS + 1) if at(n / _STEPS)), None)
        if high is None:
            return None, ""
        low = high - 1 / _STEPS
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (low, middle) if at(middle) else (middle, high)
        return low * doubtful.tonnes, at(high)

    booked = ship.with_cargo(cargo)
    if booked.doubt or not all(gauge.holds for gauge in booked.gauges):
        return None
    if not doubtful.tonnes:
        return WeightMargin(0.0, None, "", None)
    gm_t, gm_limit = first(_gm_limit)
    return WeightMargin(doubtful.tonnes, *first(_any_limit), gm_t if gm_limit == "GM" else None)


def _any_limit(condition: Condition) -> str:
    if condition.doubt:
        return "the displacement"
    return next((gauge.in_sentence for gauge in condition.gauges if gauge.margin < 0), "")


def _gm_limit(condition: Condition) -> str:
    """Past the end of the table, GM is not known."""
    if condition.doubt:
        return "the displacement"
    return "GM" if condition.gm.value < condition.gm.least else ""
