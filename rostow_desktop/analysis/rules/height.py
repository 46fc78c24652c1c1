"""Room overhead: for each unit, and for the sprinklers over a whole surface."""

from collections.abc import Iterator

from rostow_desktop.analysis.bars import Bar, metres
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import SurfaceRule
from rostow_desktop.analysis.stowage import Stowage, SurfaceLoad, polygon
from rostow_desktop.model import Cargo, Project, Surface


class Height(SurfaceRule):
    """Each unit clears all that is above it by the overhead gap."""

    reach_m = 0.0

    def faults_on(self, load: SurfaceLoad) -> Iterator[Fault]:
        stowage = load.stowage
        tallest = max((unit.cargo for unit in load.units), key=lambda cargo: cargo.height_m)
        for what, shape, clear in stowage.ceilings(load.leg, load.surface.id):
            if stowage.clears(tallest, clear):
                continue
            for unit in load.touching(shape):
                if not stowage.clears(unit.cargo, clear):
                    message = (
                        f"{unit.label} is {unit.cargo.height_m:g} m high and needs "
                        f"{stowage.project.rules.overhead_gap_m:g} m above it; {what} leaves "
                        f"{clear:.2f} m on {load.surface.name}"
                    )
                    yield load.fault("height", "too-high", message, unit, subject=what)

    def bars(self, stowage: Stowage, leg: int, surface: Surface, cargo: Cargo) -> Iterator[Bar]:
        for index, (what, shape, clear) in enumerate(stowage.ceilings(leg, surface.id)):
            if not stowage.clears(cargo, clear):
                most = max(clear - stowage.project.rules.overhead_gap_m, 0.0)
                limit = f"{surface.name} takes {metres(most)}" + (f" under {what}" if index else "")
                yield Bar("too high", f"is {metres(cargo.height_m)} high", limit, most, shape)


class Headroom(SurfaceRule):
    """The mean height of a surface's cargo is capped (the paper's equation 17)."""

    title = "headroom"

    def is_on(self, project: Project) -> bool:
        return project.rules.limit_mean_height

    def faults_on(self, load: SurfaceLoad) -> Iterator[Fault]:
        if excess := _excess(load.stowage, [unit.cargo for unit in load.units]):
            message = f"cargo on {load.surface.name} is {excess}"
            yield load.fault("headroom", "mean-height", message)

    def bars_by_cargo(
        self, stowage: Stowage, leg: int, surface: Surface, cargo: Cargo
    ) -> Iterator[Bar]:
        aboard = [unit.cargo for unit in stowage.units_on(leg, surface.id)]
        if excess := _excess(stowage, [*aboard, cargo]):
            fact, limit = f"is {metres(cargo.height_m)} high", f"cargo on {surface.name} would be"
            yield Bar("headroom", fact, f"{limit} {excess}", 0.0, polygon(surface.outline))


def _excess(stowage: Stowage, cargoes: list[Cargo]) -> str | None:
    most = stowage.mean_height_limit_m
    mean = sum(cargo.height_m for cargo in cargoes) / len(cargoes)
    if most is None or mean <= most + 1e-6:
        return None
    return f"{mean:.2f} m high on average; the limit is {most:.2f} m"
