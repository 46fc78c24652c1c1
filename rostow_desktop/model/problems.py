"""What can be wrong with a project, and where."""

from dataclasses import dataclass
from typing import Literal

ItemKind = Literal[
    "ship", "deck", "panel", "area", "lane", "ramp", "cargo type", "port", "booking", "rules"
]


class InputError(Exception):
    """Bad input, told in words that name the file and the item."""


@dataclass(frozen=True)
class Item:
    """A part of a project. A port's `id` is its index; areas and lanes have a `surface`."""

    kind: ItemKind
    id: str = ""
    surface: str | None = None


@dataclass(frozen=True)
class Problem:
    """An error stops planning; a warning does not. Neither stops saving."""

    message: str
    item: Item
    severity: Literal["error", "warning"] = "error"
