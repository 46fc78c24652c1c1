"""The order of work at each port, and the numbers by which the crew knows the units."""

from collections.abc import Iterator
from dataclasses import dataclass

from rostow_desktop.analysis.sequence.discharge_order import clear
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, Unit
from rostow_desktop.model import Panel, UnitKey


@dataclass(frozen=True)
class PanelMove:
    """`from_m` is None at the first port, where the plan does not say how the panel stands."""

    panel: Panel
    from_m: float | None
    to_m: float

    @property
    def verb(self) -> str:
        return "Set" if self.from_m is None else "Raise" if self.to_m > self.from_m else "Lower"


@dataclass(frozen=True)
class PortSequence:
    """Discharge, then panel moves, then load. A restowed unit is in both lists.

    `stuck` units have no way in any order. They close the discharge and open the load,
    which is where they hinder the fewest. Units already loaded come before all others.
    """

    port: int
    discharge: tuple[Unit, ...]
    panel_moves: tuple[PanelMove, ...]
    load: tuple[Unit, ...]
    restowed: frozenset[UnitKey]
    stuck: frozenset[Unit]


def port_sequence(stowage: Stowage, port: int, tidily: bool = True) -> PortSequence:
    """Without `tidily` the order can be driven, but may make no sense to a crew."""
    stayers = stowage.stayers(port)
    leaving, boarding = stowage.movers(port, port - 1), stowage.movers(port, port)
    aboard = [unit for unit in boarding if is_aboard(unit, port)]
    waiting = [unit for unit in boarding if not is_aboard(unit, port)] if aboard else boarding
    off, trapped = clear(stowage, port, port - 1, leaving, stayers, tidily)
    on, shut_out = clear(stowage, port, port, waiting, stayers + aboard, tidily)
    # These got there somehow, so none of them is stuck.
    first, somehow = clear(stowage, port, port, aboard, stayers, tidily)
    return PortSequence(
        port=port,
        discharge=(*off, *trapped),
        panel_moves=tuple(_panel_moves(stowage, port)),
        load=(*on, *shut_out, *first, *somehow)[::-1],
        restowed=frozenset({u.key for u in leaving} & {u.key for u in boarding}),
        stuck=frozenset(trapped + shut_out),
    )


def is_aboard(unit: Unit, port: int) -> bool:
    """Whether a unit that boards at a port is marked as having done so."""
    return unit.placement.loaded and unit.cargo.booking.load_port == port


def _panel_moves(stowage: Stowage, port: int) -> Iterator[PanelMove]:
    for panel in stowage.panels.values() if port < len(stowage.legs) else ():
        before = stowage.panel_height_m(port - 1, panel.id) if port else None
        after = stowage.panel_height_m(port, panel.id)
        if before is None or abs(after - before) > SLACK_M:
            yield PanelMove(panel, before, after)


def port_sequences(stowage: Stowage) -> list[PortSequence]:
    return [port_sequence(stowage, port) for port in range(len(stowage.project.voyage.ports))]


def stuck_units(stowage: Stowage) -> list[UnitKey]:
    """The units that no order of work can get on or off; none if the plan can be driven."""
    ports = range(len(stowage.project.voyage.ports))
    return sorted({u.key for port in ports for u in port_sequence(stowage, port, False).stuck})


def stow_numbers(stowage: Stowage, sequences: list[PortSequence]) -> list[dict[UnitKey, int]]:
    """For each leg. Numbers run in load order through the voyage; a restow takes a new one."""
    latest: dict[UnitKey, int] = {}
    numbers, count = [], 0
    for units, sequence in zip(stowage.legs, sequences, strict=False):
        latest.update((unit.key, count + turn) for turn, unit in enumerate(sequence.load, 1))
        count += len(sequence.load)
        numbers.append({unit.key: latest[unit.key] for unit in units})
    return numbers
