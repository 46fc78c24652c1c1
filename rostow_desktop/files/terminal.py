"""Whether somebody is reading a standard stream."""

import os
from typing import TextIO


def is_terminal(stream: TextIO | None) -> bool:
    """`isatty` alone will not do, since on Windows it is true of NUL too."""
    if stream is None or not stream.isatty():
        return False
    try:
        os.get_terminal_size(stream.fileno())
    except (OSError, ValueError):
        return False
    return True
