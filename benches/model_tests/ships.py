"""The ships of the model tests, as scenarios."""

import math
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Ship:
    name: str
    length_m: float
    scenario: str
    """TOML, without the hull's file, the speed and the sea."""
    hull: Path
    in_time: tuple[str, ...] = ()
    """Overrides for runs in time."""


S175 = """
ship = { length_m = 175, draught_m = 9.5, gm_m = 0.996, roll_gyradius_m = 8.331, pitch_gyradius_m = 42, \
yaw_gyradius_m = 42 }
period.method = "reduced-3dof"
damping.ratio = 0.08
"""

WIGLEY = """
ship = { length_m = 3, draught_m = 0.1875, kg_m = 0.17, roll_gyradius_m = 0.105, pitch_gyradius_m = 0.75 }
period.method = "reduced-3dof"
damping.ratio = 0.05
"""

KCS = """
ship = { length_m = 230, draught_m = 10.8, gm_m = 0.6, roll_gyradius_m = 12.88, pitch_gyradius_m = 57.5 }
hull = { scale = 31.6, bow = "-x", baseline = -0.341835 }
period.method = "reduced-3dof"
damping.method = "ikeda"
"""

KVLCC2 = """
ship = { length_m = 320, draught_m = 20.8, kg_m = 18.6, roll_gyradius_m = 23.2 }
hull = { scale = 58, bow = "-x", baseline = -0.358677 }
period.method = "reduced-3dof"
damping.method = "ikeda-adjusted"
"""

SECTION = """
ship = { length_m = 4, draught_m = 0.2, kg_m = 0.106, roll_gyradius_m = 0.144 }
hydrodynamics.sections = 9
period.method = "reduced-3dof"
damping.method = "ikeda-strip"
"""


def wigley_offsets() -> list[tuple[float, float, float]]:
    """Journée's form III, with upright sides above the water."""
    length, half_breadth, draught, depth = 3.0, 0.15, 0.1875, 0.25
    heights = [draught * (level / 24) ** 1.5 for level in range(25)] + [depth]
    points = []
    for station in range(61):
        along = station / 30 - 1
        for height in heights:
            down = max(1 - height / draught, 0.0)
            share = (1 - down**2) * (1 - along**2) * (1 + 0.2 * along**2)
            points.append((0.5 * length * (along + 1), half_breadth * share, height))
    return points


def section_offsets() -> list[tuple[float, float, float]]:
    half_breadth, bilge_radius, depth = 0.2, 0.0512, 0.256
    outline = [(0.0, 0.0)]
    for step in range(13):
        angle = 0.5 * math.pi * step / 12
        outline.append((half_breadth - bilge_radius * (1 - math.sin(angle)), bilge_radius * (1 - math.cos(angle))))
    outline.append((half_breadth, depth))
    return [(float(x), y, z) for x in range(5) for y, z in outline]


def written(path: Path, points: list[tuple[float, float, float]]) -> Path:
    path.write_text("x,y,z\n" + "".join(f"{x:.6f},{y:.6f},{z:.6f}\n" for x, y, z in points))
    return path


def third_party(folder: Path, name: str) -> Path:
    for path in (folder / name, folder / f"{name}.gz"):
        if path.is_file():
            return path.resolve()
    raise SystemExit(f"{folder} has no {name}. benches/model_tests/README.md says where it is published.")


def all_ships(hulls: Path, scratch: Path) -> list[Ship]:
    return [
        Ship("S175", 175, S175, third_party(hulls, "s175.mgf")),
        Ship("Wigley III", 3, WIGLEY, written(scratch / "wigley.csv", wigley_offsets()), ("ship.kg_m=0.15",)),
        Ship("KCS", 230, KCS, third_party(hulls, "kcs.obj")),
        Ship("KVLCC2", 320, KVLCC2, third_party(hulls, "kvlcc2.obj")),
        Ship("Section", 4, SECTION, written(scratch / "section.csv", section_offsets())),
    ]
