"""From a path or a dict to a result."""

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from . import _dask, _native
from ._choices import Choices
from ._result import Result

if TYPE_CHECKING:
    from distributed import Client

Path: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Path | Mapping[str, Any]
Overrides: TypeAlias = Mapping[str, Any] | None


class ShiprollWarning(UserWarning):
    """A method was used outside its range, a solver fell short, or an input was repaired."""


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    raise _native.InputError(f"a scenario cannot hold {value!r}. Give numbers, words, lists and dicts")


def _scenario(source: Source, overrides: Overrides) -> _native.Scenario:
    if isinstance(source, Mapping):
        scenario = _native.Scenario.from_json(json.dumps(source, default=_plain))
    else:
        scenario = _native.Scenario.load(source)
    for key, value in (overrides or {}).items():
        scenario.set(key, json.dumps(value, default=_plain))
    return scenario


def _result(report: _native.Report) -> Result:
    for warning in report.warnings():
        warnings.warn(warning, ShiprollWarning, stacklevel=3)
    return Result(report)


def run(
    scenario: Source,
    overrides: Overrides = None,
    *,
    analyses: str | Iterable[str] | None = None,
    threads: int = 0,
    checkpoints: Path | None = None,
    client: "Client | None" = None,
    shards: int | None = None,
) -> Result:
    """Performs every analysis that has a section in the scenario, or else those named.

    Args:
        scenario: The path of a TOML file, or its content as a dict. A dict's paths start at the working directory.
        overrides: Values by their dotted key, such as ``{"sea.height_m": 5}``.
        analyses: The names of commands.
        threads: On this machine; 0 means all cores.
        checkpoints: A folder from which an interrupted run resumes.
        client: Spreads ``montecarlo``, ``polar``, ``sweep`` and the long-term ``crosscheck`` over Dask workers.
        shards: The number of Dask tasks. Default: four for each worker thread, and at least 16.

    Raises:
        InputError: The scenario or a file that it names must be changed.
        RunError: A solver or the disk failed.
    """
    native = _scenario(scenario, overrides)
    if isinstance(analyses, str):
        analyses = [analyses]
    names = None if analyses is None else list(analyses)
    if client is None:
        return _result(native.run(Choices(names, threads, checkpoints)))
    if checkpoints is not None:
        raise _native.InputError("a run on a Dask client keeps no checkpoints. Give one of the two")
    return _result(_dask.spread(client, native, names, threads, shards))


def merge(scenario: Source, shards: Iterable[Path], overrides: Overrides = None, *, threads: int = 0) -> Result:
    """The result of a single run, from the files that ``--shard`` wrote."""
    contents = []
    for path in shards:
        with open(path, "rb") as file:
            contents.append(file.read())
    return _result(_scenario(scenario, overrides).merge(Choices(threads=threads), contents))


def example(name: str) -> dict[str, Any]:
    """A built-in example as a dict."""
    scenario: dict[str, Any] = json.loads(_native.example(name))
    return scenario


def example_names() -> list[str]:
    """The names of the built-in examples."""
    return list(_native.EXAMPLES)
