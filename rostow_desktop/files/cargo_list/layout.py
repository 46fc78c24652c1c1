"""Where a table's headings are, and what each of its columns holds."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from rostow_desktop.files.cargo_list.columns import (
    CONTENTS,
    REQUIRED,
    UNIT_NAMES,
    Guess,
    find_heading_row,
    recognise,
)
from rostow_desktop.files.cargo_list.matching import Matching
from rostow_desktop.files.cargo_list.table import (
    Finding,
    Severity,
    Table,
    as_text,
    column_letter,
    fold,
)

_CHOSEN = 3
_MATTERS = re.compile(
    r"weight|mass|dimension|size|\bl ?x ?[wb]|danger|hazard|imdg|temp|reefer|electric|optional"
    r"|must|priority|^(number|nos|amount)$",
    re.IGNORECASE,
)
"""Headings under which an unread column may well change the plan."""
_UNIT_ROW_WORDS = {*UNIT_NAMES, "", "pcs", "no", "units", "yn", "tm2", "eur", "usd", "gbp", "dkk"}


@dataclass(frozen=True)
class Column:
    """`key` names it in a `Matching`. `content` is empty for a column that is not read."""

    index: int
    heading: str
    key: str
    content: str = ""
    unit: str = ""
    rank: int = 0

    def finding(self, severity: Severity, message: str, row: int | None = None) -> Finding:
        return Finding(severity, message, row, self.index, self.heading[:40])


@dataclass(frozen=True)
class Layout:
    """`heading_row` is -1 in a list without headings."""

    heading_row: int
    first_row: int
    columns: tuple[Column, ...]

    @property
    def used(self) -> dict[str, Column]:
        return {column.content: column for column in self.columns if column.content}


def find_layout(table: Table, matching: Matching, heading_row: int | None = None) -> Layout:
    if heading_row is None:
        heading_row = _heading_row(table)
    headings = [as_text(table.cell(heading_row, index)) for index in range(table.width)]
    below = [as_text(table.cell(heading_row + 1, index)) for index in range(table.width)]
    # A second row of headings has only units, or repeats cells that are merged with the first.
    extra = [text for text, above in zip(below, headings, strict=True) if text and text != above]
    has_units = bool(extra) and all(fold(text) in _UNIT_ROW_WORDS for text in extra)
    columns, keys = [], set()
    for index, heading in enumerate(headings):
        if has_units and below[index] in extra and fold(below[index]):
            heading = f"{heading} ({below[index].strip('()[]')})"
        key = fold(heading) or f"#{index}"
        key += str(index) if key in keys else ""
        keys.add(key)
        guess = _chosen(matching, key, heading) or recognise(heading) or Guess("", rank=0)
        columns.append(Column(index, heading, key, guess.content, guess.unit, guess.rank))
    best = {c.content: c.rank for c in sorted(columns, key=lambda column: column.rank)}
    outranked = {c.index for c in columns if c.rank < best[c.content]}
    for group in (("weight", "row_weight"), ("remark",), ("registration",)):
        rivals = [c for name in group for c in columns if c.content == name]
        rivals = sorted((c for c in rivals if c.index not in outranked), key=lambda c: -c.rank)
        outranked |= {
            c.index for c in rivals[1:] if c.content != "weight" or c.rank < rivals[0].rank
        }
    columns = [replace(c, content="", unit="") if c.index in outranked else c for c in columns]
    return Layout(heading_row, heading_row + 1 + has_units, tuple(columns))


def _chosen(matching: Matching, key: str, heading: str) -> Guess | None:
    """Unless a unit was chosen too, one that the heading names still holds."""
    content, unit = matching.columns.get(key, ("?", ""))
    if content not in CONTENTS:
        return None if content else Guess("", "", _CHOSEN)
    named = (UNIT_NAMES.get(word, "") for word in reversed(re.findall(r"[a-z]+", heading.lower())))
    unit = unit or next((name for name in named if name in CONTENTS[content].units), "")
    return Guess(content, unit, _CHOSEN)


def _heading_row(table: Table) -> int:
    row, known = find_heading_row(table.rows)
    if known >= len(REQUIRED):
        return row
    # Headings in the officer's own words: the first of the fullest rows near the top.
    filled = [sum(cell != "" for cell in cells) for cells in table.rows[:20]]
    return filled.index(max(filled)) if filled else -1


def layout_findings(table: Table, layout: Layout) -> Iterator[Finding]:
    used = layout.used
    for name in REQUIRED:
        if name not in used:
            usual = ", ".join(f'"{word}"' for word in CONTENTS[name].headings.split(", ")[:3])
            message = f"no column gives the {CONTENTS[name].label.lower()} (such as {usual})"
            yield Finding("error", message)
    for column in layout.columns:
        if not column.content:
            if any(
                table.cell(row, column.index) != ""
                for row in range(layout.first_row, len(table.rows))
            ):
                matters = _MATTERS.search(column.heading) and column.rank == 0
                yield column.finding("warning" if matters else "note", "not read")
            continue
        content = CONTENTS[column.content]
        if (other := used[column.content]) is not column:
            message = f"column {column_letter(other.index)} also gives the {content.label.lower()}"
            yield column.finding("error", f"{message}; choose one of them")
        if column.unit and column.unit not in content.units:
            known = ", ".join(content.units)
            yield column.finding("error", f'"{column.unit}" is not a known unit here ({known})')
