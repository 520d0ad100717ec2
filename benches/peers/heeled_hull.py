"""Prints how much head waves vary GM, by each model of shiproll and by Capytaine on the heeled hull.

Usage: heeled_hull.py SHIPROLL [MESH.stl SCALE LENGTH DRAUGHT KG]

The hull is heeled by 3° and held in roll. Its other modes are free, and it has no speed. The roll
moment about G, over the weight and the sine of the heel, is the variation of GM. Without a mesh,
three hulls are drawn here. A mesh must have its bow towards +x, and its keel at z = 0.
"""

import gzip
import json
import logging
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import capytaine as cpt
import numpy as np
import trimesh
import xarray as xr
from numpy.typing import NDArray

Floats = NDArray[np.float64]

DENSITY = 1025.0
GRAVITY = 9.81
HEEL = np.radians(3.0)
# Of pitch and of yaw, as a share of the length.
GYRADIUS = 0.25
WAVE_LENGTH_SHARES = (0.65, 0.8, 1.0, 1.25, 1.5, 2.0)
WAVE_HEIGHT = 0.2
MODELS = ("body-exact", "rigid-body", "third-order", "roll")
PANELS_ALONG = 60
PANELS_PER_SIDE = 14
# The heights at which a mesh is measured, up to this many times its draught.
LEVELS = 260
HIGHEST_LEVEL = 1.3
HEAVE, ROLL, PITCH = 2, 3, 4
MODES = ("Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw")
FREE = [mode for mode in range(len(MODES)) if mode != ROLL]


@dataclass
class Hull:
    name: str
    stations: Floats
    heights: Floats
    # A row for each station.
    half_breadths: Floats
    draught: float
    kg: float
    length: float
    # The section [hull] for shiproll, where that reads a mesh and not these offsets.
    mesh: str | None = None

    def write(self, path: Path) -> None:
        rows = [",".join(["x (m)/z (m)", *(f"{z:.5f}" for z in self.heights)])]
        for x, row in zip(self.stations, self.half_breadths, strict=True):
            rows.append(",".join(f"{value:.5f}" for value in (x, *row)))
        path.write_text("\n".join(rows) + "\n")


def flared_hull(name: str, length: float, breadth: float, draught: float, kg: float, flare: float) -> Hull:
    """Boxy amidships and fine at the ends, where the sections widen above the water by `flare`."""
    along = -np.cos(np.linspace(0, np.pi, PANELS_ALONG + 1))[:, None]
    wetted = 1 - np.cos(np.linspace(0, 0.5 * np.pi, 25))
    up = np.concatenate([wetted, np.linspace(1, 2, 13)[1:]])[None, :]
    waterline = 1 - np.abs(along) ** np.where(along < 0, 4.0, 2.5)
    boxy = (1 - (1 - np.minimum(up, 1)) ** 4) ** 0.25
    endward = along**2
    shape = (1 - endward) * boxy + endward * up**flare
    half_breadths = 0.5 * breadth * np.minimum(waterline * shape, 1)
    return Hull(name, 0.5 * length * (along[:, 0] + 1), draught * up[0], half_breadths, draught, kg, length)


def read_hull(path: Path, scale: float, length: float, draught: float, kg: float) -> Hull:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as file:
        mesh = trimesh.load_mesh(file, file_type="stl").apply_scale(scale)
    heights = np.linspace(0, HIGHEST_LEVEL * draught, LEVELS)
    low = mesh.vertices[mesh.vertices[:, 2] < heights[-1], 0]
    along = -0.9995 * np.cos(np.linspace(0, np.pi, PANELS_ALONG + 1))
    stations = 0.5 * (low.max() + low.min() + np.ptp(low) * along)

    half_breadths = np.zeros((len(stations), LEVELS))
    for row, x in zip(half_breadths, stations, strict=True):
        for side in trimesh.intersections.mesh_plane(mesh, (1, 0, 0), (x, 0, 0)):
            _, y, z = side[np.argsort(side[:, 2])].T
            np.maximum(row, np.interp(heights, z, y, left=0, right=0), out=row)
    section = f"{{ file = {json.dumps(str(path.resolve()))}, scale = {scale} }}"
    return Hull(path.name.split(".")[0], stations, heights, half_breadths, draught, kg, length, section)


