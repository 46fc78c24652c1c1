"""Finds each row's booking among those of the project, or gives it an id of its own."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import count, product

from rostow_desktop.files.cargo_list.rows.bookings import ListedBooking
from rostow_desktop.files.cargo_list.rows.identity import marks_of
from rostow_desktop.files.cargo_list.table import as_text, fold, quoted
from rostow_desktop.model import Booking


def name_lines(
    lines: Sequence[ListedBooking], booked: Sequence[Booking], merge: bool
) -> list[tuple[str, Booking | None]]:
    """For each line its booking's id, and that booking as the project has it.

    With `merge` the list adds to the project's bookings, so made-up references are new.
    """
    _warn_of_doubles(lines)
    found = _Pairing(lines, booked).pairs() if booked else {}
    taken = {booking.id.casefold() for booking in booked}
    made_up = set(taken) if merge else {booking.id.casefold() for booking in found.values()}
    uses = Counter(line.identity.number.casefold() for line in lines)
    serials: dict[str, count[int]] = defaultdict(lambda: count(1))
    named = []
    for index, line in enumerate(lines):
        number, mark = line.identity.number, line.identity.plate or line.identity.unit_number
        if before := found.get(index):
            name = before.id
        elif number or mark:
            alone = uses[number.casefold()] == 1 and number.casefold() not in taken
            stem = number if number and alone else f"{number} {mark}".strip()
            names = (stem if n == 1 else f"{stem} ({n})" for n in serials[stem])
            name = next(name for name in names if name.casefold() not in taken)
        else:
            # The same in the next list, so long as like rows keep their order.
            calls = "".join(f"-{call + 1}" for call in next(iter(line.trips), ()))
            stem = f"{line.type and line.type.id}{calls}"
            names = (f"{stem}-{n}" for n in serials[stem])
            name = next(name for name in names if name.casefold() not in made_up)
        taken.add(name.casefold())
        made_up.add(name.casefold())
        named.append((name, before))
    return named


def _number(booking: Booking) -> str:
    return (booking.booking_number or booking.id).casefold()


def _marks(booking: Booking) -> set[str]:
    return marks_of((booking.registration, booking.unit_number))


class _Pairing:
    """Pairs lines with bookings, on the surest evidence first."""

    def __init__(self, lines: Sequence[ListedBooking], booked: Sequence[Booking]) -> None:
        self._lines = dict(enumerate(lines))
        self._booked = {booking.id: booking for booking in booked}
        self._pairs: dict[int, Booking] = {}

    def pairs(self) -> dict[int, Booking]:
        def number(line: ListedBooking) -> str:
            return line.identity.number.casefold()

        in_list = Counter(map(number, self._lines.values()))
        in_project = Counter(map(_number, self._booked.values()))
        # The same plate under the same number, or under any if the row has no number.
        self._pair(
            lambda line: [(number(line), mark) for mark in sorted(line.identity.marks)],
            lambda booking: product((_number(booking), ""), _marks(booking) or [fold(booking.id)]),
        )
        # An earlier list without numbers named the booking after its plate.
        self._pair(lambda line: sorted(line.identity.marks), lambda b: marks_of([b.id]) & _marks(b))
        # The one unit of a number, even if another trailer has taken its place.
        self._pair(
            lambda line: [number(line)] if in_list[number(line)] == 1 else [],
            lambda b: [_number(b)] if in_project[_number(b)] == 1 else [],
        )
        # Like units of a number, where either lacks a plate; those of the same weight first.
        for by_weight, plated in product((True, False), (False, True)):
            self._pair_alike(by_weight, plated)
        return self._pairs

    def _pair_alike(self, by_weight: bool, plated: bool) -> None:
        """`plated` says which lines to pair: those with a plate, or those without."""

        def of_line(line: ListedBooking) -> Iterator[Hashable]:
            if line.type and bool(line.identity.marks) == plated:
                weight = by_weight and line.fields.get("weight_t")
                number = line.identity.number.casefold()
                yield from ((number, line.type.id, trip, weight) for trip in line.trips)

        def of_booking(booking: Booking) -> Iterator[Hashable]:
            if not (plated and _marks(booking)):
                yield _number(booking), booking.type, booking.trip, by_weight and booking.weight_t

        self._pair(of_line, of_booking)

    def _pair(
        self,
        of_line: Callable[[ListedBooking], Iterable[Hashable]],
        of_booking: Callable[[Booking], Iterable[Hashable]],
    ) -> None:
        """Each function gives the keys by which its argument can be paired."""
        waiting: dict[Hashable, list[Booking]] = defaultdict(list)
        for booking in reversed(self._booked.values()):
            for key in of_booking(booking):
                waiting[key].append(booking)
        for index, line in list(self._lines.items()) if waiting else ():
            for key in of_line(line):
                candidates = waiting.get(key, [])
                while candidates and index not in self._pairs:
                    if (name := candidates.pop().id) in self._booked:
                        self._pairs[index] = self._booked.pop(name)
                        del self._lines[index]


def _warn_of_doubles(lines: Sequence[ListedBooking]) -> None:
    first_rows: dict[tuple[str, str], int] = {}
    for line in lines:
        row, (number, plate, unit_number) = line.row, line.identity
        for content, text in (("registration", plate), ("unit_number", unit_number)):
            if len(re.findall("[,;]", text)) > 1:
                row.say("warning", row.layout.used[content], f"is {quoted(text)} one unit?")
            for mark in marks_of([text]):
                if (first := first_rows.setdefault((content, mark), row.index)) != row.index:
                    message = f"{quoted(text)} is also in {row.table.row_name(first)}"
                    row.say("warning", row.layout.used[content], f"{message}; both are booked")
        if not number:
            continue
        column = row.layout.used["reference"]
        row.read(column, as_text)
        first = first_rows.setdefault(("reference", number.casefold()), row.index)
        if first != row.index and not (plate or unit_number):
            message = f"{quoted(number)} is also in {row.table.row_name(first)}"
            message += ", and no plate or unit number tells them apart; both are booked"
            row.say("warning", column, message, "shared number")
        elif re.fullmatch(r"\d([.,]\d+)?E\+\d\d", number, re.IGNORECASE):
            row.say("warning", column, f"a spreadsheet may have shortened {quoted(number)}")
