"""Chooses what each column holds: by the officer's word, else by its heading and its values."""

import re
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace

from rostow_desktop.files.cargo_list.cells import answer, quantity
from rostow_desktop.files.cargo_list.columns.evidence import Values
from rostow_desktop.files.cargo_list.columns.headings import find_headings
from rostow_desktop.files.cargo_list.columns.layout import CHOSEN, Column, Layout
from rostow_desktop.files.cargo_list.columns.recognising import LOOSE, OTHER, Guess, recognise
from rostow_desktop.files.cargo_list.contents import (
    CONTENTS,
    DECLARATIONS,
    GOODS_DETAILS,
    REQUIRED,
    SIZES,
    TICKED,
    UNIT_NAMES,
    WEIGHTS,
)
from rostow_desktop.files.cargo_list.matching import Matching
from rostow_desktop.files.cargo_list.names import Names, shortest_trips
from rostow_desktop.files.cargo_list.table import Finding, Table, as_text, column_letter, fold
from rostow_desktop.files.cargo_list.words.vocabulary import phrases, vocabulary, words_of
from rostow_desktop.model import Project

_USUAL_HEADINGS = {
    "type": '"Type", "Cargo type" or "Unit type"',
    "from": '"From", "POL" or "Load port"',
    "to": '"To", "POD" or "Discharge port"',
}
_LIKE_THE_TYPE = {"weight": (0.4, 1.8), "weighed": (0.4, 1.8), "row_weight": (0.4, 1.8)}
_LIKE_THE_TYPE |= dict.fromkeys((*SIZES, "lane_metres"), (0.75, 1.5))
"""Multiples of the type's figure within which the values bear out a heading with unknown words."""
_MEASURING_UNIT = {"unit", "units", "einheit", "unite", "eenheid", "enhed", "enhet"}


def find_layout(
    table: Table, project: Project, matching: Matching, heading_row: int | None = None
) -> Layout:
    names = Names(project, matching)
    rows, texts = find_headings(table, names, heading_row)
    columns, keys = [], set()
    for index, heading in enumerate(texts):
        key = fold(heading) or f"#{index}"
        key += str(index) if key in keys else ""
        keys.add(key)
        guess = _chosen(matching, key, heading) or recognise(heading) or Guess()
        columns.append(Column(index, heading, key, **asdict(guess)))
    # Titles and repeated headings say nothing about a column.
    top = table.rows[rows.start] if rows else None
    body = [
        row
        for row, cells in enumerate(table.rows[rows.stop :], rows.stop)
        if len(cells) - cells.count("") > 1 and cells != top
    ]
    chosen = _Chooser(table, project, names, columns, body).choose()
    return Layout(rows.start if rows else -1, rows.stop, tuple(chosen))


def _chosen(matching: Matching, key: str, heading: str) -> Guess | None:
    """Unless a unit was chosen too, one that the heading names still holds."""
    content, unit = matching.columns.get(key, ("?", ""))
    if content not in CONTENTS:
        return None if content else Guess(rank=CHOSEN, about="nothing")
    named = (UNIT_NAMES.get(word, "") for word in reversed(words_of(heading)))
    unit = unit or next((name for name in named if name in CONTENTS[content].units), "")
    return Guess(content, unit, CHOSEN)


def _as(column: Column, content: str, sure: bool = True) -> Column:
    return replace(column, content=content, sure=sure, about="", rank=min(column.rank, LOOSE))


def _unread(column: Column, about: str = "") -> Column:
    return replace(column, content="", unit="", sure=True, about=about)


