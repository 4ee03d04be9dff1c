"""A flow, with what is proved about it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import astuple, dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _files, _native
from ._page import Page
from ._problem import Problem, checked
from ._table import Table

if TYPE_CHECKING:
    import networkx


@dataclass(frozen=True)
class Stats:
    """Times and counts. Unlike the rest of a solution, they may differ between runs."""

    seconds: float
    rounds: int
    columns: int
    lp_solves: int
    branch_nodes: int


@dataclass(frozen=True)
class Class:
    """The demands of one priority, and what is proved about them."""

    priority: int
    value: float
    bound: float | None
    price_bound: float | None
    gap: float | None
    multipliers: list[float]
    prices: list[float] = field(repr=False)


@dataclass(frozen=True)
class Guarantee:
    """The factors that the PASS theorems give for one run."""

    rate_factor: float | None
    delay_factor: float | None
    objective_factor: float | None
    eps_max: float | None
    eps_min: float | None
    lambda_: float | None
    notes: list[str]


@dataclass(frozen=True)
class Upgrade:
    """Directed links whose capacity was doubled, what that gained, and the value with it."""

    links: list[int]
    gain: float
    value: float


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. It is true if every claim holds."""

    holds: bool
    #: The first few.
    faults: list[str]
    fault_count: int
    notes: list[str]
    #: What the link prices prove alone.
    proved_bound: float | None

    def __bool__(self) -> bool:
        return self.holds


class Solution:
    """The answer to a `problem`. Its attributes are the fields of the solution file; see docs/formats.md."""

    #: "optimal", "feasible", "relaxed", "infeasible" or "unknown".
    status: str
    #: "finished", "time-limit", "cancelled", "work-limit" or "stalled".
    stop: str
    algorithm: str
    objective: str
    epsilon: float | None
    #: The flow's objective. None with no flow.
    value: float | None
    #: Proved: no flow that meets every limit is better. With `classes`, each has its own instead.
    bound: float | None
    price_bound: float | None
    gap: float | None
    relaxation: float | None
    #: Why there is no flow.
    reason: str | None
    notes: list[str]

    def __init__(self, problem: Problem, native: _native.Solution) -> None:
        claims = native.claims()
        vars(self).update(claims)
        self._native = native
        self.problem = problem
        self.stats = Stats(**claims["stats"])
        self.classes = [Class(**fields) for fields in claims["classes"]]
        self.guarantee = Guarantee(**claims["guarantee"]) if claims["guarantee"] else None

    @property
    def has_flow(self) -> bool:
        """Without one, every rate and load is 0."""
        return self.status in ("optimal", "feasible", "relaxed")

    @cached_property
    def rates(self) -> NDArray[np.float64]:
        """The Mbit/s that each demand carries."""
        return self._native.demands()["rate"]

    @cached_property
    def loads(self) -> NDArray[np.float64]:
        """The Mbit/s on each directed link."""
        return self._native.links()["load"]

    @cached_property
    def prices(self) -> NDArray[np.float64]:
        """The most that one more Mbit/s on each directed link can be worth."""
        return self._native.links()["price"]

    @cached_property
    def demands(self) -> Table:
        """Each demand's `id`, `from`, `to`, `offered` and carried `rate`, `max_delay` and `mean_delay`."""
        asked = self.problem.demands
        return Table({**_ends(asked), "offered": asked["rate"], **self._native.demands()})

    @cached_property
    def links(self) -> Table:
        """The problem's links, with their `load`, `utilisation` and `price`."""
        links = self.problem.links
        share = np.divide(self.loads, links["capacity"], out=np.full(len(links), np.nan), where=links["capacity"] > 0)
        return Table({**links.columns, "load": self.loads, "utilisation": share, "price": self.prices})

    @cached_property
    def paths(self) -> Table:
        """Each path's `demand`, `id`, `from`, `to`, `rate`, `delay`, `hops`, `nodes`, `links`, `steps` and `share`."""
        paths = self._native.paths(self.problem._native, self.problem.nodes)
        demand = paths["demand"]
        ends = {name: column[demand] for name, column in _ends(self.problem.demands).items()}
        return Table({"demand": demand, **ends, **paths, "share": paths["rate"] / self.rates[demand]})

    def to_networkx(self) -> networkx.MultiDiGraph[Any]:
        """A graph with an edge for each directed link, whose key is its position and whose data is its row."""
        import networkx

        graph: networkx.MultiDiGraph[Any] = networkx.MultiDiGraph()
        graph.add_nodes_from(self.problem.nodes)
        for position, row in enumerate(self.links):
            graph.add_edge(row.pop("from"), row.pop("to"), position, **row)
        return graph

    def moved_from(self, earlier: Solution) -> float:
        """The Mbit/s of an `earlier` solution for the same demands that this one carries on another path."""
        return self._native.moved_from(checked_solution(earlier)._native)

    def write(self, file: _files.File) -> None:
        """Saves the solution file to a path or an open file."""
        _files.write(file, self._write)

    def write_paths(self, file: _files.File) -> None:
        """Saves the paths as the command's CSV."""
        _files.write(file, partial(self._native.write_paths, self.problem._native))

    def write_links(self, file: _files.File) -> None:
        """Saves the loads and prices as the command's CSV."""
        _files.write(file, partial(self._native.write_links, self.problem._native))

    def page(self, title: str = "Solution", upgrades: Iterable[Upgrade] = ()) -> Page:
        """The report page, perhaps with what `upgrades` has found."""
        rows = list(map(astuple, upgrades))
        return Page(_files.to_bytes(partial(self._native.write_page, self.problem._native, title, rows)).decode())

    def _repr_html_(self) -> str:
        return self.page()._repr_html_()

    def __repr__(self) -> str:
        figures = f"value {self.value}, bound {self.bound}" if self.has_flow else self.reason
        return f"<Solution {self.status}: {figures}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return read_solution, (_files.to_bytes(self._write), self.problem)

    def _write(self, out: Any) -> None:
        self._native.write(self.problem._native, out)


def checked_solution(solution: Solution) -> Solution:
    if not isinstance(solution, Solution):
        raise TypeError(f"a {type(solution).__name__} is no Solution; get one from solve or read_solution")
    return solution


def _ends(demands: Table) -> dict[str, NDArray[Any]]:
    return {name: demands[name] for name in ("id", "from", "to")}


def read_solution(file: _files.File | bytes, problem: Problem) -> Solution:
    """Reads a solution file of `problem`. Its figures are taken as written; `verify` checks them."""
    return Solution(problem, _native.read_solution(_files.source(file), checked(problem)._native))


def verify(problem: Problem, solution: Solution | _files.File | bytes) -> Verdict:
    """Checks every claim of a solution or its file, with none of the solver's code."""
    answer = solution if isinstance(solution, Solution) else read_solution(solution, problem)
    return Verdict(**answer._native.verify(checked(problem)._native))
