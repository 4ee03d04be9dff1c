"""A study in batches, on an executor. Placing and retrying them is the executor's job."""

from __future__ import annotations

import math
import pickle
import time
import zlib
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any

from . import _native
from ._problem import Problem
from ._solution import Solution

#: Enough to keep a few workers busy on a small study.
_LEAST_BATCHES = 8
#: Seconds between two looks at the clock and at `cancel`.
_POLL = 0.1
#: Seconds past the time limit in which a running batch may still hand in its rows.
_GRACE = 2.0

Part = dict[str, Any]


def study(
    executor: Executor,
    problem: Problem,
    plan: _native.Solution | None,
    names: list[str],
    top: int | None,
    size: int | None,
    settings: dict[str, Any],
) -> tuple[Part, BaseException | None]:
    """Returns the findings, and the Ctrl-C that cut them short, if one did."""
    started = time.time()
    # The whole network is solved once, here, so that every batch starts from the same plan.
    (base, plan), raised = _native.study(problem._native, plan, [], top, {**settings, "progress": None})
    limit, cancel, progress = settings.get("time_limit"), settings.get("cancel"), settings["progress"]
    deadline = started + (math.inf if limit is None else limit)

    def stop(grace: float) -> str | None:
        is_cancelled = raised is not None or (cancel is not None and cancel.is_set())
        return "cancelled" if is_cancelled else "time-limit" if time.time() >= deadline + grace else None

    parts: list[Part] = []
    pending: set[Future[Part | None]] = set()
    try:
        if not stop(0):
            # The caller's own nodes stay here: a worker may lack their classes.
            cargo = zlib.compress(pickle.dumps(Solution(Problem(problem._native), plan)), level=1)
            options = {name: value for name, value in settings.items() if name not in ("progress", "cancel")}
            # The executor's own workers fill the cores.
            options["threads"] = 1 if options.get("threads") is None else options["threads"]
            for batch in _deal(names, size):
                pending.add(executor.submit(run_batch, cargo, batch, top, options, deadline))
        while pending and not stop(_GRACE):
            finished, pending = wait(pending, _POLL, FIRST_COMPLETED)
            parts.extend(filter(None, (future.result() for future in finished)))
            if progress:
                progress(done=_done(parts), cases=len(names), seconds=time.time() - started)
    except KeyboardInterrupt as interrupt:
        raised = interrupt
    finally:
        for future in pending:
            future.cancel()
    found = _native.merge_findings(problem._native, base, parts)
    unfinished = len(names) - _done(parts)
    ending = (stop(0) or "time-limit") if unfinished else "finished"
    return {**found, "rows": found["rows"][:top], "cases": len(names), "unfinished": unfinished, "stop": ending}, raised


def run_batch(cargo: bytes, names: list[str], top: int | None, options: dict[str, Any], deadline: float) -> Part | None:
    """Runs on a worker. It depends on nothing else there, so a batch that is lost can be run again."""
    if time.time() >= deadline:
        return None
    plan = pickle.loads(zlib.decompress(cargo))
    options = {**options, "time_limit": max(deadline - time.time(), 0)}
    (found, _), raised = _native.study(plan.problem._native, plan._native, names, top, options)
    if raised is not None:
        raise raised
    return found


def _deal(names: list[str], size: int | None) -> list[list[str]]:
    """Each batch prepares the network anew, so they grow with the study. Neighbours, which cost alike, are parted."""
    count = math.ceil(len(names) / size) if size else min(len(names), max(_LEAST_BATCHES, math.isqrt(len(names))))
    return [names[first::count] for first in range(count)]


def _done(parts: list[Part]) -> int:
    return sum(part["cases"] - part["unfinished"] for part in parts)
