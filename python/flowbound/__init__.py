"""Routes traffic over a wide-area network within hard delay limits, with proved bounds.

Rates are Mbit/s and delays are milliseconds throughout. docs/python.md is the manual.
"""

from ._failures import Findings, Row, Standing, failures
from ._generate import generate
from ._native import VERSION as __version__
from ._options import InputOptions, SolveOptions
from ._page import Page
from ._problem import Problem
from ._progress import Progress, StudyProgress
from ._reading import from_networkx, from_tables, read
from ._solution import Class, Guarantee, Solution, Stats, Upgrade, Verdict, read_solution, verify
from ._solver import Solver, solve, trim, upgrades
from ._table import Table
from .errors import Error, InputError, Interrupted, Note, OptionError, SolverError

__all__ = [
    "Class",
    "Error",
    "Findings",
    "Guarantee",
    "InputError",
    "InputOptions",
    "Interrupted",
    "Note",
    "OptionError",
    "Page",
    "Problem",
    "Progress",
    "Row",
    "Solution",
    "SolveOptions",
    "Solver",
    "SolverError",
    "Standing",
    "Stats",
    "StudyProgress",
    "Table",
    "Upgrade",
    "Verdict",
    "__version__",
    "failures",
    "from_networkx",
    "from_tables",
    "generate",
    "read",
    "read_solution",
    "solve",
    "trim",
    "upgrades",
    "verify",
]
