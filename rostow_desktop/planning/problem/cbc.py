"""Loads the solver."""

import logging
from functools import cache
from logging.handlers import BufferingHandler
from typing import Any

from rostow_desktop.model import InputError


def load_mip() -> Any:
    """python-mip, with CBC behind it. Raises `InputError` with the cause if CBC does not load."""
    if cause := _failure():
        raise InputError(f"the solver, CBC, cannot be loaded. Install Rostow again. {cause}")
    import mip

    return mip


@cache
def _failure() -> str | None:
    """python-mip only logs why the library did not load, and fails later with a NameError."""
    log, heard = logging.getLogger("mip.cbc"), BufferingHandler(capacity=100)
    log.addHandler(heard)
    raised = []
    try:
        import mip.cbc

        if mip.cbc.has_cbc:
            # cffi binds each function on first use, under a lock. A model that was collected as
            # garbage meanwhile would wait on that lock for ever to bind its own destructor.
            _ = mip.cbc.cbclib.Cbc_deleteModel
            return None
    except Exception as error:
        raised.append(str(error))
    finally:
        log.removeHandler(heard)
    causes = [record.getMessage() for record in heard.buffer] or raised
    return " ".join(" ".join(causes).split()) or "No cause was given."