def wetted_outline(hull: Hull, half_breadths: Floats) -> Floats:
    """Points (y, z) around a heeled section, from the starboard waterline to the port one."""
    keel = max(int(np.argmax(half_breadths > 0)) - 1, 0)
    port_y = np.concatenate([[0.0], half_breadths[keel:]])
    port_z = np.concatenate([[hull.heights[keel]], hull.heights[keel:]]) - hull.draught
    y, z = np.concatenate([-port_y[::-1], port_y]), np.concatenate([port_z[::-1], port_z])
    y, z = y * np.cos(HEEL) - z * np.sin(HEEL), y * np.sin(HEEL) + z * np.cos(HEEL)
    wet = np.flatnonzero(z < 0)
    if len(wet) == 0:
        return np.zeros((2 * PANELS_PER_SIDE + 1, 2))

    girth = np.concatenate([[0.0], np.cumsum(np.hypot(np.diff(y), np.diff(z)))])
    first, last = (np.interp(0.0, z[pair], girth[pair]) for pair in ([wet[0], wet[0] - 1], [wet[-1], wet[-1] + 1]))
    middle = girth[len(port_y)] if z[len(port_y)] < 0 else 0.5 * (first + last)
    at = np.interp(np.linspace(0, 2, 2 * PANELS_PER_SIDE + 1), [0, 1, 2], [first, middle, last])
    return np.column_stack([np.interp(at, girth, y), np.minimum(np.interp(at, girth, z), 0.0)])


def panel_mesh(xs: Floats, outlines: Floats) -> Any:
    around = outlines.shape[1]
    points = [(x, y, z) for x, outline in zip(xs, outlines, strict=True) for y, z in outline]
    corners = [i * around + j for i in range(len(xs) - 1) for j in range(around - 1)]
    return cpt.Mesh(np.array(points), np.array([(c, c + 1, c + around + 1, c + around) for c in corners]))


def hydrostatics(hull: Hull, xs: Floats, outlines: Floats) -> tuple[float, Floats, Floats]:
    """The volume, G, and the stiffness about G in heave and pitch, with the roll moments of those two."""
    y, z = outlines[..., 0], outlines[..., 1]
    areas = -np.trapezoid(z, y, axis=1)
    volume = float(np.trapezoid(areas, xs))
    buoyancy_z = np.trapezoid(-np.trapezoid(0.5 * z * z, y, axis=1), xs) / volume
    og = hull.kg - hull.draught
    centre = np.array([np.trapezoid(areas * xs, xs) / volume, -og * np.sin(HEEL), og * np.cos(HEEL)])

    breadths = y[:, -1] - y[:, 0]
    ones = np.ones_like(xs)
    levers = {HEAVE: ones, ROLL: 0.5 * (y[:, -1] + y[:, 0]) - centre[1], PITCH: centre[0] - xs}
    stiffness = np.zeros((len(MODES), len(MODES)))
    for row, lever in levers.items():
        for column in (HEAVE, PITCH):
            stiffness[row, column] = np.trapezoid(breadths * lever * levers[column], xs)
    stiffness[PITCH, PITCH] += volume * (buoyancy_z - centre[2])
    return volume, centre, DENSITY * GRAVITY * stiffness


