"""The condition on screen: a leg's departure, with any unit in the hand, or a step in port."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QObject, QTimer, Signal

from rostow_desktop.analysis.sequence.port_sequence import PortSequence
from rostow_desktop.analysis.stability.alongside import MOST_HEEL_ALONGSIDE_DEG, Alongside
from rostow_desktop.analysis.stability.condition import Condition, Departure, loaded_ship
from rostow_desktop.analysis.stability.weights import Totals, unit_weights
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.analysis.wording import port_name
from rostow_desktop.model import Plan
from rostow_desktop.ui.canvas.canvas import Canvas


@dataclass(frozen=True)
class ShownCondition:
    """`ship` has the tanks of the leg's departure. The limits do not hold while `alongside`."""

    stowage: Stowage
    leg: int
    ship: Departure
    condition: Condition
    title: str
    alongside: bool = False
    warning: str = ""

    @property
    def sailing(self) -> bool:
        """This is a planned departure, to which the limits apply."""
        return not self.alongside and self.stowage.project.plan is not None

    @property
    def heel_tone(self) -> str:
        """For the heel's figure: "bad", "warning", or nothing."""
        heel = self.condition.heel
        if heel is None:
            return "bad"
        if not self.sailing:
            return "warning" if abs(heel.value) > MOST_HEEL_ALONGSIDE_DEG else ""
        return "bad" if not heel.holds else "warning" if self.condition.listing else ""


class ConditionWatch(QObject):
    """`shown` is None while the voyage has no leg. A burst of changes is announced once."""

    changed = Signal(object)

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        self.shown: ShownCondition | None = None
        self._in_hand: Sequence[Unit] = ()
        self._step: tuple[PortSequence, int] | None = None
        self._call: tuple[PortSequence, Alongside, str] | None = None
        self._loaded: tuple[Stowage, Departure, Totals] | None = None
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self._update)
        for signal in (self._document.changed, canvas.leg_changed):
            signal.connect(self._start_again)
        canvas.moment_changed.connect(self._soon.start)
        self._update()

    def follow_hand(self, units: Sequence[Unit]) -> None:
        """`units` are where a drag would land them, and none once it ends."""
        self._in_hand = units
        self._soon.start()

    def follow_step(self, sequence: PortSequence, step: int) -> None:
        """Step 0 is the arrival. The steps that move a panel come between discharge and loading."""
        panels = min(max(step - len(sequence.discharge), 0), len(sequence.panel_moves))
        self._step = sequence, step - panels
        self._soon.start()

    def _start_again(self) -> None:
        self._loaded = None
        self._soon.start()

    def _update(self) -> None:
        self.shown = self._find()
        self.changed.emit(self.shown)

    def _find(self) -> ShownCondition | None:
        document, leg = self._document, self._canvas.leg
        if leg >= document.project.voyage.leg_count:
            return None
        if self._loaded is None:
            stowage = document.stowage or Stowage(document.project, Plan(legs=()))
            self._loaded = stowage, *loaded_ship(stowage, leg)
        stowage, ship, cargo = self._loaded
        if self._canvas.moment is None:
            self._step = self._call = None
        elif self._step and (shown := self._alongside(stowage, ship, *self._step)):
            return shown
        title = "On departure" if document.stowage else "With no cargo"
        if self._in_hand:
            keys = {unit.key for unit in self._in_hand}
            lifted = [unit for unit in stowage.legs[leg] if unit.key in keys]
            landed = [unit for unit in self._in_hand if leg in unit.cargo.booking.legs]
            cargo = cargo.plus(ship.total(unit_weights(stowage, leg, lifted)), -1)
            cargo = cargo.plus(ship.total(unit_weights(stowage, leg, landed)))
            title = "If dropped here"
        return ShownCondition(stowage, leg, ship, ship.with_cargo(cargo), title)

    def _alongside(
        self, stowage: Stowage, ship: Departure, sequence: PortSequence, moves: int
    ) -> ShownCondition | None:
        """None once she sails, since that is the departure."""
        if self._call is None or self._call[0] is not sequence:
            call = Alongside(stowage, sequence.port, sequence.discharge, sequence.load)
            self._call = sequence, call, call.warning() or ""
        _, call, warning = self._call
        if moves > call.steps and sequence.port < len(stowage.legs):
            return None
        condition = call.condition(min(moves, call.steps))
        title = f"Alongside at {port_name(stowage.project, sequence.port)}"
        return ShownCondition(stowage, self._canvas.leg, ship, condition, title, True, warning)
