"""The base of every stored value."""

import msgspec

Point = tuple[float, float]
Outline = tuple[Point, ...]


class Value(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """Frozen, so one snapshot serves undo, autosave and the solver.

    Unknown fields are refused: a misspelt limit must not pass as no limit.
    """
