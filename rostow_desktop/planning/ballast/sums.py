"""The sums over a leg's weights on which every limit of stability and strength depends.

A vector of sums holds the tonnes and their moments about the stern, the centre line and the
keel. Then come the tonnes aft of each frame of the booklet, and their moments about each frame.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import Leg, Panel, Project, Ship

Floats = NDArray[np.float64]

TONNES, ALONG, ACROSS, UP, FIRST_FRAME = range(5)

_POINT_M = 1e-6


def sum_count(ship: Ship) -> int:
    return FIRST_FRAME + 2 * len(ship.stability.frames if ship.stability else ())


def unit_sums(
    ship: Ship, weight: ArrayLike, x: ArrayLike, y: ArrayLike, z: ArrayLike, length: ArrayLike
) -> Floats:
    """What each weight adds to the sums, along a new last axis. The arguments broadcast.

    `x`, `y` and `z` are its centre of gravity, about which it is spread evenly over `length`.
    """
    columns = (np.asarray(value, dtype=float)[..., None] for value in (weight, x, y, z, length))
    tonnes, along, across, up, spread = np.broadcast_arrays(*columns)
    frames = np.array([frame.x_m for frame in ship.stability.frames] if ship.stability else [])
    spread = np.maximum(spread, _POINT_M)
    from_rear = frames - (along - spread / 2)
    length_aft = np.clip(from_rear, 0.0, spread)
    shear = tonnes * length_aft / spread
    bending = shear * (from_rear - length_aft / 2)
    moments = [tonnes * along, tonnes * across, tonnes * up]
    return np.concatenate([tonnes, *moments, shear, bending], axis=-1)


def panel_weight_t(panel: Panel) -> float:
    return polygon(panel.outline).area * panel.weight_t_m2


def panel_sums(ship: Ship, heights_m: Mapping[str, float]) -> Floats:
    """What raising the panels adds. Their tonnes are lightship; one not named is stowed."""
    sums = np.zeros(sum_count(ship))
    for panel in ship.panels().values():
        sums[UP] += panel_weight_t(panel) * heights_m.get(panel.id, panel.stowed_height_m)
    return sums


def leg_sums(project: Project, leg: Leg) -> Floats:
    """The sums of a leg's cargo and panels. Units unknown to the project are left out."""
    ship, cargo = project.ship, project.cargo()
    floors = {}
    for deck in ship.decks:
        floors[deck.id] = deck.floor_m
        for panel in deck.panels:
            lift = leg.panel_heights_m.get(panel.id, panel.stowed_height_m)
            floors[panel.id] = deck.floor_m + lift
    table = [
        (c.weight_t, u.x_m, u.y_m, floors[u.surface] + c.vcg_m, c.length_m, c.ahead_m, u.angle_deg)
        for u in leg.units
        if (c := cargo.get(u.booking)) and u.surface in floors
    ]
    weight, x, y, z, length, ahead, angle = np.array(table).reshape(-1, 7).T
    heading = np.radians(angle)
    x, y = x + ahead * np.cos(heading), y + ahead * np.sin(heading)
    units = unit_sums(ship, weight, x, y, z, length)
    return units.sum(axis=0) + panel_sums(ship, leg.panel_heights_m)
