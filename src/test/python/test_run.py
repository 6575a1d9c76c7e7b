"""Runs and their results, against the files that the command line writes."""

import datetime
import json
import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from kit import QUICK, SHORT, LeastSquares, shell
from pandas.testing import assert_frame_equal

import lnss


def test_the_default_day_over_mqtt_gives_the_commands_files():
    shell("run --out day")
    result = lnss.run(link="mqtt")
    written = pd.read_csv("day/epochs.csv")
    assert result.passed and result.summary["fixes"] == len(result.epochs) == 8641
    assert (result.epochs.time_utc == pd.to_datetime(written.pop("time_utc"))).all()
    assert_frame_equal(result.epochs.drop(columns="time_utc"), written, check_exact=True)
    summary = json.loads(Path("day/summary.json").read_text())
    assert result.summary | {"latency_ms": 0} == summary | {"latency_ms": 0}


@pytest.mark.filterwarnings("ignore::lnss.SimulationWarning")
@pytest.mark.parametrize("seed", range(12))
def test_a_table_from_memory_equals_that_from_a_folder(seed):
    random = np.random.default_rng(seed)
    step = random.choice([0.0125, 0.7, 1, 45])
    scenario = {
        "seed": seed,
        "start": datetime.datetime(2027, 1, 1) + datetime.timedelta(random.uniform(0, 3000)),
        "step": datetime.timedelta(seconds=step),
        "duration": f"{step * random.choice([0, 30, 1023, 1100]):f}s",
        "constellation": {"trim": False},
        "user": {"mask_deg": random.choice([5, 30, 89])},
        "receiver": {"algorithm": random.choice(["raim", "kalman", "rtk"]), "base": "NA"},
        "station": [{"name": "NA", "latitude_deg": -89.99}],
        "fault": [{"kind": "range-bias", "prn": 3, "bias_m": np.float32(200)}],
    }
    memory, folder = lnss.run(scenario), lnss.run(scenario, out="out")
    assert {"epochs", "epochs-NA"} <= set(memory.tables) == set(folder.tables)
    for name in ("epochs", "epochs-NA"):
        assert_frame_equal(memory.tables[name], folder.tables[name], check_exact=True)
    assert list(memory.tables["events"]) == list(folder.tables["events"])
    assert memory.scenario == folder.scenario


@pytest.mark.parametrize("name", ["crater", "differential", "integrity", "landing", "rtk"])
def test_a_results_scenario_survives_pickling_and_runs_again(name):
    first = pickle.loads(pickle.dumps(lnss.run(lnss.shipped(f"{name}.toml"))))
    again = lnss.run(first.scenario)
    assert first.summary["fixes"] > 0 and "Fixes" in repr(first) and "echarts" in first.report
    assert again.scenario == first.scenario
    assert_frame_equal(again.epochs, first.epochs)


def test_a_list_of_tables_takes_the_place_of_the_files():
    file = lnss.shipped("integrity.toml")
    outage = {"kind": "outage", "prn": 2}
    (fault,) = lnss.run(file, set=QUICK | {"fault": [outage]}).scenario["fault"]
    assert outage.items() <= fault.items() and "bias_m" not in fault
    assert "fault" not in lnss.run(file, set=QUICK | {"fault": []}).scenario


def test_an_algorithm_takes_the_place_of_the_scenarios_and_its_settings():
    own = lnss.run(lnss.shipped("landing.toml"))
    assert "dynamics" in own.scenario["receiver"]
    for scenario in (lnss.shipped("landing.toml"), own.scenario):
        assert "dynamics" not in lnss.run(scenario, algorithm=LeastSquares).scenario["receiver"]


def test_relative_paths_follow_the_working_folder(monkeypatch, tmp_path):
    for name, elevation in (("open", 0), ("walled", 89)):
        (tmp_path / name).mkdir()
        monkeypatch.chdir(tmp_path / name)
        Path("h.csv").write_text(f"azimuth_deg,elevation_deg\n0,{elevation}\n180,{elevation}\n")
        Path("s.toml").write_text('user.horizon = "h.csv"')
        results = [
            lnss.run("s.toml", set=QUICK, out="a/b"),
            lnss.run(set=QUICK | {"user.horizon": "h.csv"}),
            lnss.dop(set=QUICK, profile="s.toml", out="c/d"),
        ]
        for result in results:
            assert result.scenario["user"]["horizon"] == str(tmp_path / name / "h.csv")
            assert (result.summary["availability"] > 0) == (name == "open")
        assert Path("a/b/epochs.csv").exists() and Path("c/d/dop.csv").exists()


