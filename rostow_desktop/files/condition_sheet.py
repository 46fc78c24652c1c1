"""The departure conditions as a table, to type or paste into the approved loading computer."""

from collections.abc import Iterator

from rostow_desktop.analysis.figures import surface_figures
from rostow_desktop.analysis.stability.condition import (
    NOT_APPROVED,
    Condition,
    departure,
    leg_condition,
)
from rostow_desktop.analysis.stability.tanks import pumping
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.analysis.wording import port_name
from rostow_desktop.files.spreadsheet import Cell, Sheet

_WEIGHT = "Weight (t)", "LCG (m)", "TCG (m)", "VCG (m)"
_TANK = "FSM (tm)", "Full (%)", "Change in port (t)"
_AFLOAT = "Draught aft (m)", "Mean draught (m)", "Draught forward (m)", "Trim by the stern (m)"
_UPRIGHT = "Heel to port (deg)", "KM (m)", "GM (m)", "Least GM (m)"
_STRENGTH = "Frame at x (m)", "Shear force (t)", "Bending moment (tm)"
_TITLES = (
    "Leg", "From", "To", "Kind", "Item", *_WEIGHT, *_TANK, *_AFLOAT, *_UPRIGHT, *_STRENGTH,
    "Plan state",
)  # fmt: skip

_Line = tuple[str, str, dict[str, Cell]]


def condition_sheet(stowage: Stowage, verdict: Verdict) -> Sheet:
    """For each leg: the lightship, each deck's cargo, each tank, their total, and the frames."""
    rows: list[list[Cell]] = []
    for leg in range(len(stowage.legs)):
        condition = leg_condition(stowage, leg)
        ports = [port_name(stowage.project, port) for port in (leg, leg + 1)]
        state = ". ".join(filter(None, (str(verdict), condition.doubt, NOT_APPROVED)))
        for kind, item, figures in (*_weights(stowage, leg), *_results(condition)):
            cells = [figures.get(title) for title in _TITLES[5:-1]]
            rows.append([leg + 1, *ports, kind, item, *cells, state])
    return Sheet("Departure conditions", _TITLES, rows)


def _under(titles: tuple[str, ...], *cells: Cell) -> dict[str, Cell]:
    return dict(zip(titles, cells, strict=True))


def _weights(stowage: Stowage, leg: int) -> Iterator[_Line]:
    ship = departure(stowage, leg)
    yield "Lightship", "With panels as set", _under(_WEIGHT, *ship.lightship[:4])
    for surface in stowage.surfaces.values():
        cargo = surface_figures(stowage, leg, surface.id)
        centre = cargo.lcg_m, cargo.tcg_m, cargo.vcg_m
        yield "Cargo", surface.name, _under(_WEIGHT, cargo.weight_t, *centre)
    gains = {state.tank.id: t for state, t in pumping(stowage.project, stowage.plan, leg)}
    for state in ship.tanks:
        tank = state.tank
        kind = "Ballast" if tank.ballast else "Heeling tank" if tank.heeling else "Other tank"
        change = gains.get(tank.id, 0.0) if state.planned and leg else None
        liquid = _under(_TANK, state.free_surface_tm, 100 * state.fill, change)
        yield kind, tank.id, _under(_WEIGHT, *state.weight[:4]) | liquid


def _results(now: Condition) -> Iterator[_Line]:
    figures = _under(_WEIGHT, now.displacement_t, now.lcg_m, now.tcg_m, now.kg_m)
    figures[_TANK[0]] = now.free_surface_m * now.displacement_t
    if now.doubt:
        yield "Total", "On departure", figures
        return
    heel = now.heel.value if now.heel else None
    figures |= _under(_UPRIGHT, heel, now.km_m, now.gm.value, now.gm.least)
    if afloat := now.draughts:
        aft, mean, trim = afloat.aft.value, afloat.mean.value, afloat.trim.value
        figures |= _under(_AFLOAT, aft, mean, afloat.fore_m, trim)
    yield "Total", "On departure", figures
    for frame in now.frames:
        yield "Frame", "", _under(_STRENGTH, frame.x_m, frame.shear.value, frame.bending.value)
