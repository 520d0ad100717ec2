"""Measured points against shiproll's curves."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from .motions import MODELS, Series

BLUE = "#0072b2"
MODEL_STYLES = (("#d55e00", "x"), ("#009e73", "+"), ("#cc79a7", "1"))
SOURCE_MARKERS = "os^"
PANEL_INCHES = (3.3, 2.5)
LEGEND_INCHES = 0.7


def draw_panel(axes: Any, series: Series, sources: Sequence[str]) -> None:
    axes.plot(*zip(*series.curve, strict=True), color=BLUE, label="seakeeping")
    for source, marker in zip(sources, SOURCE_MARKERS, strict=False):
        points = [(point.wave_length, point.measured) for point in series.points if point.source == source]
        if points:
            axes.plot(*zip(*points, strict=True), marker, color="black", fillstyle="none", label=f"Measured: {source}")
    for model, (colour, marker) in zip(MODELS, MODEL_STYLES, strict=False):
        points = [(point.wave_length, abs(point.computed[model])) for point in series.points if model in point.computed]
        if points:
            axes.plot(*zip(*points, strict=True), marker, color=colour, markersize=7, label=f"In time: {model}")
    scale = "k·a" if series.motion in ("roll", "pitch") else "a"
    axes.set_title(f"Heading {series.course.heading_deg:g}°, Fn {series.course.froude_number:.3g}", fontsize=10)
    axes.set_xlabel("Wave length over ship length")
    axes.set_ylabel(f"{series.motion.capitalize()} over {scale}")
    axes.set_ylim(bottom=0)
    axes.grid(color="0.9")


def draw(of_ship: Sequence[Series], path: Path) -> None:
    columns = 3 if len(of_ship) % 3 == 0 else min(len(of_ship), 4)
    rows = math.ceil(len(of_ship) / columns)
    figure = Figure(figsize=(columns * PANEL_INCHES[0], rows * PANEL_INCHES[1] + LEGEND_INCHES), layout="constrained")
    sources = sorted({point.source for series in of_ship for point in series.points})
    legend: dict[str, Any] = {}
    for index, series in enumerate(of_ship):
        axes = figure.add_subplot(rows, columns, index + 1)
        draw_panel(axes, series, sources)
        handles, labels = axes.get_legend_handles_labels()
        legend.update(zip(labels, handles, strict=True))
    labels = sorted(legend)
    figure.legend([legend[label] for label in labels], labels, loc="outside lower center", ncols=4, frameon=False)
    figure.suptitle(of_ship[0].ship.name)
    figure.savefig(path, dpi=90)
