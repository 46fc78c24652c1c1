"""A unit's dangerous goods, from its own row and from the rows that continue it."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, zip_longest
from typing import Any

from rostow_desktop.files.cargo_list.cells import answer, temperature
from rostow_desktop.files.cargo_list.columns.layout import Column, Layout
from rostow_desktop.files.cargo_list.contents import DECLARATIONS, GOODS_DETAILS
from rostow_desktop.files.cargo_list.rows.row import ListRow
from rostow_desktop.files.cargo_list.table import Cell, as_text, fold, quoted
from rostow_desktop.files.cargo_list.words.declarations import split_declaration
from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary
from rostow_desktop.model import Goods, InputError, replace

_FIELDS = {content: content for content in ("dg_class", "un_number", *GOODS_DETAILS)}
_FIELDS["flashpoint"] = "flashpoint_c"
_FOR_EVERY_ITEM = ("subsidiary", "marine_pollutant", "codes")
"""One value for several items can only make the stow stricter."""
_CATEGORY = re.compile(r"(?:CAT[A-Z]*\.? ?)?(?:([A-E])|0?([1-5]))(?:[ ,;]+(?:SW|H)\d+)*")
_GROUPS = {"i": "I", "ii": "II", "iii": "III", "1": "I", "2": "II", "3": "III"}


def is_denial(cell: Cell) -> bool:
    """Such as "No", "Non-haz" or "General cargo"."""
    text, words = as_text(cell), vocabulary()
    if answer(cell) is False or text == "0000" or "not_dangerous" in words.kinds(text):
        return True
    kinds = words.mentions(text)
    return "not dangerous" in kinds and "dangerous" not in kinds and not re.search(r"\d", text)


def goods_columns(row: ListRow) -> list[Column]:
    """Those in which the row says anything of dangerous goods."""
    return [c for c in row.filled(*DECLARATIONS, *GOODS_DETAILS) if not is_denial(row.cell(c))]


def read_goods(rows: Sequence[ListRow]) -> tuple[bool, tuple[Goods, ...]]:
    """Whether the unit has dangerous goods, and the items that the list names."""
    dangerous, items = False, []
    for row in rows:
        if filled := goods_columns(row):
            dangerous = True
            if all(column.content in GOODS_DETAILS for column in filled):
                row.say("warning", filled[0], "no class is given; the cargo is taken as dangerous")
            items += [item for group in _groups(row.layout) for item in _items(row, group)]
    return dangerous, tuple(dict.fromkeys(items))


def completed(
    items: Sequence[Goods], earlier: Sequence[Goods], layout: Layout
) -> tuple[Goods, ...]:
    """An item that the booking had already keeps the details that the list has no column for."""
    unlisted = [field for content, field in _FIELDS.items() if content not in layout.used]

    def complete(item: Goods) -> Goods:
        same = [
            old
            for old in earlier
            if item.un_number in (None, old.un_number) and item.dg_class in (None, old.dg_class)
        ]
        if len(same) != 1:
            return item
        return replace(item, **{f: getattr(same[0], f) for f in unlisted if not getattr(item, f)})

    return tuple(map(complete, items))


def _groups(layout: Layout) -> list[list[Column]]:
    """A list may have a set of columns for each item: UN 1, Class 1, UN 2, Class 2."""
    count = len(layout.of("un_number"))
    if count < 2 or len(layout.of("dg_class")) != count:
        return [list(layout.of(*DECLARATIONS, *GOODS_DETAILS))]
    groups: list[list[Column]] = [[] for _ in range(count)]
    for content in (*DECLARATIONS, *GOODS_DETAILS):
        columns = sorted(layout.of(content), key=lambda column: column.index)
        for place, column in enumerate(columns):
            groups[place * count // len(columns)].append(column)
    return groups


def _items(row: ListRow, columns: list[Column]) -> list[Goods]:
    classes, numbers = _declared(row, [c for c in columns if c.content in DECLARATIONS])
    if len(numbers) == 1 and len(classes) > 1:
        classes = [tuple(dict.fromkeys(label for labels in classes for label in labels))]
    elif len(classes) == 1:
        classes *= max(len(numbers), 1)
    elif numbers and classes and len(numbers) != len(classes):
        message = "its classes and UN numbers do not pair off, so each is an item by itself"
        row.say("warning", None, message)
        classes = [*[()] * len(numbers), *classes]
    items = [_item(*pair) for pair in zip_longest(classes, numbers)] or [Goods()]
    for column in columns:
        if column.content in GOODS_DETAILS and row.read(column, as_text) is not None:
            items = list(_detailed(row, column, items))
    return [item for item in items if item != Goods()]


def _item(labels: tuple[str, ...] | None, un_number: str | None) -> Goods:
    if not labels:
        return Goods(un_number=un_number)
    return Goods(dg_class=labels[0], subsidiary=labels[1:], un_number=un_number)


def _declared(row: ListRow, columns: list[Column]) -> tuple[list[tuple[str, ...]], list[str]]:
    """The classes and the UN numbers. What a second column only repeats does not count again."""
    classes: list[tuple[str, ...]] = []
    numbers: list[str] = []
    for column in sorted(columns, key=lambda column: column.content == "dangerous"):
        text = row.read(column, as_text)
        is_tick = text and answer(text) and not (text == "1" and column.content == "dg_class")
        if not text or is_tick or is_denial(text) or "dangerous" in vocabulary().kinds(text):
            continue
        found = split_declaration(text, column.content == "un_number")
        if found.rest and not (found.classes or found.un_numbers):
            message = f"{quoted(text)} is no class or UN number; the cargo is taken as dangerous"
            row.say("warning", column, message)
        elif found.rest:
            read = [f"UN {number}" for number in found.un_numbers]
            read += [f"class {labels[0]}" for labels in found.classes]
            row.say("warning", column, f"{quoted(text)} is read as {', '.join(read)}")
        classes += [labels for labels in found.classes if labels not in classes]
        numbers += [number for number in found.un_numbers if number not in numbers]
    return classes, numbers


def _detailed(row: ListRow, column: Column, items: list[Goods]) -> Iterator[Goods]:
    """What cannot be read is left out, and so counts at its strictest."""
    text, content = as_text(row.cell(column)), column.content
    parts = re.split(r" ?[;/|] ?|, ", text) if len(items) > 1 else [text]
    if len(parts) != len(items):
        parts = [text] * len(items)
        if content not in _FOR_EVERY_ITEM and not is_denial(text):
            row.say("warning", column, "not read, since it is not clear which item it is for")
            parts = [""] * len(items)
    for item, part in zip(items, parts, strict=True):
        fields = {}
        if part.strip("- ") and (content == "flashpoint" or not is_denial(part)):
            try:
                fields[_FIELDS[content]] = _READERS[content](part, item, column)
            except InputError as error:
                row.say("warning", column, f"{quoted(part)} is not {error}; not read")
        yield replace(item, **fields)


def _subsidiary(text: str, item: Goods, _: Column) -> tuple[str, ...]:
    found = split_declaration(text)
    if found.un_numbers or set(found.rest) - {"P"}:
        raise InputError("a subsidiary hazard, such as 8 or 6.1")
    return tuple(dict.fromkeys(chain(item.subsidiary, *found.classes)))


def _packing_group(text: str, *_: object) -> str:
    if not (group := _GROUPS.get(re.sub("^(pg|vg|ge)", "", fold(text)))):
        raise InputError("a packing group: I, II or III")
    return group


def _flashpoint(text: str, _: Goods, column: Column) -> float:
    if (degrees := temperature(text, column.unit == "°F")) is None or degrees < -273:
        raise InputError("a flashpoint")
    return degrees


def _category(text: str, item: Goods, _: Column) -> str:
    found = _CATEGORY.fullmatch(text.upper())
    if not found or bool(found[2]) != (item.dg_class or "").startswith("1"):
        raise InputError("a stowage category: A to E, or 01 to 05 for class 1")
    return found[1] or f"0{found[2]}"


def _limited_quantity(text: str, *_: object) -> bool:
    """A figure such as "5 L" is the limit for the substance, and says nothing of this load."""
    if not (answer(text) or vocabulary().headings.get(fold(text)) == "limited_quantity"):
        raise InputError("yes or no")
    return True


def _codes(text: str, item: Goods, _: Column) -> tuple[str, ...]:
    pattern = r"SGG? ?\d+A?"
    if fold(re.sub(pattern, "", text.upper())):
        raise InputError("a list of codes such as SGG1 and SG36")
    codes = (code.replace(" ", "").replace("A", "a") for code in re.findall(pattern, text.upper()))
    return tuple(dict.fromkeys((*item.codes, *codes)))


_READERS: dict[str, Callable[[str, Goods, Column], Any]] = {
    "shipping_name": lambda text, item, _: ", ".join(filter(None, (item.shipping_name, text))),
    "subsidiary": _subsidiary,
    "packing_group": _packing_group,
    "flashpoint": _flashpoint,
    "category": _category,
    "limited_quantity": _limited_quantity,
    "marine_pollutant": lambda *_: True,
    "codes": _codes,
}
