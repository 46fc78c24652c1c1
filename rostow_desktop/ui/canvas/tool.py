"""What the canvas tells the tool that has the mouse, and what it asks of it."""

import math
from dataclasses import dataclass

from PySide6.QtCore import Qt

from rostow_desktop.drawing.view import View
from rostow_desktop.model import Point

REACH_PIXELS = 7
DRAG_PIXELS = 4


@dataclass(frozen=True)
class Pointer:
    """The mouse over a surface, in the ship's metres."""

    surface: str
    at: Point
    pixel_m: float
    shift: bool = False
    control: bool = False

    @property
    def reach(self) -> float:
        return REACH_PIXELS * self.pixel_m

    def left(self, start: Point) -> bool:
        """Whether it has gone further from `start` than a hand shakes in a click."""
        return math.dist(start, self.at) > DRAG_PIXELS * self.pixel_m


class Tool:
    """A small state machine. While `surface` is set, events stay in that surface's frame."""

    surface: str | None = None
    pointer: Pointer | None = None
    takes_points = False
    """The arrow keys then move the pointer, and Space clicks."""

    @property
    def hint(self) -> str:
        """What the mouse and keys do now."""
        return ""

    @property
    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.ArrowCursor

    @property
    def busy(self) -> bool:
        """A gesture is under way."""
        return self.surface is not None

    def move(self, pointer: Pointer) -> None:
        """With the left button up or down."""

    def press(self, pointer: Pointer) -> None:
        """The left button."""

    def release(self, pointer: Pointer) -> None:
        """The left button."""

    def double_click(self, pointer: Pointer) -> None:
        """Comes in place of the second press."""

    def leave(self) -> None:
        """The mouse has left the canvas."""

    def key(self, key: int, modifiers: Qt.KeyboardModifier, repeating: bool) -> bool:
        """Whether the tool took the key."""
        return False

    def cancel(self) -> None:
        """Abandons the gesture."""
        self.surface = None

    def paint(self, view: View, surface: str) -> None:
        """Over everything else, once for each surface in sight."""
