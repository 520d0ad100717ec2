"""A program that uses all of the Python interface of release 0.1.0. It must keep passing unchanged."""

import inspect
import json
from pathlib import Path

import numpy as np
import pytest
import shiproll
from distributed import Client, LocalCluster

pytestmark = pytest.mark.filterwarnings("ignore::shiproll.ShiprollWarning")

STORED = Path(__file__).parents[2] / "tests" / "stored"

EXAMPLES = [
    "basin",
    "beam-sea",
    "container-ship",
    "coupled",
    "criteria",
    "mathieu",
    "mathieu-hardening",
    "mathieu-softening",
    "polar",
    "pure-loss",
    "rare",
    "vessel-a",
    "vessel-b",
    "vessel-c",
]

FEW_RUNS = {"montecarlo": {"realisations": 64, "duration_s": 60}}
BARGE = {
    "ship": {"length_m": 100, "breadth_m": 20, "draught_m": 5, "depth_m": 12, "kg_m": 6, "roll_gyradius_m": 7},
    "hull": {"form": "box"},
    "period": {"natural_period_s": 10},
    "damping": {"ratio": 0.05},
}
WITHOUT_HULL = {"hull": {}, "restoring": {"c3": 1}, "ship.km_m": 5.76, "assess.modes": ["dead-ship"]}

# For each analysis but decay: a scenario or an example's name, and overrides that make it quick.
QUICK_RUNS = {
    "gz": (BARGE, {}),
    "estimate": ("vessel-b", WITHOUT_HULL),
    "seakeeping": (BARGE, {"hydrodynamics.sections": 9}),
    "simulate": ("beam-sea", {"simulate.duration_s": 60}),
    "montecarlo": ("beam-sea", FEW_RUNS),
    "branch": ("basin", {"branch": {"parameter": "restoring.gm_variation", "range": [0, 0.4]}}),
    "boundary": ("mathieu", {"boundary.amplitudes_deg": []}),
    "basin": ("basin", {"basin": {"points": 8, "values": [0, 0.3]}}),
    "polar": ("rare", {**FEW_RUNS, "polar": {"headings_deg": [30, 90], "speeds_kn": [5]}}),
    "assess": ("pure-loss", {}),
    "limits": ("vessel-b", {**WITHOUT_HULL, "limits": {"points": 3, "significant_heights_m": [0.5]}}),
    "crosscheck": ("vessel-b", {**WITHOUT_HULL, "assess.exposure_s": 60, "crosscheck": {"realisations": 32}}),
    "sweep": ("pure-loss", {}),
}


def test_names_remain():
    others = ["InputError", "Result", "RunError", "ShiprollWarning", "example", "example_names", "merge", "run"]
    for name in [*QUICK_RUNS, "decay", *others]:
        assert name in shiproll.__all__
        assert callable(getattr(shiproll, name))
    assert isinstance(shiproll.__version__, str)
    assert (Path(shiproll.__file__).parent / "py.typed").is_file()
    assert issubclass(shiproll.InputError, ValueError)
    assert issubclass(shiproll.RunError, RuntimeError)
    assert issubclass(shiproll.ShiprollWarning, UserWarning)


def test_defaults_remain():
    def defaults(function):
        return {name: parameter.default for name, parameter in inspect.signature(function).parameters.items()}

    of_run = {"overrides": None, "analyses": None, "threads": 0, "checkpoints": None, "client": None, "shards": None}
    assert of_run.items() <= defaults(shiproll.run).items()
    assert {"overrides": None, "threads": 0}.items() <= defaults(shiproll.merge).items()


def test_examples_are_dicts():
    names = shiproll.example_names()
    assert isinstance(names, list)
    for name in EXAMPLES:
        assert name in names
        example = shiproll.example(name=name)
        assert isinstance(example, dict)
        assert isinstance(example["title"], str)


@pytest.mark.parametrize("name", QUICK_RUNS)
def test_each_analysis_has_its_function(name):
    source, overrides = QUICK_RUNS[name]
    scenario = shiproll.example(source) if isinstance(source, str) else source
    result = getattr(shiproll, name)(scenario=scenario, overrides=overrides, threads=1)
    assert isinstance(result, shiproll.Result)
    assert set(result.summary) == {"shiproll", name}


