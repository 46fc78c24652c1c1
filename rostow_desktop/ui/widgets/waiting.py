"""Waiting for slow work without freezing the window."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from rostow_desktop.ui.jobs import JobRunner

T = TypeVar("T")
_UNSEEN_MS = 300
"""Work that ends sooner gets no dialog, which would only flash."""


def wait_for(parent: QWidget | None, title: str, words: str, work: Callable[[], T]) -> T | None:
    """What `work` returns or raises, or None if the officer cancels.

    It runs on another thread and may go on after a cancel, so it must not touch Qt or write.
    """
    dialog = QProgressDialog(words, "Cancel", 0, 0, parent)
    dialog.setWindowTitle(title)
    dialog.setMinimumWidth(320)
    dialog.reset()  # Or it would show itself after four seconds, wanted or not.
    outcomes: list[T | Exception] = []
    background, unseen = JobRunner(dialog), QEventLoop(dialog)

    def job() -> Iterator[T]:
        yield work()

    def end(outcome: T | Exception) -> None:
        outcomes.append(outcome)
        unseen.quit()
        dialog.accept()

    background.produced.connect(end)
    background.failed.connect(end)
    background.start(job)
    QTimer.singleShot(_UNSEEN_MS, unseen, unseen.quit)
    unseen.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if not outcomes:
        dialog.exec()
    background.drop()
    dialog.deleteLater()
    outcome = outcomes.pop() if outcomes else None
    if isinstance(outcome, Exception):
        raise outcome
    return outcome
