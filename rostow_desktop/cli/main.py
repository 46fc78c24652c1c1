"""Parses the command line, and turns whatever goes wrong into a message and an exit status."""

import argparse
import errno
import importlib
import os
import stat
import sys
import time
from collections.abc import Sequence
from contextlib import suppress

from rostow_desktop import __version__
from rostow_desktop.planning import WORKER_FLAG

# Each command's module has `configure(parser)` and `run(arguments) -> exit status`. Only the
# one that is used gets imported, since start-up counts towards the time limit.
COMMANDS = {
    "solve": ("solve", "plan a voyage"),
    "check": ("check", "list each rule that a plan breaks"),
    "routes": ("routes", "write the route of each unit, in the order of work"),
    "import": ("import_list", "replace a project's bookings with a cargo list's"),
    "pdf": ("pdf", "print a plan for the deck crew"),
    "study": ("study", "price the fire measures on random voyages"),
}
BAD_INPUT, UNEXPECTED, INTERRUPTED, CLOSED_PIPE = 2, 70, 130, 141
_ERROR_ICON = 0x10


def main(argv: Sequence[str] | None = None) -> int:
    try:
        return _dispatch(argv)
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        if _is_closed_pipe(error):
            return CLOSED_PIPE
        from rostow_desktop.files.log import log_unexpected, start_log

        start_log(__version__)
        _complain("\n".join(log_unexpected(error)))
        return UNEXPECTED
    finally:
        _drop_stuck_output()


def _dispatch(argv: Sequence[str] | None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    # Nothing here gains from BLAS threads, and starting them takes time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if words == [WORKER_FLAG]:
        return int(importlib.import_module("rostow_desktop.planning.worker").main() or 0)
    if words and words[0] in COMMANDS:
        name = words.pop(0)
        module, summary = COMMANDS[name]
        parser = argparse.ArgumentParser(prog=f"rostow {name}", description=summary)
    else:
        module, parser = "window", _top_parser()
    parser.set_defaults(started=time.monotonic())
    if module == "solve" and argv is None:
        processes = importlib.import_module("rostow_desktop.planning.processes")
        processes.warm_up(processes.usual_workers())
    return _run(module, parser, words)


def _top_parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {name:10}{summary}" for name, (_, summary) in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="rostow",
        usage="rostow [PROJECT]\n       rostow COMMAND ...",
        description="A stowage planner for Ro-Ro ships. With no command it opens the window.",
        epilog=f"commands (each has its own --help):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"Rostow {__version__}")
    return parser


def _run(module: str, parser: argparse.ArgumentParser, words: list[str]) -> int:
    from rostow_desktop.files.log import start_log
    from rostow_desktop.model import InputError

    start_log(__version__)
    for stream in (sys.stdout, sys.stderr):
        # A legacy console cannot show every port's name; that is no reason to fail.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    command = importlib.import_module(f"rostow_desktop.cli.{module}")
    command.configure(parser)
    try:
        status = int(command.run(parser.parse_args(words)))
    except InputError as error:
        _complain(str(error))
        return BAD_INPUT
    if sys.stdout:
        sys.stdout.flush()
    return status


def _is_closed_pipe(error: Exception) -> bool:
    """Windows calls a write to one an invalid argument."""
    if os.name == "nt" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        with suppress(OSError):
            piped = any(stat.S_ISFIFO(os.fstat(stream).st_mode) for stream in (1, 2))
            return piped and error.filename is None
    return isinstance(error, BrokenPipeError)


def _complain(message: str) -> None:
    """A windowed program on Windows has no standard streams, and must not end in silence."""
    if sys.platform == "win32" and sys.stderr is None:
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, "Rostow", _ERROR_ICON)
    with suppress(OSError):
        print(*(f"rostow: {line}" for line in message.splitlines()), sep="\n", file=sys.stderr)


def _drop_stuck_output() -> None:
    """At exit Python would try a closed pipe once more, and print the failure."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
