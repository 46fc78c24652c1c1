"""Replays a port's order with nothing but the checker's access geometry."""

from rostow_desktop.analysis.access.reachability import Roads


def has_way(stowage, port, leg, unit, others):
    return not Roads(stowage, port, others).blocked(leg, [unit])


class Aboard(Roads):
    """Plain `Roads` for each surface, built anew whenever a unit comes or goes there."""

    def __init__(self, stowage, port, units):
        super().__init__(stowage, port, [])
        self.call, self.units, self.roads = (stowage, port), dict.fromkeys(units), {}

    def rooms(self, leg, cargo, surface_id):
        if surface_id not in self.roads:
            here = [unit for unit in self.units if unit.placement.surface == surface_id]
            self.roads[surface_id] = Roads(*self.call, here)
        return self.roads[surface_id].rooms(leg, cargo, surface_id)

    def add(self, unit):
        self.units[unit] = None
        self.roads.pop(unit.placement.surface, None)

    def remove(self, unit):
        del self.units[unit]
        self.roads.pop(unit.placement.surface, None)


def blocked_moves(stowage, sequence):
    """The units that have no way when their turn comes."""
    port = sequence.port
    for leg, units in ((port - 1, sequence.discharge), (port, sequence.load)):
        assert sorted(u.key for u in units) == sorted(u.key for u in stowage.movers(port, leg))
    ship, blocked = Aboard(stowage, port, [*stowage.stayers(port), *sequence.discharge]), []
    for unit in sequence.discharge:
        ship.remove(unit)
        blocked += ship.blocked(port - 1, [unit])
    for unit in sequence.load:
        blocked += ship.blocked(port, [unit])
        ship.add(unit)
    return blocked
