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
from rostow_desktop.planning.common.check_and_repair import Vetter
from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.common.messages import Bound, Report, Round
from rostow_desktop.planning.common.milp import Solution
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.exact.access_rows import PathRows
from rostow_desktop.planning.exact.cell_grids import grid
from rostow_desktop.planning.exact.cell_model import CellModel, Choice
from rostow_desktop.planning.exact.lp_mps import WRITERS
from rostow_desktop.planning.exact.panel_rows import PanelRows
from rostow_desktop.planning.problem.boxes import Floats, Ints
from rostow_desktop.planning.problem.cargo_groups import Family, Shape
from rostow_desktop.planning.problem.solution import Draft, Spots, Stay

_FIRST_SPELL_S = 3.0
_RESTOW_FARES = 1e-3


class WholeModel(CellModel):
    """`tapers` adds the turned cells to the paper's regular grids."""

    def __init__(self, task: Task, held: Draft, tapers: bool = True) -> None:
        super().__init__(task)
        self._held, self._tapers = held, tapers
        self._grids: dict[tuple[int, Shape], Spots] = {}
        self.must_rows: list[int] = []
        for floor, stay, block in held.blocks():
            for index in range(len(block.units)):
                self._offer(floor, stay, *block.part(slice(index, index + 1)))
        for family in task.manifest.families:
            for units in self._alike(family):
                self._offer_grids(family, units)
        self.panels, sheets = PanelRows(self), self.sheets()
        for floor, sheet in sheets.items():
            self.forbid_overlaps(sheet)
            self.panels.add_headroom(floor, sheet)
        PathRows(self, sheets, self.panels).add()
        for choices in self.by_units():
            self._add_counts(choices)
        self._add_ledger()

    def draft(self, values: Floats) -> Draft:
        return self.panels.hung(self.stowed(self._held, values), values)

    def waive_must_loads(self) -> None:
        """Each must-load unit now outbids all the optional cargo, instead of having to go."""
        for row in self.must_rows:
            columns, factors, _, bound = self.milp.rows[row]
            self.milp.rows[row] = columns, factors, "<", bound
            for column in columns:
                self.milp.gains[column] += self.task.manifest.bonus

    def prefer_short_drives(self, least: float) -> None:
        """Among the plans that gain `least`, seeks the one with the least driving."""
        gains = np.array(self.milp.gains)
        self.milp.add_row(np.arange(len(gains)), gains, least - 1e-6, ">")
        gains[:] = 0
        for choice in self.choices:
            gains[choice.columns] = -self.task.drive_m(
                choice.floor, choice.stay, choice.spots.places
            )
        self.milp.gains = gains.tolist()

    def _alike(self, family: Family) -> list[Ints]:
        manifest, units = self.task.manifest, self._held.ashore(family)
        figures = (manifest.value, manifest.weight, manifest.vcg, manifest.ahead, manifest.height)
        kinds = np.unique(np.stack(figures, axis=1)[units], axis=0, return_inverse=True)[1].ravel()
        return [units[kinds == kind] for kind in np.unique(kinds)]

    def _offer_grids(self, family: Family, units: Ints) -> None:
        task = self.task
        ports = (
            range(family.first, family.last + 1)
            if task.project.rules.restow
            else (family.first, family.last)
        )
        for floor in task.floors:
            if (floor.index, family.shape) not in self._grids:
                self._grids[floor.index, family.shape] = Spots(
                    family.shape, grid(floor, family.shape, self._tapers)
                )
            spots = self._grids[floor.index, family.shape]
            for stay in (Stay(family, *span) for span in combinations(ports, 2)):
                drivable = (
                    task.traffic.drivable(task.empty, floor.index, stay, spots)
                    if len(spots)
                    else None
                )
                if drivable is not None and drivable.any():
                    for column in self._offer(floor.index, stay, spots, units).columns[~drivable]:
                        self.milp.upper[column] = 0.0

    def _offer(self, floor: int, stay: Stay, spots: Spots, units: Ints) -> Choice:
        """Equation 1: revenue, less the cost of distance."""
        task = self.task
        if len(self.milp.gains) + len(spots) > limits.MAX_CELLS:
            raise InputError(
                f"the exact model has over {limits.MAX_CELLS:,} cells; use the default method"
            )
        gain = (
            task.manifest.worth[units[0]]
            if stay.first == stay.family.first
            else -_RESTOW_FARES * task.manifest.fare
        )
        return self.offer(
            floor,
            stay,
            spots,
            units,
            gain - task.settings.distance_cost * task.drive_m(floor, stay, spots.places),
        )

    def _add_counts(self, choices: list[Choice]) -> None:
        """Equations 3 to 5. Equation 6 needs no rows, since one column covers a whole stay."""
        family, units = choices[0].stay.family, choices[0].units
        loading = self.columns([choice for choice in choices if choice.stay.first == family.first])
        must = self.task.manifest.must[units[0]]
        row = self.milp.add_row(loading, 1.0, len(units), "=" if must else "<")
        self.must_rows += [row] if must else []
        for port in range(family.first + 1, family.last):
            off = self.columns([choice for choice in choices if choice.stay.last == port])
            on = self.columns([choice for choice in choices if choice.stay.first == port])
            if len(off) + len(on):
                self.milp.add_row([*off, *on], [1.0] * len(off) + [-1.0] * len(on), 0.0, "=")

    def _add_ledger(self) -> None:
        columns, hoisted = self.columns().tolist(), self.panels.ledger_terms()
        for row, (factors, bound) in enumerate(
            zip(self.ledger_factors({}), self.task.ledger.bound, strict=True)
        ):
            self.milp.add_terms([*zip(columns, factors, strict=True), *hoisted.get(row, ())], bound)


