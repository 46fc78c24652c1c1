"""A bar under the canvas that steps through, or plays, a port's sequence."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QHideEvent, QKeyEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSizePolicy, QSlider, QVBoxLayout, QWidget

from rostow_desktop.analysis.sequence.port_sequence import port_sequences, stow_numbers
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.jobs import JobRunner
from rostow_desktop.ui.player.port_call import PortCall
from rostow_desktop.ui.player.spotlight import Spotlight
from rostow_desktop.ui.widgets.dialogs import action, plain_label, tool_button
from rostow_desktop.ui.widgets.icons import icon


class _Speed(NamedTuple):
    """The wait between steps, the moves in each, and how fast a vehicle is shown driving."""

    wait_ms: int
    moves: int
    metres_a_second: float


_SPEEDS = {
    "Slow": _Speed(1000, 1, 20),
    "Normal": _Speed(350, 1, 60),
    "Fast": _Speed(70, 1, 400),
    "Very fast": _Speed(70, 8, 400),
}
_ROUTE_MS = 200
"""Faster than this nobody can follow a plain line, and finding it would hold the play up."""


def _calls(stowage: Stowage) -> Iterator[list[PortCall]]:
    sequences = port_sequences(stowage)
    numbers = stow_numbers(stowage, sequences)
    yield [PortCall(stowage, sequence, numbers) for sequence in sequences]


class SequencePlayer(QWidget):
    """Hidden until `toggle` is checked. `stepped` has the call's sequence and the step shown."""

    stepped = Signal(object, int)

    def __init__(self, document: Document, canvas: Canvas, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._canvas = document, canvas
        self._calls: list[PortCall] = []
        self.spotlight, self._finder = Spotlight(canvas, self), JobRunner(self)
        self._timer = QTimer(self)
        self.toggle = QAction(icon("sequence"), "Loading se&quence", self, checkable=True)
        self.toggle.setShortcut("Ctrl+L")
        self.toggle.setToolTip("Step through a port's discharge and loading (Ctrl+L)")
        self.back = action(self, "Previous move", partial(self._step, -1), ",", "step-back")
        self.play = action(self, "Play or pause", self._play_or_pause, "K", "play")
        self.forward = action(self, "Next move", partial(self._step, 1), ".", "step-on")
        self.port, self.speed = QComboBox(), QComboBox()
        self.slider, self.caption = QSlider(Qt.Orientation.Horizontal), plain_label(wrap=False)
        self._lay_out()
        self.hide()
        self.toggle.toggled.connect(self._open_or_close)
        self.port.activated.connect(self._begin_call)
        self.speed.currentIndexChanged.connect(self._set_speed)
        self.slider.valueChanged.connect(self._show)
        self.slider.sliderReleased.connect(self._show)
        self._timer.timeout.connect(self._advance)
        self._finder.produced.connect(self._take)
        self._finder.failed.connect(self._give_up)
        canvas.leg_changed.connect(self._follow_leg)
        document.changed.connect(self._follow_edit)
        document.routed.connect(self._follow_edit)
        document.replaced.connect(self._close)
        self._set_speed()
        self._follow_edit()

    def _lay_out(self) -> None:
        self.speed.addItems(list(_SPEEDS))
        self.speed.setCurrentText("Normal")
        self.port.setMinimumContentsLength(14)
        self.port.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        for widget, name in ((self.port, "Port"), (self.slider, "Move"), (self.speed, "Speed")):
            widget.setAccessibleName(name)
        close = action(self, "Close the sequence", self._close, picture="close")
        buttons = [tool_button(each, worded=False) for each in (self.back, self.play, self.forward)]
        row, column = QHBoxLayout(), QVBoxLayout(self)
        for part in (self.port, *buttons, self.slider, self.speed, tool_button(close, False)):
            row.addWidget(part, stretch=int(part is self.slider))
        column.setContentsMargins(8, 4, 8, 4)
        column.setSpacing(3)
        column.addWidget(self.caption)
        column.addLayout(row)

    @property
    def ready(self) -> bool:
        return bool(self._calls)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def _close(self) -> None:
        self.toggle.setChecked(False)

    def _open_or_close(self, opened: bool) -> None:
        self.setVisible(opened)
        self.port.clear()
        self._follow_edit()
        (self.slider if opened else self._canvas).setFocus()

    def _follow_edit(self) -> None:
        """An order found for another plan must not stay on show."""
        stowage = self._document.stowage
        self._set_playing(False)
        self._finder.drop()
        self._set_calls([])
        self.spotlight.clear()
        self.toggle.setEnabled(bool(stowage and stowage.legs))
        if not (stowage and stowage.legs):
            self._close()
        elif self.toggle.isChecked():
            self.caption.setText("Finding the driving order…")
            if self._document.has_routes:
                self._finder.start(partial(_calls, stowage))

    def _set_calls(self, calls: list[PortCall]) -> None:
        self._calls = calls
        for control in (self.back, self.play, self.forward, self.port):
            control.setEnabled(bool(calls))

    def _take(self, calls: list[PortCall]) -> None:
        ports, chosen = self._document.project.voyage.ports, self.port.currentIndex()
        self.port.clear()
        self.port.addItems([f"{number}  {port.name}" for number, port in enumerate(ports, 1)])
        self._set_calls(calls)
        self._begin_call(chosen if 0 <= chosen < len(ports) else self._canvas.leg)

    def _give_up(self, error: Exception) -> None:
        self.caption.setText("The driving order could not be worked out.")
        raise error

    def _begin_call(self, port: int) -> None:
        self._set_playing(False)
        self.port.setCurrentIndex(port)
        self.slider.setValue(0)
        self.slider.setMaximum(self._calls[port].last)
        self._show()

    def _follow_leg(self) -> None:
        """Picking a leg elsewhere in the window goes to the port that loads it."""
        shown = self.spotlight.moment
        if self._calls and shown and shown.leg != self._canvas.leg:
            self._begin_call(self._canvas.leg)
            self.slider.setValue(self.slider.maximum())

    def _show(self) -> None:
        if self._calls:
            call = self._calls[self.port.currentIndex()]
            moment = call.moment(min(self.slider.value(), call.last))
            speed = _SPEEDS[self.speed.currentText()]
            too_fast = speed.moves > 1 if moment.move else speed.wait_ms < _ROUTE_MS
            hurried = self.playing and too_fast
            self.spotlight.show(call, moment, not (hurried or self.slider.isSliderDown()))
            self.caption.setText(moment.caption)
            self.stepped.emit(call.sequence, self.slider.value())

    def _step(self, moves: int) -> None:
        self._set_playing(False)
        self.slider.setValue(self.slider.value() + moves)

    def _play_or_pause(self) -> None:
        """A vehicle that is under way stops where it is, and goes on from there."""
        self._set_playing(not self.playing)
        if self.spotlight.under_way:
            self.spotlight.set_paused(not self.playing)
        elif self.playing and self.slider.value() == self.slider.maximum():
            self.slider.setValue(0)
        elif not (self.playing or self.spotlight.route):
            self._show()

    def _set_playing(self, playing: bool) -> None:
        if playing != self.playing:
            (self._timer.start if playing else self._timer.stop)()
            self.play.setIcon(icon("pause" if playing else "play"))

    def _set_speed(self) -> None:
        speed = _SPEEDS[self.speed.currentText()]
        self._timer.setInterval(speed.wait_ms)
        self.spotlight.metres_a_second = speed.metres_a_second

    def _advance(self) -> None:
        if self.spotlight.under_way:
            return
        self.slider.setValue(self.slider.value() + _SPEEDS[self.speed.currentText()].moves)
        self._set_playing(self.slider.value() < self.slider.maximum())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Space is not a shortcut, which would take it from every button in the window."""
        if event.key() == Qt.Key.Key_Space:
            self.play.trigger()
        else:
            super().keyPressEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._set_playing(False)
