"""Rows of text among the cargo. A title such as "Cancelled" holds for the rows under it."""

from collections.abc import Iterable
from itertools import dropwhile, takewhile
from typing import NamedTuple

from rostow_desktop.files.cargo_list.contents import LENGTH_UNITS, UNIT_NAMES, WEIGHT_UNITS
from rostow_desktop.files.cargo_list.names import Names
from rostow_desktop.files.cargo_list.rows.identity import identity_of, marks_of
from rostow_desktop.files.cargo_list.rows.row import ListRow
from rostow_desktop.files.cargo_list.table import quoted
from rostow_desktop.files.cargo_list.words.hints import HINTS, hints_in
from rostow_desktop.files.cargo_list.words.vocabulary import phrases, vocabulary, words_of

_MOST_TITLE_WORDS = 6
_IMPERIAL = {*WEIGHT_UNITS, *LENGTH_UNITS} - {"t", "kg", "m", "cm", "mm", "in"}


class Section(NamedTuple):
    """`status` is a key of `STATUSES`."""

    title: str
    status: str


class Titles:
    """Is shown the rows in order. Whether a text matters is clear only from what follows it."""

    def __init__(self, names: Names) -> None:
        self._names = names
        self._section: Section | None = None
        self._waiting: list[ListRow] = []
        self._texts: list[tuple[ListRow, ListRow | None, bool]] = []
        """Each row of text, the cargo under it, and whether it starts a section."""

    def read(self, row: ListRow) -> None:
        self._waiting.append(row)

    def section_for(self, cargo: ListRow) -> Section | None:
        for row in self._waiting:
            text = row.all_text
            status = self._names.status(text) if _could_be_title(row, text) else None
            if status:
                self._section = Section(text, status)
            elif row.index in row.table.titles or (not _is_furniture(text) and _leads(row)):
                self._section = None
            self._texts.append((row, cargo, bool(status)))
        self._waiting = []
        return self._section

    def finish(self, cargo: Iterable[ListRow]) -> None:
        """Reports each row of text."""
        texts = [*self._texts, *((row, None, False) for row in self._waiting)]
        units = {mark for row in cargo for mark in marks_of(identity_of(row))} if texts else set()
        _question_sailings(row for row, under, _ in texts if under)
        for row, under, is_title in texts:
            text = row.all_text
            doubt = "" if is_title else self._doubt(row, text, under, units)
            where = "above the headings" if row.index < row.layout.heading_row else "not cargo"
            if row.index in row.table.titles:
                row.say("note" if is_title else "warning", None, "it is read as more of the list")
            elif doubt:
                row.say("warning", None, f"{quoted(text)} is not read, but {doubt}")
            else:
                row.say("note", None, f"{quoted(text)} is {where}; not read")

    def _doubt(self, row: ListRow, text: str, under: ListRow | None, units: set[str]) -> str:
        """Why the text may matter; empty if it is harmless."""
        if hints := hints_in(text) - {"several"}:
            return "speaks of " + " and ".join(HINTS[kind] for kind in sorted(hints))
        terms = (term for term in phrases(words_of(text), UNIT_NAMES) if term not in ("st", "lt"))
        if any(UNIT_NAMES.get(term) in _IMPERIAL for term in terms):
            return "names a unit of measure"
        if row.index < row.layout.heading_row:
            return ""
        if any(len(mark) > 1 and not mark.isalpha() for mark in marks_of(text.split()) & units):
            return "names a booking"
        if _is_furniture(text) or (under and _leads(row) and self._only_groups(text, under)):
            return ""
        if not _leads(row):
            return "may belong to the row above"
        return "may be the title of the rows under it" if under else ""

    def _only_groups(self, text: str, under: ListRow) -> bool:
        """Such as "To Oslo" over cargo for Oslo."""
        own = {word for content in ("type", "from", "to") for word in words_of(under.text(content))}
        rest = " ".join(word for word in words_of(text) if word not in own)
        words = vocabulary()
        known = words.qualifiers | words.other_headings | words.headings
        plain = ("type", "from", "to", "filler", "harmless")
        terms = phrases(rest.split(), known)
        return all(known.get(term) in plain or self._names.calls(term) for term in terms)


def _question_sailings(titles: Iterable[ListRow]) -> None:
    """Such as "Voyage 2611" over some rows, and "Voyage 2612" over others."""
    known = vocabulary().qualifiers
    seen: set[tuple[str, ...]] = set()
    for row in titles:
        words = dropwhile(lambda word: known.get(word) != "sailing", words_of(row.all_text))
        number = tuple(takewhile(str.isdigit, dropwhile(str.isalpha, words)))
        if number and seen and number not in seen:
            message = "may show that the list is for more than one sailing"
            row.say("warning", None, f"{quoted(row.all_text)} {message}")
        if number:
            seen.add(number)


def _leads(row: ListRow) -> bool:
    """Whether its text starts at the left, as a title's does, and not under the remarks."""
    first = next(column for column, cell in enumerate(row.table.rows[row.index]) if cell != "")
    column = row.layout.columns[first]
    return first == 0 or column.content in ("reference", "type", "from", "to", "registration")


def _could_be_title(row: ListRow, text: str) -> bool:
    """Not "A17 cancelled by phone", nor "Cancelled: 2" in a summary."""
    words, known = words_of(text.rpartition("(")[0] or text), vocabulary()
    is_plain = set(phrases(words, known.all_words)) <= known.all_words
    return _leads(row) and len(words) <= _MOST_TITLE_WORDS and is_plain


def _is_furniture(text: str) -> bool:
    """Such as "Page 2 of 3", or a ruled line."""
    known = vocabulary().qualifiers
    roles = {"filler" if t.isdigit() else known.get(t) for t in phrases(words_of(text), known)}
    return not roles or (roles <= {"harmless", "sailing", "filler"} and roles != {"filler"})
