"""The ship's condition at each step of the work in port."""

from collections.abc import Sequence
from dataclasses import replace

from rostow_desktop.analysis.stability.condition import Condition, Departure, departure
from rostow_desktop.analysis.stability.weights import Totals, unit_weights
from rostow_desktop.analysis.stowage import Stowage, Unit

MOST_HEEL_ALONGSIDE_DEG = 2.0
"""More than this twists the shore ramp, and the officer is warned."""

PUMPING_NOTE = "Tanks are taken to be pumped evenly through the call."


class Alongside:
    """A port call in which `discharge` is driven off and then `load` on, each in its order.

    Step 0 is the arrival, and each later step has one more unit moved. The tanks change evenly
    from arrival to departure. Their state before the first port and after the last is not known:
    there, her ballast is taken to hold the empty ship upright.
    """

    def __init__(
        self, stowage: Stowage, port: int, discharge: Sequence[Unit], load: Sequence[Unit]
    ) -> None:
        last = len(stowage.legs) - 1
        before, after = max(port - 1, 0), min(port, last)
        self._arriving, self._leaving = departure(stowage, before), departure(stowage, after)
        self._discharged = len(discharge)
        self.steps = len(discharge) + len(load)
        self._first = self._arriving.liquids if port else _upright(self._leaving)
        self._last = self._leaving.liquids if port <= last else _upright(self._arriving)
        self._free_surface_tm = sum(
            end.tank.fsm_tm
            for start, end in zip(self._arriving.tanks, self._leaving.tanks, strict=True)
            if start.slack or end.slack or start.tonnes != end.tonnes
        )
        self._aboard = unit_weights(stowage, before, stowage.legs[before] if port else [])
        leaving = unit_weights(stowage, before, discharge)
        self._moves = [weight._replace(tonnes=-weight.tonnes) for weight in leaving]
        self._moves += unit_weights(stowage, after, load)

    def condition(self, step: int) -> Condition:
        return self._at(step, self._leaving.total(self._aboard + self._moves[:step]))

    def heels_deg(self) -> list[float | None]:
        """At every step. None where GM is not positive."""
        cargo = self._leaving.total(self._aboard)
        heels = []
        for step in range(self.steps + 1):
            heel = self._at(step, cargo, strength=False).heel
            heels.append(heel.value if heel else None)
            cargo = cargo.plus(self._leaving.total(self._moves[step : step + 1]))
        return heels

    def warning(self) -> str | None:
        """Words for the worst step, if the order heels her too far: more than she sails with."""
        heels = self.heels_deg()
        if None in heels:
            return f"She has no positive GM after {_moves(heels.index(None))}."
        sizes = [abs(heel or 0.0) for heel in heels]
        step = sizes.index(max(sizes))
        if sizes[step] <= max(MOST_HEEL_ALONGSIDE_DEG, sizes[0], sizes[-1]):
            return None
        heel = self.condition(step).heel_words
        return f"The order of work heels her {heel} alongside, after {_moves(step)}."

    def _at(self, step: int, cargo: Totals, strength: bool = True) -> Condition:
        if step == self.steps:
            return self._leaving.loaded(cargo, self._last, self._leaving.free_surface_tm, strength)
        share = step / self.steps
        liquids = self._first.plus(self._first, -share).plus(self._last, share)
        ship = self._arriving if step <= self._discharged else self._leaving
        free_surface_tm = self._free_surface_tm if step else ship.free_surface_tm
        return ship.loaded(cargo, liquids, free_surface_tm, strength)


def _moves(count: int) -> str:
    return f"{count:,} {'move' if count == 1 else 'moves'}"


def _upright(ship: Departure) -> Totals:
    if not any(state.planned for state in ship.tanks):
        return ship.liquids
    return replace(ship.liquids, across_tm=-ship.lightship.tonnes * ship.lightship.y_m)
