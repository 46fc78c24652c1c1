"""Puts to the officer whatever is not read and may matter: columns, remarks and comments."""

import re
from collections.abc import Iterator, Mapping, Sequence

from rostow_desktop.files.cargo_list.cells import answer, quantity
from rostow_desktop.files.cargo_list.columns.evidence import Values
from rostow_desktop.files.cargo_list.columns.layout import CHOSEN, Column, Layout
from rostow_desktop.files.cargo_list.columns.recognising import LOOSE, OTHER
from rostow_desktop.files.cargo_list.contents import DECLARATIONS, SIZES, TICKED, WEIGHTS
from rostow_desktop.files.cargo_list.measures import FACTORS, MEASURES
from rostow_desktop.files.cargo_list.table import Finding, Table, fold, quoted
from rostow_desktop.files.cargo_list.words.hints import HINTS, hints_in
from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary
from rostow_desktop.model import DANGEROUS, ELECTRIC, REEFER, Booking, CargoType

UNREAD = "unread column"
"""Leads the topic of a warning that a choice for the column answers."""
_TAGS = {"dangerous": DANGEROUS, "reefer": REEFER, "electric": ELECTRIC, "hybrid": ELECTRIC}
_KINDS = {"ev": "electric", **dict.fromkeys(DECLARATIONS, "dangerous")}
"""The key of `HINTS` for a content, where the two differ."""
_NEAR_THE_TYPE = {"weight": (0.1, 4.0), **dict.fromkeys(SIZES, (0.5, 2.2))}
_SEVERAL_SAILINGS = "show that the list is for more than one sailing"
_FEW_ROWS = 5
"""Counts may well run 1, 2, 3 for this many rows."""
_NUMBERING = ("", "no", "nr", "n", "num", "nummer")
_LONG_WORD = re.compile(r"[^\W\d]{3}")
_MARKS = ("reference", "registration", "unit_number")
_FREE_TEXT = ("remark", "type", "closed", "tags", *_MARKS)
"""Columns that are read, but where a clerk may also write "cancelled" or "IMO"."""


