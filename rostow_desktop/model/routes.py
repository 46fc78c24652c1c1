"""The way that each unit is driven, in the order of work."""

from rostow_desktop.model.value import Value

Step = tuple[float, float]
"""Metres, negative in reverse, and the curvature of the axle's path."""


class Stage(Value, frozen=True, kw_only=True):
    """The part of a route on one surface, which ends in the throat of `ramp`.

    `start` is x, y and angle in degrees of the body's centre. A first stage starts as parked.
    """

    ramp: str
    start: tuple[float, float, float] | None = None
    steps: tuple[Step, ...]


class Move(Value, frozen=True, kw_only=True):
    """A unit's route from its place to the shore. Loading drives it backwards."""

    booking: str
    unit: int
    stages: tuple[Stage, ...]


class PortRoutes(Value, frozen=True, kw_only=True):
    """The moves of one port call, each list in the order of work."""

    discharge: tuple[Move, ...] = ()
    load: tuple[Move, ...] = ()
