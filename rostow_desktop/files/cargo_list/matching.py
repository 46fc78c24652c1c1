"""The officer's corrections to how a list is read."""

from contextlib import suppress
from pathlib import Path

import msgspec

from rostow_desktop.files.disk import read_bytes, write_bytes
from rostow_desktop.model import InputError

STATUSES = {"booked": "Booked", "optional": "Optional", "cancelled": "Left out"}


class Matching(msgspec.Struct, kw_only=True):
    """The keys are folded text of the list: a heading, a type's name, a port's or a status.

    columns: what the column holds (a key of `CONTENTS`, or "" for nothing) and its unit.
    types, ports: the name that the project uses. One that the project lacks is passed over.
    statuses: a key of `STATUSES`.
    """

    columns: dict[str, tuple[str, str]] = {}
    types: dict[str, str] = {}
    ports: dict[str, str] = {}
    statuses: dict[str, str] = {}


def recall(path: Path) -> Matching:
    """What was remembered is a convenience, so a missing or damaged file is no error."""
    with suppress(InputError, ValueError, msgspec.DecodeError):
        return msgspec.json.decode(read_bytes(path), type=Matching)
    return Matching()


def remember(matching: Matching, path: Path) -> None:
    # A column with no heading is known only by its position, which the next list may not share.
    columns = {key: use for key, use in matching.columns.items() if not key.startswith("#")}
    with suppress(InputError, OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(path, msgspec.json.encode(msgspec.structs.replace(matching, columns=columns)))
