"""GZ at 0° to 60° with free trim, by NavalToolbox. Usage: righting_levers.py MESH VOLUME LCG KG

Prints the seconds from reading the mesh to the curve, without the import, and the levers.
"""

import json
import sys
import time

import navaltoolbox


def main(mesh: str, volume: float, lcg: float, kg: float) -> None:
    start = time.perf_counter()
    calculator = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(mesh)), 1025.0)
    curve = calculator.gz_curve(1025.0 * volume, (lcg, 0.0, kg), [float(heel) for heel in range(61)])
    print(json.dumps({"seconds": time.perf_counter() - start, "gz_m": list(curve.values())}))


if __name__ == "__main__":
    main(sys.argv[1], *map(float, sys.argv[2:5]))
