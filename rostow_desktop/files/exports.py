"""The unit list and the deck figures as tables, for CSV or XLSX."""

from collections.abc import Iterator

from rostow_desktop.analysis.dangerous_goods.wording import hazard_classes
from rostow_desktop.analysis.figures import SurfaceFigures, ship_figures, surface_figures
from rostow_desktop.analysis.positions import Positions
from rostow_desktop.analysis.sequence.port_sequence import PortSequence, stow_numbers
from rostow_desktop.analysis.stability.condition import Condition, leg_condition
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.analysis.wording import port_name
from rostow_desktop.files.spreadsheet import Cell, Sheet
from rostow_desktop.model import imdg

_UNIT_TITLES = (
    "Leg", "Number", "Reference", "Booking", "Registration", "Cargo type", "Load port",
    "Discharge port", "Deck", "x (m)", "y (m)", "Angle (deg)", "Length (m)", "Breadth (m)",
    "Height (m)", "Weight (t)", "VCG above keel (m)", "Tags", "DG class", "UN number",
    "Discharge turn", "Restowed", "Pinned", "Loaded", "Remark", "Position", "Plan state",
)  # fmt: skip
_FIGURE_TITLES = (
    "Leg", "From", "To", "Deck", "Panel height (m)", "Units", "Weight (t)", "Limit (t)", "LCG (m)",
    "TCG (m)", "VCG (m)", "Area used (m2)", "Usable area (m2)", "Lane metres",
    "Heeling moment (tm)", "Heeling limit (tm)", "Trim moment (tm)", "Trim limit (tm)", "KG (m)",
    "GM (m)", "Least GM (m)", "Most GM (m)", "Plan state",
)  # fmt: skip


def unit_sheet(stowage: Stowage, sequences: list[PortSequence], verdict: Verdict) -> Sheet:
    """A row for each unit on each leg. "Number" is the one on the deck sheets.

    The verdict is on every row, since rows get filtered and copied out.
    """
    rows, positions = [], Positions(stowage)
    for leg, numbers in enumerate(stow_numbers(stowage, sequences)):
        turns = {unit.key: turn for turn, unit in enumerate(sequences[leg + 1].discharge, 1)}
        for unit in sorted(stowage.legs[leg], key=lambda unit: numbers[unit.key]):
            place = unit.placement
            states = unit.key in sequences[leg].restowed, place.pinned, place.loaded
            work = [turns.get(unit.key), *("yes" if state else None for state in states)]
            notes = unit.cargo.booking.remark, positions.of(leg, unit).on_deck, str(verdict)
            rows.append([leg + 1, numbers[unit.key], *_describe(stowage, leg, unit), *work, *notes])
    return Sheet("Units", _UNIT_TITLES, rows)


def _describe(stowage: Stowage, leg: int, unit: Unit) -> Iterator[Cell]:
    cargo, booking, place = unit.cargo, unit.cargo.booking, unit.placement
    yield from (unit.label, booking.id, booking.registration, cargo.type.name)
    yield from (port_name(stowage.project, port) for port in booking.trip)
    yield stowage.surfaces[place.surface].name
    yield from (place.x_m, place.y_m, place.angle_deg)
    yield from (cargo.length_m, cargo.breadth_m, cargo.height_m, cargo.weight_t)
    yield stowage.floor_m(leg, place.surface) + cargo.vcg_m
    items = imdg.booked_goods(booking)
    yield " ".join(sorted(cargo.tags))
    yield ", ".join(dict.fromkeys(hazard_classes(item) for item in items if item.dg_class))
    yield ", ".join(dict.fromkeys(item.un_number for item in items if item.un_number))


def figure_sheet(stowage: Stowage, verdict: Verdict) -> Sheet:
    """For each leg, a row for each deck and panel, then one for the ship with its stability."""
    rows: list[list[Cell]] = []
    for leg in range(len(stowage.legs)):
        where: list[Cell] = [
            leg + 1,
            *(port_name(stowage.project, port) for port in (leg, leg + 1)),
        ]
        decks = [surface_figures(stowage, leg, surface) for surface in stowage.surfaces]
        balance, said = _balance(leg_condition(stowage, leg)), str(verdict)
        for deck in decks:
            name, on_panel = stowage.surfaces[deck.surface].name, deck.surface in stowage.panels
            height = stowage.panel_height_m(leg, deck.surface) if on_panel else None
            rows.append([*where, name, height, *_figures(deck), *[None] * len(balance), said])
        total = ship_figures(decks, stowage.project.ship.max_cargo_t)
        rows.append([*where, "Whole ship", None, *_figures(total), *balance, said])
    return Sheet("Deck figures", _FIGURE_TITLES, rows)


def _figures(deck: SurfaceFigures) -> list[Cell]:
    weights = deck.weight_t, deck.max_load_t, deck.lcg_m, deck.tcg_m, deck.vcg_m
    return [deck.units, *weights, deck.used_area_m2, deck.usable_area_m2, deck.lane_metres]


def _balance(condition: Condition) -> list[Cell]:
    """The trim moment is positive by the head. A booklet takes the place of both moments."""
    moments: list[Cell] = [None] * 4
    if condition.moments:
        heeling, trim = condition.moments
        moments = [heeling.value, heeling.most, -trim.value, trim.most]
    gm = condition.gm
    if condition.doubt:
        return [*moments, condition.kg_m, None, None, None]
    return [*moments, condition.kg_m, gm.value, gm.least, gm.most]
