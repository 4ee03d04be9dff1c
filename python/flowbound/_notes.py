"""Notes, as warnings at the caller's own line."""

import inspect
import warnings
from collections.abc import Iterable

from ._wording import in_keywords
from .errors import Note


def warn(notes: Iterable[str]) -> None:
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for note in notes:
        warnings.warn(in_keywords(note), Note, stacklevel=level)
