"""What a run returns."""

import html
import json
from functools import cached_property
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native


def _structured(columns: list[tuple[str, list[float] | list[str]]]) -> NDArray[np.void]:
    arrays: dict[str, NDArray[Any]] = {}
    for name, values in columns:
        while name in arrays:
            name += "_"
        arrays[name] = np.asarray(values)
    table = np.empty(len(columns[0][1]), dtype=[(name, array.dtype) for name, array in arrays.items()])
    for name, array in arrays.items():
        table[name] = array
    return table


class Result:
    """The results of a run. Printing it gives the findings, and a notebook shows the whole report."""

    def __init__(self, report: _native.Report) -> None:
        self._report = report

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The content of summary.json."""
        summary: dict[str, Any] = json.loads(self._report.summary())
        return summary

    @cached_property
    def tables(self) -> dict[str, NDArray[np.void]]:
        """Each CSV table by its name, as a structured array that `pandas.DataFrame` takes. An empty cell is NaN."""
        return {name: _structured(columns) for name, columns in self._report.tables()}

    @property
    def warnings(self) -> list[str]:
        """Every distinct warning."""
        return self._report.warnings()

    def html(self) -> str:
        """The report as one self-contained page."""
        return self._report.html()

    def write(self, folder: str | PathLike[str]) -> None:
        """Writes the files that the command line writes, and removes the run's checkpoints."""
        self._report.write(folder)

    def __repr__(self) -> str:
        return self._report.text()

    def _repr_html_(self) -> str:
        # A frame keeps the report's style apart from the notebook's.
        page = html.escape(self.html())
        return f'<iframe srcdoc="{page}" style="width:100%;height:80vh;border:0;background:white"></iframe>'
