"""How full the ship is booked, which decides how she is planned."""

import numpy as np
import shapely

from rostow_desktop.model import Project


def deck_load(project: Project) -> float:
    """The floor that the fullest leg's cargo needs, as a share of the decks' free floor."""
    needed = np.zeros(project.voyage.leg_count + 1)
    for cargo in project.cargo().values():
        booking = cargo.booking
        needed[slice(*booking.trip)] += booking.count * cargo.cell_length_m * cargo.cell_breadth_m
    free = 0.0
    for deck in project.ship.decks:
        taken = [area.outline for area in deck.areas if area.kind in ("obstacle", "keep_clear")]
        cuts = shapely.union_all([shapely.Polygon(), *map(shapely.Polygon, taken)])
        free += shapely.Polygon(deck.outline).difference(cuts).area
    return float(needed.max()) / max(free, 1e-9)
