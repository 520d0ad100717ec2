"""The measured motions in regular waves, and shiproll's in the same waves."""

import cmath
import csv
import math
import sys
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from .program import Program, Refused
from .ships import Ship

GRAVITY = 9.81
KNOT = 1852 / 3600
COLUMNS = {"sway": "sway_m", "heave": "heave_m", "roll": "roll_deg", "pitch": "pitch_deg"}
LINEAR = "seakeeping"
MODELS = {"roll": ("roll",), "body-exact": ("heave", "roll", "pitch"), "rigid-body": tuple(COLUMNS)}
"""The motions that each model has."""
USUAL_AMPLITUDE = 1 / 200
"""As a share of the wave's length, where a test does not state it."""
CURVE_POINTS = 120
ROLL_PERIODS = 40
ENCOUNTER_PERIODS = 16


@dataclass(frozen=True)
class Course:
    froude_number: float
    heading_deg: float

    def speed(self, ship: Ship) -> float:
        return self.froude_number * math.sqrt(GRAVITY * ship.length_m)


@dataclass
class Point:
    """Lengths are shares of the ship's. A response is complex, and over a or k·a."""

    source: str
    wave_length: float
    wave_amplitude: float
    measured: float
    phase_deg: float | None
    computed: dict[str, complex] = field(default_factory=dict)


@dataclass
class Series:
    """One motion of one ship on one course."""

    ship: Ship
    motion: str
    course: Course
    points: list[Point] = field(default_factory=list)
    curve: list[tuple[float, float]] = field(default_factory=list)
    """Wave length and linear response. The response is NaN where there is none."""


def measured(ship: Ship) -> list[Series]:
    found: dict[tuple[str, Course], Series] = {}
    with open(Path(__file__).with_name("measured.csv"), newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["ship"] == ship.name]
    for row in rows:
        course = Course(float(row["froude_number"]), float(row["heading_deg"]))
        series = found.setdefault((row["motion"], course), Series(ship, row["motion"], course))
        wave_length = float(row["wave_length"])
        point = Point(
            source=row["source"],
            wave_length=wave_length,
            wave_amplitude=float(row["wave_amplitude"] or USUAL_AMPLITUDE * wave_length),
            measured=float(row["response"]),
            phase_deg=float(row["phase_deg"]) if row["phase_deg"] else None,
        )
        series.points.append(point)
    return list(found.values())


def response(series: Series, wave_length: float, per_metre: float, phase_deg: float) -> complex:
    if series.motion in ("roll", "pitch"):
        per_metre = math.radians(per_metre) * wave_length * series.ship.length_m / math.tau
    return cmath.rect(per_metre, math.radians(phase_deg))


def add_linear(program: Program, series: Series) -> None:
    lengths = [point.wave_length for point in series.points]
    shortest, longest = 0.9 * min(lengths), 1.1 * max(lengths)
    on_curve = [shortest * (longest / shortest) ** (step / CURVE_POINTS) for step in range(CURVE_POINTS + 1)]
    overrides = [
        f"ship.speed_kn={series.course.speed(series.ship) / KNOT}",
        f"seakeeping.headings_deg=[{series.course.heading_deg}]",
        f"seakeeping.wave_lengths_m={[length * series.ship.length_m for length in lengths + on_curve]}",
    ]
    found = program.run("seakeeping", series.ship, overrides)["headings"][0]["responses"][series.motion]
    values = [
        None if amplitude is None else response(series, length, amplitude, phase)
        for length, amplitude, phase in zip(lengths + on_curve, found["amplitude"], found["phase_deg"], strict=True)
    ]
    for point, value in zip(series.points, values, strict=False):
        if value is not None:
            point.computed[LINEAR] = value
    for length, value in zip(on_curve, values[len(lengths) :], strict=True):
        series.curve.append((length, math.nan if value is None else abs(value)))


@cache
def roll_period(program: Program, ship: Ship) -> float:
    return float(program.run("estimate", ship, ship.in_time)["natural_period_s"])


@cache
def harmonics(program: Program, ship: Ship, model: str, course: Course, length: float, amplitude: float) -> Any:
    """The first harmonics of a run in a wave of this length and amplitude in metres, unless it fails."""
    number = math.tau / length
    speed = course.speed(ship)
    encounter = math.sqrt(GRAVITY * number) - number * speed * math.cos(math.radians(course.heading_deg))
    duration = max(ROLL_PERIODS * roll_period(program, ship), ENCOUNTER_PERIODS * math.tau / abs(encounter))
    overrides = [
        *ship.in_time,
        f"ship.speed_kn={speed / KNOT}",
        f"coupling.model={model}",
        f"sea={{kind='regular', heading_deg={course.heading_deg}, length_m={length}, height_m={2 * amplitude}}}",
        f"simulate={{duration_s={duration}, initial_heel_deg=0}}",
    ]
    try:
        return program.run("simulate", ship, overrides)["first_harmonics"]
    except Refused as refusal:
        print(f"{ship.name}, {model}, {course}: {refusal}", file=sys.stderr)
        return None


def add_runs(program: Program, series: Series) -> None:
    ship = series.ship
    for model in (model for model, motions in MODELS.items() if series.motion in motions):
        for point in series.points:
            amplitude = point.wave_amplitude * ship.length_m
            found = harmonics(program, ship, model, series.course, point.wave_length * ship.length_m, amplitude)
            if found is not None:
                harmonic = found[COLUMNS[series.motion]]
                per_metre = harmonic["amplitude"] / amplitude
                point.computed[model] = response(series, point.wave_length, per_metre, harmonic["phase_deg"])
