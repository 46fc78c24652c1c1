"""What can be wrong with a project, and where."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

ItemKind = Literal[
    "ship", "deck", "panel", "area", "lane", "ramp", "cargo type", "port", "booking", "rules",
    "goods",
]  # fmt: skip


class InputError(Exception):
    """Bad input, told in words that name the file and the item."""


@dataclass(frozen=True)
class Item:
    """A part of a project. A port's `id` is its index; areas and lanes have a `surface`.

    The dangerous goods of a booking have its `id`.
    """

    kind: ItemKind
    id: str = ""
    surface: str | None = None


@dataclass(frozen=True)
class Cause:
    """What is wrong with an item, in the file's terms.

    One that the window words in its own way has a `code`, and its `fields` to do so from.
    """

    words: str
    code: str = ""
    fields: Mapping[str, str] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Problem:
    """An error stops planning; a warning does not. Neither stops saving.

    An error's `message` is the name of its item, followed by its `cause`.
    """

    message: str
    item: Item
    severity: Literal["error", "warning"] = "error"
    cause: Cause | None = None


def report(item: Item, *groups: Iterable[Cause | str | None]) -> Iterator[Problem]:
    """An error about `item` for each cause in the groups."""
    name = f'{item.kind} "{item.id}"' if item.id else item.kind
    name += f' on "{item.surface}"' if item.surface else ""
    for group in groups:
        for found in filter(None, group):
            cause = Cause(found) if isinstance(found, str) else found
            yield Problem(f"{name}: {cause.words}", item, cause=cause)
