"""Units in words, and finding them by their references."""

from collections.abc import Sequence

from rostow_desktop.analysis.positions import Positions
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.analysis.wording import counted
from rostow_desktop.drawing.symbols import MARK_NAMES
from rostow_desktop.drawing.units import marks_of
from rostow_desktop.model import Booking, UnitKey, imdg
from rostow_desktop.ui.document.problems_list import remarks_on_faults


def describe(stowage: Stowage, leg: int, unit: Unit, verdict: Verdict | None) -> list[str]:
    cargo, booking = unit.cargo, unit.cargo.booking
    names = dict(enumerate(port.name for port in stowage.project.voyage.ports))
    restowed = stowage.project.rules.restow and unit in stowage.restows(leg)
    marks = [MARK_NAMES[mark] for mark in marks_of(unit, restowed)]
    goods = imdg.declaration(cargo)
    marks += [f"class {' + '.join(goods.labels)}"] if goods and goods.labels else []
    marks += [f"UN {item.un_number}" for item in imdg.booked_goods(booking) if item.un_number]
    marks += [] if booking.temperature_c is None else [f"{booking.temperature_c:+g} °C"]
    faults = [fault for fault in verdict.faults if unit.key in fault.units] if verdict else []
    references = [own for own in (booking.registration, booking.unit_number) if own]
    pays = f" · pays {cargo.revenue:,.0f}" if stowage.project.priced else ""
    lines = [
        " · ".join([unit.label, cargo.type.name, *(r for r in references if r not in booking.id)]),
        " → ".join(names.get(port, "?") for port in booking.trip)
        + ("" if booking.optional else " · must load"),
        f"{cargo.length_m:g} × {cargo.breadth_m:g} × {cargo.height_m:g} m · {cargo.weight_t:g} t"
        + pays,
        str(Positions(stowage).of(leg, unit)),
        ", ".join(marks),
        booking.remark or "",
        *(f"⚠ {remark.words}" for remark in list(remarks_on_faults(faults))[:3]),
    ]
    return [line for line in lines if line]


def describe_many(units: Sequence[Unit]) -> list[str]:
    weight = sum(unit.cargo.weight_t for unit in units)
    labels = ", ".join(unit.label for unit in units[:8]) + "…" * (len(units) > 8)
    return [f"{counted(len(units), 'unit')} · {weight:,.1f} t", labels]


def find(stowage: Stowage, text: str) -> tuple[list[UnitKey], list[str]]:
    """The units aboard and the bookings with cargo ashore. A whole reference beats a part."""
    wanted = _bare(text)
    names = {
        name: [_bare(own) for own in _references(cargo.booking) if own]
        for name, cargo in stowage.cargo.items()
    }
    units = {unit.key: unit for leg in stowage.legs for unit in leg}
    waiting = [n for n, loaded in stowage.loaded.items() if loaded < stowage.cargo[n].booking.count]
    for matches in (str.__eq__, str.__contains__) if wanted else ():
        bookings = {name for name, own in names.items() if any(matches(n, wanted) for n in own)}
        aboard = [k for k, u in units.items() if k[0] in bookings or _bare(u.label) == wanted]
        ashore = [name for name in waiting if name in bookings]
        if aboard or ashore:
            return aboard, ashore
    return [], []


def _references(booking: Booking) -> tuple[str | None, ...]:
    return booking.id, booking.registration, booking.booking_number, booking.unit_number


def _bare(text: str) -> str:
    """A registration is written with any spaces and hyphens."""
    return "".join(text.casefold().replace("-", " ").split())
