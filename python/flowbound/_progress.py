"""Watching long work, and how it ends."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from .errors import Interrupted, OptionError

T = TypeVar("T")

#: Seconds between two drawings of the line.
_TICK = 0.25


@dataclass(frozen=True)
class Progress:
    """How a solve stands after a round."""

    stage: str
    round: int
    seconds: float
    value: float | None
    bound: float | None
    gap: float | None
    columns: int

    def __str__(self) -> str:
        figures = {"gap": (self.gap, ".2e"), "value": (self.value, ".8g"), "bound": (self.bound, ".8g")}
        known = [f"{name} {figure:{form}}" for name, (figure, form) in figures.items() if figure is not None]
        return "  ".join([f"{self.seconds:.1f} s", self.stage, *known])


@dataclass(frozen=True)
class StudyProgress:
    """How many of a study's cases are solved or ruled out."""

    done: int
    cases: int
    seconds: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s  {self.done} of {self.cases} failures"


class _Line:
    """Redraws one line, which works in a terminal and in a notebook."""

    def __init__(self) -> None:
        self._last: object = None
        self._due = 0.0
        self._width = 0

    def __call__(self, progress: object) -> None:
        self._last = progress
        if time.monotonic() >= self._due:
            self._draw("")

    def close(self) -> None:
        if self._last is not None:
            self._draw("\n")

    def _draw(self, end: str) -> None:
        text = str(self._last)
        print("\r" + text.ljust(self._width), end=end, file=sys.stderr, flush=True)
        self._due, self._width = time.monotonic() + _TICK, len(text)


@contextmanager
def watched(options: Mapping[str, Any], kind: Callable[..., object] = Progress) -> Iterator[dict[str, Any]]:
    """Yields the `options` as the native module takes them: `progress` gets the fields of a `kind`."""
    progress, line = options.get("progress"), _Line()
    show = line if progress is True else progress
    if show and not callable(show):
        raise OptionError(f"progress is {show!r}; give True, or a function")
    try:
        yield {**options, "progress": (lambda **fields: show(kind(**fields))) if callable(show) else None}
    finally:
        line.close()


def unless_raised(result: T, raised: BaseException | None) -> T:
    """Raises what cut the work short, if anything did."""
    if isinstance(raised, KeyboardInterrupt):
        raise Interrupted(result) from None
    if raised is not None:
        raise raised
    return result
