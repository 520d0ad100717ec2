"""The comparisons as Markdown."""

import cmath
import math
from collections.abc import Sequence
from pathlib import Path

from .decays import DECAYS
from .motions import LINEAR, MODELS, Series

LEAST_FOR_PHASE = 0.2
"""A smaller response has no phase to speak of."""


def markdown(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in (header, *rows)]
    lines.insert(1, "|---" * len(header) + "|")
    return "\n".join(lines)


def root_mean_square(values: Sequence[float]) -> float:
    return math.sqrt(sum(value**2 for value in values) / len(values))


def error(series: Series, method: str) -> str:
    points = [point for point in series.points if method in point.computed]
    if not points:
        has_motion = method == LINEAR or series.motion in MODELS[method]
        return "No result" if has_motion else ""
    words = f"{root_mean_square([abs(point.computed[method]) - point.measured for point in points]):.2f}"
    phase_errors = [
        math.remainder(math.degrees(cmath.phase(point.computed[method])) - point.phase_deg, 360)
        for point in points
        if point.phase_deg is not None and point.measured >= LEAST_FOR_PHASE
    ]
    if phase_errors:
        words += f", {root_mean_square(phase_errors):.0f}°"
    if len(points) < len(series.points):
        words += f" ({len(points)} points)"
    return words


def motions(all_series: Sequence[Series]) -> str:
    methods = [LINEAR, *MODELS]
    rows = [
        [
            series.ship.name,
            series.motion.capitalize(),
            f"{series.course.heading_deg:g}°",
            f"{series.course.froude_number:.3g}",
            str(len(series.points)),
            f"{max(point.measured for point in series.points):.2f}",
            *(error(series, method) for method in methods),
        ]
        for series in all_series
    ]
    header = ["Ship", "Motion", "Heading", "Fn", "Points", "Greatest", *(f"`{method}`" for method in methods)]
    return markdown(header, rows)


def damping(ratios: dict[str, list[float]]) -> str:
    header = ["Damping ratio", *(f"{decay.full_scale_speed_kn:g} kn, {decay.amplitude_deg:g}°" for decay in DECAYS)]
    rows = [["Measured", *(f"{decay.ratio:.4f}" for decay in DECAYS)]]
    for method, values in ratios.items():
        cells = (f"{value:.4f} ({value / decay.ratio:.1f} times)" for value, decay in zip(values, DECAYS, strict=True))
        rows.append([f"`{method}`", *cells])
    return markdown(header, rows)


def put(page: Path, name: str, table: str) -> None:
    """Replaces what stands between the page's two comments of this name."""
    mark = f"<!-- {name} -->"
    before, _, after = page.read_text(encoding="utf-8").split(mark)
    page.write_text(f"{before}{mark}\n\n{table}\n\n{mark}{after}", encoding="utf-8")
