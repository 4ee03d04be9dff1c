"""Links and demands in all their forms, as plain columns. No Python loop runs over an array's rows."""

from __future__ import annotations

import json
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import chain
from operator import methodcaller
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._table import Table, as_array
from .errors import InputError

Columns: TypeAlias = dict[str, list[Any]]
#: A heading and its cells.
Column: TypeAlias = tuple[str, list[Any]]


@dataclass
class Listing:
    """Links or demands, one a row."""

    ends: list[Column]
    columns: list[Column]


def columns_of(given: Any, what: str) -> Columns:
    """From a frame, a `Table`, a structured array, a dict of columns or a list of dicts."""
    if isinstance(given, Table):
        return {name: cells(column) for name, column in given.columns.items() if name not in ("edge", "row")}
    if is_pandas(given, "DataFrame"):
        given = with_keys_as_columns(given)
        if not given.columns.is_unique:
            raise InputError(f"two columns of the {what} have the same name; rename or remove one")
        return {str(name): cells(column) for name, column in given.items()}
    if isinstance(given, np.ndarray) and given.dtype.names:
        return {name: cells(given[name]) for name in given.dtype.names}
    if isinstance(given, Mapping):
        return _broadcast(given, what)
    rows = list(given) if isinstance(given, Iterable) else [given]
    if not all(issubclass(kind, Mapping) for kind in set(map(type, rows))):
        position, odd = next(found for found in enumerate(rows) if not isinstance(found[1], Mapping))
        raise InputError(
            f"item {position} of the {what} is {odd!r:.60}; give a list of dicts, a dict of columns or a frame"
        )
    return {str(name): list(map(methodcaller("get", name), rows)) for name in dict.fromkeys(chain.from_iterable(rows))}


def with_keys_as_columns(frame: Any) -> Any:
    """`groupby` leaves the ends in the index. Levels without names are no keys: they may be nodes that are tuples."""
    keys = frame.index.names
    return frame.reset_index() if len(keys) > 1 and all(key is not None and key not in frame for key in keys) else frame


def _broadcast(given: Mapping[Any, Any], what: str) -> Columns:
    """A single value stands for a whole column of it."""
    columns = {str(name): cells(column) for name, column in given.items() if is_column(column)}
    lengths = {name: len(column) for name, column in columns.items()}
    if len(set(lengths.values())) > 1:
        raise InputError(f"the columns of the {what} differ in length: {lengths}")
    rows = max(lengths.values(), default=1)
    return {str(name): columns.get(str(name), [value] * rows) for name, value in given.items()}


def is_pandas(given: object, kind: str) -> bool:
    return isinstance(given, getattr(sys.modules.get("pandas"), kind, ()))


def is_column(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | Mapping) and getattr(given, "ndim", 1) > 0


def cells(column: Any) -> list[Any]:
    """As Python's own values, with None for pandas' gaps."""
    if is_pandas(column, "Series") and column.hasnans:
        column = column.astype(object).where(column.notna(), None)
    elif isinstance(column, np.ndarray) and column.dtype.kind == "m":
        column = column.astype("timedelta64[us]")  # In a finer unit, they would become bare numbers.
    return list(column.tolist() if hasattr(column, "tolist") else column)


def spell(value: Any) -> str:
    """The text of a cell that is no plain string or number. The native module calls this."""
    if isinstance(value, np.ndarray | np.generic):
        value = cells(np.asarray(value)[np.newaxis])[0]
    if isinstance(value, timedelta):
        return f"{value / timedelta(milliseconds=1)} ms"
    if isinstance(value, set | frozenset):
        value = sorted(value, key=str)
    if isinstance(value, list | tuple | bool):
        return json.dumps(value, default=lambda item: item.tolist() if hasattr(item, "tolist") else str(item))
    pandas = sys.modules.get("pandas")
    is_gap = value is None or (pandas is not None and (value is pandas.NA or value is pandas.NaT))
    return "" if is_gap else str(value)


def listing(columns: Columns, what: str, options: dict[str, Any]) -> Listing:
    """Finds the ends among the `columns`."""
    if not columns:
        return Listing([("from", []), ("to", [])], [])
    found = _native.end_columns(list(columns), what == "demands", options)
    if found is None:
        raise InputError(
            f'the {what} need the fields "from" and "to", but have {", ".join(map(repr, columns)):.200}; rename '
            "two, or pass --field from=NAME and the same for to"
        )
    items = list(columns.items())
    return Listing([items[at] for at in found], [item for at, item in enumerate(items) if at not in found])


def is_labelled_matrix(frame: Any, options: dict[str, Any]) -> bool:
    """Its nodes may be called A and B, like the ends of a list. A pivot table's sources need not be destinations."""
    if not frame.size or any(kind.kind not in "iuf" for kind in frame.dtypes):
        return False
    headings = list(map(str, frame.columns))
    if not set(headings).isdisjoint(map(str, frame.index[: len(headings)])):
        return True
    return not is_pandas(frame.index, "RangeIndex") and not _native.end_columns(headings, True, options)


def is_matrix(given: Any) -> bool:
    if isinstance(given, np.ndarray):
        return given.ndim > 1
    return hasattr(given, "tocoo") or (isinstance(given, list | tuple) and len(given) > 0 and is_column(given[0]))


def of_matrix(given: Any, labels: Sequence[Sequence[Hashable]] | None = None) -> tuple[Listing, int]:
    """The demands of a matrix, and its size. Their ends are `labels` of rows and of columns, or else positions."""
    if hasattr(given, "tocoo"):
        shape, sparse = given.shape, given.tocsr().tocoo()
        sources, targets, rates = sparse.row, sparse.col, sparse.data.astype(float)
    else:
        try:
            dense: NDArray[np.float64] = np.ma.filled(np.ma.asarray(given, dtype=float), 0)
        except (TypeError, ValueError) as error:
            raise InputError(f"a matrix of demands holds only numbers ({error}); or give a list of dicts") from None
        shape = dense.shape
        sources, targets = np.nonzero(dense)[:2]
        rates = np.asarray(dense)[sources, targets]
    if len(shape) != 2 or (labels is None and shape[0] != shape[1]):
        raise InputError(f"the matrix of demands has the shape {shape}; give a square one, or a dict of columns")
    if labels is not None:
        sources, targets = as_array(labels[0])[sources], as_array(labels[1])[targets]
    kept = (sources != targets) & (rates != 0) & ~np.isnan(rates)
    ends = [("from", cells(sources[kept])), ("to", cells(targets[kept]))]
    return Listing(ends, [("rate", cells(rates[kept]))]), shape[0]
