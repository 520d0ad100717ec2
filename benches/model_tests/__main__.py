"""Runs the model tests, and writes their tables and figures into the manual."""

import argparse
import sys
import tempfile
from pathlib import Path

from . import decays, figures, motions, tables
from .program import Program
from .ships import all_ships


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/model-tests", description=__doc__)
    parser.add_argument("hulls", type=Path, help="the folder with the third-party hulls")
    parser.add_argument("--program", type=Path, required=True, help="the shiproll to run")
    parser.add_argument("--docs", type=Path, required=True, help="the folder with validation.md")
    arguments = parser.parse_args()
    program = Program(arguments.program)

    all_series = []
    with tempfile.TemporaryDirectory() as scratch:
        ships = all_ships(arguments.hulls, Path(scratch))
        ratios = decays.ratios(program, next(ship for ship in ships if ship.name == "KVLCC2"))
        for ship in ships:
            print(f"Running {ship.name}", file=sys.stderr)
            of_ship = motions.measured(ship)
            for series in of_ship:
                motions.add_linear(program, series)
                motions.add_runs(program, series)
            name = ship.name.split()[0].lower()
            figures.draw(of_ship, arguments.docs / "figures" / f"model-test-{name}.png")
            all_series += of_ship

    for name, table in (("motions", tables.motions(all_series)), ("damping", tables.damping(ratios))):
        tables.put(arguments.docs / "validation.md", name, table)
        print(table, end="\n\n")


main()
