"""The dangerous goods manifest as a table, for CSV or XLSX."""

from collections.abc import Iterator

from rostow_desktop.analysis.dangerous_goods.manifest import (
    ManifestEntry,
    manifest,
    stowage_category,
)
from rostow_desktop.analysis.dangerous_goods.wording import amendment
from rostow_desktop.analysis.positions import Positions
from rostow_desktop.analysis.sequence.port_sequence import PortSequence, stow_numbers
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.analysis.wording import port_name
from rostow_desktop.files.spreadsheet import Cell, Sheet
from rostow_desktop.model import Goods, Project

_TITLES = (
    "Leg", "Number", "Reference", "Registration", "Unit number", "Load port", "Discharge port",
    "Deck", "Position", "Stowage", "Open or closed", "Unit weight (t)", "UN number",
    "Shipping name", "Class", "Subsidiary hazards", "Packing group", "Flashpoint (°C)",
    "Stowage category", "Segregation codes", "Limited quantity", "Marine pollutant", "Remark",
    "Checked against", "Plan state",
)  # fmt: skip


def manifest_sheet(stowage: Stowage, sequences: list[PortSequence], verdict: Verdict) -> Sheet:
    """A row for each item of goods in each unit on each leg."""
    project, positions = stowage.project, Positions(stowage)
    notes = amendment() if project.rules.imdg else "Not checked", str(verdict)
    rows: list[list[Cell]] = [
        [leg + 1, *_unit(project, entry), *_item(item), entry.unit.cargo.booking.remark, *notes]
        for leg, numbers in enumerate(stow_numbers(stowage, sequences))
        for entry in manifest(stowage, leg, numbers, positions)
        for item in entry.items
    ]
    return Sheet("Dangerous goods", _TITLES, rows)


def _unit(project: Project, entry: ManifestEntry) -> Iterator[Cell]:
    cargo = entry.unit.cargo
    yield from (entry.number, entry.unit.label)
    yield from (cargo.booking.registration, cargo.booking.unit_number)
    yield from (port_name(project, port) for port in cargo.booking.trip)
    yield from (entry.position.deck, entry.position.on_deck, entry.stowage)
    yield from (entry.closure, cargo.weight_t)


def _item(item: Goods) -> Iterator[Cell]:
    yield from (item.un_number, item.shipping_name, item.dg_class or "not known")
    yield from (", ".join(item.subsidiary), item.packing_group, item.flashpoint_c)
    yield from (stowage_category(item), ", ".join(item.codes))
    yield from ("yes" if flag else None for flag in (item.limited_quantity, item.marine_pollutant))