def test_decay_takes_a_path_as_a_value(tmp_path):
    time = np.arange(300) * 0.25
    roll = 12 * np.exp(-0.024 * time) * np.cos(2 * np.pi * time / 8)
    record = tmp_path / "record.csv"
    np.savetxt(record, np.column_stack([time, roll]), fmt="%.4f", delimiter=",", header="time_s,roll_deg", comments="")
    result = shiproll.decay({"decay": {"file": record}})
    assert result.summary["decay"]["natural_period_s"] == pytest.approx(8, rel=0.01)


def test_a_scenario_is_a_path_or_a_string_and_analyses_are_a_name_or_several(tmp_path):
    path = STORED / "scenario.toml"
    whole = shiproll.run(path)
    assert shiproll.run(str(path), None, analyses="montecarlo").summary == whole.summary
    both = shiproll.run(
        scenario=path,
        overrides={"simulate.duration_s": 60},
        analyses=iter(["simulate", "montecarlo"]),
        threads=2,
        checkpoints=tmp_path,
        client=None,
        shards=None,
    )
    assert both.summary["montecarlo"] == whole.summary["montecarlo"]
    assert "simulate" in both.summary


@pytest.mark.parametrize("heels", [[0, 10, 20], (0, 10, 20), range(0, 30, 10), np.array([0.0, 10.0, 20.0])])
def test_overrides_take_sequences_and_numpy_values(heels):
    result = shiproll.gz(BARGE, {"gz.heel_deg": heels, "ship.gm_m": np.float32(2)})
    assert result.summary["gz"]["heel_deg"] == pytest.approx([0, 10, 20])
    assert result.summary["gz"]["gm_m"] == pytest.approx(2)


def test_a_result_has_its_summary_tables_warnings_and_files(tmp_path):
    with pytest.warns(shiproll.ShiprollWarning) as issued:
        result = shiproll.simulate(shiproll.example("mathieu"), {"simulate.duration_s": 200})
    assert isinstance(result.warnings, list)
    assert result.warnings == [str(warning.message) for warning in issued]
    assert result.summary["shiproll"]["version"] == shiproll.__version__

    history = result.tables["history"]
    assert isinstance(history, np.ndarray)
    assert history["roll_deg"].dtype == np.float64

    assert "Mathieu-type model" in repr(result)
    assert "<svg" in result.html()
    assert result._repr_html_().startswith("<iframe")

    result.write(folder=tmp_path / "first")
    result.write(str(tmp_path / "second"))
    for folder in [tmp_path / "first", tmp_path / "second"]:
        assert json.loads((folder / "summary.json").read_text(encoding="utf-8")) == result.summary
        for name in ["report.html", "history.csv", "history.svg", "history.png"]:
            assert (folder / name).is_file()


def test_errors_keep_their_classes(tmp_path):
    with pytest.raises(shiproll.InputError):
        shiproll.run(tmp_path / "absent.toml")
    with pytest.raises(shiproll.InputError):
        shiproll.example("no-such-example")
    (tmp_path / "file").write_text("a file where a folder should be")
    with pytest.raises(shiproll.RunError):
        shiproll.gz(BARGE).write(tmp_path / "file")


def test_the_shards_of_the_release_merge():
    path = STORED / "scenario.toml"
    shards = [STORED / "1-of-2.shard", str(STORED / "2-of-2.shard")]
    merged = shiproll.merge(path, shards)
    assert merged.summary["montecarlo"]["failures"] == shiproll.run(path).summary["montecarlo"]["failures"]
    renamed = shiproll.merge(scenario=path, shards=iter(shards), overrides={"title": "Renamed"}, threads=1)
    assert renamed.summary["shiproll"]["title"] == "Renamed"


def test_a_dask_client_gives_the_result_of_one_machine(tmp_path):
    scenario = shiproll.example("beam-sea")
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        spread = shiproll.montecarlo(scenario, FEW_RUNS, client=client, shards=2)
    assert spread.summary == shiproll.montecarlo(scenario, FEW_RUNS).summary
