"""The rows of one unit, or of several like units, as one booking."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from rostow_desktop.files.cargo_list.columns.layout import Column
from rostow_desktop.files.cargo_list.contents import CONTENTS, DECLARATIONS
from rostow_desktop.files.cargo_list.measures import read_count
from rostow_desktop.files.cargo_list.names import Names, shortest_trips
from rostow_desktop.files.cargo_list.rows import flags
from rostow_desktop.files.cargo_list.rows.figures import FigureReader
from rostow_desktop.files.cargo_list.rows.goods import completed, read_goods
from rostow_desktop.files.cargo_list.rows.identity import Identity, identity_of, question_ranges
from rostow_desktop.files.cargo_list.rows.row import ListRow, Question
from rostow_desktop.files.cargo_list.rows.sorting import CargoRows
from rostow_desktop.files.cargo_list.table import Cell, as_text, fold, quoted
from rostow_desktop.files.dangerous_goods import itemised_goods, with_dg_tag
from rostow_desktop.model import (
    DANGEROUS,
    ELECTRIC,
    REEFER,
    Booking,
    CargoType,
    Goods,
    InputError,
    limits,
    replace,
)

_KEPT_BY_A_NEW_TYPE = (
    *("id", "optional", "registration", "unit_number", "remark", "temperature_c"),
    *("dg_class", "un_number", "goods"),
)
"""Sizes, tags and decks belonged to the old type; dangerous goods must not be forgotten."""
_TAG_COLUMNS = {REEFER: ("reefer",), ELECTRIC: ("ev", "fuel"), DANGEROUS: DECLARATIONS}


@dataclass
class ListedBooking:
    """What the list says of a booking, before it is held against the one that the project has.

    `trips` are those that its ports allow. `tags` says of each tag whether the row gives it,
    denies it, or is silent (None).
    """

    row: ListRow
    identity: Identity
    type: CargoType | None
    trips: list[tuple[int, int]]
    fields: dict[str, Any]
    tags: dict[str, bool | None] = field(default_factory=dict)
    goods: tuple[Goods, ...] = ()


class LineReader:
    """`marks` has each column's decimal mark, and `degrees` the columns of temperatures."""

    def __init__(self, names: Names, marks: Mapping[int, str | None], degrees: set[Column]) -> None:
        self._names, self._marks, self._degrees = names, marks, degrees

    def read(self, entry: CargoRows, cargo_type: CargoType | None) -> ListedBooking:
        row, layout = entry.row, entry.row.layout
        for content in ("type", "from", "to"):
            if row.cell(column := layout.used[content]) == "":
                row.say("error", column, f"the {CONTENTS[content].label.lower()} is missing")
        if cargo_type is None:
            row.first("type", self._type)
        count = self._count(row)
        question_ranges(row, count)
        fields = FigureReader(row, cargo_type, count, self._marks).fields()
        fields |= self._details(entry) | {"count": count}
        line = ListedBooking(row, identity_of(row), cargo_type, self._trips(row), fields)
        line.tags = dict.fromkeys(self._names.tags(_split(row.first("tags", as_text) or "")), True)
        self._add_flags(line, entry)
        return line

    def _type(self, cell: Cell) -> str:
        try:
            return self._names.type_id(as_text(cell))
        except InputError as error:
            raise Question(str(error), f"type {fold(as_text(cell))}") from error

    def _count(self, row: ListRow) -> int:
        if not (column := row.layout.used.get("count")):
            return 1
        count = row.read(column, lambda cell: read_count(cell, self._marks[column.index]))
        if row.is_merged(column):
            row.say("error", column, "this count is merged over several rows; is it for each?")
        elif row.cell(column) == "":
            row.say("note", column, "empty; one unit is booked")
        elif count == 0:
            row.say("warning", column, "no units are booked")
        elif count and count > 1 and identity_of(row).marks:
            row.say("warning", column, "several units have one registration; are these packages?")
        return 1 if count is None else count

    def _calls(self, cell: Cell) -> list[int]:
        if not (found := self._names.calls(as_text(cell))):
            raise Question(f"the voyage has no port {quoted(cell)}", f"port {fold(as_text(cell))}")
        return found

    def _trips(self, row: ListRow) -> list[tuple[int, int]]:
        starts, ends = row.first("from", self._calls), row.first("to", self._calls)
        if not (starts and ends):
            return []
        if not (trips := shortest_trips(starts, ends)):
            row.say(
                "error",
                row.layout.used["to"],
                "the discharge port does not come after the load port",
            )
        return trips

    def _details(self, entry: CargoRows) -> dict[str, Any]:
        row, layout = entry.row, entry.row.layout
        fields: dict[str, Any] = {}
        if "remark" in layout.used:
            texts = (as_text(r.cell(c)) for r in entry.rows for c in r.filled("remark"))
            fields["remark"] = "; ".join(dict.fromkeys(texts))[: limits.MAX_TEXT] or None
        if "decks" in layout.used:
            fields["surfaces"] = row.first("decks", self._surfaces) or ()
        if "closed" in layout.used:
            fields["closed"] = flags.read_closed(row)
        if (optional := flags.read_optional(row)) is not None:
            fields["optional"] = optional or bool(entry.waiting)
        elif entry.waiting is not None:
            fields["optional"] = entry.waiting
        return fields

    def _surfaces(self, cell: Cell) -> tuple[str, ...]:
        text = as_text(cell)
        if fold(text) in ("all", "any"):
            return ()
        return tuple(dict.fromkeys(map(self._names.surface_id, _split(text))))

    def _add_flags(self, line: ListedBooking, entry: CargoRows) -> None:
        row, layout = line.row, line.row.layout
        said: dict[str, bool | None] = {}
        if layout.has("reefer", "temperature"):
            of_type = bool(line.type and REEFER in line.type.tags)
            said[REEFER], celsius = flags.read_reefer(row, of_type, self._degrees)
            if self._degrees or not (said[REEFER] or of_type):
                line.fields["temperature_c"] = celsius
        if layout.has("ev", "fuel"):
            said[ELECTRIC] = flags.read_electric(row)
            if said[ELECTRIC] and line.type and ELECTRIC not in line.type.tags:
                flags.question_electric(row, line.type)
        dangerous, line.goods = read_goods(entry.rows)
        said[DANGEROUS] = dangerous or (False if row.filled(*DECLARATIONS) else None)
        row.failed = any(part.failed for part in entry.rows)
        line.tags = said | line.tags


