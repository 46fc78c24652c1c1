"""The paper's section 5.2: payloads of every make-up, and the size of its model for each."""

from dataclasses import dataclass
from random import Random
from statistics import fmean

from rostow_desktop.model import Booking, CargoType, Port, Project, Voyage, limits, replace
from rostow_desktop.planning.exact.cell_grids import type_grid
from rostow_desktop.study.voyages import units_to_cover

FACTORS = ("Cargo categories", "Mean CEU", "Legs")
_CATEGORIES, _LEGS, _MEAN_CEU = (2, 15), (1, 5), (0.24, 3.3)
_CEU_M2 = 6.4
_EXCHANGES = 30
_OVERBOOKING = 1.2
"""The mean area offered on a leg, over that of the floors, so the planner has to choose."""


@dataclass(frozen=True)
class Payload:
    """A category is a booking: one cargo type on one trip."""

    project: Project
    mean_ceu: float

    @property
    def factors(self) -> tuple[int, float, int]:
        voyage = self.project.voyage
        return len(voyage.bookings), self.mean_ceu, voyage.leg_count


def ceu(cargo_type: CargoType) -> float:
    """Car equivalent units, as in the paper's Table 3."""
    return cargo_type.length_m * cargo_type.breadth_m / _CEU_M2


class Payloads:
    """Draws random payloads for a ship, and sizes their exact models."""

    def __init__(self, project: Project, seed: int) -> None:
        self._project, self._seed = project, seed
        self._cover = {kind.id: units_to_cover(project, kind) for kind in project.cargo_types}
        self._cells: dict[str, int] = {}

    def draw(self, number: int) -> Payload:
        random = Random(f"payload {self._seed} {number}")
        legs, types = random.randint(*_LEGS), self._types(random)
        # The first goes all the way, so that no leg sails empty.
        trips = [[0, legs], *(sorted(random.sample(range(legs + 1), 2)) for _ in types[1:])]
        share = 2 * _OVERBOOKING * legs / sum(end - start for start, end in trips)
        bookings = []
        for index, (kind, (start, end)) in enumerate(zip(types, trips, strict=True), 1):
            most = min(round(share * self._cover[kind.id]), limits.MAX_UNITS // len(types))
            bookings.append(
                Booking(
                    id=f"B{index:03}",
                    type=kind.id,
                    count=random.randint(1, max(most, 1)),
                    load_port=start,
                    discharge_port=end,
                    optional=True,
                )
            )
        bunkers = self._project.voyage.ports[0].tanks_t
        ports = tuple(Port(name=f"Port {port + 1}", tanks_t=bunkers) for port in range(legs + 1))
        voyage = Voyage(ports=ports, bookings=tuple(bookings))
        return Payload(replace(self._project, voyage=voyage, plan=None), fmean(map(ceu, types)))

    def binaries(self, payload: Payload) -> int:
        """The paper's x: one for each cell of each category's grids, on each leg of its trip."""
        return sum(self._cell_count(b.type) * len(b.legs) for b in payload.project.voyage.bookings)

    def _cell_count(self, type_id: str) -> int:
        if type_id not in self._cells:
            project = self._project
            grids = (type_grid(project, type_id, surface) for surface in project.ship.surfaces())
            self._cells[type_id] = sum(map(len, grids))
        return self._cells[type_id]

    def _types(self, random: Random) -> list[CargoType]:
        """Real types, exchanged one by one until their mean CEU is near the one that was drawn."""
        pool = self._project.cargo_types
        least, most = min(map(ceu, pool)), max(map(ceu, pool))
        low, high = max(least, _MEAN_CEU[0]), min(most, _MEAN_CEU[1])
        wanted = random.uniform(low, high) if low < high else random.uniform(least, most)
        types = random.choices(pool, k=random.randint(*_CATEGORIES))
        excess = sum(map(ceu, types)) - wanted * len(types)
        for index in [*range(len(types))] * _EXCHANGES:
            other = random.choice(pool)
            after = excess + ceu(other) - ceu(types[index])
            if abs(after) < abs(excess):
                types[index], excess = other, after
        return types
