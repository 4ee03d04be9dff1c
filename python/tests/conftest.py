import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import flowbound


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def command():
    """Runs the command that the package installs."""

    def run(*arguments, **options):
        words = [sys.executable, "-m", "flowbound", *map(str, arguments)]
        return subprocess.run(words, capture_output=True, text=True, timeout=120, **options)

    return run


@pytest.fixture
def graph():
    """From a to c: 10 Mbit/s directly in 1 ms, and 30 over b in 10 ms."""
    graph = nx.Graph()
    graph.add_edge("a", "c", capacity=10, delay=1)
    graph.add_edge("a", "b", capacity=30, delay=4, tags=["deep sea"], risks=["duct"])
    graph.add_edge("b", "c", capacity=50, delay=6, risks=["duct"])
    return graph


@pytest.fixture
def problem(graph):
    return flowbound.from_networkx(graph, [{"id": "calls", "from": "a", "to": "c", "rate": 100}])


@pytest.fixture(scope="session")
def wan():
    """Large enough to take many rounds."""
    return flowbound.generate(150, seed=3)


@pytest.fixture(autouse=True)
def _ctrl_c():
    """A shell starts a background job with the signal ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)
