"""What if it fails: every single failure, each re-optimised from the plan in service."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable
from concurrent.futures import Executor
from functools import partial
from typing import TYPE_CHECKING, Any, TypedDict

from . import _batches, _files, _native, _notes
from ._options import SolveOptions
from ._page import Page
from ._problem import Problem, checked
from ._progress import StudyProgress, unless_raised, watched
from ._solution import Solution, read_solution
from .errors import InputError, OptionError

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack

_KINDS = {"links": "link", "nodes": "node", "risks": "risk"}


class Standing(TypedDict):
    """How well a network does."""

    status: str
    value: float | None
    bound: float | None
    carried: float | None
    classes: list[dict[str, float]]
    reason: str | None


class Row(Standing):
    """What one failure does. The fields are those of `flowbound failures --json`."""

    kind: str
    name: str
    links: list[int]
    hit: float
    own: float
    lost: float | None
    cut_off: int
    too_slow: int
    moved: float | None


class Findings(list[Row]):
    """The rows of a study, worst first."""

    def __init__(self, problem: Problem, findings: dict[str, Any]) -> None:
        super().__init__(findings["rows"])
        self.problem = problem
        #: How the whole network does.
        self.base: Standing = findings["base"]
        #: What to know about its answer. Each is also a warning.
        self.notes: list[str] = findings["notes"]
        #: "finished", "time-limit" or "cancelled".
        self.stop: str = findings["stop"]
        #: How many failures were to be tried,
        self.cases: int = findings["cases"]
        #: and how many of those were not reached or not finished.
        self.unfinished: int = findings["unfinished"]

    def to_frame(self) -> pandas.DataFrame:
        """The rows as a pandas frame."""
        import pandas

        own = [name for name in Row.__annotations__ if name not in Standing.__annotations__]
        return pandas.DataFrame(list(self), columns=[*own, *Standing.__annotations__])

    def write(self, file: _files.File) -> None:
        """Saves the study as the command's JSON."""
        _files.write(file, partial(_native.write_findings, self.problem._native, self._fields()))

    def write_csv(self, file: _files.File) -> None:
        """Saves the rows as the command's CSV."""
        _files.write(file, partial(_native.write_findings_csv, self.problem._native, self._fields()))

    def page(self, title: str = "Failures") -> Page:
        """The report page."""
        writer = partial(_native.write_findings_page, self.problem._native, self._fields(), title)
        return Page(_files.to_bytes(writer).decode())

    def _repr_html_(self) -> str:
        return self.page()._repr_html_()

    def _fields(self) -> dict[str, Any]:
        return {**vars(self), "rows": list(self)}


def failures(
    problem: Problem,
    *,
    of: str | Iterable[str] | None = None,
    only: Iterable[Hashable] | None = None,
    top: int | None = None,
    plan: Solution | _files.File | bytes | None = None,
    executor: Executor | None = None,
    batch_size: int | None = None,
    **options: Unpack[SolveOptions],
) -> Findings:
    """Tries each failure `of` some kinds ("links", "nodes", "risks"; by default links and risks), or `only` some.

    `top` keeps so many of the worst. `plan` is the plan in service; by default, the best one. With an `executor`,
    the cases go to it in batches of `batch_size`, and the rows are the same.
    """
    names, top, size = _names(checked(problem), of, only), _count("top", top), _count("batch_size", batch_size)
    if executor is not None and (hasattr(executor, "get_executor") or not hasattr(executor, "submit")):
        raise OptionError("executor is no concurrent.futures.Executor; for Dask, give client.get_executor()")
    if plan is not None and not isinstance(plan, Solution):
        plan = read_solution(plan, problem)
    if plan is not None and not plan.has_flow:
        raise InputError(f"the plan is {plan.status}, and holds no flow; give one that has, or leave it out")
    native_plan = None if plan is None else plan._native
    with watched(options, StudyProgress) as settings:
        if executor is None:
            (found, _), raised = _native.study(problem._native, native_plan, names, top, settings)
        else:
            found, raised = _batches.study(executor, problem, native_plan, names, top, size, settings)
    findings = unless_raised(Findings(problem, found), raised)
    _notes.warn(findings.notes)
    if findings.base["status"] == "infeasible":
        _notes.warn(["the problem is infeasible before anything fails"])
    if findings.unfinished:
        _notes.warn([f"{findings.unfinished} of {findings.cases} failures were not finished, and may be worse"])
    return findings


def _names(problem: Problem, of: str | Iterable[str] | None, only: Iterable[Hashable] | None) -> list[str]:
    if only is not None:
        if of is not None:
            raise OptionError("give of or only, not both")
        names = problem._failure_names(problem._listed_failures("only", only))
        return _native.failure_names(problem._native, [], list(dict.fromkeys(names)))
    words = ["links", "risks"] if of is None else of.split(",") if isinstance(of, str) else of
    kinds = [_KINDS.get(word.strip(), word) for word in map(str, words)]
    if of is not None and "risk" in kinds and not any(problem.links["risks"]):
        _notes.warn(["no link has risks; give the links a field risks"])
    return _native.failure_names(problem._native, kinds, None)


def _count(name: str, given: Any) -> int | None:
    if given is not None and not (hasattr(given, "__index__") and 1 <= given < 2**32):
        raise OptionError(f"{name} is {given!r}; give a whole number from 1")
    return None if given is None else operator.index(given)
