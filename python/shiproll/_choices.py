"""How the native part is to run a scenario."""

from dataclasses import dataclass
from os import PathLike


@dataclass(frozen=True)
class Choices:
    # None stands for every analysis that has a section.
    analyses: list[str] | None = None
    # 0 stands for all cores.
    threads: int = 0
    checkpoints: str | PathLike[str] | None = None