def booking_of(line: ListedBooking, name: str, before: Booking | None) -> Booking | None:
    """None if the row has errors. `before` keeps the fields for which the list has no column."""
    row, cargo_type, trip = line.row, line.type, _trip(line, before)
    if row.failed or cargo_type is None or trip is None:
        return None
    start = _starting_point(before, name, cargo_type.id)
    fields = line.fields | line.identity.fields(name, start, row.layout) | _goods(line, start)
    if fields.get("weight_t", start.weight_t) != start.weight_t:
        fields.setdefault("weighed", False)
    tags = _tags(line, start, cargo_type)
    booking = replace(start, load_port=trip[0], discharge_port=trip[1], tags=tags, **fields)
    return with_dg_tag(booking, cargo_type)


def _trip(line: ListedBooking, before: Booking | None) -> tuple[int, int] | None:
    if len(line.trips) < 2:
        return next(iter(line.trips), None)
    if before and before.trip in line.trips:
        return before.trip
    either = " or ".join(f"{start + 1} to {end + 1}" for start, end in line.trips)
    message = f"the ship makes this trip more than once; give the calls' numbers ({either})"
    line.row.say("error", line.row.layout.used["from"], message)
    return None


def _starting_point(before: Booking | None, name: str, type_id: str) -> Booking:
    if before and before.type == type_id:
        return before
    new = Booking(id=name, type=type_id, count=1, load_port=0, discharge_port=1, optional=False)
    return replace(new, **{f: getattr(before, f) for f in _KEPT_BY_A_NEW_TYPE}) if before else new


def _goods(line: ListedBooking, start: Booking) -> dict[str, Any]:
    """A bare class and UN number stay in the booking's own two fields."""
    layout, earlier = line.row.layout, itemised_goods(start) if _has_goods(start) else ()
    if not line.goods and (line.tags[DANGEROUS] or not layout.has("dg_class", "un_number")):
        if earlier and not line.tags[DANGEROUS] and (columns := layout.of("dangerous")):
            line.row.say("warning", columns[0], "it keeps the dangerous goods that it had")
        return {}
    items = completed(line.goods, earlier, layout) if earlier else line.goods
    if len(items) == 1 and not start.goods:
        dg_class, un_number = items[0].dg_class, items[0].un_number
        if items[0] == Goods(dg_class=dg_class, un_number=un_number):
            return {"dg_class": dg_class, "un_number": un_number}
    return {"dg_class": None, "un_number": None, "goods": items}


def _has_goods(booking: Booking) -> bool:
    return bool(booking.goods or booking.dg_class or booking.un_number)


def _tags(line: ListedBooking, start: Booking, cargo_type: CargoType) -> tuple[str, ...] | None:
    """A list adds tags to those of the type, and never takes one of those away."""
    layout = line.row.layout
    tags = list(cargo_type.tags if "tags" in layout.used or start.tags is None else start.tags)
    for tag, contents in _TAG_COLUMNS.items():
        if columns := layout.of(*contents):
            if tag not in cargo_type.tags:
                tags = [other for other in tags if other != tag]
            elif line.tags.get(tag) is False:
                line.row.say(
                    "warning", columns[0], f'it keeps the "{tag}" tag of {cargo_type.name}'
                )
    tags += [tag for tag, said in line.tags.items() if said]
    if start.tags and set(tags) == set(start.tags):
        return start.tags
    return None if set(tags) == set(cargo_type.tags) else tuple(dict.fromkeys(tags))


def _split(text: str) -> Sequence[str]:
    return [word.strip() for word in re.split("[,;|]", text) if word.strip()]