@pytest.mark.parametrize(
    "key, value",
    [("duration", "soon"), ("user.mask", 3), ("seed", float("nan")), ("user.horizon", "/no/file")],
)
def test_bad_input_has_the_message_of_the_command_line(key, value):
    message = shell(f"run --set {key}={value}", 2).strip().removeprefix("lnss: ")
    for function in (lnss.run, lnss.start, lnss.dop):
        with pytest.raises(ValueError) as refused:
            function(set={key: value})
        assert str(refused.value) == message


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"scenario": 3}, "Give a file's path, or a dict"),
        ({"scenario": "none.toml"}, "none.toml"),
        ({"set": ["duration=1h"]}, "Give a dict"),
        ({"set": {"seed": None}}, "seed is None"),
        ({"set": {"fault": [{}]}}, "fault.1 has no keys"),
        ({"set": {"faults": []}}, "faults"),
        ({"set": {"duration": "1y"}}, "kept in memory"),
        ({"algorithm": len}, "Give a name, or an lnss.Algorithm"),
        ({"algorithm": "kalmann"}, "kalman"),
        ({"plugin": "mine.py"}, "plugin needs the name"),
        ({"algorithm": "Mine", "plugin": "mine.py"}, "cannot read mine.py"),
        ({"algorithm": "raim", "receiver": "elsewhere"}, "internal"),
        ({"algorithm": LeastSquares, "receiver": "external"}, "runs its own algorithm"),
        ({"duration": "1h"}, "--duration"),
        ({"out": "."}, "holds files"),
        ({"record": "taken"}, "already exists"),
    ],
)
def test_a_wrong_argument_is_named(arguments, message):
    Path("taken").write_text("kept")
    with pytest.raises(ValueError, match=re.escape(message)):
        lnss.run(**arguments)
    assert Path("taken").read_text() == "kept"


def test_a_broken_limit_is_no_pass():
    result = lnss.run(set=QUICK | {"limits.max_hdop": 0.1})
    assert result.passed is False and not result and "LIMIT BROKEN" in repr(result)


@pytest.mark.parametrize(
    "keys", [{"rig.pace": 2}, {"errors.enabled": False, "errors.orbit_sigma_m": 3}]
)
def test_a_key_without_effect_is_a_warning_at_the_callers_line(keys):
    with pytest.warns(lnss.SimulationWarning, match="no effect") as caught:
        result = lnss.run(set=QUICK | keys)
    assert [each.filename for each in caught] == [__file__] and len(result.warnings) == 1


def test_a_recordings_measurements_obey_the_range_equation():
    quiet = QUICK | {"errors.enabled": False}
    live = lnss.run(set=quiet, record="r.lnssrec")
    tables = lnss.export("r.lnssrec").tables
    both = tables["measurements"].merge(tables["truth"], on="elapsed_s", suffixes=("", "_true"))
    lines = both[["x_m", "y_m", "z_m"]].values - both[["x_m_true", "y_m_true", "z_m_true"]].values
    residuals = both.range_m - np.linalg.norm(lines, axis=1) - both.clock_bias_m
    assert len(both) > 300 and residuals.abs().max() < 0.05
    assert_frame_equal(lnss.replay("r.lnssrec").epochs, live.epochs)


def test_runs_on_threads_do_not_disturb_each_other():
    def run(seed):
        return lnss.run(set=QUICK | {"seed": seed}, algorithm=LeastSquares()).epochs

    with ThreadPoolExecutor(4) as pool:
        for seed, epochs in enumerate(pool.map(run, range(8))):
            assert_frame_equal(epochs, run(seed))


def test_a_bar_is_shown_on_request(capsys):
    lnss.run(set=QUICK)
    assert capsys.readouterr() == ("", "")
    lnss.run(set=QUICK, progress=True)
    assert "61/61" in capsys.readouterr().err
    lnss.campaign(set=QUICK, seeds=3, progress=True)
    assert "3/3" in capsys.readouterr().err


def test_the_command_line_and_python_agree_on_a_study():
    shell(f"dop {SHORT} --out dop")
    assert lnss.dop(QUICK).summary == json.loads(Path("dop/summary.json").read_text())
