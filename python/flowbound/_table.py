"""Results as columns."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas


class Table:
    """Read-only NumPy columns of one length. `table["rate"]` is a column, and iteration gives the rows as dicts."""

    def __init__(self, columns: Mapping[str, Collection[Any]]) -> None:
        self._columns = {name: as_array(column) for name, column in columns.items()}
        for column in self._columns.values():
            column.flags.writeable = False

    @property
    def columns(self) -> Mapping[str, NDArray[Any]]:
        """Each column by its name."""
        return MappingProxyType(self._columns)

    def to_frame(self) -> pandas.DataFrame:
        """A copy as a pandas frame."""
        import pandas

        return pandas.DataFrame(self._columns, copy=True)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._columns[name]

    def __len__(self) -> int:
        return len(next(iter(self._columns.values())))

    def __iter__(self) -> Iterator[dict[str, Any]]:
        rows = zip(*(column.tolist() for column in self._columns.values()), strict=True)
        return (dict(zip(self._columns, row, strict=True)) for row in rows)

    def __repr__(self) -> str:
        return f"<Table of {len(self)} rows: {', '.join(self._columns)}>"


def as_array(items: Collection[Any]) -> NDArray[Any]:
    """One cell an item, even if that is a tuple."""
    return items if isinstance(items, np.ndarray) else np.fromiter(items, dtype=object, count=len(items))
