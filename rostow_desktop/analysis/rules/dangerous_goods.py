"""Stowage and segregation under the IMDG Code."""

from collections.abc import Iterator, Sequence
from itertools import islice

from rostow_desktop.analysis.bars import Bar
from rostow_desktop.analysis.dangerous_goods.barred import segregation_bars, stowage_bars
from rostow_desktop.analysis.dangerous_goods.faults import RULE, drop_faults, leg_faults
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.model import DANGEROUS, Cargo, Project, Surface

_MOST_FAULTS = 2_000
"""On one leg. Each pair of units may be a fault."""


class DangerousGoodsRule(Rule):
    """Dangerous goods stand where the ship may carry them, and far enough apart."""

    title = "segregation"

    def is_on(self, project: Project) -> bool:
        return project.rules.imdg is not None

    def unchecked(self, project: Project) -> str | None:
        if self.is_on(project):
            return None
        booked = (cargo for cargo in project.cargo().values() if cargo.booking.count)
        return "segregation" if any(DANGEROUS in cargo.tags for cargo in booked) else None

    def faults(self, stowage: Stowage) -> Iterator[Fault]:
        for leg in range(len(stowage.legs)):
            found = leg_faults(stowage, leg)
            yield from islice(found, _MOST_FAULTS)
            if next(found, None):
                message = "the dangerous goods have more faults than are listed"
                yield Fault(RULE, message, leg, code="more")

    def bars(self, stowage: Stowage, leg: int, surface: Surface, cargo: Cargo) -> Iterator[Bar]:
        return stowage_bars(stowage, surface, cargo)

    def bars_by_cargo(
        self, stowage: Stowage, leg: int, surface: Surface, cargo: Cargo
    ) -> Iterator[Bar]:
        return segregation_bars(stowage, leg, surface, cargo)

    def faults_on_drop(self, stowage: Stowage, leg: int, units: Sequence[Unit]) -> Iterator[Fault]:
        return islice(drop_faults(stowage, leg, units), _MOST_FAULTS)
