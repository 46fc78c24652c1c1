"""What keeps one more unit out of a given plan, if nothing aboard is moved.

The rules give the areas that they bar. The free places outside these are tried by the checker.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain

from rostow_desktop.analysis.bars import Bar, tonnes
from rostow_desktop.analysis.left_ashore.free_places import Floats, FreePlaces
from rostow_desktop.analysis.left_ashore.trials import Trials
from rostow_desktop.analysis.rules.checker import rules_on
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Booking, Cargo, Panel, Surface, replace

Space = tuple[Surface, list[Bar], Floats]
"""A surface, the bars on it, and the places that they leave free."""


class PlanLimits:
    """Finds, for cargo that an empty ship could take, what this plan lacks for it."""

    def __init__(self, stowage: Stowage) -> None:
        self._stowage = stowage
        self._rules = rules_on(stowage.project)
        self._places = FreePlaces(stowage)
        self._trials = Trials(stowage)
        self._weights_t = [sum(unit.cargo.weight_t for unit in units) for units in stowage.legs]
        self._surveys: dict[Booking, tuple[list[Space], Bar]] = {}
        self._mean_rate = cache(lambda legs: _mean_rate(stowage, legs))

    def against(self, cargo: Cargo, surfaces: Iterable[Surface]) -> Bar:
        if over := self._over_deadweight(cargo):
            return over
        alike = replace(cargo.booking, id="", count=0, registration=None, remark=None)
        if alike not in self._surveys:
            self._surveys[alike] = self._survey(cargo, surfaces)
        spaces, nearest = self._surveys[alike]
        refusals = []
        for space in spaces:
            outcome = self._try(cargo, *space)
            if outcome.cause == "room left":
                return outcome
            refusals.append(outcome)
        return max(refusals, key=lambda bar: bar.figure, default=nearest)

    def _over_deadweight(self, cargo: Cargo) -> Bar | None:
        for leg in cargo.booking.legs:
            spare = self._stowage.project.ship.max_cargo_t - self._weights_t[leg]
            if spare < cargo.weight_t - 1e-6:
                limit = f"the ship has {tonnes(max(spare, 0))} to spare on leg {leg + 1}"
                return Bar("too heavy", f"weighs {tonnes(cargo.weight_t)}", limit)
        return None

    def _survey(self, cargo: Cargo, surfaces: Iterable[Surface]) -> tuple[list[Space], Bar]:
        """The free spaces, and the bar that came nearest to leaving one on the other surfaces."""
        spaces, nearest, most_passed = [], self._no_room(cargo), -1
        for surface in surfaces:
            bars: list[Bar] = []
            places = self._places.find(cargo, surface.id, bars)
            if not len(places):
                continue
            for passed, more in enumerate(self._stages(cargo, surface)):
                bars += more
                places = self._places.find(cargo, surface.id, bars) if more else places
                if not len(places):
                    # A stowed panel is empty because the deck below it is full.
                    stowed = self._is_stowed(surface, cargo)
                    if passed > most_passed and not stowed:
                        most_passed, nearest = passed, _in_free_space(more)
                    break
            else:
                spaces.append((surface, bars, places))
        return spaces, nearest

    def _is_stowed(self, surface: Surface, cargo: Cargo) -> bool:
        return isinstance(surface, Panel) and any(
            self._stowage.panel_height_m(leg, surface.id) >= surface.stowed_height_m
            for leg in cargo.booking.legs
        )

    def _stages(self, cargo: Cargo, surface: Surface) -> Iterator[list[Bar]]:
        """The bars of each rule on the whole trip: those of the ship, then those of its cargo."""
        asks = chain((r.bars for r in self._rules), (r.bars_by_cargo for r in self._rules))
        legs = cargo.booking.legs
        for ask in asks:
            yield [bar for leg in legs for bar in ask(self._stowage, leg, surface, cargo)]

    def _try(self, cargo: Cargo, surface: Surface, bars: list[Bar], places: Floats) -> Bar:
        """Planning prefers painted lanes. The officer need not."""
        if not surface.lanes:
            return self._trials.outcome(cargo, surface, places)
        in_lanes = self._places.find(cargo, surface.id, bars, in_lanes=True)
        if len(in_lanes):
            return self._trials.outcome(cargo, surface, in_lanes)
        outcome = self._trials.outcome(cargo, surface, places)
        if outcome.cause != "room left":
            return outcome
        fact = f"has room on {surface.name} only off the painted lanes, which planning prefers"
        return Bar("off the lanes", fact, "try dragging it aboard", float("inf"))

    def _no_room(self, cargo: Cargo) -> Bar:
        project = self._stowage.project
        start, end = (project.voyage.ports[port].name for port in cargo.booking.trip)
        fact = f"needs {cargo.cell_length_m:.1f} m by {cargo.cell_breadth_m:.1f} m"
        limit = f"no such place is free from {start} to {end}"
        limit += " with the panels as they are" if self._stowage.panels else ""
        others = self._mean_rate(cargo.booking.legs) if cargo.booking.optional else 0.0
        if _rate(cargo) < 0.99 * others and project.priced:
            share = int(100 * _rate(cargo) / others)
            limit += f". For its space it pays {share}% of the optional cargo aboard"
        return Bar("no room", fact, limit)


def _in_free_space(bars: list[Bar]) -> Bar:
    bar = max(bars, key=lambda bar: bar.figure)
    return Bar(bar.cause, bar.fact, f"{bar.limit}, as this plan stands")


def _rate(cargo: Cargo) -> float:
    """Revenue for each square metre and leg."""
    space = cargo.cell_length_m * cargo.cell_breadth_m * len(cargo.booking.legs)
    return cargo.revenue / space if space > 0 else 0.0


def _mean_rate(stowage: Stowage, legs: range) -> float:
    rates = [_rate(u.cargo) for leg in legs for u in stowage.legs[leg] if u.cargo.booking.optional]
    return sum(rates) / len(rates) if rates else 0.0
