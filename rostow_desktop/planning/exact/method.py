"""The exact method: the paper's whole model on its grids, handed to CBC."""

import math
import os
import time
from collections.abc import Callable
from itertools import combinations
from pathlib import Path

import numpy as np

from rostow_desktop.files.disk import write_bytes
from rostow_desktop.model import InputError, Project, limits
from rostow_desktop.model.validation import require_valid
from rostow_desktop.planning.common.check_and_repair import Repairer
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.messages import Bound, Round, RoundResult
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.exact.access_rows import PathRows
from rostow_desktop.planning.exact.cell_grids import grid
from rostow_desktop.planning.exact.cell_model import CellColumns, CellModel
from rostow_desktop.planning.exact.lp_mps import WRITERS
from rostow_desktop.planning.exact.panel_rows import PanelRows
from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.cargo_groups import CargoGroup, ParkingClass
from rostow_desktop.planning.problem.milp import MilpResult
from rostow_desktop.planning.problem.solution import Solution, Spots, Stay

_FIRST_SPELL_S = 3.0
_RESTOW_FARES = 1e-3


class WholeModel(CellModel):
    """`tapers` adds the turned cells to the paper's regular grids."""

    def __init__(self, instance: Instance, fixed: Solution, tapers: bool = True) -> None:
        super().__init__(instance)
        self._fixed, self._tapers = fixed, tapers
        self._grids: dict[tuple[int, ParkingClass], Spots] = {}
        self.must_rows: list[int] = []
        for floor, stay, block in fixed.blocks():
            for index in range(len(block.units)):
                self._offer(floor, stay, *block.part(slice(index, index + 1)))
        for group in instance.cargo.groups:
            for units in self._alike(group):
                self._offer_grids(group, units)
        self.panels, sheets = PanelRows(self), self.sheets()
        for floor, floor_cells in sheets.items():
            self.forbid_overlaps(floor_cells)
            self.panels.add_headroom(floor, floor_cells)
        PathRows(self, sheets, self.panels).add()
        for choices in self.by_units():
            self._add_counts(choices)
        self._add_ledger()

    def solution(self, values: Floats) -> Solution:
        return self.panels.hung(self.stowed(self._fixed, values), values)

    def waive_must_loads(self) -> None:
        """Each must-load unit now outbids all the optional cargo, instead of having to go."""
        for row in self.must_rows:
            columns, coefficients, _, bound = self.milp.rows[row]
            self.milp.rows[row] = columns, coefficients, "<", bound
            for column in columns:
                self.milp.objective[column] += self.instance.cargo.bonus

    def prefer_short_drives(self, least: float) -> None:
        """Among the plans that gain `least`, seeks the one with the least driving."""
        objective = np.array(self.milp.objective)
        self.milp.add_row(np.arange(len(objective)), objective, least - 1e-6, ">")
        objective[:] = 0
        for choice in self.choices:
            objective[choice.columns] = -self.instance.drive_m(
                choice.floor, choice.stay, choice.spots.places
            )
        self.milp.objective = objective.tolist()

    def _alike(self, group: CargoGroup) -> list[Ints]:
        cargo, units = self.instance.cargo, self._fixed.ashore(group)
        figures = (cargo.value, cargo.weight, cargo.vcg, cargo.ahead, cargo.height)
        kinds = np.unique(np.stack(figures, axis=1)[units], axis=0, return_inverse=True)[1].ravel()
        return [units[kinds == kind] for kind in np.unique(kinds)]

    def _offer_grids(self, group: CargoGroup, units: Ints) -> None:
        instance = self.instance
        ports = (
            range(group.first, group.last + 1)
            if instance.project.rules.restow
            else (group.first, group.last)
        )
        for floor in instance.floors:
            if (floor.index, group.parking) not in self._grids:
                self._grids[floor.index, group.parking] = Spots(
                    group.parking, grid(floor, group.parking, self._tapers)
                )
            spots = self._grids[floor.index, group.parking]
            for stay in (Stay(group, *span) for span in combinations(ports, 2)):
                drivable = (
                    instance.access.drivable(instance.empty, floor.index, stay, spots)
                    if len(spots)
                    else None
                )
                if drivable is not None and drivable.any():
                    for column in self._offer(floor.index, stay, spots, units).columns[~drivable]:
                        self.milp.upper[column] = 0.0

    def _offer(self, floor: int, stay: Stay, spots: Spots, units: Ints) -> CellColumns:
        """Equation 1: revenue, less the cost of distance."""
        instance = self.instance
        if len(self.milp.objective) + len(spots) > limits.MAX_CELLS:
            raise InputError(
                f"the exact model has over {limits.MAX_CELLS:,} cells; use the default method"
            )
        gain = (
            instance.cargo.worth[units[0]]
            if stay.first == stay.group.first
            else -_RESTOW_FARES * instance.cargo.fare
        )
        return self.offer(
            floor,
            stay,
            spots,
            units,
            gain - instance.settings.distance_cost * instance.drive_m(floor, stay, spots.places),
        )

    def _add_counts(self, choices: list[CellColumns]) -> None:
        """Equations 3 to 5. Equation 6 needs no rows, since one column covers a whole stay."""
        group, units = choices[0].stay.group, choices[0].units
        loading = self.columns([choice for choice in choices if choice.stay.first == group.first])
        must = self.instance.cargo.must[units[0]]
        row = self.milp.add_row(loading, 1.0, len(units), "=" if must else "<")
        self.must_rows += [row] if must else []
        for port in range(group.first + 1, group.last):
            off = self.columns([choice for choice in choices if choice.stay.last == port])
            on = self.columns([choice for choice in choices if choice.stay.first == port])
            if len(off) + len(on):
                self.milp.add_row([*off, *on], [1.0] * len(off) + [-1.0] * len(on), 0.0, "=")

    def _add_ledger(self) -> None:
        columns, hoisted = self.columns().tolist(), self.panels.ledger_terms()
        for row, (coefficients, bound) in enumerate(
            zip(self.ledger_factors({}), self.instance.limits.bound, strict=True)
        ):
            self.milp.add_terms(
                [*zip(columns, coefficients, strict=True), *hoisted.get(row, ())], bound
            )


