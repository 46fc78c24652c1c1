"""`solve` with its real worker processes."""

import subprocess
import sys
import threading

import pytest

from rostow_desktop import InputError, Settings, check, solve
from rostow_desktop.planning import processes
from rostow_desktop.planning.common.messages import PlanningJob, RoundResult
from rostow_desktop.planning.rounds import Schedule
from tests.builders import booking, example, project

ENDLESS = Settings(time_limit_s=600, workers=2)


@pytest.fixture
def children(monkeypatch):
    """Every worker process that is started. None may outlive the test."""
    started, start = [], subprocess.Popen

    def watched(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(processes.subprocess, "Popen", watched)
    yield started
    assert all(child.poll() is not None for child in started)


def test_a_seed_and_an_iteration_limit_repeat_exactly(children):
    voyage = example("island-hops")
    plans = [
        solve(voyage, Settings(time_limit_s=None, iteration_limit=60, seed=seed)).plan
        for seed in (5, 5, 6)
    ]
    assert plans[0] == plans[1] != plans[2]
    assert check(voyage, plans[0]).sound


def test_an_iteration_limit_that_a_round_overshoots_still_ends():
    job = PlanningJob(example("paper"), Settings(time_limit_s=None, iteration_limit=55))
    (round_,), last = Schedule(job).deal(1, None)
    assert (round_.steps, last) == (50, False)
    schedule = Schedule(job)
    schedule.take([RoundResult(steps=59, patience=999)])
    (round_,), last = schedule.deal(1, None)
    assert (round_.steps, last) == (0, True)


def test_it_ends_early_when_everything_is_loaded(children):
    told = []
    result = solve(project([booking("cars", count=3)]), ENDLESS, told.append)
    assert (result.ending, result.sound, result.plan.revenue) == ("finished", True, 300)
    assert [progress.plan for progress in told if progress.plan][-1] == result.plan


def test_it_ends_early_when_nothing_improves(children):
    result = solve(project([booking("cars", count=30)]), ENDLESS)
    assert (result.ending, result.plan.revenue) == ("finished", 800)


@pytest.mark.parametrize("method", ["anytime", "exact"])
def test_an_empty_cargo_list_gives_an_empty_plan(children, method):
    result = solve(project(ports=3), Settings(time_limit_s=600, method=method, workers=1))
    assert result.sound
    assert [leg.units for leg in result.plan.legs] == [(), ()]


def test_the_exact_method_reports_its_bound_and_gap(children):
    result = solve(project([booking("cars", count=30)]), Settings(time_limit_s=600, method="exact"))
    assert (result.ending, result.bound, result.gap) == ("finished", 800, 0)


def test_stop_keeps_the_best_plan(children):
    stop = threading.Event()
    result = solve(example("island-hops"), ENDLESS, lambda told: told.plan and stop.set(), stop)
    assert (result.ending, result.sound) == ("stopped", True)


def test_a_limit_too_short_for_any_plan_says_so(children):
    result = solve(example("paper"), Settings(time_limit_s=0.01))
    assert (result.plan, result.ending, result.notes) == (
        None,
        "time",
        ("No plan was found in the time.",),
    )


def test_planning_goes_on_when_a_solver_process_is_killed(children):
    def kill_one(progress):
        if progress.plan and len(children) == 2:
            children[0].kill()

    result = solve(
        example("island-hops"), Settings(time_limit_s=None, iteration_limit=120), kill_one
    )
    assert (len(children), result.ending, result.sound) == (3, "time", True)


def test_planning_ends_with_the_best_plan_when_solver_processes_keep_dying(children):
    def kill_all(progress):
        for child in children if progress.revenue else ():
            child.kill()

    result = solve(example("island-hops"), ENDLESS, kill_all)
    assert (result.ending, result.sound) == ("failed", True)
    assert "ended early" in result.notes[-1]


def test_a_worker_ends_when_its_parent_is_gone():
    worker = subprocess.Popen(
        [sys.executable, "-m", "rostow_desktop", processes.WORKER_FLAG], stdin=subprocess.PIPE
    )
    worker.stdin.close()
    assert worker.wait(timeout=60) == 0


def test_a_project_with_errors_is_refused(children):
    with pytest.raises(InputError, match='booking "B1": there is no cargo type "barge"'):
        solve(project([booking("B1", "barge")]))
    assert children == []


@pytest.mark.parametrize(
    "fields",
    [{"time_limit_s": float("nan")}, {"method": "best"}, {"workers": 0}, {"distance_cost": -1}],
)
def test_bad_settings_are_refused(fields):
    with pytest.raises(InputError, match=next(iter(fields))):
        Settings(**fields)
