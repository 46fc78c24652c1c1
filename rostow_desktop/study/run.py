"""A whole study: which searches it needs, and what they show."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from rostow_desktop.files.project_file import save_project
from rostow_desktop.model import InputError, Project
from rostow_desktop.model.validation import require_valid
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.study.comparison import Comparison, compare
from rostow_desktop.study.folder import Folder, Method, Trial
from rostow_desktop.study.measures import NAMES, Measures, Variant
from rostow_desktop.study.payloads import Payload, Payloads
from rostow_desktop.study.searches import Job
from rostow_desktop.study.statistics import Fit, Spread, fit, spread
from rostow_desktop.study.voyages import random_voyage

PRICED: tuple[Variant, ...] = tuple(NAMES)[1:]
PAYLOADS = 300
"""As in the paper. Counting their binaries takes no search."""


@dataclass(frozen=True)
class PricedVoyage:
    """One random voyage, planned with and without each measure."""

    comparison: Comparison
    trials: dict[Variant, Trial]

    def luck_percent(self, variant: Variant) -> float | None:
        """How far a variant's own search fell short of the plan that it keeps."""
        kept, trial = self.comparison.outcomes[variant], self.trials.get(variant)
        if not (kept and kept.revenue and trial and trial.plan):
            return None
        return 100 * max(1 - trial.plan.revenue / kept.revenue, 0.0)


@dataclass(frozen=True)
class SizedPayload:
    """One random payload, the size of its model, and its search if it was timed."""

    payload: Payload
    binaries: int
    trial: Trial | None


@dataclass(frozen=True)
class StudyResults:
    """All that a study found, with the statistics that its tables and figures show."""

    project: Project
    method: Method
    voyages: list[PricedVoyage]
    payloads: list[SizedPayload]

    def losses(self, variant: Variant) -> Spread | None:
        """In per cent. A voyage on which the measure cannot bind counts, as no loss."""
        return spread(voyage.comparison.percent(variant) for voyage in self.voyages)

    def left_out(self, variant: Variant) -> int:
        return sum(voyage.comparison.percent(variant) is None for voyage in self.voyages)

    def idle(self, variant: Variant) -> int:
        return sum(not voyage.comparison.measures.live(variant) for voyage in self.voyages)

    def luck(self) -> Spread | None:
        return spread(v.luck_percent(key) for v in self.voyages for key in v.trials)

    @property
    def timed(self) -> list[Trial]:
        return [sized.trial for sized in self.payloads if sized.trial]

    def times(self) -> dict[str, Spread | None]:
        return {
            "First plan": spread(trial.first_s for trial in self.timed),
            "Within 1% of the final plan": spread(trial.near_s for trial in self.timed),
        }

    def fits(self) -> dict[str, Fit]:
        factors = [sized.payload.factors for sized in self.payloads]
        binaries = [sized.binaries for sized in self.payloads]
        return {
            "No intercept, as in the paper": fit(factors, binaries, intercept=False),
            "With an intercept": fit(factors, binaries, intercept=True),
        }


class Study:
    """The searches that a study needs, and the results of those in its folder."""

    def __init__(
        self, project: Project, path: Path, method: Method, voyages: int, timed: int
    ) -> None:
        require_valid(project)
        self._project, self._method, self._timed = project, method, timed
        self.folder = Folder(path, project, method)
        self._payloads = Payloads(project, method.seed)
        self._voyages = {
            f"voyage-{number:03}": Measures(
                random_voyage(project, method.seed, number, method.demand)
            )
            for number in range(1, voyages + 1)
        }

    def jobs(self) -> Iterator[Job]:
        method = self._method
        timed = steady = Settings(time_limit_s=method.time_limit_s, seed=method.seed, workers=1)
        if method.iterations:
            steady = replace(timed, time_limit_s=None, iteration_limit=method.iterations)
        for name, measures in self._voyages.items():
            for variant in measures.searches():
                yield Job(f"{name}-{variant}", measures.applied(variant), steady)
        for number in range(1, self._timed + 1):
            yield Job(_payload_name(number), self._payloads.draw(number).project, timed)

    def results(self) -> StudyResults:
        """For when every job is done. It also saves each voyage, to be opened in the window."""
        voyages = [self._priced(name, measures) for name, measures in self._voyages.items()]
        payloads = []
        for number in range(1, PAYLOADS + 1):
            payload = self._payloads.draw(number)
            trial = self._trial(_payload_name(number)) if number <= self._timed else None
            payloads.append(SizedPayload(payload, self._payloads.binaries(payload), trial))
        return StudyResults(self._project, self._method, voyages, payloads)

    def _priced(self, name: str, measures: Measures) -> PricedVoyage:
        trials = {variant: self._trial(f"{name}-{variant}") for variant in measures.searches()}
        comparison = compare(measures, {variant: trial.plan for variant, trial in trials.items()})
        kept = comparison.outcomes["all"]
        voyage = kept.project if kept else measures.applied("all")
        save_project(voyage, self.folder.path / "voyages" / f"{name}.rostow")
        return PricedVoyage(comparison, trials)

    def _trial(self, name: str) -> Trial:
        if trial := self.folder.load(name):
            return trial
        raise InputError(f"{self.folder.path}: the search {name} is missing; run the study again")


def _payload_name(number: int) -> str:
    return f"payload-{number:03}"