def by_panels(hull: Hull, wave_lengths: Floats) -> list[float]:
    xs = hull.stations
    outlines = np.array([wetted_outline(hull, row) for row in hull.half_breadths])
    volume, centre, stiffness = hydrostatics(hull, xs, outlines)
    mass = DENSITY * volume
    gyradius = GYRADIUS * hull.length
    inertia = mass * np.diag([1, 1, 1, 0, gyradius**2, gyradius**2])
    body = cpt.FloatingBody(panel_mesh(xs, outlines), dofs=cpt.rigid_body_dofs(rotation_center=centre))

    variations = []
    for frequency in np.sqrt(2 * np.pi * GRAVITY / wave_lengths):
        cases = {"omega": [frequency], "wave_direction": [np.pi], "radiating_dof": list(MODES), "rho": DENSITY}
        solved = cpt.BEMSolver().fill_dataset(xr.Dataset(coords=cases), body, progress_bar=False, hydrostatics=False)
        solved = solved.squeeze().sel(influenced_dof=list(MODES), radiating_dof=list(MODES))
        solved = solved.transpose(..., "influenced_dof", "radiating_dof")
        # Capytaine's motions go as exp(−i·ω·t).
        impedance = stiffness - frequency**2 * (inertia + solved.added_mass.values)
        impedance = impedance - 1j * frequency * solved.radiation_damping.values
        forces = solved.excitation_force.values
        motions = np.linalg.solve(impedance[np.ix_(FREE, FREE)], forces[FREE])
        moment = forces[ROLL] - impedance[ROLL, FREE] @ motions
        variations.append(float(abs(moment) / (mass * GRAVITY * np.sin(HEEL))))
    return variations


def run(program: str, command: str, hull: Hull, model: str, wave_length: float) -> Any:
    hull_section = hull.mesh or '{ file = "hull.csv" }'
    with tempfile.TemporaryDirectory() as folder:
        hull.write(Path(folder) / "hull.csv")
        scenario = Path(folder) / "scenario.toml"
        scenario.write_text(
            f"ship = {{ length_m = {hull.length}, draught_m = {hull.draught}, kg_m = {hull.kg} }}\n"
            f"hull = {hull_section}\n"
            "damping.ratio = 0.05\n"
            "period.natural_period_s = 20\n"
            f'coupling.model = "{model}"\n'
            f'sea = {{ kind = "regular", heading_deg = 180, length_m = {wave_length}, height_m = {WAVE_HEIGHT} }}\n'
            "simulate.duration_s = 10\n"
        )
        arguments = [program, command, str(scenario), "--json", "--out", f"{folder}/results"]
        return json.loads(subprocess.run(arguments, check=True, capture_output=True).stdout)[command]


def by_model(program: str, hull: Hull, model: str, wave_lengths: Floats) -> list[float]:
    runs = [run(program, "simulate", hull, model, wave_length) for wave_length in wave_lengths]
    return [found["coupling"]["gm_variation"]["own_m"] for found in runs]


def by_balance(program: str, hull: Hull, wave_lengths: Floats) -> list[float]:
    """That of roll alone."""
    waves = [run(program, "gz", hull, "roll", wave_length)["wave"] for wave_length in wave_lengths]
    return [(wave["gm_max_m"] - wave["gm_min_m"]) / WAVE_HEIGHT for wave in waves]


def print_table(program: str, hull: Hull) -> None:
    wave_lengths = hull.length * np.array(WAVE_LENGTH_SHARES)
    reference = by_panels(hull, wave_lengths)
    print(f"\n| {hull.name}, λ/L | {' | '.join(f'{share:g}' for share in WAVE_LENGTH_SHARES)} |")
    print("|---" * (len(wave_lengths) + 1) + "|")
    print(f"| Capytaine (m/m) | {' | '.join(f'{value:.3f}' for value in reference)} |")
    for model in MODELS:
        own = (
            by_balance(program, hull, wave_lengths) if model == "roll" else by_model(program, hull, model, wave_lengths)
        )
        cells = (f"{100 * (a / b - 1):+.0f} %" for a, b in zip(own, reference, strict=True))
        print(f"| `{model}` | {' | '.join(cells)} |")


def main(program: str, *given: str) -> None:
    logging.disable(logging.WARNING)
    if given:
        hulls = [read_hull(Path(given[0]), *map(float, given[1:]))]
    else:
        hulls = [
            flared_hull("Container ship", length=240, breadth=36, draught=11, kg=14.2, flare=1.2),
            flared_hull("Ferry", length=120, breadth=21, draught=4.8, kg=8.3, flare=0.7),
            flared_hull("Slender ship", length=150, breadth=19, draught=8, kg=7, flare=1.0),
        ]
    for hull in hulls:
        print_table(program, hull)


if __name__ == "__main__":
    main(*sys.argv[1:])
