"""The order of work at each port, and the numbers by which the crew knows the units."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from rostow_desktop.analysis.driving.operation import Operation
from rostow_desktop.analysis.sequence.discharge_order import discharge_order
from rostow_desktop.analysis.sequence.route_order import route_order
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, Unit
from rostow_desktop.model import Move, Panel, PortRoutes, UnitKey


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

    `stuck` units have no way in any order. They are discharged as late as can be and loaded
    as early, which is where they hinder the fewest. Units already loaded come before all others.
    """

    port: int
    discharge: tuple[Unit, ...]
    panel_moves: tuple[PanelMove, ...]
    load: tuple[Unit, ...]
    restowed: frozenset[UnitKey]
    stuck: frozenset[Unit]
    moves: Mapping[Unit, Move]
    """Each unit's route, with the driving rule on. A restow is another unit in each place."""

    @property
    def routes(self) -> PortRoutes:
        off, on = (
            tuple(self.moves[unit] for unit in units if unit in self.moves)
            for units in (self.discharge, self.load)
        )
        return PortRoutes(discharge=off, load=on)


def port_sequence(stowage: Stowage, port: int, tidily: bool = True) -> PortSequence:
    """Without `tidily` the order can be driven, but may make no sense to a crew.

    With the driving rule on it is made from the routes that the plan holds.
    """
    orders: list[list[Unit]] = []
    stuck: list[Unit] = []
    moves: dict[Unit, Move] = {}
    for operation in (Operation(stowage, port, port - 1), Operation(stowage, port, port)):
        if stowage.project.rules.driving:
            found = route_order(operation)
            order, no_way = list(found), [unit for unit, move in found.items() if not move]
            moves |= {unit: move for unit, move in found.items() if move}
        else:
            order, no_way = discharge_order(operation, tidily)
        orders.append(order)
        stuck += no_way
    return PortSequence(
        port=port,
        discharge=tuple(orders[0]),
        panel_moves=tuple(_panel_moves(stowage, port)),
        load=tuple(reversed(orders[1])),
        restowed=frozenset(unit.key for unit in stowage.restows(port)),
        stuck=frozenset(stuck),
        moves=moves,
    )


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
