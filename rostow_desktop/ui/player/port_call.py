"""A port call, move by move: who is aboard, and how the panels stand."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rostow_desktop.analysis import wording as words
from rostow_desktop.analysis.driving.operation import is_aboard
from rostow_desktop.analysis.driving.tracks import facing, manner
from rostow_desktop.analysis.positions import Positions
from rostow_desktop.analysis.sequence.port_sequence import PanelMove, PortSequence
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.model import Move, UnitKey


@dataclass(frozen=True)
class CallStep:
    """`units` include `mover`, in its place. `surface` is where the work is."""

    leg: int
    units: Sequence[Unit]
    panel_heights_m: Mapping[str, float]
    caption: str
    surface: str | None = None
    mover: Unit | None = None
    number: int = 0
    move: Move | None = None


class PortCall:
    """Step 0 is the arrival, and step `last` the departure; each between is one move."""

    def __init__(
        self, stowage: Stowage, sequence: PortSequence, numbers: Sequence[Mapping[UnitKey, int]]
    ) -> None:
        self.stowage, self.port = stowage, sequence.port
        self.sequence, self._numbers = sequence, numbers
        self._positions = Positions(stowage)
        self.last = len(sequence.discharge) + len(sequence.panel_moves) + len(sequence.load) + 1

    def moment(self, step: int) -> CallStep:
        sequence, port = self.sequence, self.port
        arriving, leaving = max(port - 1, 0), min(port, len(self.stowage.legs) - 1)
        stayers, turn = self.stowage.stayers(port), step - 1
        if turn < len(sequence.discharge):
            aboard = [*stayers, *sequence.discharge[max(turn, 0) :]]
            if step == 0:
                return self._at_rest(arriving, aboard, "Arrives")
            return self._driving(arriving, aboard, sequence.discharge, turn)
        turn -= len(sequence.discharge)
        if turn < len(sequence.panel_moves):
            done = sequence.panel_moves[: turn + 1]
            heights = self._heights(arriving) | {move.panel.id: move.to_m for move in done}
            return CallStep(leaving, stayers, heights, _panel_caption(done[-1]), done[-1].panel.id)
        turn -= len(sequence.panel_moves)
        aboard = [*stayers, *sequence.load[: turn + 1]]
        if turn < len(sequence.load):
            return self._driving(leaving, aboard, sequence.load, turn)
        return self._at_rest(leaving, aboard, "Sails" if leaving == port else "Ends the voyage")

    def _heights(self, leg: int) -> dict[str, float]:
        return {panel: self.stowage.panel_height_m(leg, panel) for panel in self.stowage.panels}

    def _at_rest(self, leg: int, aboard: list[Unit], verb: str) -> CallStep:
        return CallStep(
            leg, aboard, self._heights(leg), f"{verb} with {words.counted(len(aboard))}"
        )

    def _driving(self, leg: int, aboard: list[Unit], queue: Sequence[Unit], turn: int) -> CallStep:
        unit, loading = queue[turn], leg == self.port
        number, surface = self._numbers[leg][unit.key], unit.placement.surface
        move = self.sequence.moves.get(unit)
        notes = {
            "NO ROUTE FOUND": unit in self.sequence.stuck,
            "restow": unit.key in self.sequence.restowed,
            "already loaded": loading and is_aboard(unit, self.port),
        }
        parts = [
            f"{'Load' if loading else 'Discharge'} {turn + 1:,} of {len(queue):,}",
            *(note for note, holds in notes.items() if holds),
            f"No. {number}",
            f"{unit.cargo.type.name} {unit.label}",
            str(self._positions.of(leg, unit)),
            *([f"{manner(unit, move, loading)}, facing {facing(unit)}"] if move else []),
            words.passage(self.stowage.project, *unit.cargo.booking.trip),
        ]
        caption = "  ·  ".join(parts)
        return CallStep(leg, aboard, self._heights(leg), caption, surface, unit, number, move)


def _panel_caption(move: PanelMove) -> str:
    start = "" if move.from_m is None else f" from {move.from_m:.2f} m"
    return f"{move.verb} {move.panel.name}{start} to {move.to_m:.2f} m"
