"""Ship roll in the time domain: righting levers, histories, capsize statistics and stability boundaries."""

from ._analyses import (
    assess,
    basin,
    boundary,
    branch,
    compare,
    crosscheck,
    decay,
    estimate,
    gz,
    limits,
    montecarlo,
    polar,
    seakeeping,
    simulate,
    sweep,
)
from ._native import VERSION, InputError, RunError
from ._result import Result
from ._run import ShiprollWarning, example, example_names, merge, run

__version__ = VERSION
__all__ = [
    "InputError",
    "Result",
    "RunError",
    "ShiprollWarning",
    "assess",
    "basin",
    "boundary",
    "branch",
    "compare",
    "crosscheck",
    "decay",
    "estimate",
    "example",
    "example_names",
    "gz",
    "limits",
    "merge",
    "montecarlo",
    "polar",
    "run",
    "seakeeping",
    "simulate",
    "sweep",
]
