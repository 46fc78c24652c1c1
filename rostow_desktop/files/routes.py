"""Routes in files: packed inside a plan, and written out in full for other programs."""

from collections.abc import Sequence
from typing import Any

import msgspec

from rostow_desktop.model import InputError, Move, PortRoutes, Stage, Value, limits

_StageRow = tuple[str, int | None, tuple[float, float, float] | None, tuple[float, ...]]
"""Its ramp, the row of the next stage, its start, and metres and curvature for each step."""
_MoveRow = tuple[str, int, int | None]
"""Booking, unit and the row of the first stage."""


class _PackedPort(Value, frozen=True, kw_only=True):
    """One port's moves, as a plan file holds them."""

    discharge: tuple[_MoveRow, ...] = ()
    load: tuple[_MoveRow, ...] = ()


class PackedRoutes(Value, frozen=True, kw_only=True):
    """Most of a route is shared with other units, and loading shares it with discharge.

    So each stage is written once with all that follows it, and refers to an earlier row.
    """

    stages: tuple[_StageRow, ...]
    ports: tuple[_PackedPort, ...]

    def unpacked(self) -> tuple[PortRoutes, ...]:
        routes: dict[int | None, tuple[Stage, ...]] = {None: ()}

        def route(row: int | None) -> tuple[Stage, ...]:
            if row not in routes:
                raise InputError(f"stage {row} is used before it is given")
            return routes[row]

        def moves(rows: Sequence[_MoveRow]) -> tuple[Move, ...]:
            return tuple(Move(booking=name, unit=n, stages=route(row)) for name, n, row in rows)

        for row, (ramp, following, start, numbers) in enumerate(self.stages):
            if len(numbers) % 2:
                raise InputError(f"stage {row} has a step with no curvature")
            steps = tuple(zip(numbers[::2], numbers[1::2], strict=True))
            routes[row] = Stage(ramp=ramp, start=start, steps=steps), *route(following)
            if len(routes[row]) > limits.MAX_SURFACES:
                raise InputError(f"a route has over {limits.MAX_SURFACES} stages")
        return tuple(
            PortRoutes(discharge=moves(port.discharge), load=moves(port.load))
            for port in self.ports
        )


def packed(routes: Sequence[PortRoutes]) -> dict[str, Any]:
    """`PackedRoutes`, ready to be written."""
    rows: dict[tuple[Stage, int | None], int] = {}

    def move_row(move: Move) -> _MoveRow:
        following = None
        for stage in reversed(move.stages):
            following = rows.setdefault((stage, following), len(rows))
        return move.booking, move.unit, following

    ports = [
        {"discharge": list(map(move_row, port.discharge)), "load": list(map(move_row, port.load))}
        for port in routes
    ]
    stages = [
        (stage.ramp, following, stage.start, [number for step in stage.steps for number in step])
        for stage, following in rows
    ]
    return {"stages": stages, "ports": ports}


def routes_file(routes: Sequence[PortRoutes]) -> bytes:
    """The `rostow-routes` format, with a move to a line."""

    def moves(work: Sequence[Move]) -> bytes:
        return b"[" + b",".join(b"\n" + msgspec.json.encode(_in_full(m)) for m in work) + b"]"

    ports = b",\n".join(
        b'{"discharge": %b, "load": %b}' % (moves(port.discharge), moves(port.load))
        for port in routes
    )
    return b'{"format": "rostow-routes", "version": 1, "ports": [\n%b]}\n' % ports


def _in_full(move: Move) -> dict[str, Any]:
    stages = [{"ramp": stage.ramp, "steps": stage.steps} for stage in move.stages[:1]]
    return {"booking": move.booking, "unit": move.unit, "stages": [*stages, *move.stages[1:]]}
