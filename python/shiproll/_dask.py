"""Spreads the shards of a run over the workers of a Dask client."""

from typing import Any

from . import _native
from ._choices import Choices

# Several shards for each thread even out their times, and keep small the loss when a worker dies.
SHARDS_PER_THREAD = 4
# Workers may still be waiting in a queue when the run starts.
FEWEST_SHARDS = 16


def _shard(packed: bytes, analyses: list[str] | None, number: int, count: int) -> bytes:
    return _native.Scenario.unpack(packed).shard(Choices(analyses, threads=1), number, count)


def spread(
    client: Any, scenario: _native.Scenario, analyses: list[str] | None, threads: int, count: int | None
) -> _native.Report:
    packed = scenario.pack(Choices(analyses, threads))
    if count is None:
        count = max(FEWEST_SHARDS, SHARDS_PER_THREAD * sum(client.nthreads().values()))
    # Unlike scattered data, a task's result can be made again after the workers that held it have gone.
    held = client.submit(bytes, packed, pure=False)
    futures = [client.submit(_shard, held, analyses, number, count, pure=False) for number in range(1, count + 1)]
    try:
        shards = client.gather(futures)
    finally:
        client.cancel([*futures, held])
    return _native.Scenario.unpack(packed).merge(Choices(threads=threads), shards)
