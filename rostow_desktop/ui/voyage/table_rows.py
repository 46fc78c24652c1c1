"""Ports, cargo types and bookings as rows and columns, with no widget in sight."""

import dataclasses
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

from rostow_desktop.analysis.dangerous_goods.wording import hazard_classes
from rostow_desktop.files.cargo_library import starter_types
from rostow_desktop.files.cargo_list.cells import yes_or_no
from rostow_desktop.files.cargo_list.measures import is_credible
from rostow_desktop.files.cargo_list.names import Index, Names, call_name
from rostow_desktop.files.cargo_list.update_plan import with_bookings
from rostow_desktop.files.dangerous_goods import (
    tidy_class,
    tidy_un_number,
    with_dg_tag,
    without_dg_tag,
)
from rostow_desktop.files.project_file import same_stowage
from rostow_desktop.model import Booking, Cargo, InputError, Port, Project, imdg, limits, replace
from rostow_desktop.model.project import DEFAULT_AXLE_SHARE, default_turning_radius_m
from rostow_desktop.ui.forms import voyage_fields as fields
from rostow_desktop.ui.forms.editors import Field, Options
from rostow_desktop.ui.voyage import edits

Changes = Mapping[int, Mapping[str, Any]]
"""New values by row and field."""
_GOODS_COLUMNS = ("dg_class", "un_number")
_FROM_REAR = ("lcg_m", "axle_m")


class VoyageTable(ABC):
    """One project's view of one table. The methods that edit raise `InputError`."""

    noun: ClassVar[str]
    template: ClassVar[Sequence[Field]]

    def __init__(self, project: Project) -> None:
        self.project = project
        self.fields = [dataclasses.replace(f, options=self.options(f.name)) for f in self.template]
        self._words = {field.name: dict(field.options) for field in self.fields}

    @property
    @abstractmethod
    def rows(self) -> Sequence[Any]: ...

    @abstractmethod
    def update(self, changes: Changes) -> Project: ...

    @abstractmethod
    def append(self, count: int = 1) -> Project: ...

    @cached_property
    def _names(self) -> Names:
        return Names(self.project)

    def options(self, name: str) -> Options:
        return ()

    def inherited(self, row: int, field: Field) -> Any:
        """What holds where a field is left empty."""
        return None

    def is_wrong(self, row: int, field: Field) -> bool:
        return False

    def is_faint(self, row: int, field: Field) -> bool:
        """Whether the cell shows something that the officer did not enter."""
        return not self.text(row, field)

    def diamond(self, row: int, field: Field) -> str | None:
        """The class of dangerous goods whose diamond the cell shows, if any."""
        return None

    def opens_goods(self, row: int, field: Field) -> bool:
        """Whether the cell sums up more than can be typed in it."""
        return False

    def text(self, row: int, field: Field) -> str:
        value, words = getattr(self.rows[row], field.name), self._words[field.name]
        if field.kind == "choice":
            return words.get(value, f"{value}?")
        if field.kind == "choices":
            return ", ".join(words.get(one, f"{one}?") for one in value)
        if field.kind == "flag":
            return "yes" if value else "no"
        return "none" if value == () and field.optional else field.show(value)

    def placeholder(self, row: int, field: Field) -> str:
        value = None if field.kind in ("choice", "choices") else self.inherited(row, field)
        return field.show(round(value, 2) if isinstance(value, float) else value) or field.blank

    def sort_key(self, row: int, field: Field) -> Any:
        value = getattr(self.rows[row], field.name)
        if field.kind in ("number", "whole"):
            return (self.inherited(row, field) or 0.0) if value is None else value
        return value if isinstance(value, int) else self.text(row, field).casefold()

    def parse(self, field: Field, text: str) -> Any:
        """Takes whatever `text` gives for the field."""
        if field.kind == "choice":
            return self._choose(field, text)
        if field.kind == "choices":
            words = [] if text.strip().casefold() == field.blank else text.split(",")
            return tuple(dict.fromkeys(self._choose(field, w) for w in words if w.strip()))
        if field.kind == "flag":
            return bool(text) and yes_or_no(text)
        if field.kind == "tags":
            tags = () if text.strip().casefold() == "none" else field.parse(text)
            return tags and self._names.tags(tags)
        return field.parse(text)

    def spellings(self, field: Field) -> list[tuple[str, Any]]:
        named = [(words, value) for value, words in field.options]
        return named + [(value, value) for value, _ in field.options if isinstance(value, str)]

    def _choose(self, field: Field, text: str) -> Any:
        found = Index(self.spellings(field)).find(text.strip())
        if len(found) != 1:
            cause = "could mean more than one" if found else "is not one"
            raise InputError(f'"{text.strip()[:40]}" {cause} of the choices for "{field.label}"')
        return found[0]

    def _changed(self, changes: Changes) -> list[Any]:
        return [replace(r, **changes[i]) if i in changes else r for i, r in enumerate(self.rows)]

    def _renamed(self, changes: Changes, rows: Sequence[Any]) -> dict[str, str]:
        renamed = {self.rows[row].id: new["id"] for row, new in changes.items() if "id" in new}
        edits.require_unique(renamed.values(), (row.id for row in rows))
        return renamed

    def _finish(self, changes: Changes, after: Project) -> Project:
        only_names = all(new.keys() == {"id"} for new in changes.values())
        return same_stowage(self.project, after) if only_names else after


