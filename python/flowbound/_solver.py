"""One solve, or a solver that lives from one solve to the next."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _columns, _files, _native, _notes
from ._options import SolveOptions
from ._problem import Problem, checked
from ._progress import unless_raised, watched
from ._solution import Solution, Upgrade, checked_solution
from .errors import InputError

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: The fields whose one value is a list.
_LISTS = ("tags", "risks", "avoid")


class Solver:
    """Holds a problem through edits. Each solve starts from the last, so it is quicker and moves little traffic.

    An edit that is refused changes nothing. A solver takes one call at a time.
    """

    def __init__(self, problem: Problem, **options: Unpack[SolveOptions]) -> None:
        with watched(options) as settings:
            _native.Solver.check(settings)
        #: Those of every solve that does not give its own.
        self.options = options
        self._native = _native.Solver(checked(problem)._native)
        self._problem = problem
        self._is_edited = False

    @property
    def problem(self) -> Problem:
        """The problem as it stands. Later edits leave it alone."""
        if self._is_edited:
            self._problem, self._is_edited = self._problem._like(self._native.problem()), False
        return self._problem

    def update(self, **settings: Any) -> None:
        """Sets `objective`, `max_utilisation` or `split_steps`."""
        self._native.update(settings)
        self._is_edited = True

    def update_links(self, links: Any, /, **fields: Any) -> None:
        """Sets fields of directed links, chosen by a position, positions, a slice or a mask.

        Each field has one value for all of them, or one for each.
        """
        self._native.update_links(*self._changes(links, "link", self._native.sizes()[0], fields))
        self._is_edited = True

    def update_demands(self, demands: Any, /, **fields: Any) -> None:
        """As `update_links`, for demands. None takes a limit away."""
        self._native.update_demands(*self._changes(demands, "demand", self._native.sizes()[1], fields))
        self._is_edited = True

    def fail(self, *failures: Hashable) -> None:
        """Applies failures, as `Problem.fail` does."""
        self._is_edited = True
        self._problem._fail_in(self._native, failures)

    def warm_start(self, solution: Solution | _files.File | bytes) -> None:
        """Starts the next solve from a solution or its file, which may be of an earlier form of the problem."""
        if isinstance(solution, Solution) and solution.problem is self.problem:
            self._native.warm_start(solution._native)
            return
        file = _files.to_bytes(solution._write) if isinstance(solution, Solution) else solution
        start, dropped = _native.read_warm_start(_files.source(file), self.problem._native)
        self._native.warm_start(start)
        _notes.warn([f"dropped {dropped} of the warm start's paths, which no longer exist"] if dropped else [])

    def solve(self, **options: Unpack[SolveOptions]) -> Solution:
        """Solves the problem as it stands, without the interpreter lock. Ctrl-C raises `Interrupted`."""
        problem = self.problem
        with watched({**self.options, **options}) as settings:
            native, raised = self._native.solve(settings)
        solution = unless_raised(Solution(problem, native), raised)
        _notes.warn(solution.notes if problem._native.sizes()[2] else ["the problem has no demands; give it some"])
        return solution

    def _changes(
        self, chosen: Any, what: str, count: int, fields: dict[str, Any]
    ) -> tuple[list[int], list[tuple[str, list[Any]]]]:
        positions = _positions(chosen, what, count)
        changes = []
        for name, value in fields.items():
            is_end = name in ("from", "to")
            each = (
                _columns.cells(value) if _columns.is_column(value) and not (is_end and type(value) is tuple) else None
            )
            if each is None:
                each = [value] * len(positions)
            elif name in _LISTS and all(isinstance(word, str) for word in each):
                each = [each] * len(positions)
            if len(each) != len(positions):
                raise InputError(f"{name} has {len(each)} values for {len(positions)} {what}s; give one, or one each")
            changes.append((name, list(map(self._problem._position, each)) if is_end else each))
        return positions, changes


def _positions(chosen: Any, what: str, count: int) -> list[int]:
    if isinstance(chosen, slice):
        return list(range(count)[chosen])
    given = np.atleast_1d(_columns.cells(chosen) if isinstance(chosen, set | frozenset) else chosen)
    if given.dtype == bool and given.shape == (count,):
        given = np.flatnonzero(given)
    if given.size and (given.ndim > 1 or given.dtype.kind not in "iu" or given.min() < 0 or given.max() >= count):
        raise InputError(f"{chosen!r:.60} chooses no {what}s; give positions below {count}, a slice or a mask")
    positions: list[int] = given.tolist()
    return positions


def solve(
    problem: Problem, *, warm_start: Solution | _files.File | bytes | None = None, **options: Unpack[SolveOptions]
) -> Solution:
    """Solves `problem` once, without the interpreter lock. Ctrl-C raises `Interrupted`."""
    solver = Solver(problem, **options)
    if warm_start is not None:
        solver.warm_start(warm_start)
    return solver.solve()


def trim(problem: Problem, ways: Iterable[tuple[str, float]], **options: Unpack[SolveOptions]) -> list[Solution]:
    """Solves the PASS family's relaxation once, and trims it by each algorithm and epsilon of the `ways`."""
    with watched(options) as settings:
        natives, raised = _native.trim(checked(problem)._native, list(ways), settings)
    solutions = unless_raised([Solution(problem, native) for native in natives], raised)
    _notes.warn(dict.fromkeys(note for solution in solutions for note in solution.notes))
    return solutions


def upgrades(solution: Solution, **options: Unpack[SolveOptions]) -> list[Upgrade]:
    """The upgrades that pay, best first, by doubling links and solving again. A note says why there are no more."""
    problem = checked_solution(solution).problem
    with watched(options) as settings:
        (rows, remark), raised = _native.rank_upgrades(problem._native, solution._native, settings)
    best = unless_raised([Upgrade(*row) for row in rows], raised)
    _notes.warn([f"upgrades: {remark}"] if remark else [])
    return best
