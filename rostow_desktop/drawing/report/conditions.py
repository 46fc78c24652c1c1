"""The departure conditions: figures to type into the approved loading computer."""

import math
from collections.abc import Iterator, Sequence

from rostow_desktop.analysis.figures import SurfaceFigures, ship_figures, surface_figures
from rostow_desktop.analysis.stability.condition import (
    NOT_APPROVED,
    Condition,
    departure,
    leg_condition,
)
from rostow_desktop.analysis.stability.tanks import pumping
from rostow_desktop.analysis.stability.weight_margin import weight_margin
from rostow_desktop.analysis.wording import port_name
from rostow_desktop.drawing.fonts import wrap
from rostow_desktop.drawing.report.facts import ESTIMATED, PARTS, Facts
from rostow_desktop.drawing.report.flow import LEADING, Flow
from rostow_desktop.drawing.report.table import ROW_HEIGHT, TableColumn, TableRow, table
from rostow_desktop.drawing.style import PAPER

_AXES_NOTE = (
    "LCG is from the stern, TCG from the centre line with port positive, and VCG above the keel. "
    "Area and length, end to end, include the gaps between units."
)
_TANKS_NOTE = "A tank that is not listed is empty."
_NO_BOOKLET_NOTE = "The ship has no booklet: KG counts lightship, panels and cargo, and no tanks."
_DECK_TITLES = (
    "Panel at, m", "Units", "Tonnes", "Limit, t", "LCG, m", "TCG, m", "VCG, m", "Area used, m²",
    "Of, m²", "Use", "Length, m",
)  # fmt: skip
_TANK_TITLES = "Change, t", "Tonnes", "Full", "LCG, m", "TCG, m", "VCG, m", "FSM, t·m"
_SIZE = 7


def conditions(flow: Flow, facts: Facts, legs: Sequence[int]) -> None:
    """For each leg: the cargo on each deck, the condition against its limits, and the tanks."""
    ship = facts.project.ship
    flow.section(PARTS["figures"], keep=200)
    notes = [NOT_APPROVED, _AXES_NOTE, _TANKS_NOTE if ship.stability else _NO_BOOKLET_NOTE]
    flow.text(" ".join(notes), _SIZE, colour=PAPER.faint, after=0)
    if ship.estimated:
        flow.text(ESTIMATED, 9, bold=True, colour=PAPER.fault, after=0)
    for leg in legs:
        title, condition = facts.leg_title(leg), leg_condition(facts.stowage, leg)
        decks, tanks = list(_deck_rows(facts, leg)), list(_tank_rows(facts, leg))
        limits = list(_limit_rows(condition))
        flow.heading(title, keep=min(len(decks) + len(limits) + 4, 30) * ROW_HEIGHT)
        table(flow, [TableColumn("Deck"), *_right(_DECK_TITLES)], decks, title)
        limits_height = (len(limits) + 1.5) * ROW_HEIGHT
        flow.need(limits_height)
        flow.abreast(2, 2 * limits_height if tanks else math.inf)
        table(
            flow,
            [TableColumn("On departure"), *_right(("Value", "Limit", "Margin"))],
            limits,
            title,
        )
        if tanks:
            where = port_name(facts.project, leg)
            table(flow, [TableColumn(f"Tanks at {where}"), *_right(_TANK_TITLES)], tanks, title)
        flow.abreast(1)
        if margin := weight_margin(facts.stowage, leg):
            flow.text(str(margin), _SIZE, after=0)


def departure_block(flow: Flow, facts: Facts, leg: int) -> None:
    """How she floats and what to pump, cut to what is left of the frame."""
    condition = leg_condition(facts.stowage, leg)
    flow.text("On departure", 9, bold=True, colour=PAPER.ramp, after=2)
    for words, alarm in _block_lines(facts, leg, condition):
        room = int((flow.frame.bottom() - flow.y) / (_SIZE * LEADING))
        if len(wrap(words, flow.frame.width(), _SIZE, alarm)) >= room:
            flow.text(f"More under “{PARTS['figures']}”.", _SIZE, bold=True, after=0)
            return
        flow.text(words, _SIZE, alarm, PAPER.fault if alarm else PAPER.text, after=1)