class ExactMethod:
    """CBC tells nothing until it returns, so it runs in ever longer spells from the last plan."""

    def __init__(self, instance: Instance, say: Callable[[object], None]) -> None:
        self._instance, self._say, self._repairer = instance, say, Repairer(instance)
        self._until = self._bound = math.inf

    def play(self, round_: Round) -> RoundResult:
        self._until = math.inf if round_.until is None else round_.until
        model = WholeModel(self._instance, self._repairer.fixed)
        if not model.choices:
            self._offer(self._repairer.fixed)
            self._say(Bound(0.0))
            return RoundResult(finished=True)
        result, notes = self._solve(model, bounding=True), []
        if result.values is None and result.proved and model.must_rows:
            notes.append(
                "The must-load cargo cannot all fit on the exact method's grids. "
                "The default method is not tied to them."
            )
            model.waive_must_loads()
            result = self._solve(model, bounding=False)
        if result.values is None and result.proved:
            notes.append("No plan on the exact method's grids keeps every rule.")
        if (
            result.values is not None
            and result.proved
            and not self._instance.settings.distance_cost
        ):
            model.prefer_short_drives(float(result.values @ model.milp.objective))
            self._until = min(self._until, time.monotonic() + _FIRST_SPELL_S)
            self._solve(model, False, result)
        return RoundResult(finished=result.proved, notes=tuple(notes))

    def _solve(
        self, model: WholeModel, bounding: bool, best: MilpResult | None = None
    ) -> MilpResult:
        best, seconds = best or MilpResult(None), _FIRST_SPELL_S
        if bounding and (relaxed := model.milp.relax()).values is not None:
            self._tell_bound(relaxed)
        while (left := 0.85 * (self._until - time.monotonic()) - 0.2) > 0:
            start = (
                ()
                if best.values is None
                else np.flatnonzero((best.values > 0.5) & model.milp.integer)
            )
            found = model.milp.solve(
                left if left < 3 * seconds else seconds,
                start=start,
                seed=self._instance.settings.seed,
            )
            if found.values is not None:
                best = found
                self._offer(model.solution(found.values))
                if bounding:
                    self._tell_bound(found)
            if found.proved or left < 3 * seconds:
                return found if found.proved else best
            seconds *= 4
        return best

    def _tell_bound(self, result: MilpResult) -> None:
        """With costs in the objective, its bound is no bound on revenue."""
        settings = self._instance.settings
        if (
            result.bound is not None
            and not settings.distance_cost
            and settings.blocking_cost is None
        ):
            self._bound = min(self._bound, result.bound)
            self._say(Bound(round(self._bound, 4)))

    def _offer(self, solution: Solution) -> None:
        if offer := self._repairer.repaired(solution).offer:
            self._say(offer)


def write_model(
    project: Project, path: str | os.PathLike[str], settings: Settings | None = None
) -> None:
    """Writes the exact model as an LP or MPS file, by the ending of `path`."""
    writer = WRITERS.get(Path(path).suffix.lower())
    if writer is None:
        raise InputError(f"{path}: the name of a model file must end in .lp or .mps")
    require_valid(project)
    instance = Instance(project, settings or Settings())
    text = "\n".join(writer(WholeModel(instance, Repairer(instance).fixed).milp)) + "\n"
    write_bytes(path, text.encode())
