"""Prints the responses of wigley.toml by shiproll and by Capytaine. Usage: panel_responses.py SHIPROLL"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import capytaine as cpt
import numpy as np
import xarray as xr

LENGTH = 100.0
BREADTH = 10.0
DRAUGHT = 6.25
KG = 4.25
GYRADII = (3.5, 25.0, 25.0)
ROWS = (("Heave", 180), ("Pitch", 180), ("Heave", 90), ("Roll", 90))


def wigley(along: int = 80, down: int = 14) -> Any:
    xs = np.linspace(-1, 1, along + 1)
    zs = -np.linspace(1, 0, down + 1)
    points = [(0.5 * LENGTH * x, 0.5 * BREADTH * (1 - x * x) * (1 - z * z), DRAUGHT * z) for x in xs for z in zs]
    corners = [i * (down + 1) + j for i in range(along) for j in range(down)]
    port = cpt.Mesh(np.array(points), np.array([(c, c + 1, c + down + 2, c + down + 1) for c in corners]))
    return cpt.ReflectionSymmetricMesh(port, plane="xOz")


def panel_responses(frequencies: list[float]) -> Any:
    centre = (0.0, 0.0, KG - DRAUGHT)
    body = cpt.FloatingBody(wigley(), dofs=cpt.rigid_body_dofs(rotation_center=centre), center_of_mass=centre)
    volume = 4 / 9 * LENGTH * BREADTH * DRAUGHT
    area = 2 / 3 * LENGTH * BREADTH
    bg = KG - 5 / 8 * DRAUGHT
    roll = 4 / 105 * LENGTH * BREADTH**3 - volume * bg
    pitch = area * LENGTH**2 / 20 - volume * bg
    body.inertia_matrix = body.add_dofs_labels_to_matrix(1025 * volume * np.diag([1, 1, 1, *np.square(GYRADII)]))
    body.hydrostatic_stiffness = body.add_dofs_labels_to_matrix(1025 * 9.81 * np.diag([0, 0, area, roll, pitch, 0]))
    cases = {"omega": frequencies, "wave_direction": [np.pi, np.pi / 2], "radiating_dof": list(body.dofs), "rho": 1025}
    return cpt.post_pro.rao(cpt.BEMSolver().fill_dataset(xr.Dataset(coords=cases), body, progress_bar=False))


def main(program: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = [program, "run", str(Path(__file__).parents[1] / "wigley.toml"), "--json", "--out", folder]
        ours = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["seakeeping"]
    theirs = panel_responses(ours["frequencies_rad_s"])
    for mode, heading in ROWS:
        own = next(h for h in ours["headings"] if h["heading_deg"] == heading)["responses"][mode.lower()]["amplitude"]
        panel = np.abs(theirs.sel(radiating_dof=mode, wave_direction=np.radians(heading)).values.ravel())
        panel = panel if mode == "Heave" else np.degrees(panel)
        cells = (f"{a:.3f} / {b:.3f} ({100 * (a / b - 1):+.0f} %)" for a, b in zip(own, panel, strict=True))
        print(f"| {mode}, {heading}° | {' | '.join(cells)} |")


if __name__ == "__main__":
    main(sys.argv[1])
