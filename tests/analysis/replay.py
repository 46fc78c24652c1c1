"""Replays a port's order with nothing but the checker's access geometry."""

from rostow_desktop.analysis.access import Roads


def has_way(stowage, port, leg, unit, others):
    return not Roads(stowage, port, others).blocked(leg, [unit])


def blocked_moves(stowage, sequence):
    """The units that have no way when their turn comes."""
    port, stayers = sequence.port, stowage.stayers(sequence.port)
    assert sorted(u.key for u in sequence.discharge) == sorted(
        u.key for u in stowage.movers(port, port - 1)
    )
    assert sorted(u.key for u in sequence.load) == sorted(u.key for u in stowage.movers(port, port))
    blocked = []
    for turn, unit in enumerate(sequence.discharge):
        if not has_way(stowage, port, port - 1, unit, [*stayers, *sequence.discharge[turn + 1 :]]):
            blocked.append(unit)
    for turn, unit in enumerate(sequence.load):
        if not has_way(stowage, port, port, unit, [*stayers, *sequence.load[:turn]]):
            blocked.append(unit)
    return blocked
