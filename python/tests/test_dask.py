import os
import signal
import threading
import time

import pytest
import shiproll
from distributed import Client, LocalCluster

pytestmark = pytest.mark.filterwarnings("ignore::shiproll.ShiprollWarning")

OFFSETS = "x/z,0,4,8\n0,3,5,8\n30,8,8,8\n70,8,8,8\n100,0,2,5\n"
SCENARIO = {
    "ship": {"draught_m": 4, "gm_m": 0.6},
    "hull": {"file": "hull.csv"},
    "period": {"natural_period_s": 15},
    "damping": {"ratio": 0.03},
    "sea": {"kind": "jonswap", "significant_height_m": 4, "peak_period_s": 8},
    "failure": {"roll_deg": 8},
    "montecarlo": {"realisations": 6000, "duration_s": 1800},
}


@pytest.fixture
def client(tmp_path_factory):
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path_factory.mktemp("dask"))}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        yield client


def test_a_worker_dies_mid_run_and_the_answer_is_that_of_one_machine(client, tmp_path, monkeypatch):
    # The workers keep their own working directory, where the hull's path leads nowhere.
    monkeypatch.chdir(tmp_path)
    (tmp_path / "hull.csv").write_text(OFFSETS)
    assert not any(client.run(os.path.exists, "hull.csv").values())
    victim, pid = next(iter(client.run(os.getpid).items()))
    unfinished = []

    def end_a_worker():
        deadline = time.monotonic() + 120
        while not unfinished and time.monotonic() < deadline:
            states = client.cluster.scheduler.workers[victim]
            if states.processing and any("shard" in str(task.key) for task in list(states.has_what)):
                unfinished.append(len(states.processing))
                os.kill(pid, signal.SIGKILL)
            time.sleep(0.005)

    killer = threading.Thread(target=end_a_worker)
    killer.start()
    spread = shiproll.run(SCENARIO, client=client)
    killer.join()
    assert unfinished and victim not in client.nthreads()
    assert 0 < spread.summary["montecarlo"]["failures"] < 6000
    assert spread.summary == shiproll.run(SCENARIO).summary
