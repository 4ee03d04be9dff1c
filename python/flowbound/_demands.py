"""The demands that a caller gives with a network."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from difflib import get_close_matches
from itertools import repeat
from operator import is_not
from typing import Any

from . import _columns, _files
from ._columns import Listing
from .errors import InputError

CURVES = ("utility", "penalty")


class Demands:
    """A file, rows in memory or nothing."""

    def __init__(self, given: Any, options: dict[str, Any]) -> None:
        self._file = _files.source(given) if _files.is_file(given) else None
        self._listing: Listing | None = None
        #: The size of a matrix whose rows are the nodes in their order.
        self.size: int | None = None
        #: The columns that no table can hold.
        self.curves: _columns.Columns = {}
        if given is not None and self._file is None:
            self._listing = self._list(given, options)

    def _list(self, given: Any, options: dict[str, Any]) -> Listing:
        if _columns.is_pandas(given, "Series") and given.index.nlevels == 2:
            given = given.rename_axis(["from", "to"]).reset_index(name="rate")
        elif _columns.is_pandas(given, "DataFrame"):
            given = _columns.with_keys_as_columns(given)
            if _columns.is_labelled_matrix(given, options):
                return _columns.of_matrix(given.fillna(0), [given.index.tolist(), given.columns.tolist()])[0]
        elif _columns.is_matrix(given):
            listing, self.size = _columns.of_matrix(given)
            return listing
        if isinstance(given, Mapping) and all(isinstance(rates, Mapping) for rates in given.values()):
            given = {(source, target): rate for source, rates in given.items() for target, rate in rates.items()}
        if isinstance(given, Mapping) and all(isinstance(key, tuple) and len(key) == 2 for key in given):
            given = {"from": [key[0] for key in given], "to": [key[1] for key in given], "rate": given.values()}
        columns = _columns.columns_of(given, "demands")
        curves = {field: columns.pop(field) for field in CURVES if field in columns}
        self.curves = {field: cells for field, cells in curves.items() if any(map(is_not, cells, repeat(None)))}
        return _columns.listing(columns, "demands", options)

    def for_file(self) -> Any:
        """As the native module takes them, for a network that it has yet to read."""
        if self._listing is None:
            return self._file
        return self._listing, self.size is not None

    def for_nodes(self, names: Mapping[Hashable, str]) -> Any:
        """The same, for a network whose nodes have these `names`."""
        if self._listing is None:
            return self._file
        self.check_size(len(names))
        if self.size is not None:
            nodes = list(names)
            self._listing.ends = [(heading, list(map(nodes.__getitem__, at))) for heading, at in self._listing.ends]
        try:
            ends = [(heading, list(map(names.__getitem__, cells))) for heading, cells in self._listing.ends]
        except (KeyError, TypeError):
            raise self._unknown_node(names) from None
        return Listing(ends, self._listing.columns), False

    def check_size(self, nodes: int) -> None:
        if self.size not in (None, nodes):
            raise InputError(f"the matrix of demands has {self.size} rows, and the network {nodes} nodes")

    def locate(self, error: InputError) -> InputError:
        """Names the demand in place of its line, if the `error` is about one of these rows."""
        if self._listing is None or error.file != "demands":
            return error
        if error.line is None:
            return InputError(f"the demands: {error.message}")
        return self._fault(error.line - 1, error.message)

    def _fault(self, position: int, message: str) -> InputError:
        assert self._listing is not None
        source, target = (cells[position] for _, cells in self._listing.ends)
        subject = "" if message.startswith("demand ") else f"demand {position} ({source!r} -> {target!r}): "
        return InputError(subject + message, demand=position)

    def _unknown_node(self, known: Mapping[Any, str]) -> InputError:
        assert self._listing is not None
        rows = enumerate(zip(*(cells for _, cells in self._listing.ends), strict=True))
        position, end = next((at, end) for at, ends in rows for end in ends if not is_among(end, known))
        nodes = {name: node for node, name in known.items()}
        near = get_close_matches(str(end), nodes, n=1)
        advice = f"did you mean {nodes[near[0]]!r}?" if near else "correct it, or add it to the network"
        return self._fault(position, "an end is missing" if end is None else f"unknown node {end!r}; {advice}")


def is_among(node: object, nodes: Mapping[Any, Any]) -> bool:
    try:
        return node in nodes
    except TypeError:
        return False
