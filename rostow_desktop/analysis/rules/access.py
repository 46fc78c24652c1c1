"""No blocking: cargo that stays aboard leaves a way for the cargo that is worked."""

from collections.abc import Iterator

from rostow_desktop.analysis.access.reachability import Roads
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.stowage import Stowage


class AccessRule(Rule):
    """A disc as wide as each vehicle can get between its place and the shore."""

    def faults(self, stowage: Stowage) -> Iterator[Fault]:
        for port in range(len(stowage.project.voyage.ports)):
            yield from _port_faults(stowage, port)


def _port_faults(stowage: Stowage, port: int) -> Iterator[Fault]:
    """Units marked as already loaded also stand in the way of the others of their port."""
    stayers, boarding = stowage.stayers(port), stowage.movers(port, port)
    aboard = [u for u in boarding if u.placement.loaded and u.cargo.booking.load_port == port]
    waiting = [unit for unit in boarding if unit not in aboard] if aboard else boarding
    quick = Roads(stowage, port, stayers, coarse=True)
    name = stowage.project.voyage.ports[port].name
    for leg, units, extra in (
        (port - 1, stowage.movers(port, port - 1), []),
        (port, aboard, []),
        (port, waiting, aboard),
    ):
        parked = [*stayers, *extra]
        roads = Roads(stowage, port, parked, coarse=True) if extra else quick
        for unit in Roads(stowage, port, parked).blocked(leg, roads.blocked(leg, units)):
            surface = stowage.surfaces[unit.placement.surface]
            way = "on" if leg == port else "off"
            message = f"{unit.label} on {surface.name} cannot be driven {way} at {name}"
            yield Fault("access", message, leg, surface.id, (unit.key,), port, code="blocked")