class Ports(VoyageTable):
    """The ports of call, a row each."""

    noun, template = "port", fields.PORT

    @property
    def rows(self) -> Sequence[Any]:
        return self.project.voyage.ports

    def options(self, name: str) -> Options:
        ramps = self.project.ship.ramps if name == "ramps" else ()
        return [(ramp.id, ramp.id) for ramp in ramps if ramp.from_shore]

    def is_wrong(self, row: int, field: Field) -> bool:
        return (
            field.name == "ramps" and not set(self.rows[row].ramps) <= self._words["ramps"].keys()
        )

    def parse(self, field: Field, text: str) -> Any:
        if field.name != "locode" or not text.strip():
            return super().parse(field, text)
        code = "".join(text.upper().split())
        if not re.fullmatch("[A-Z]{2}[A-Z2-9]{3}", code):
            raise InputError(f'"{text.strip()[:40]}" is not a UN/LOCODE, such as NLRTM')
        return code

    def update(self, changes: Changes) -> Project:
        ports = tuple(self._changed(changes))
        return replace(self.project, voyage=replace(self.project.voyage, ports=ports))

    def append(self, count: int = 1) -> Project:
        return self.insert(len(self.rows), count)

    def insert(self, row: int, count: int = 1) -> Project:
        names = edits.unused_names("New port {}", (port.name for port in self.rows))
        calls: list[int | Port] = list(range(len(self.rows)))
        calls[row:row] = [Port(name=next(names)) for _ in range(count)]
        return edits.arrange_ports(self.project, calls)


class CargoTypes(VoyageTable):
    """The project's cargo types, a row each."""

    noun, template = "cargo type", fields.CARGO_TYPE

    @property
    def rows(self) -> Sequence[Any]:
        return self.project.cargo_types

    def is_faint(self, row: int, field: Field) -> bool:
        if field.name == "revenue_per_leg":
            return self.rows[row].revenue_per_leg == self.rows[row].nominal_revenue
        return super().is_faint(row, field)

    def inherited(self, row: int, field: Field) -> Any:
        kind = self.rows[row]
        if field.name == "pressure_t_m2" and kind.length_m * kind.breadth_m:
            return kind.weight_t / (kind.length_m * kind.breadth_m)
        if field.name == "axle_m":
            return kind.length_m * DEFAULT_AXLE_SHARE
        if field.name == "turning_radius_m":
            return default_turning_radius_m(kind.length_m)
        return getattr(self.project.rules, field.name, None)

    def is_wrong(self, row: int, field: Field) -> bool:
        kind = self.rows[row]
        from_rear_m = getattr(kind, field.name) if field.name in _FROM_REAR else None
        return from_rear_m is not None and not 0 <= from_rear_m <= kind.length_m

    def update(self, changes: Changes) -> Project:
        types = self._changed(changes)
        for row, new in changes.items():
            old = self.rows[row]
            for name in _FROM_REAR if "length_m" in new and old.length_m else ():
                if name not in new and (from_rear_m := getattr(old, name)) is not None:
                    scaled = round(from_rear_m / old.length_m * new["length_m"], 3)
                    types[row] = replace(types[row], **{name: scaled})
        after = edits.with_types(self.project, types, self._renamed(changes, types))
        return self._finish(changes, after)

    def append(self, count: int = 1) -> Project:
        model = self.rows[-1] if self.rows else starter_types()[0]
        return self.duplicate([replace(model, name="New type", tags=())] * count)

    def duplicate(self, models: Sequence[Any]) -> Project:
        ids = edits.unused_names("type{}", (kind.id for kind in self.rows))
        taken = {kind.name for kind in self.rows}
        added = []
        for model in models:
            name = model.name
            while name in taken:
                name += " copy"
            taken.add(name)
            added.append(replace(model, id=next(ids), name=name))
        return edits.with_types(self.project, [*self.rows, *added])


