"""An order of work at each port."""

from collections.abc import Iterator

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.sequence.port_sequence import port_sequence
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Project


class DrivingOrder(Rule):
    """In some order, each unit that is worked at a port gets past the others still aboard.

    The verdict calls any fault with the rule "order" "No driving order".
    """

    slow = True

    def is_on(self, project: Project) -> bool:
        """The driving rule's routes come in an order, and its test is stricter."""
        return not project.rules.driving

    def faults(self, stowage: Stowage) -> Iterator[Fault]:
        for index, port in enumerate(stowage.project.voyage.ports):
            sequence = port_sequence(stowage, index, tidily=False)
            moves = (index - 1, "off", sequence.discharge), (index, "on", sequence.load)
            for leg, way, units in moves:
                for unit in filter(sequence.stuck.__contains__, units):
                    surface = stowage.surfaces[unit.placement.surface]
                    message = (
                        f"{unit.label} on {surface.name} cannot be driven {way} "
                        f"past the other cargo at {port.name}, in any order"
                    )
                    yield Fault("order", message, leg, surface.id, (unit.key,), index, "locked-in")
