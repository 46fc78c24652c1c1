"""From a table's figures to the rows of one of the booklet's tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from rostow_desktop.files.booklet import derived
from rostow_desktop.files.booklet.columns import TableName, column, recognise
from rostow_desktop.files.booklet.conventions import Conventions
from rostow_desktop.files.booklet.figures import Figures, read_figures
from rostow_desktop.files.booklet.layout import TableLayout
from rostow_desktop.files.cargo_list.table import Finding, Table
from rostow_desktop.model import Booklet, InputError, Ship, limits

# What each table needs. Of the columns in one entry, any one will do.
_NEEDED: dict[TableName, str] = {
    "hydrostatics": "draught_m displacement_t km_m|bm_m lcb_m lcf_m",
    "gm_limits": "draught_m|displacement_t min_gm_m|max_kg_m",
    "tanks": "id capacity_t|volume_m3 x_m y_m z_m fsm_tm|inertia_m4",
    "frames": "x_m",
    "hull": "x_m displacement_t shear_t bending_tm trim_shear_t trim_bending_tm",
}
_MOST_ROWS = {"tanks": limits.MAX_TANKS, "frames": limits.MAX_FRAMES}
_MOST_HULL_ROWS = 20_000


@dataclass
class BookletReading:
    """`rows` have the columns of the Stability page. With an error among the findings, none.

    `estimated`: a figure had to be estimated.
    """

    rows: list[Figures] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    estimated: bool = False

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    def note(self, message: str) -> None:
        if (finding := Finding("note", message)) not in self.findings:
            self.findings.append(finding)

    def refuse(self, message: str, row: int | None = None) -> None:
        self.findings.append(Finding("error", message, row))


def read_booklet_table(
    table: Table, name: TableName, layout: TableLayout, conventions: Conventions, ship: Ship
) -> BookletReading:
    """The ship's booklet must be begun, since positions depend on its particulars."""
    if ship.stability is None:
        raise InputError("Enter the booklet's particulars first")
    reading = BookletReading(findings=list(table.findings))
    _check_columns(reading, name, layout, conventions)
    if reading.errors:
        return reading
    figures, findings = read_figures(table, name, layout, conventions, ship.stability)
    reading.findings += findings
    if any("trim_m" in row for row in figures.values()):
        figures = {number: row for number, row in figures.items() if row.get("trim_m") == 0}
        reading.note("Only the rows for an even keel are taken")
    _check_rows(reading, name, figures)
    if not reading.errors:
        _Converter(reading, ship, ship.stability).convert(name, figures)
    if reading.errors:
        reading.rows = []
    return reading


def missing_columns(name: TableName, present: Sequence[str]) -> list[str]:
    """The labels of the columns that are needed and not there."""
    groups = (group.split("|") for group in _NEEDED[name].split())
    lacking = (group for group in groups if not any(one in present for one in group))
    return [" or ".join(column(name, one).label for one in group) for group in lacking]


def _check_columns(
    reading: BookletReading, name: TableName, layout: TableLayout, conventions: Conventions
) -> None:
    contents = [content for content in layout.contents if content]
    for label in missing_columns(name, contents):
        reading.refuse(f"No column is known to hold {label}. Choose it above its figures")
    for content in {content for content in contents if contents.count(content) > 1}:
        reading.refuse(f"Two columns are chosen for {column(name, content).label}")
    kinds = {column(name, content).kind for content in contents}
    if "x" in kinds and conventions.datum is None:
        reading.refuse(
            "Say from where the table measures, and which way is positive. "
            "On most ro-ros LCB and LCF lie aft of midships"
        )
    if "y" in kinds and conventions.starboard_positive is None:
        reading.refuse("The tanks' names and signs disagree. Say which side is positive")
    for index, (heading, content) in enumerate(zip(layout.headings, layout.contents, strict=True)):
        twin = None if content else recognise(name, heading)
        if twin and twin.name in contents:
            doubt = f"it is left out, but may also hold {twin.label}. Check which column applies"
            reading.findings.append(Finding("warning", doubt, None, index, heading))
    if not layout.headed:
        reading.findings.append(Finding("warning", "No headings were found: check each column"))


def _check_rows(reading: BookletReading, name: TableName, figures: dict[int, Figures]) -> None:
    most = _MOST_HULL_ROWS if name == "hull" else _MOST_ROWS.get(name, limits.MAX_BOOKLET_ROWS)
    if not figures:
        reading.refuse("There are no rows of figures")
    elif len(figures) > most:
        reading.refuse(f"There are {len(figures):,} rows; Rostow takes at most {most:,}")
    refused = {finding.row for finding in reading.errors}
    for number, row in figures.items():
        if number not in refused and (labels := missing_columns(name, list(row))):
            reading.refuse(f"it has no {', and no '.join(labels)}", number)


