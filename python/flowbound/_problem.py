"""A network, its demands and an objective."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _files, _native, _notes
from ._demands import CURVES, is_among
from ._table import Table, as_array
from .errors import InputError, OptionError


class Origins(NamedTuple):
    """A column that says, for each directed link, which edge or row it came from."""

    heading: str
    cells: Sequence[Any]


class Problem:
    """A valid problem, which never changes. `read`, `from_networkx`, `from_tables` and `generate` make one."""

    def __init__(
        self, native: _native.Problem, nodes: tuple[Hashable, ...] | None = None, origins: Origins | None = None
    ) -> None:
        if not isinstance(native, _native.Problem):
            raise TypeError("make a Problem with read, from_networkx, from_tables or generate")
        self._native = native
        self._origins = origins
        #: The nodes, as they were given.
        self.nodes: tuple[Hashable, ...] = tuple(native.names()) if nodes is None else nodes

    @property
    def objective(self) -> str:
        """What is optimised."""
        return str(self._native.settings()["objective"])

    @property
    def max_utilisation(self) -> float:
        """The share of every capacity that may be used."""
        return float(self._native.settings()["max_utilisation"])

    @property
    def split_steps(self) -> int | None:
        """N, where each path carries a whole number of Nths of its demand's carried rate."""
        steps: int | None = self._native.settings()["split_steps"]
        return steps

    @cached_property
    def node_table(self) -> Table:
        """Each node's `id`, the `name` that files and messages know it by, `lat`, `lon` and `transit`."""
        columns = self._native.nodes()
        transit = np.array(columns["transit"], dtype=bool)
        return Table({"id": self.nodes, "name": self._native.names(), **columns, "transit": transit})

    @cached_property
    def links(self) -> Table:
        """The directed links, with the problem file's fields, and the `edge` or `row` that each came from."""
        origins = {self._origins.heading: self._origins.cells} if self._origins else {}
        return self._with_nodes({**self._native.links(), **origins})

    @cached_property
    def demands(self) -> Table:
        """The demands, with the problem file's fields. No limit is infinity."""
        return self._with_nodes(self._native.demands())

    def find_links(self, source: Hashable, target: Hashable, key: Hashable = None) -> NDArray[np.intp]:
        """The positions of the links from `source` to `target`, or of those of a multigraph's edge with this `key`."""
        found = self._links_by_ends.get((self._position(source), self._position(target)), [])
        if key is not None:
            edges = self._origins.cells if self._origins and self._origins.heading == "edge" else None
            found = [link for link in found if edges and edges[link][2:] == (key,)]
        if not found:
            keyed = "" if key is None else f" with the key {key!r}"
            raise InputError(f"there is no link from {source!r} to {target!r}{keyed}")
        return np.array(found, dtype=np.intp)

    def replace(self, **settings: Any) -> Problem:
        """A copy with another `objective`, `max_utilisation` or `split_steps`."""
        solver = _native.Solver(self._native)
        solver.update(settings)
        return self._like(solver.problem())

    def fail(self, *failures: Hashable) -> Problem:
        """A copy in which these have failed: nodes, edges such as `(u, v)`, or names as `--fail` takes them."""
        solver = _native.Solver(self._native)
        self._fail_in(solver, failures)
        return self._like(solver.problem())

    def write(self, file: _files.File) -> None:
        """Saves the problem file to a path or an open file."""
        _files.write(file, self._native.write)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and (self._native, self.nodes) == (other._native, other.nodes)

    def __hash__(self) -> int:
        return hash(self._native.sizes())

    def __repr__(self) -> str:
        nodes, links, demands = self._native.sizes()
        return f"<Problem {self.objective}: {nodes} nodes, {links} directed links, {demands} demands>"

    def __reduce__(self) -> tuple[Any, ...]:
        """As the problem file, with the curves that no file can hold beside it."""
        native, custom, curves = self._native, self._native.with_custom_curves(), []
        if custom:
            curves = [(field, self.demands[field][custom].tolist()) for field in CURVES]
            native = _with_curves(native, custom, [(field, [None] * len(custom)) for field in CURVES])
        return _restore, (_files.to_bytes(native.write), custom, curves, self.nodes, self._origins)

    def _like(self, native: _native.Problem) -> Problem:
        """A problem with the same nodes and links."""
        return Problem(native, self.nodes, self._origins)

    def _with_nodes(self, columns: dict[str, Any]) -> Table:
        nodes = as_array(self.nodes)
        return Table({**columns, "from": nodes[columns["from"]], "to": nodes[columns["to"]]})

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {node: position for position, node in enumerate(self.nodes)}

    def _position(self, node: Hashable) -> int:
        if not is_among(node, self._positions):
            raise InputError(f"the problem has no node {node!r}")
        return self._positions[node]

    @cached_property
    def _links_by_ends(self) -> dict[tuple[int, int], list[int]]:
        links = self._native.links()
        found: dict[tuple[int, int], list[int]] = {}
        for position, ends in enumerate(zip(links["from"].tolist(), links["to"].tolist(), strict=True)):
            found.setdefault(ends, []).append(position)
        return found

    def _fail_in(self, solver: _native.Solver, failures: Iterable[Hashable]) -> None:
        """The `solver` holds a problem with these nodes and links."""
        before = solver.sizes()[1]
        solver.fail(self._failure_names(failures))
        if removed := before - solver.sizes()[1]:
            _notes.warn([f"removed {removed} of the demands with their failed node, so later ones have new positions"])

    def _listed_failures(self, keyword: str, given: Any) -> list[Any]:
        """The value of a `keyword` that takes one failure or several."""
        if isinstance(given, str) or not isinstance(given, Iterable):
            return [given]
        ends = given[:2] if isinstance(given, tuple) and len(given) in (2, 3) else [given]
        if is_among(given, self._positions) or all(is_among(end, self._positions) for end in ends):
            raise OptionError(f"{keyword} is {given!r}, which may be one failure or several; give a list of them")
        return list(given)

    def _failure_names(self, failures: Iterable[Any]) -> list[str]:
        """A string is a name already, which may be a node's."""
        names = self._native.names()

        def name(failure: Any) -> str:
            if isinstance(failure, str) and (
                failure not in self._positions or names[self._position(failure)] == failure
            ):
                return failure
            if is_among(failure, self._positions) or not (isinstance(failure, tuple) and len(failure) in (2, 3)):
                return f"node:{names[self._position(failure)]}"
            if len(failure) == 3:
                return f"link:#{self.find_links(*failure)[0]}"
            return "link:" + ":".join(names[self._position(end)] for end in failure)

        return list(map(name, failures))


def checked(problem: Problem) -> Problem:
    if not isinstance(problem, Problem):
        raise TypeError(f"a {type(problem).__name__} is no Problem; make one with read, from_networkx or from_tables")
    return problem


def _with_curves(native: _native.Problem, demands: list[int], curves: list[tuple[str, list[Any]]]) -> _native.Problem:
    solver = _native.Solver(native)
    solver.update_demands(demands, curves)
    return solver.problem()


def _restore(
    file: bytes,
    custom: list[int],
    curves: list[tuple[str, list[Any]]],
    nodes: tuple[Hashable, ...],
    origins: Origins | None,
) -> Problem:
    native, _ = _native.read_problem(("a pickle", file), None, {"format": "json"})
    return Problem(_with_curves(native, custom, curves) if custom else native, nodes, origins)
