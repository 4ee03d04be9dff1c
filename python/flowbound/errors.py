"""What Flowbound raises and warns of. An infeasible problem or a time limit is neither: see `Solution.status`."""

from __future__ import annotations

from typing import Any

from ._wording import in_keywords


class Error(Exception):
    """The base of Flowbound's errors. Their wording may change between releases."""


class InputError(Error, ValueError):
    """A network, demand or solution that is malformed. Each attribute is None where it does not apply."""

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        link: int | None = None,
        demand: int | None = None,
        edge: Any = None,
    ) -> None:
        super().__init__(message, file, line, link, demand, edge)
        self.message = message
        self.file = file
        self.line = line
        #: The position of a directed link in its problem.
        self.link = link
        #: The position of a demand among those that were given.
        self.demand = demand
        #: An edge as its graph lists it, or the position of a row in a table of links.
        self.edge = edge

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}, line {self.line}"
        return in_keywords(self.message) if place is None else f"{place}: {in_keywords(self.message)}"


class OptionError(Error, ValueError):
    """A keyword that is unknown, out of range, or does not go with the others."""


class SolverError(Error, RuntimeError):
    """A solve that gave no solution, as when the figures are beyond double precision."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a solve or a study. `result` is what the call would have returned at a time limit."""

    def __init__(self, result: Any = None) -> None:
        super().__init__()
        self.result = result


class Note(UserWarning):
    """Something that was assumed, dropped or not applied."""
