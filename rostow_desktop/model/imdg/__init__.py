"""The IMDG Code's tables and what they say of goods. No geometry: planner and checker share it."""

from rostow_desktop.model.imdg.figures import Separation, tables
from rostow_desktop.model.imdg.units import (
    Declaration,
    Passengers,
    booked_goods,
    declaration,
    declared_goods,
    permits,
    separation,
)

__all__ = [
    "Declaration",
    "Passengers",
    "Separation",
    "booked_goods",
    "declaration",
    "declared_goods",
    "permits",
    "separation",
    "tables",
]
