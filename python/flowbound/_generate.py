"""Seeded problems."""

from __future__ import annotations

from . import _native, _notes
from ._problem import Problem


def generate(
    nodes: int | Problem = 100,
    demands: int | None = None,
    *,
    shape: str | None = None,
    seed: int = 1,
    load: float = 1.0,
    stretch: float | None = None,
    objective: str | None = None,
) -> Problem:
    """A synthetic network of so many `nodes` with its traffic; or, given a problem, new traffic for its network.

    The keywords are the flags of `flowbound generate`, and the same ones give the same problem.
    """
    settings = {"demands": demands, "shape": shape, "seed": seed, "load": load, "stretch": stretch}
    if isinstance(nodes, Problem):
        problem = nodes._like(_native.generate_traffic(nodes._native, settings))
        _notes.warn(["replaced the problem's own demands"] if nodes._native.sizes()[2] else [])
    else:
        problem = Problem(_native.generate_wan(nodes, settings))
    return problem if objective is None else problem.replace(objective=objective)
