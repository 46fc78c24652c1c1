"""The classes and UN numbers within a cell, such as "UN 1263, 3 (8)"."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from rostow_desktop.files.dangerous_goods import tidy_class
from rostow_desktop.model import InputError

_LABELS = re.compile(r"\b(UN|ONU|IMDG|IMO|ADR|CLASSE?|KLASSE?|CL|KL|NO|NR)(?![A-Z])\.?")
_TOKEN = re.compile(r"[()]|[^\s,;/+&|:()-]+")


class Declared(NamedTuple):
    """Each of `classes` is a class followed by the subsidiary hazards in brackets after it.

    `rest` has the words that are neither.
    """

    classes: tuple[tuple[str, ...], ...]
    un_numbers: tuple[str, ...]
    rest: tuple[str, ...]


@lru_cache(maxsize=4096)
def split_declaration(text: str, short_numbers: bool = False) -> Declared:
    """With `short_numbers`, 12 is UN 0012: spreadsheets drop the zeros."""
    if re.match(r"\d{4}-\d\d-\d\d", text):
        return Declared((), (), (text,))  # A spreadsheet has made a date of 6.1.
    bare = _LABELS.sub(" ", text.upper())
    bare = re.sub(r"(?<![\d.])([12456]),(?=[1-6](?![.\d]))", r"\1.", bare)
    bare = re.sub(r"\b(1\.[1-6]) (?=[A-S]\b)", r"\1", bare)
    classes: list[tuple[str, ...]] = []
    numbers, rest, bracketed, after_class = [], [], False, False
    for token in _TOKEN.findall(bare):
        if token in "()":
            bracketed = token == "(" and after_class
            continue
        label = _as_class(token)
        if label and bracketed:
            classes[-1] += (label,)
        elif label:
            classes.append((label,))
        elif re.fullmatch("[0-9]{2,4}" if short_numbers else "[0-9]{4}", token):
            numbers.append(token.zfill(4))
        else:
            rest.append(token)
        after_class = bool(label)
    return Declared(tuple(classes), tuple(numbers), tuple(rest))


def _as_class(token: str) -> str | None:
    with suppress(InputError):
        return tidy_class(token.removesuffix(".0"))
    return None