class ExactMethod:
    """CBC tells nothing until it returns, so it runs in ever longer spells from the last plan."""

    def __init__(self, task: Task, say: Callable[[object], None]) -> None:
        self._task, self._say, self._vetter = task, say, Vetter(task)
        self._until = self._bound = math.inf

    def play(self, spell: Round) -> Report:
        self._until = math.inf if spell.until is None else spell.until
        model = WholeModel(self._task, self._vetter.held)
        if not model.choices:
            self._offer(self._vetter.held)
            self._say(Bound(0.0))
            return Report(finished=True)
        solution, notes = self._solve(model, bounding=True), []
        if solution.values is None and solution.proved and model.must_rows:
            notes.append(
                "The must-load cargo cannot all fit on the exact method's grids. "
                "The default method is not tied to them."
            )
            model.waive_must_loads()
            solution = self._solve(model, bounding=False)
        if solution.values is None and solution.proved:
            notes.append("No plan on the exact method's grids keeps every rule.")
        if (
            solution.values is not None
            and solution.proved
            and not self._task.settings.distance_cost
        ):
            model.prefer_short_drives(float(solution.values @ model.milp.gains))
            self._until = min(self._until, time.monotonic() + _FIRST_SPELL_S)
            self._solve(model, False, solution)
        return Report(finished=solution.proved, notes=tuple(notes))

    def _solve(self, model: WholeModel, bounding: bool, best: Solution | None = None) -> Solution:
        best, seconds = best or Solution(None), _FIRST_SPELL_S
        if bounding and (relaxed := model.milp.relax()).values is not None:
            self._tell_bound(relaxed)
        while (left := 0.85 * (self._until - time.monotonic()) - 0.2) > 0:
            start = (
                ()
                if best.values is None
                else np.flatnonzero((best.values > 0.5) & model.milp.integer)
            )
            found = model.milp.solve(
                left if left < 3 * seconds else seconds, start=start, seed=self._task.settings.seed
            )
            if found.values is not None:
                best = found
                self._offer(model.draft(found.values))
                if bounding:
                    self._tell_bound(found)
            if found.proved or left < 3 * seconds:
                return found if found.proved else best
            seconds *= 4
        return best

    def _tell_bound(self, solution: Solution) -> None:
        """With costs in the objective, its bound is no bound on revenue."""
        settings = self._task.settings
        if (
            solution.bound is not None
            and not settings.distance_cost
            and settings.blocking_cost is None
        ):
            self._bound = min(self._bound, solution.bound)
            self._say(Bound(round(self._bound, 4)))

    def _offer(self, draft: Draft) -> None:
        if offer := self._vetter.vet(draft).offer:
            self._say(offer)


def write_model(
    project: Project, path: str | os.PathLike[str], settings: Settings | None = None
) -> None:
    """Writes the exact model as an LP or MPS file, by the ending of `path`."""
    writer = WRITERS.get(Path(path).suffix.lower())
    if writer is None:
        raise InputError(f"{path}: the name of a model file must end in .lp or .mps")
    require_valid(project)
    task = Task(project, settings or Settings())
    text = "\n".join(writer(WholeModel(task, Vetter(task).held).milp)) + "\n"
    write_bytes(path, text.encode())