class _Chooser:
    """Holds each column's heading against its values, and settles which of rivals is read."""

    def __init__(
        self, table: Table, project: Project, names: Names, columns: list[Column], rows: list[int]
    ) -> None:
        self._names, self._columns, self._project = names, columns, project
        self._values = [Values(table, column.index, rows) for column in columns]

    def choose(self) -> list[Column]:
        self._revise(self._by_kind_of_value)
        self._find_type_and_ports()
        types = {kind.id: kind for kind in self._project.cargo_types}
        cells = next((self._values[c.index].cells for c in self._holding("type")), {})
        found = ((row, self._names.types(as_text(cell))) for row, cell in cells.items())
        self._types = {row: types[ids[0]] for row, ids in found if ids}
        self._revise(self._borne_out)
        self._revise(self._beside_goods)
        self._revise(self._pieces)
        for content in CONTENTS:
            self._settle(content)
        return self._columns

    def _revise(self, judge: Callable[[Column, Values], Column]) -> None:
        for column in self._columns:
            if column.rank != CHOSEN:
                self._columns[column.index] = judge(column, self._values[column.index])

    def _holding(self, *contents: str) -> list[Column]:
        found = (column for column in self._columns if column.content in contents)
        return sorted(found, key=lambda column: (not column.sure, -column.rank))

    def _by_kind_of_value(self, column: Column, values: Values) -> Column:
        """A heading such as "VGM" or "Weight unit" can stand over several kinds of value."""
        content = column.content
        if not values.cells:
            # An empty column must not displace a full one, nor be asked about.
            return column if column.sure and content != "pieces" else _unread(column)
        if units := values.units:
            words, known = words_of(column.heading), vocabulary().qualifiers
            worded = _MEASURING_UNIT & set(words) or not words or content in (*WEIGHTS, *SIZES)
            worded = worded or "unit_of_measure" in map(known.get, phrases(words, known))
            if worded or values.share(lambda text: fold(text) in ("kg", "kgs", "lb", "lbs", "cm")):
                return _as(column, units)
        is_figure = content in CONTENTS and CONTENTS[content].units and content != "temperature"
        if is_figure and values.are_ticks and not values.are_numbers:
            return _as(column, "is_weighed") if content == "weighed" else _unread(column)
        # "Weighed", "Empty" and "Laden" also head dates and words.
        says_weight = "weight" in map(vocabulary().headings.get, words_of(column.heading))
        if (
            content in WEIGHTS
            and not says_weight
            and (values.are_ticks or not values.share(quantity))
        ):
            return _unread(column)
        if column.rank == OTHER and not self._suits_short_heading(content, values):
            return _unread(column)
        if content == "fuel" and values.are_codes:
            return _unread(column, "nothing")  # An engine's number.
        if content in DECLARATIONS and values.are(lambda text: text.isdigit() and len(text) == 7):
            return _unread(column, "nothing")  # The ship's IMO number.
        return column

    def _suits_short_heading(self, content: str, values: Values) -> bool:
        """Such as "Trailer", "Power" or "Goods", which have several meanings."""
        if content in ("registration", "unit_number"):
            are_few = values.are(lambda text: text.isdecimal() and len(text) < 3)
            return not (values.are_ticks or are_few or values.name_types(self._names) > 0.5)
        if content in ("reefer", "temperature"):
            return values.are_ticks or values.are_temperatures
        return content != "remark" or not (values.are_numbers or values.are_ticks)

    def _find_type_and_ports(self) -> None:
        names = self._names
        for column in self._holding(*REQUIRED):
            values = self._values[column.index]
            share = values.name_types if column.content == "type" else values.name_ports
            if not column.sure and share(names) < 0.5:
                self._columns[column.index] = _unread(column)
        free = [c for c in self._columns if not c.content and c.rank != CHOSEN]
        types = [c for c in free if self._values[c.index].name_types(names) > 0.5]
        if types and not self._holding("type"):
            self._columns[types[0].index] = _as(types[0], "type", sure=False)
        ports = [c for c in free if self._values[c.index].name_ports(names) > 0.5]
        missing = [end for end in ("from", "to") if not self._holding(end)]
        if len(ports) == len(missing):
            if len(ports) == 2 and self._trips(*ports) < self._trips(*reversed(ports)):
                ports.reverse()
            for column, end in zip(ports, missing, strict=True):
                self._columns[column.index] = _as(column, end, sure=False)
        self._settle("type")

    def _trips(self, start: Column, end: Column) -> int:
        """How many rows the ship can carry, if these are the load and discharge ports."""
        starts, ends = (self._values[column.index].cells for column in (start, end))
        calls = self._names.calls
        pairs = ((as_text(cell), as_text(ends.get(row, ""))) for row, cell in starts.items())
        return sum(bool(shortest_trips(calls(one), calls(other))) for one, other in pairs)

    def _borne_out(self, column: Column, values: Values) -> Column:
        content = column.content
        if not (content or column.about):
            return self._by_values_alone(column, values)
        if column.sure or content in REQUIRED:
            return column
        if content in _LIKE_THE_TYPE:
            rivals = ("weight", "weighed", "row_weight") if content in WEIGHTS else (content,)
            unit = values.unit_as(content, self._types, column.unit, _LIKE_THE_TYPE[content])
            if unit and not any(rival.sure for rival in self._holding(*rivals)):
                return replace(column, unit=unit)
            return _unread(column)
        fits = {
            "count": values.are_counts and not values.number_the_rows,
            "temperature": values.are_temperatures,
            "reefer": values.are_temperatures,
            "fuel": values.are_fuels,
            "status": values.are(self._names.status),
            "cancelled": values.are_dates,
            **dict.fromkeys(DECLARATIONS, values.are_declarations),
            **dict.fromkeys(("registration", "unit_number", "remark"), not values.are_ticks),
            **dict.fromkeys(GOODS_DETAILS, True),
        }
        if fits.get(content) or (content in TICKED and values.are_ticks):
            return replace(column, sure=content in ("registration", "unit_number", "remark"))
        return _unread(column, content if content in (*TICKED, *DECLARATIONS) else "")

    def _by_values_alone(self, column: Column, values: Values) -> Column:
        if values.say_nothing:
            return column
        if values.name_un_numbers:
            return _as(column, "un_number", sure=False)
        if values.are_fuels and values.share(lambda text: "combustion" in vocabulary().kinds(text)):
            return _as(column, "fuel", sure=False)
        if values.are(self._names.status) and not values.are_ticks:
            all_booked = {self._names.status(as_text(c)) for c in values.cells.values()} == {
                "booked"
            }
            return _unread(column, "nothing") if all_booked else _as(column, "status", sure=False)
        return column

    def _beside_goods(self, column: Column, values: Values) -> Column:
        """Short headings such as "Class", "Category" and "Quantity" have other meanings too."""
        if column.rank != OTHER and column.content != "count":
            return column
        others = [self._values[c.index] for c in self._holding(*DECLARATIONS) if c is not column]
        declared = {row for o in others for row, c in o.cells.items() if answer(c) is not False}
        filled = {row for row, cell in values.cells.items() if answer(cell) is not False}
        only_with_goods = bool(others) and filled <= declared
        if column.content == "count":
            # After the dangerous goods, and filled only beside them, it may be their quantity.
            follows = any(other.index < column.index for other in self._holding(*DECLARATIONS))
            all_one = set(map(as_text, values.cells.values())) <= {"1"}
            if all_one or not (follows and only_with_goods):
                return column
            return replace(column, sure=False) if values.is_full else _unread(column)
        if column.content == "dg_class" and not only_with_goods:
            if values.are_declarations and (others or not values.is_full):
                return replace(column, sure=False)
            return _unread(column)
        if column.content in GOODS_DETAILS and not only_with_goods:
            return _unread(column)
        is_category = values.are(lambda text: re.fullmatch("[A-E]|0?[1-5]", text))
        if column.about == "type" and only_with_goods and is_category:
            return _as(column, "category", sure=not values.is_full)
        return column

    def _pieces(self, column: Column, values: Values) -> Column:
        """Pieces are the packages within a vehicle, unless nothing else counts the vehicles."""
        if column.content != "pieces":
            return column
        if self._holding("count"):
            return _unread(column, "nothing")
        marked = [self._values[c.index] for c in self._holding("registration", "unit_number")]
        if any(marks.is_full for marks in marked):
            return _unread(column, "nothing")
        return _as(column, "count", sure=values.share(lambda text: text == "1") == 1)

    def _settle(self, content: str) -> None:
        """Equal rivals that disagree both stay, which is an error for the officer to settle."""
        rivals = self._holding(content)
        if len(rivals) < 2 or (CONTENTS[content].repeats and content != "weight"):
            return

        def meaning(text: str) -> object:
            """A code and a name in two columns are the same type or port."""
            if content not in REQUIRED:
                return text
            return self._names.types(text) if content == "type" else self._names.calls(text)

        def meanings(column: Column) -> dict[int, object]:
            cells = self._values[column.index].cells
            return {row: meaning(as_text(cell)) for row, cell in cells.items()}

        def merit(column: Column) -> tuple[object, ...]:
            values = self._values[column.index]
            fit = values.share(meaning) if content in REQUIRED else 0
            return column.rank == CHOSEN, bool(values.cells), column.sure, column.rank, fit

        best = max(rivals, key=merit)
        for column in rivals:
            same = meanings(column) == meanings(best)
            beaten = merit(column) < merit(best) or same or content == "reference"
            if content in REQUIRED and column.heading == best.heading and best.rank != CHOSEN:
                beaten = False  # Two tables stand side by side.
            if content == "weight":
                beaten = best.rank == CHOSEN != column.rank
            if column is not best and beaten:
                self._columns[column.index] = _unread(
                    column, "nothing" if same and content != "type" else content
                )


def layout_findings(layout: Layout) -> Iterator[Finding]:
    for name in REQUIRED:
        if name not in layout.used:
            what = CONTENTS[name].label.lower()
            yield Finding("error", f"no column gives the {what} (such as {_USUAL_HEADINGS[name]})")
    for column in (column for column in layout.columns if column.content):
        content, first = CONTENTS[column.content], layout.used[column.content]
        if first is not column and not content.repeats:
            message = f"column {column_letter(first.index)} also gives the {content.label.lower()}"
            yield column.finding("error", f"{message}; choose one of them")
        if column.unit and column.unit not in content.units:
            known = ", ".join(content.units)
            yield column.finding("error", f'"{column.unit}" is not a known unit here ({known})')
        if not column.sure:
            unit = f", in {column.unit}" if column.unit else ""
            message = f'the heading does not say plainly; it is read as "{content.label}"{unit}'
            yield column.finding("warning", message)
