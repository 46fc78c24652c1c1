"""Where a table's headings are, and what they say when they take two rows."""

from typing import NamedTuple

from rostow_desktop.files.cargo_list.cells import quantity
from rostow_desktop.files.cargo_list.columns.recognising import find_heading_row, recognise
from rostow_desktop.files.cargo_list.contents import REQUIRED, UNIT_NAMES
from rostow_desktop.files.cargo_list.names import Names
from rostow_desktop.files.cargo_list.table import Table, as_text, fold
from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary, words_of

_UNIT_WORDS = {*UNIT_NAMES, "", "pcs", "no", "units", "yn", "tm2", "eur", "usd", "gbp", "dkk", "c"}


class Headings(NamedTuple):
    """`rows` is empty, and starts at 0, in a list without headings."""

    rows: range
    texts: list[str]


def find_headings(table: Table, names: Names, row: int | None) -> Headings:
    """`row` is the officer's choice: -1 for none, or None to look for them."""
    if row is None:
        row = _heading_row(table, names)
    if row < 0:
        return Headings(range(0), [""] * table.width)
    above, own, below = (_texts(table, near) for near in (row - 1, row, row + 1))
    if _is_second_row(below, own, names):
        return Headings(range(row, row + 2), _joined(own, below))
    if _is_first_row(above, own):
        return Headings(range(row - 1, row + 1), _joined(above, own))
    return Headings(range(row, row + 1), own)


def _texts(table: Table, row: int) -> list[str]:
    return [as_text(table.cell(row, column)) for column in range(table.width)]


def _heading_row(table: Table, names: Names) -> int:
    row, known = find_heading_row(table.rows)
    if known < len(REQUIRED):
        # Headings in the officer's own words: the first of the fullest rows near the top.
        filled = [sum(cell != "" for cell in cells) for cells in table.rows[:20]]
        row = filled.index(max(filled)) if filled else -1
    return -1 if _names_cargo(_texts(table, row), names) else row


def _names_cargo(texts: list[str], names: Names) -> bool:
    return any(names.calls(text) for text in texts if not text.isdigit())


def _is_known(text: str) -> bool:
    terms = vocabulary().terms
    return fold(text) in _UNIT_WORDS or bool(recognise(text)) or set(words_of(text)) <= terms.keys()


def _is_second_row(texts: list[str], above: list[str], names: Names) -> bool:
    own = [text for text, upper in zip(texts, above, strict=True) if text and text != upper]
    if not own or _names_cargo(own, names) or any(quantity(text) for text in own):
        return False
    if all(fold(text) in _UNIT_WORDS for text in own):
        return any(map(fold, own))
    # One cell by itself is the title of a section, unless it qualifies the heading over it.
    if len(own) == 1:
        return texts[0] != own[0] and fold(own[0]) in vocabulary().qualifiers
    return 2 * sum(map(_is_known, own)) >= len(own)


def _is_first_row(texts: list[str], below: list[str]) -> bool:
    """Headings over groups of columns, or the first halves of headings; not a title."""
    own = [text for text in texts if text]
    if not any(texts[1:]) or any(":" in text or any(map(str.isdigit, text)) for text in own):
        return False
    fills_a_gap = any(upper and not lower for upper, lower in zip(texts, below, strict=True))
    known = sum(map(_is_known, own))
    return known == len(own) or (fills_a_gap and 2 * known > len(own))


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """An upper heading also stands over the columns to its right, as far as it suits them."""
    joined, group = [], ""
    for top, bottom in zip(upper, lower, strict=True):
        group = top or (group if bottom else "")
        if not fold(bottom) or bottom == top or not group:
            joined.append(top or bottom)
        elif fold(bottom) in _UNIT_WORDS - {"to", "no"}:
            joined.append(f"{group} ({bottom.strip('()[]')})")
        else:
            both, alone = recognise(f"{group} {bottom}"), recognise(bottom)
            suits = both and both.sure and (both.content or both.about != "nothing")
            if alone and alone.content and both and both.content in ("dangerous", "reference"):
                suits = False
            # A word that Rostow does not know is not made harmless by the heading beside it.
            unknown = not alone and not (both and both.about == "nothing")
            joined.append(f"{group} {bottom}" if suits or unknown else bottom)
    return joined
