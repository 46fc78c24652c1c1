"""What the floors can bear."""

from collections.abc import Iterator

from rostow_desktop.analysis.bars import Bar, tonnes
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import SurfaceRule
from rostow_desktop.analysis.stowage import Stowage, SurfaceLoad, bearings, bears, carries, polygon
from rostow_desktop.model import Cargo, Surface


class Strength(SurfaceRule):
    """No unit presses harder than its floor allows, and no surface carries too much in all."""

    reach_m = 0.0

    def faults_on(self, load: SurfaceLoad) -> Iterator[Fault]:
        surface = load.surface
        heaviest = max((unit.cargo for unit in load.units), key=lambda cargo: cargo.pressure_t_m2)
        for what, shape, most in bearings(surface):
            if bears(heaviest, most):
                continue
            for unit in load.touching(shape):
                if not bears(unit.cargo, most):
                    presses = f"presses {unit.cargo.pressure_t_m2:.2f} t/m²"
                    message = f"{unit.label} {presses}; {what} takes {most:g} t/m²"
                    yield load.fault("pressure", "weak-floor", message, unit, subject=what)
        weight = sum(unit.cargo.weight_t for unit in load.units)
        if not carries(surface, weight):
            message = f"{surface.name} carries {weight:,.1f} t; it takes {surface.max_load_t:,g} t"
            yield load.fault("load", "surface-load", message)

    def bars(self, stowage: Stowage, leg: int, surface: Surface, cargo: Cargo) -> Iterator[Bar]:
        for what, shape, most in bearings(surface):
            if not bears(cargo, most):
                fact = f"presses {cargo.pressure_t_m2:.3g} t/m²"
                yield Bar("too heavy", fact, f"{what} takes {most:g} t/m²", most, shape)
        if not carries(surface, cargo.weight_t):
            fact = f"weighs {tonnes(cargo.weight_t)}"
            limit = f"{surface.name} takes {tonnes(surface.max_load_t or 0.0)} in all"
            yield Bar("too heavy", fact, limit, 0.0, polygon(surface.outline))

    def bars_by_cargo(
        self, stowage: Stowage, leg: int, surface: Surface, cargo: Cargo
    ) -> Iterator[Bar]:
        if surface.max_load_t is None:
            return
        weight = sum(unit.cargo.weight_t for unit in stowage.units_on(leg, surface.id))
        if not carries(surface, weight + cargo.weight_t):
            spare = f"{tonnes(max(surface.max_load_t - weight, 0))} to spare on leg {leg + 1}"
            fact, limit = f"weighs {tonnes(cargo.weight_t)}", f"{surface.name} has {spare}"
            yield Bar("too heavy", fact, limit, 0.0, polygon(surface.outline))
