"""Problems from files, graphs and tables."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Any

from . import _columns, _files, _native, _notes
from ._columns import Column, Columns, Listing
from ._demands import Demands, is_among
from ._options import InputOptions, ReadOptions
from ._problem import Origins, Problem
from ._solver import Solver
from ._table import Table
from .errors import InputError, OptionError

if TYPE_CHECKING:
    import networkx
    from typing_extensions import Unpack


@dataclass
class _Network:
    """What the native module takes for one."""

    attributes: list[tuple[str, str]]
    names: Column
    nodes: list[Column]
    links: Listing
    directed: bool | None


def read(file: _files.File | bytes, demands: Any = None, **options: Unpack[ReadOptions]) -> Problem:
    """Reads a problem or a topology in any format that the command does, from a path, an open file or bytes.

    `demands` replace the file's own. They are another file, or anything that `from_networkx` takes.
    """
    flags = _flags(options)
    given = Demands(demands, flags)
    try:
        native, notes = _native.read_problem(_files.source(file), given.for_file(), flags)
    except InputError as error:
        raise _as_option_error(error) or given.locate(error) from None
    given.check_size(native.sizes()[0])
    return _finish(Problem(native), given, options, notes)


def from_networkx(
    graph: networkx.Graph[Any],
    demands: Any = None,
    *,
    capacity: str = "capacity",
    delay: str = "delay",
    **options: Unpack[InputOptions],
) -> Problem:
    """Takes a graph of any of the four kinds. An undirected edge is two links, each with the whole capacity.

    `capacity` and `delay` name the edges' attributes. `demands` is a list of dicts with the problem file's field
    names, a frame, a dict of columns, a dict of rates by pair, a square matrix in the order of `graph.nodes`, or
    a file.
    """
    if not hasattr(graph, "is_multigraph"):
        raise InputError(f"a {type(graph).__name__} is no NetworkX graph; for frames and arrays, use from_tables")
    any_graph: Any = graph
    rows = list(any_graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True))
    columns = _columns.columns_of([row[-1] for row in rows], "edges")
    # The usual name need not be there: another word, a length or a default may stand in.
    named = {"capacity": capacity, "delay": delay}
    fields = {field: name for field, name in named.items() if name != field or name in columns}
    chosen = options.get("fields") or {}
    options["fields"] = {**fields, **chosen} if isinstance(chosen, Mapping) else chosen
    links = Listing([("", [row[0] for row in rows]), ("", [row[1] for row in rows])], list(columns.items()))
    nodes = _columns.columns_of([data for _, data in graph.nodes(data=True)], "nodes")
    own = {name: value for name, value in graph.graph.items() if name != "name"}
    edges = [row[:-1] for row in rows]
    return _assemble(list(graph), nodes, links, edges, graph.is_directed(), own, demands, options)


def from_tables(network: Any, demands: Any = None, *, nodes: Any = None, **options: Unpack[InputOptions]) -> Problem:
    """Takes a `network` of one link a row: a frame, a dict of arrays, a structured array or a list of dicts.

    `demands` are as for `from_networkx`. `nodes` is a list of them, or a table with `id` and perhaps `lat`, `lon`
    and `transit`. Nodes that it lacks follow in the order of the links, or by number if all are numbered.
    """
    if _files.is_file(network):
        raise InputError("the network is a file; use read")
    links = _columns.listing(_columns.columns_of(network, "links"), "links", _flags(options))
    listed, columns = _listed_nodes(nodes)
    for position, ends in enumerate(zip(*(cells for _, cells in links.ends), strict=True)):
        if any(end is None or end != end or not isinstance(end, Hashable) for end in ends):
            raise InputError(f"row {position} of the links has the ends {ends!r}; give two nodes", edge=position)
    met = dict.fromkeys(chain.from_iterable(zip(*(cells for _, cells in links.ends), strict=True)))
    order = sorted(met) if set(map(type, met)) == {int} else met
    directed = True if isinstance(network, Table) else None
    return _assemble(list(dict.fromkeys(chain(listed, order))), columns, links, None, directed, {}, demands, options)


def _listed_nodes(nodes: Any) -> tuple[list[Hashable], Columns]:
    if nodes is None:
        return [], {}
    is_plain = not (isinstance(nodes, Mapping | Table) or _columns.is_pandas(nodes, "DataFrame"))
    if is_plain and not getattr(getattr(nodes, "dtype", None), "names", None):
        nodes = _columns.cells(nodes)
        nodes = nodes if any(isinstance(node, Mapping) for node in nodes) else {"id": nodes}
    columns = _columns.columns_of(nodes, "nodes")
    if "id" not in columns:
        raise InputError(f'the nodes need the field "id", but have {", ".join(map(repr, columns)):.200}')
    listed = columns.pop("id")
    seen: dict[Hashable, None] = {}
    for node in listed:
        if node is None or not isinstance(node, Hashable) or is_among(node, seen):
            raise InputError(f"node {node!r} is listed twice, or is no hashable value; rename or remove it")
        seen[node] = None
    return listed, columns


def _assemble(
    nodes: Sequence[Hashable],
    node_columns: Columns,
    links: Listing,
    edges: Sequence[tuple[Hashable, ...]] | None,
    directed: bool | None,
    attributes: Mapping[Any, Any],
    demands: Any,
    options: InputOptions,
) -> Problem:
    """`edges` are those of a graph, one for each row of the `links`."""
    flags, names = _flags(options), _names(nodes)
    for keyword in ReadOptions.__annotations__.keys() - InputOptions.__annotations__.keys():
        if flags.get(keyword) is not None:
            raise OptionError(f"{keyword} is for a network in a file; leave it out, or use read")
    given = Demands(demands, flags)
    named = Listing([(heading, list(map(names.__getitem__, cells))) for heading, cells in links.ends], links.columns)
    network = _Network(
        list(_leaves(attributes)), ("", list(names.values())), list(node_columns.items()), named, directed
    )
    try:
        native, notes, rows = _native.read_listed(network, given.for_nodes(names), flags)
    except InputError as error:
        raise _as_option_error(error) or _locate(error, nodes, links, edges) or given.locate(error) from None
    if given.size is not None and set(nodes) == set(range(given.size)) and list(nodes) != list(range(given.size)):
        notes.append("took the matrix in the order in which the nodes are listed, which is not that of their numbers")
    origins = Origins("row", rows) if edges is None else Origins("edge", [edges[row] for row in rows])
    notes = [re.sub(r" \(line \d+\)", "", note) for note in notes]
    return _finish(Problem(native, tuple(nodes), origins), given, options, notes)


def _names(nodes: Sequence[Hashable]) -> dict[Hashable, str]:
    """What files, pages and messages call each node. Of nodes that print alike, as 1 and "1" do, some get a number.

    A string keeps its own name, so that it means the same node whether it is taken as one or as a name.
    """
    names: dict[Hashable, str] = {}
    taken = {node for node in nodes if isinstance(node, str)}
    for position, node in enumerate(nodes):
        text = node if isinstance(node, str) else str(node)
        name = text.encode(errors="replace").decode()
        while name in taken and not (text is node and name == text):
            name = f"{name} #{position}"
        names[node] = name
        taken.add(name)
    return names


def _leaves(attributes: Mapping[Any, Any]) -> Iterable[tuple[str, str]]:
    """A graph may nest its units, as in `units: {"delay": "us"}`."""
    for name, value in attributes.items():
        inner = value.items() if isinstance(value, Mapping) and "unit" in str(name) else [(None, value)]
        for key, leaf in inner:
            yield str(name) if key is None else f"{name}.{key}", f"{_columns.spell(leaf):.100}"


def _flags(options: Mapping[str, Any]) -> dict[str, Any]:
    """Those that the native module applies."""
    flags = {name: value for name, value in options.items() if name != "fail"}
    return {**flags, "fields": dict(flags["fields"])} if isinstance(flags.get("fields"), Mapping) else flags


def _as_option_error(error: InputError) -> OptionError | None:
    is_about_a_flag = error.line is None and re.match(r"--[a-z-]+ (is|for|knows|names) ", error.message)
    return OptionError(str(InputError(error.message))) if is_about_a_flag else None


def _locate(
    error: InputError, nodes: Sequence[Hashable], links: Listing, edges: Sequence[tuple[Hashable, ...]] | None
) -> InputError | None:
    """Names the node or the edge in place of its line."""
    if error.file not in ("graph", "nodes", "links"):
        return None
    if error.line is None or error.file == "graph":
        return InputError(error.message)
    row = error.line - 1
    if error.file == "nodes":
        return InputError(f"node {nodes[row]!r}: {error.message}")
    if edges is not None:
        return InputError(f"edge {edges[row]!r}: {error.message}", edge=edges[row])
    source, target = (cells[row] for _, cells in links.ends)
    return InputError(f"row {row} of the links ({source!r} -> {target!r}): {error.message}", edge=row)


def _finish(problem: Problem, demands: Demands, options: InputOptions, notes: Iterable[str]) -> Problem:
    if demands.curves:
        solver = Solver(problem)
        solver.update_demands(slice(None), **demands.curves)
        problem = solver.problem
    if (failed := options.get("fail")) is not None:
        problem = problem.fail(*problem._listed_failures("fail", failed))
    _notes.warn(notes)
    return problem
