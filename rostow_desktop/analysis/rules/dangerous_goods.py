"""Stowage and segregation under the IMDG Code."""

from collections.abc import Iterable

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import DANGEROUS, Project


class DangerousGoods(Rule):
    """Dangerous goods stand where the ship may carry them, and far enough apart."""

    title = "segregation"

    def is_on(self, project: Project) -> bool:
        return project.rules.imdg is not None

    def unchecked(self, project: Project) -> str | None:
        booked = (cargo for cargo in project.cargo().values() if cargo.booking.count)
        return "segregation" if any(DANGEROUS in cargo.tags for cargo in booked) else None

    def faults(self, stowage: Stowage) -> Iterable[Fault]:
        return ()
