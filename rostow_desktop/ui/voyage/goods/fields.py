"""The fields of one item of dangerous goods, and what is typed in them."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rostow_desktop.files.dangerous_goods import tidy_class, tidy_un_number
from rostow_desktop.model import Goods, InputError, imdg
from rostow_desktop.model.imdg import goods
from rostow_desktop.ui.forms.editors import Field, Options

_PLACES = {"anywhere": "on or under deck", "on deck": "on deck only"}


@dataclass(frozen=True)
class _TidyField(Field):
    """Text that `tidy` checks and puts in its usual form."""

    tidy: Callable[[str], Any] = str

    def parse(self, text: str) -> Any:
        return self.tidy(text) if text.strip() else super().parse(text)


def _one_un_number(text: str) -> str:
    number = tidy_un_number(text)
    if "," in number:
        raise InputError("Enter one UN number, and add goods for each of the others")
    return number


def _one_class(text: str) -> str:
    label = tidy_class(text)
    if "," in label:
        raise InputError("Enter one class. The others are subsidiary hazards, or other goods")
    return _in_full(label)


def _subsidiary(text: str) -> tuple[str, ...]:
    labels = dict.fromkeys(tidy_class(text).split(", "))
    return tuple(label if label == goods.EXPLOSIVE else _in_full(label) for label in labels)


def _in_full(label: str) -> str:
    if not goods.is_class(label):
        divisions = (name for name in imdg.tables().classes if name.startswith(label[0]))
        raise InputError(f"Class {label} needs its division: {', '.join(divisions)}")
    return label


def _codes(text: str) -> tuple[str, ...]:
    words = re.findall(r"[^\s,;/]+", re.sub(r"G\s+(?=\d)", "G", text.upper()))
    for word in words:
        if not re.fullmatch(r"[A-Z]{1,3}[0-9]{1,3}[A-Z]?", word):
            raise InputError(f'"{word[:40]}" is not a code such as SG35 or SGG1')
    return tuple(dict.fromkeys(words))


def category_options(item: Goods) -> Options:
    """Those that goods of this class can have."""
    assumed = goods.category(Goods(dg_class=item.dg_class))
    options: list[tuple[str | None, str]] = [(None, f"Not known: taken as {assumed}")]
    for name, row in goods.categories(item).items():
        words = f"{name}: {_PLACES.get(row.cargo, row.cargo)}"
        if row.passenger != row.cargo:
            words += f"; with many passengers {_PLACES.get(row.passenger, row.passenger)}"
        options.append((name, words))
    return options


CLOSED = Field(
    "closed",
    "The unit is",
    "",
    "Closed means rigid all round, as a box van or a tank is. A curtain-sider is open.",
    "choice",
)
GOODS = (
    _TidyField("un_number", "UN number", "", "Four digits.", "text", True, tidy=_one_un_number),
    Field("shipping_name", "Shipping name", "", "As on the declaration.", "text", True),
    _TidyField("dg_class", "Class", "", "Such as 3, 2.1 or 1.4S.", "text", True, tidy=_one_class),
    _TidyField(
        "subsidiary",
        "Subsidiary hazards",
        "",
        "The classes in brackets on the declaration, with commas.",
        "tags",
        blank="none",
        tidy=_subsidiary,
    ),
    Field(
        "packing_group",
        "Packing group",
        "",
        "Printed on the manifest.",
        "choice",
        options=[(None, "None"), *((group, group) for group in ("I", "II", "III"))],
    ),
    Field(
        "category",
        "Stowage category",
        "",
        "From column 16a of the Dangerous Goods List.",
        "choice",
    ),
    Field(
        "flashpoint_c",
        "Flashpoint",
        "°C",
        "Of a flammable liquid. Left empty, it is taken as low, and the unit keeps from reefers.",
        optional=True,
    ),
    _TidyField(
        "codes",
        "Segregation codes",
        "",
        "From column 16b, such as SGG1, SG36. Without them, acids may stand beside alkalis.",
        "tags",
        blank="none",
        tidy=_codes,
    ),
    Field(
        "limited_quantity",
        "Limited quantity",
        "",
        "Such goods are exempt from stowage and segregation.",
        "flag",
    ),
    Field("marine_pollutant", "Marine pollutant", "", "Printed on the manifest.", "flag"),
)
