"""PySide crashes, past the error handler, when a table model raises while Qt is painting it."""

import sys
from collections.abc import Callable
from functools import wraps
from typing import Any


def guarded(data: Callable[..., Any]) -> Callable[..., Any]:
    """Hands an error to the window's handler, and leaves the cell blank."""

    @wraps(data)
    def answer(*arguments: Any) -> Any:
        try:
            return data(*arguments)
        except Exception as error:
            sys.excepthook(type(error), error, error.__traceback__)
            return None

    return answer
