"""One row of a list as one booking."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from rostow_desktop.files.cargo_list.cells import answer, is_nothing, yes_or_no
from rostow_desktop.files.cargo_list.columns import CONTENTS
from rostow_desktop.files.cargo_list.layout import Layout
from rostow_desktop.files.cargo_list.measures import MEASURES, judge, read_count, read_measure
from rostow_desktop.files.cargo_list.names import Names, shortest_trips
from rostow_desktop.files.cargo_list.table import (
    Cell,
    Finding,
    Severity,
    Table,
    as_text,
    fold,
    quoted,
)
from rostow_desktop.files.dangerous_goods import tidy_class, tidy_un_number, with_dg_tag
from rostow_desktop.model import (
    DANGEROUS,
    ELECTRIC,
    REEFER,
    Booking,
    CargoType,
    InputError,
    Project,
    replace,
)

T = TypeVar("T")

_FLAGS = {"reefer": REEFER, "ev": ELECTRIC, "dangerous": DANGEROUS}
_PRIORITIES = {"optional": True, "standby": True, "mustload": False, "mandatory": False}
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|[A-Z/0]{3,}[!?]|UNCALCULATED|MERGED|#+)")


class RowReader:
    """Reads the rows of one table in order, and collects what it finds on the way.

    A booking that the project has already keeps the fields for which the list has no column.
    """

    def __init__(
        self,
        table: Table,
        layout: Layout,
        project: Project,
        names: Names,
        marks: Mapping[str, str | None],
        merge: bool,
    ) -> None:
        self.findings: list[Finding] = []
        self.blanks: dict[str, list[int]] = {}
        self._table, self._columns, self._names, self._marks = table, layout.used, names, marks
        self._types = {cargo_type.id: cargo_type for cargo_type in project.cargo_types}
        self._booked = {booking.id.casefold(): booking for booking in project.voyage.bookings}
        self._rows_of: dict[str, int] = {}
        self._nameless: Counter[str] = Counter()
        self._reserved = self._booked.keys() if merge else ()
        self._row, self._failed = 0, False

    def read(self, row: int) -> Booking | None:
        """None if the row has errors."""
        self._row, self._failed = row, False
        type_id = self._parse("type", lambda cell: self._names.type_id(as_text(cell)), needed=True)
        reference = self._text("reference") or self._text("registration")
        before = self._booked.get((reference or "").casefold())
        trip = self._trip(before)
        count = self._parse("count", lambda cell: read_count(cell, self._marks["count"]))
        count = 1 if count is None else count
        cargo_type = self._types[type_id] if type_id else None
        fields = self._measures(cargo_type, count) | self._details() | self._priority()
        reference = self._unique(reference or self._made_up(type_id, trip))
        if count == 0:
            self._say("warning", "count", "no units are booked")
        if cargo_type is None or trip is None:
            return None
        fields |= {"count": count, "load_port": trip[0], "discharge_port": trip[1]}
        booking = _starting_point(before, reference, cargo_type.id)
        booking = self._tagged(replace(booking, **fields), cargo_type)
        return None if self._failed else booking

    def _say(self, severity: Severity, content: str, message: str) -> None:
        self._failed |= severity == "error"
        column = self._columns.get(content)
        self.findings.append(
            column.finding(severity, message, self._row)
            if column
            else Finding(severity, message, self._row)
        )

    def _parse(self, content: str, parse: Callable[[Cell], T], needed: bool = False) -> T | None:
        if content not in self._columns:
            return None
        cell = self._table.cell(self._row, self._columns[content].index)
        try:
            if cell == "" or (not needed and is_nothing(cell)):
                if needed:
                    raise InputError(f"the {CONTENTS[content].label.lower()} is missing")
                self.blanks.setdefault(content, []).append(self._row)
                return None
            if isinstance(cell, str) and content != "remark" and _SPREADSHEET_ERROR.fullmatch(cell):
                raise InputError(f"the spreadsheet has no value of its own here ({cell})")
            return parse(cell)
        except InputError as error:
            self._say("error", content, str(error))
            return None

    def _text(self, content: str) -> str | None:
        return self._parse(content, as_text)

    def _made_up(self, type_id: str | None, trip: tuple[int, int] | None) -> str:
        """The same in the next list, so long as like rows keep their order."""
        stem = f"{type_id}-{trip[0] + 1}-{trip[1] + 1}" if trip else f"{type_id}"
        self._nameless[stem] += 1
        while f"{stem}-{self._nameless[stem]}".casefold() in self._reserved:
            self._nameless[stem] += 1
        return f"{stem}-{self._nameless[stem]}"

    def _unique(self, reference: str) -> str:
        content = "reference" if "reference" in self._columns else "registration"
        first = self._rows_of.setdefault(reference.casefold(), self._row)
        if first != self._row:
            self._say("error", content, f"{quoted(reference)} is also in row {first + 1}")
        elif re.fullmatch(r"\d([.,]\d+)?E\+\d\d", reference):
            self._say("warning", content, f"a spreadsheet may have shortened {quoted(reference)}")
        return reference

    def _calls(self, cell: Cell) -> list[int]:
        if not (found := self._names.calls(as_text(cell))):
            raise InputError(f"the voyage has no port {quoted(cell)}")
        return found

    def _trip(self, before: Booking | None) -> tuple[int, int] | None:
        starts, ends = (self._parse(end, self._calls, needed=True) for end in ("from", "to"))
        if not (starts and ends):
            return None
        trips = shortest_trips(starts, ends)
        if len(trips) == 1:
            return trips[0]
        if before and before.trip in trips:
            return before.trip
        if trips:
            either = " or ".join(f"{start + 1} to {end + 1}" for start, end in trips)
            message = f"the ship makes this trip more than once; give the calls' numbers ({either})"
            self._say("error", "from", message)
        else:
            self._say("error", "to", "the discharge port does not come after the load port")
        return None

    def _measures(self, cargo_type: CargoType | None, count: int) -> dict[str, Any]:
        fields = {}
        for content, measure in MEASURES.items():
            if content in self._columns:
                fields[measure.field] = self._measure(content, cargo_type, count)
        return fields

    def _measure(self, content: str, cargo_type: CargoType | None, count: int) -> float | None:
        column = self._columns[content]

        def parse(cell: Cell) -> float | None:
            value = read_measure(cell, column, self._marks[content])
            value = round(value / (max(count, 1) if content == "row_weight" else 1), 6)
            if value == 0 and content != "revenue":
                self._say("warning", content, "0 is taken as not given, so the type's is used")
                return None
            if cargo_type and (remark := judge(value, column, cargo_type)):
                each = f". It is taken for each of the {count} units" if count > 1 else ""
                self._say("warning", content, remark + each)
            return value

        return self._parse(content, parse)

    def _priority(self) -> dict[str, Any]:
        said = set()
        for content, meaning in (("optional", True), ("must_load", False)):
            if content in self._columns and (value := self._optional(content, meaning)) is not None:
                said.add(value)
        if len(said) > 1:
            self._say("error", "must_load", 'it contradicts the column for "optional"')
        if "optional" in self._columns or "must_load" in self._columns:
            # In a column of ticks, an empty cell is a no.
            return {"optional": said.pop() if said else "optional" not in self._columns}
        return {}

    def _optional(self, content: str, yes_means: bool) -> bool | None:
        def parse(cell: Cell) -> bool:
            word = fold(as_text(cell))
            return _PRIORITIES[word] if word in _PRIORITIES else yes_or_no(cell) == yes_means

        return self._parse(content, parse)

    def _details(self) -> dict[str, Any]:
        texts = ("registration", "remark")
        fields: dict[str, Any] = {name: self._text(name) for name in texts if name in self._columns}
        if "decks" in self._columns:
            fields["surfaces"] = self._parse("decks", self._surfaces) or ()
        for name, tidy in (("dg_class", tidy_class), ("un_number", tidy_un_number)):
            if name in self._columns:
                fields[name] = self._dangerous(name, tidy)
        return fields

    def _dangerous(self, content: str, tidy: Callable[[str], str]) -> str | None:
        text = self._text(content)
        if text is None or answer(text) is False:
            return None
        try:
            return tidy(text)
        except InputError as error:
            self._say("warning", content, f"{error}; the cargo is taken as dangerous")
            return text

    def _surfaces(self, cell: Cell) -> tuple[str, ...]:
        text = as_text(cell)
        if fold(text) in ("all", "any"):
            return ()
        return tuple(dict.fromkeys(map(self._names.surface_id, _split(text))))

    def _tagged(self, booking: Booking, cargo_type: CargoType) -> Booking:
        """A list adds tags to those of the type, and never takes one away."""
        before = cargo_type.tags if booking.tags is None else booking.tags
        tags = list(cargo_type.tags if "tags" in self._columns else before)
        if "dg_class" in self._columns or "un_number" in self._columns:
            tags = [tag for tag in tags if tag != DANGEROUS or tag in cargo_type.tags]
        for content, tag in _FLAGS.items():
            if content in self._columns:
                tags = [other for other in tags if other != tag or tag in cargo_type.tags]
        tags += self._names.tags(_split(self._text("tags") or ""))
        for content, tag in _FLAGS.items():
            said = self._parse(content, _is_dangerous if tag == DANGEROUS else yes_or_no)
            if said:
                tags.append(tag)
            elif said is False and tag in cargo_type.tags:
                self._say("warning", content, f'it keeps the "{tag}" tag of {cargo_type.name}')
        own = None if set(tags) == set(cargo_type.tags) else tuple(dict.fromkeys(tags))
        return with_dg_tag(replace(booking, tags=own), cargo_type)


def _starting_point(before: Booking | None, reference: str, type_id: str) -> Booking:
    """Sizes, tags and decks belonged to the old type; dangerous goods must not be forgotten."""
    if before and before.type == type_id:
        return before
    new = Booking(
        id=reference, type=type_id, count=1, load_port=0, discharge_port=1, optional=False
    )
    kept = ("id", "optional", "registration", "remark", "dg_class", "un_number") if before else ()
    return replace(new, **{name: getattr(before, name) for name in kept})


def _is_dangerous(cell: Cell) -> bool:
    """Such a column may hold the class instead of a yes."""
    return answer(cell) is not False


def _split(text: str) -> list[str]:
    return [word.strip() for word in re.split("[,;|]", text) if word.strip()]
