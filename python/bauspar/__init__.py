"""Simulates a building-society collective (Bausparkollektiv).

>>> import bauspar
>>> result = bauspar.run("vogt-linear", engine="cohorts")
>>> round(result.quarters["waiting_time"][-1] / 4, 2)
8.19

Each function does what the program's command of the same name does, with the same numbers.
`run` explains the arguments that they share.
"""

from bauspar._commands import contract, examples, run, solve, steady, stress, sweep
from bauspar._errors import InputError, ScenarioWarning, VersionError
from bauspar._native import __version__
from bauspar._results import (
    EnsembleResult,
    Result,
    RunResult,
    SolveResult,
    StressResult,
    SweepResult,
)

__all__ = [
    "EnsembleResult",
    "InputError",
    "Result",
    "RunResult",
    "ScenarioWarning",
    "SolveResult",
    "StressResult",
    "SweepResult",
    "VersionError",
    "__version__",
    "contract",
    "examples",
    "run",
    "solve",
    "steady",
    "stress",
    "sweep",
]
