"""What is derived from a part of a solution is kept on that part, and goes when it does."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar


class Immutable:
    """A part of a solution. It never changes, so a trial move shares what it leaves alone."""

    def __init__(self) -> None:
        self.derived: dict[Hashable, Any] = {}


Owner = TypeVar("Owner")
Part = TypeVar("Part", bound=Immutable)
Rest = ParamSpec("Rest")
Found = TypeVar("Found")


def memoised(
    method: Callable[Concatenate[Owner, Part, Rest], Found],
) -> Callable[Concatenate[Owner, Part, Rest], Found]:
    """Keeps a method's results on its first argument. The others are passed by position."""

    @wraps(method)
    def lookup(owner: Owner, part: Part, /, *args: Rest.args, **keywords: Rest.kwargs) -> Found:
        key = method, owner, args
        if key not in part.derived:
            part.derived[key] = method(owner, part, *args, **keywords)
        return part.derived[key]

    return lookup