def _block_lines(facts: Facts, leg: int, condition: Condition) -> Iterator[tuple[str, bool]]:
    if condition.doubt:
        yield f"{condition.doubt}.", True
        return
    if broken := [gauge.name for gauge in condition.gauges if not gauge.holds]:
        yield f"OUTSIDE LIMITS: {', '.join(broken[:3])}{', and more' * bool(broken[3:])}", True
    if draughts := condition.draughts:
        aft, mean = draughts.aft.value, draughts.mean.value
        yield f"Draught aft {aft:.2f}, mean {mean:.2f}, forward {draughts.fore_m:.2f} m", False
        yield f"Trim {draughts.trim.reading}  ·  Heel {condition.heel_words}", False
    else:
        yield f"Heel {condition.heel_words}, leaving tanks aside", condition.listing
    yield f"GM {condition.gm.reading}, least {condition.gm.least:.2f} m", False
    tonnes = f"Displacement {condition.displacement_t:,.0f} t  ·  Cargo {condition.cargo.reading}"
    if not draughts:
        yield tonnes, False
        return
    yield f"{tonnes}  ·  Ballast {departure(facts.stowage, leg).ballast_t:,.0f} t", False
    pumped = pumping(facts.project, facts.stowage.plan, leg)
    changes = ", ".join(f"{state.tank.id} to {state.tonnes:,.0f} t" for state, _ in pumped)
    if leg:
        yield f"Pump: {changes or 'nothing'}", False
    elif changes:
        yield f"Set {changes}. Other ballast tanks empty.", False
    yield "Check it on the approved loading computer.", False


def _right(titles: Sequence[str]) -> list[TableColumn]:
    return [TableColumn(title, right=True) for title in titles]


def _number(value: float | None, digits: int) -> str:
    return f"{value:z,.{digits}f}" if value is not None and math.isfinite(value) else "–"


def _deck_rows(facts: Facts, leg: int) -> Iterator[TableRow]:
    stowage = facts.stowage
    decks = [surface_figures(stowage, leg, surface) for surface in stowage.surfaces]
    for deck in decks:
        on_panel = deck.surface in stowage.panels
        height = _number(stowage.panel_height_m(leg, deck.surface), 2) if on_panel else ""
        over = deck.max_load_t is not None and deck.weight_t > deck.max_load_t + 1e-6
        name = stowage.surfaces[deck.surface].name + " (OVERLOADED)" * over
        yield TableRow([name, height, *_deck_cells(deck)], alarm=over)
    total = ship_figures(decks, facts.project.ship.max_cargo_t)
    yield TableRow(["Whole ship", "", *_deck_cells(total)], bold=True)


def _deck_cells(deck: SurfaceFigures) -> list[str]:
    return [
        f"{deck.units:,}",
        *(_number(tonnes, 1) for tonnes in (deck.weight_t, deck.max_load_t)),
        *(_number(metres, 2) for metres in (deck.lcg_m, deck.tcg_m, deck.vcg_m)),
        *(_number(area, 0) for area in (deck.used_area_m2, deck.usable_area_m2)),
        f"{deck.use:.0%}",
        _number(deck.lane_metres, 0),
    ]


def _limit_rows(condition: Condition) -> Iterator[TableRow]:
    yield TableRow(["Displacement", f"{condition.displacement_t:,.1f} t", "", ""])
    if condition.doubt:
        yield TableRow([condition.doubt, "", "", ""], alarm=True)
    else:
        rise = f", free surface {condition.free_surface_m:.2f} m" if condition.draughts else ""
        yield TableRow(["KG", f"{condition.kg_m:.2f} m{rise}", "", ""])
    for gauge in condition.chief_gauges:
        margin = gauge.spare if gauge.holds else f"OUTSIDE by {gauge.spare}"
        yield TableRow([gauge.name, gauge.reading, gauge.limits, margin], alarm=not gauge.holds)
        if condition.draughts and gauge is condition.draughts.aft:
            yield TableRow(["Draught forward", f"{condition.draughts.fore_m:.2f} m", "", ""])
    if not (condition.draughts or condition.doubt):
        yield TableRow(["Heel", condition.heel_words, "", ""], alarm=condition.listing)


def _tank_rows(facts: Facts, leg: int) -> Iterator[TableRow]:
    """Ballast first. A tank that is empty and stays so is left out."""
    gains = {state.tank.id: t for state, t in pumping(facts.project, facts.stowage.plan, leg)}
    for state in sorted(departure(facts.stowage, leg).tanks, key=lambda state: not state.planned):
        name, weight = state.tank.id, state.weight
        if state.tonnes or name in gains:
            change = f"{gains[name]:+,.1f}" if name in gains and leg else ""
            centre = (_number(metres, 2) for metres in (weight.x_m, weight.y_m, weight.z_m))
            contents = _number(state.tonnes, 1), f"{state.fill:.0%}"
            cells = [name, change, *contents, *centre, _number(state.free_surface_tm, 0)]
            yield TableRow(cells, bold=name in gains)
