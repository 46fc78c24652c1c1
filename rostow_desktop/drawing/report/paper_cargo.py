"""A leg's cargo as it is printed: what is written on each unit, and painting a deck with it."""

from collections.abc import Collection, Hashable, Iterable, Sequence

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QTransform

from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.analysis.wording import number_ranges, unit_reference
from rostow_desktop.drawing.fonts import elide
from rostow_desktop.drawing.report.facts import Facts
from rostow_desktop.drawing.signs import paint_signs
from rostow_desktop.drawing.style import PAPER, pen
from rostow_desktop.drawing.surface import paint_patrol_gaps, paint_surface, patrol_gaps
from rostow_desktop.drawing.units import UnitLayer, livery_of, tonnes
from rostow_desktop.drawing.vehicle import VehiclePicture, Words, vehicle
from rostow_desktop.model import Deck, Surface, imdg

_LONGEST_REFERENCE = 200
"""Points. The work list has the whole of a longer one."""


class PaperCargo:
    """A unit carries its number, its particulars and its discharge port, as far as they fit."""

    def __init__(self, facts: Facts, leg: int) -> None:
        self.facts, self.leg = facts, leg
        self._numbers, self._restowed = facts.numbers[leg], facts.sequences[leg].restowed
        self._particulars: dict[str, Words] = {}

    def particulars(self, unit: Unit) -> Words:
        """Its hazard classes if it has any, its plate or booking, and its weight."""
        booking = unit.placement.booking
        if booking not in self._particulars:
            goods = imdg.declaration(unit.cargo)
            classes = [f"Cl.{'+'.join(goods.labels) or '?'}"] if goods else []
            reference = elide(unit_reference(unit), _LONGEST_REFERENCE, 7)
            self._particulars[booking] = *classes, reference, tonnes(unit.cargo.weight_t)
        return self._particulars[booking]

    def words(self, unit: Unit) -> Words:
        code = self.facts.looks[unit.cargo.booking.trip].code
        return str(self._numbers[unit.key]), *self.particulars(unit), code

    def shape(self, unit: Unit, scale: float) -> VehiclePicture:
        look = self.facts.looks[unit.cargo.booking.trip]
        return vehicle(livery_of(unit, look, unit.key in self._restowed), scale, PAPER)

    def samples(self, units: Iterable[Unit]) -> list[Unit]:
        """Of each set of like units, the one with the longest number."""
        rising = sorted(units, key=lambda unit: self._numbers[unit.key])
        return list({self._kind(unit): unit for unit in rising}.values())

    def _kind(self, unit: Unit) -> Hashable:
        """Units of one kind look the same but for their numbers."""
        place = unit.placement
        return place.booking, place.pinned, place.loaded, unit.key in self._restowed

    def unshown(self, units: Iterable[Unit], scale: float) -> str:
        """The particulars that do not fit on their units, each after the units' numbers."""
        numbers: dict[Words, list[int]] = {}
        shown: dict[Hashable, int] = {}
        for unit in sorted(units, key=lambda unit: self._numbers[unit.key]):
            number, particulars = self._numbers[unit.key], self.particulars(unit)
            kind = self._kind(unit), len(str(number))
            if kind not in shown:
                shown[kind] = self.shape(unit, scale).shows(self.words(unit))
            if shown[kind] <= len(particulars):
                numbers.setdefault(particulars, []).append(number)
        return "  ·  ".join(
            f"{number_ranges(own)}:\xa0" + "\xa0".join(words) for words, own in numbers.items()
        )

    def paint_floor(
        self, painter: QPainter, deck: Deck, surfaces: Sequence[Surface], to_points: QTransform
    ) -> None:
        """`surfaces` are the deck itself, or panels over it, which get its outline."""
        painter.setWorldTransform(to_points)
        if deck not in surfaces:
            painter.setPen(pen(PAPER.lane, 0.5 / to_points.m11()))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPolygon([QPointF(*corner) for corner in deck.outline])
        for surface in surfaces:
            paint_surface(painter, surface, PAPER, hidden=["background"])
            gaps = patrol_gaps(self.facts.stowage, self.leg, surface.id)
            paint_patrol_gaps(painter, surface, gaps, PAPER)
        painter.setWorldTransform(QTransform())

    def paint_units(
        self,
        painter: QPainter,
        surfaces: Sequence[Surface],
        to_points: QTransform,
        own: Collection[Unit] | None = None,
    ) -> None:
        """Given `own`, the other units are pale and unnamed: they belong to another strip."""
        facts = self.facts
        units = [unit for each in surfaces for unit in facts.stowage.units_on(self.leg, each.id)]
        others = set() if own is None else {u.key for u in units} - {u.key for u in own}
        layer = UnitLayer(units, facts.looks, self._restowed, others, words_of=self.words)
        painter.setWorldTransform(to_points)
        # The signs go first, since a ramp's must not hide a number.
        for surface in surfaces:
            unnamed = ["panel", "zone", "limit"]
            paint_signs(painter, facts.project.ship, surface, PAPER, unnamed, cargo=layer)
        faults = (fault for fault in facts.verdict.faults if fault.leg in (self.leg, None))
        faulty = {key for fault in faults for key in fault.units} | facts.stuck
        layer.paint(painter, PAPER, faulty - others)
        painter.setWorldTransform(QTransform())
