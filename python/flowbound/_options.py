"""The keywords that several functions share. None stands for a keyword's default."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from threading import Event
from typing import Any, TypedDict


class InputOptions(TypedDict, total=False):
    """The command's input flags; docs/formats.md says what each does."""

    objective: str | None
    default_capacity: float | None
    default_delay: float | None
    rate_unit: str | None
    delay_unit: str | None
    length_unit: str | None
    max_delay: float | None
    stretch: float | None
    scale_rates: float | None
    max_utilisation: float | None
    split_steps: int | None
    max_hops: int | None
    max_paths: int | None
    weight_by_rate: bool | None
    #: "one-way" or "two-way".
    links: str | None
    #: For each field, the column or attribute that holds it.
    fields: Mapping[str, str] | None
    #: What has failed, as for `Problem.fail`.
    fail: str | Iterable[Hashable] | None
    at: str | int | None
    ends: str | None
    encoding: str | None
    decimal: str | None


class ReadOptions(InputOptions, total=False):
    """With those that only a network's file has a use for."""

    format: str | None
    columns: str | Sequence[str] | None


class SolveOptions(TypedDict, total=False):
    """The settings of a solve."""

    #: "exact", "pass", "pass-m", "pass-t" or "greedy".
    algorithm: str | None
    #: The relative gap to prove.
    gap: float | None
    #: Seconds, after which the best answer so far is returned.
    time_limit: float | None
    #: 0 is one a core. The answer is the same on any number.
    threads: int | None
    #: "auto", "lp" or "first-order".
    method: str | None
    #: The share of each demand that PASS drops.
    epsilon: float | None
    prescale: bool | None
    #: True shows a line on standard error. A function gets each `Progress`, or a study's `StudyProgress`.
    progress: bool | Callable[[Any], object] | None
    #: Once it is set, the best answer so far is returned.
    cancel: Event | None