class UnreadCheck:
    """`bookings` and `types` are by row; `rows` also has those with errors and further goods."""

    def __init__(
        self,
        table: Table,
        layout: Layout,
        rows: Sequence[int],
        bookings: Mapping[int, Booking],
        types: dict[int, CargoType],
    ) -> None:
        self._table, self._layout, self._rows = table, layout, rows
        self._bookings, self._types = bookings, types

    def findings(self) -> Iterator[Finding]:
        for column in self._layout.columns:
            if column.content and column.content not in _FREE_TEXT:
                continue
            values = Values(self._table, column.index, self._rows)
            if column.content:
                yield from self._hints(column, values)
            elif values.cells and (doubt := self._doubt(column, values)):
                example = quoted(next(iter(values.cells.values())))
                message = f"not read, but may {doubt} (such as {example})"
                yield column.finding("warning", message, topic=f"{UNREAD} {column.index}")
            elif values.cells:
                yield column.finding("note", "not read")
                yield from self._hints(column, values) if column.rank != CHOSEN else ()
        yield from self._markup()

    def _doubt(self, column: Column, values: Values) -> str:
        """What the column may do that matters; empty if it is harmless."""
        if column.about == "opposite":
            return "mean the opposite of a tick"
        if values.are_dates and "departure" in vocabulary().mentions(column.heading):
            return _SEVERAL_SAILINGS if self._leaves_a_port_twice(values) else ""
        if column.about == "nothing" or values.say_nothing:
            return ""
        if column.about:
            return self._doubt_about(column, values)
        return self._doubt_of_unknown(column, values)

    def _leaves_a_port_twice(self, departures: Values) -> bool:
        """Each port of one voyage has its own time of departure, but only one."""
        booked = ((self._bookings.get(row), cell) for row, cell in departures.cells.items())
        sailings = {(booking.load_port, cell) for booking, cell in booked if booking}
        return len(sailings) > len({port for port, _ in sailings})

    def _doubt_about(self, column: Column, values: Values) -> str:
        """For a column that bears on something without giving it, or that a better one gives."""
        about = "weight" if column.about in WEIGHTS else column.about
        if about == "sailing":
            several = len({fold(str(cell)) for cell in values.cells.values()}) > 1
            return _SEVERAL_SAILINGS if several else ""
        if about in MEASURES:
            matters = self._has_default(about, values)
            return f"bear on the {about.replace('_', ' ')}" if matters else ""
        if about in (*TICKED, *DECLARATIONS):
            kind = _KINDS.get(about, about)
            rows = (row for row, cell in values.cells.items() if answer(cell) is not False)
            met = all(self._is_met(kind, row) for row in rows if row in self._bookings)
            return "" if met else f"speak of {HINTS.get(kind, 'what is booked')}"
        if about in ("from", "to") and column.rank == LOOSE:
            return "give other ports"
        # A short heading, such as "Load" beside "POL", may stand over something else altogether.
        is_short = column.rank == OTHER and about != "reference"
        has_figures = values.are_numbers or values.are_ticks
        return self._doubt_of_unknown(column, values) if is_short and has_figures else ""

    def _doubt_of_unknown(self, column: Column, values: Values) -> str:
        is_numbering = len(values.cells) > _FEW_ROWS or fold(column.heading) in _NUMBERING
        # What only some rows have may single those rows out, whatever it is.
        if values.is_full and (values.are_dates or (values.are_codes and not values.are_numbers)):
            return ""
        if values.number_the_rows and (is_numbering or self._layout.has("count")):
            return ""
        if values.are_ticks and not values.are_numbers:
            return "mark reefers, dangerous goods or cancellations"
        found = list(self._possible_contents(values))
        if found or not values.are_numbers:
            return f"hold {' or '.join(found[:3])}" if found else "say something of the cargo"
        return ""

    def _possible_contents(self, values: Values) -> Iterator[str]:
        if values.are_ticks:
            yield "ticks"
        if values.are_counts and not self._layout.has("count"):
            yield "counts"
        if values.are_declarations and not (values.is_full and self._layout.has(*DECLARATIONS)):
            yield "dangerous goods"
        for content, near in _NEAR_THE_TYPE.items():
            fits = values.unit_as(content, self._types, "", near)
            heavier = content == "weight" and self._is_heavier(values)
            if fits and (heavier or self._has_default(content, values)):
                yield f"{content}s"
        if values.are_temperatures and not self._layout.has("temperature"):
            yield "temperatures"
        if values.are_numbers and not values.is_full:
            yield "figures for special cargo"

    def _has_default(self, content: str, values: Values) -> bool:
        """Whether the type's figure stands in, in a row where this column has a value."""
        field = MEASURES[content].field
        booked = (self._bookings.get(row) for row in values.cells)
        return any(booking and getattr(booking, field) is None for booking in booked)

    def _is_heavier(self, values: Values) -> bool:
        """Whether it could be a gross weight beside the one that was read."""
        if not (unit := values.unit_as("weight", self._types, "", _NEAR_THE_TYPE["weight"])):
            return False
        pairs = ((quantity(cell), self._bookings.get(row)) for row, cell in values.cells.items())
        ratios = [
            value * FACTORS[unit] / booking.weight_t
            for number, booking in pairs
            if number and booking and booking.weight_t
            for value in number.readings.values()
        ]
        return sum(1.02 < ratio < 5 for ratio in ratios) > len(values.cells) / 2

    def _hints(self, column: Column, values: Values) -> Iterator[Finding]:
        for row, cell in values.cells.items():
            if row not in self._bookings or not isinstance(cell, str):
                continue
            # Names and numbers have such words by chance: General Electric, plate DG 123.
            if column.content in _MARKS and not _LONG_WORD.search(cell):
                continue
            kinds = hints_in(cell)
            if column.content in _MARKS:
                kinds &= {"cancelled"}
            elif column.about == "nothing":
                kinds = hints_in(cell, whole=True) | (kinds & {"cancelled", "dangerous"})
            for kind in sorted(kind for kind in kinds if not self._is_met(kind, row)):
                message = f"{quoted(cell)} speaks of {HINTS[kind]}, but is not read as such"
                yield column.finding("warning", message, row, f"hint {column.index} {kind}")

    def _is_met(self, kind: str, row: int) -> bool:
        """Whether the row's booking is already what a hint of this kind suggests."""
        booking = self._bookings[row]
        if kind in _TAGS:
            return _TAGS[kind] in (self._types[row].tags if booking.tags is None else booking.tags)
        if kind == "oversize":
            return None not in (booking.length_m, booking.breadth_m, booking.height_m)
        return booking.count > 1 if kind == "several" else kind == "waiting" and booking.optional

    def _markup(self) -> Iterator[Finding]:
        markup, rows = self._table.markup, set(self._rows)
        for row in sorted(markup.hidden_rows & rows):
            yield Finding("warning", "it is hidden or filtered out, but is read all the same", row)
        for (row, index), comment in sorted(markup.comments.items()):
            if row < len(self._table.rows) and index < len(self._layout.columns):
                message = f"the cell also has {comment}, which is not read"
                yield self._layout.columns[index].finding("warning", message, row)
