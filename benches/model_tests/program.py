"""Runs the command line."""

import json
import subprocess
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .ships import Ship


class Refused(Exception):
    """The program has not accepted the input."""


@dataclass(frozen=True)
class Program:
    path: Path

    def run(self, command: str, ship: Ship, overrides: Iterable[str]) -> Any:
        """The command's part of the summary."""
        with tempfile.TemporaryDirectory() as folder:
            scenario = Path(folder) / "ship.toml"
            scenario.write_text(ship.scenario)
            arguments = [str(self.path), command, str(scenario), "--json", "--out", folder]
            for override in (f"hull.file={json.dumps(str(ship.hull))}", *overrides):
                arguments += ["--set", override]
            done = subprocess.run(arguments, capture_output=True, text=True)
        if done.returncode != 0:
            raise Refused(done.stderr.strip())
        return json.loads(done.stdout)[command]