class BookingTable(VoyageTable):
    """The voyage's bookings, a row each."""

    noun, template = "booking", fields.BOOKING

    @property
    def rows(self) -> Sequence[Any]:
        return self.project.voyage.bookings

    @cached_property
    def cargo(self) -> dict[str, Cargo]:
        return self.project.cargo()

    @cached_property
    def _priced(self) -> bool:
        return self.project.priced

    @cached_property
    def _passengers(self) -> imdg.Passengers:
        return imdg.Passengers.of(self.project)

    def _declaration(self, row: int) -> imdg.Declaration | None:
        cargo = self.cargo.get(self.rows[row].id)
        return imdg.declaration(cargo) if cargo else None

    def diamond(self, row: int, field: Field) -> str | None:
        goods = self._declaration(row) if field.name == "dg_class" else None
        return next(iter(goods.labels), "") if goods else None

    def opens_goods(self, row: int, field: Field) -> bool:
        return field.name in _GOODS_COLUMNS and bool(self.rows[row].goods)

    def text(self, row: int, field: Field) -> str:
        if not self.opens_goods(row, field):
            return super().text(row, field)
        items = imdg.booked_goods(self.rows[row])
        if field.name == "un_number":
            words = [item.un_number for item in items if item.un_number]
        else:
            words = [hazard_classes(item) + " LQ" * item.limited_quantity for item in items]
        return ", ".join(dict.fromkeys(words))

    def options(self, name: str) -> Options:
        if name == "type":
            return [(kind.id, kind.name or kind.id) for kind in self.project.cargo_types]
        if name.endswith("_port"):
            return [(i, call_name(self.project, i)) for i in range(len(self.project.voyage.ports))]
        surfaces = self.project.ship.surfaces().values() if name == "surfaces" else ()
        return [(surface.id, surface.name or surface.id) for surface in surfaces]

    def spellings(self, field: Field) -> list[tuple[str, Any]]:
        ports = self.project.voyage.ports if field.name.endswith("_port") else ()
        calls = [(word, i) for i, port in enumerate(ports) for word in (port.name, str(i + 1))]
        return super().spellings(field) + calls

    def inherited(self, row: int, field: Field) -> Any:
        if field.name == "revenue" and not self._priced:
            return None
        value = getattr(self.cargo.get(self.rows[row].id), field.name, None)
        return tuple(sorted(value)) if isinstance(value, frozenset) else value

    def is_wrong(self, row: int, field: Field) -> bool:
        booking = self.rows[row]
        if field.name == "dg_class" and self.project.rules.imdg:
            goods = self._declaration(row)
            return goods is not None and not goods.may_sail(self._passengers)
        value, known = getattr(booking, field.name), self._words[field.name]
        if field.name.endswith("_port") and booking.discharge_port <= booking.load_port:
            return True
        if field.kind == "choices":
            return not set(value) <= known.keys()
        if field.kind == "number" and value is not None and booking.id in self.cargo:
            return not is_credible(field.name, value, self.cargo[booking.id].type)
        return field.kind == "choice" and value not in known

    def parse(self, field: Field, text: str) -> Any:
        tidy = {"dg_class": tidy_class, "un_number": tidy_un_number}.get(field.name)
        return tidy(text) if tidy and text.strip() else super().parse(field, text)

    def update(self, changes: Changes) -> Project:
        types = {kind.id: kind for kind in self.project.cargo_types}
        bookings = list(self.rows)
        for row, new in changes.items():
            if bookings[row].goods and not new.keys().isdisjoint(_GOODS_COLUMNS):
                raise InputError(
                    f"{bookings[row].id} has its goods declared in full; "
                    "change them with Dangerous goods…"
                )
            booking = replace(without_dg_tag(bookings[row], types.get(bookings[row].type)), **new)
            bookings[row] = with_dg_tag(booking, types.get(booking.type))
        after = with_bookings(self.project, bookings, self._renamed(changes, bookings))
        return self._finish(changes, after)

    def append(self, count: int = 1) -> Project:
        if not self.project.cargo_types:
            raise InputError("Add a cargo type first")
        last = self.rows[-1] if self.rows else None
        model = Booking(
            id="",
            type=last.type if last else self.project.cargo_types[0].id,
            count=1,
            load_port=last.load_port if last else 0,
            discharge_port=last.discharge_port if last else max(self.project.voyage.leg_count, 1),
            optional=False,
        )
        return self.duplicate([model] * count)

    def duplicate(self, models: Sequence[Any]) -> Project:
        if len(self.rows) + len(models) > limits.MAX_BOOKINGS:
            raise InputError(f"A voyage has at most {limits.MAX_BOOKINGS:,} bookings")
        ids = edits.unused_names("B{:03}", (booking.id for booking in self.rows))
        added = [
            replace(model, id=next(ids), registration=None, unit_number=None) for model in models
        ]
        return with_bookings(self.project, [*self.rows, *added])

    def remove(self, rows: Sequence[int]) -> Project:
        gone = set(rows)
        return with_bookings(self.project, [b for i, b in enumerate(self.rows) if i not in gone])