@dataclass
class _Converter:
    """Works out what the booklet gives in another form, and notes that it did."""

    reading: BookletReading
    ship: Ship
    booklet: Booklet

    def convert(self, name: TableName, figures: dict[int, Figures]) -> None:
        converters: dict[TableName, Callable[[Figures], Figures]] = {
            "hydrostatics": self._hydrostatic_row,
            "gm_limits": self._gm_limit,
            "tanks": self._tank,
            "frames": self._frame,
            "hull": dict,
        }
        rows = self.reading.rows
        for number, row in figures.items():
            try:
                rows.append(converters[name](row))
            except InputError as error:
                self.reading.refuse(str(error), number)
        if self.reading.errors or name not in ("hydrostatics", "gm_limits"):
            return
        if rows[1:] and max(np.diff([row["draught_m"] for row in rows])) < 0:
            rows.reverse()
            self.reading.note("The rows are turned round, to begin at the least draught")
        try:
            (self._estimate_mct if name == "hydrostatics" else self._follow_km)(rows)
        except InputError as error:
            self.reading.refuse(str(error))

    def _hydrostatic_row(self, row: Figures) -> Figures:
        if "km_m" not in row:
            if "kb_m" not in row:
                raise InputError("it has BM, but no KB to add to it")
            row["km_m"] = round(row["kb_m"] + row["bm_m"], 6)
            self.reading.note("KM is KB + BM")
        if "mct_tm_cm" not in row and ("kml_m" in row or "bml_m" in row):
            lever = row["kml_m"] - self.ship.lightship_vcg_m if "kml_m" in row else row["bml_m"]
            length = max(self.booklet.lbp_m, 1.0)
            row["mct_tm_cm"] = round(row["displacement_t"] * lever / (100 * length), 2)
            source = "KML and the lightship's VCG" if "kml_m" in row else "BML"
            self.reading.note(f"MCT is worked out from {source}")
        return row

    def _estimate_mct(self, rows: list[Figures]) -> None:
        if all("mct_tm_cm" in row for row in rows):
            return
        slopes = derived.tonnes_per_cm(
            *([r[k] for r in rows] for k in ("draught_m", "displacement_t"))
        )
        for row, slope in zip(rows, slopes, strict=True):
            row.setdefault("mct_tm_cm", derived.mct_from_tpc(self.ship, row.get("tpc", slope)))
        self.reading.estimated = True
        warning = "MCT is missing, and is estimated from TPC and the breadth. Trim may be 10% out"
        self.reading.findings.append(Finding("warning", warning))

    def _gm_limit(self, row: Figures) -> Figures:
        hull = self.booklet.hydrostatics
        if "draught_m" not in row:
            draught = derived.read_off(hull, "draught_m", "displacement_t", row["displacement_t"])
            row["draught_m"] = round(draught, 3)
            self.reading.note("The draughts are read off the hydrostatic table")
        if "min_gm_m" in row:
            row.pop("max_kg_m", None)
        else:
            row["min_gm_m"] = derived.km_less(hull, row["draught_m"], row["max_kg_m"])
            self.reading.note("The least GM is KM less the greatest KG")
        return row

    def _follow_km(self, rows: list[Figures]) -> None:
        """KG runs straight between its rows and KM does not, so GM needs KM's rows as well."""
        draughts, hull = [row["draught_m"] for row in rows], self.booklet.hydrostatics
        if not all("max_kg_m" in row for row in rows) or min(np.diff(draughts), default=0) <= 0:
            return
        heights = [row["max_kg_m"] for row in rows]
        for one in hull:
            if draughts[0] < one.draught_m < draughts[-1] and one.draught_m not in draughts:
                least = one.km_m - float(np.interp(one.draught_m, draughts, heights))
                rows.append({"draught_m": one.draught_m, "min_gm_m": round(least, 4)})
                self.reading.note("Rows are added at the hydrostatic table's draughts")
        rows.sort(key=lambda row: row["draught_m"])

    def _tank(self, row: Figures) -> Figures:
        if "use" not in row:
            self.reading.note("Ballast and heeling tanks are told by their names: check each Use")
        heeling = derived.tank_use(row["id"]) == "heeling"
        use = derived.tank_use(row.get("use") or row["id"])
        row["use"] = "heeling" if heeling and use == "ballast" else use
        density = row.get("density", None if row["use"] == "other" else derived.SEA_WATER_T_M3)
        if density is None and row.get("volume_m3") and "capacity_t" in row:
            density = row["capacity_t"] / row["volume_m3"]
        for wanted, given in (("capacity_t", "volume_m3"), ("fsm_tm", "inertia_m4")):
            if wanted not in row:
                if density is None:
                    label = column("tanks", given).label.lower()
                    raise InputError(f"its {label} needs a density, since it is no ballast tank")
                row[wanted] = round(row[given] * density, 2)
                self.reading.note("Volumes are weighed at their density, or else as sea water")
        return row

    def _frame(self, row: Figures) -> Figures:
        if "sagging_tm" in row:
            row["min_bending_tm"] = -abs(row["sagging_tm"])
        for either_way, limit in (("shear_limit_t", "shear_t"), ("bending_limit_tm", "bending_tm")):
            if either_way in row:
                row.setdefault(f"min_{limit}", -abs(row[either_way]))
                row.setdefault(f"max_{limit}", abs(row[either_way]))
        return row
