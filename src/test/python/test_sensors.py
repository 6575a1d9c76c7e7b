"""Sensor data and attitudes in Python, and the landing example."""

import copy
import dataclasses
import pickle
import re
import subprocess
import sys

import numpy as np
import pytest
from kit import ROOT

import lnss

ROVER = {
    "duration": "20s",
    "step": "1s",
    "constellation.trim": False,
    "user.speed_mps": 1,
    "imu": {"rate_hz": 50},
    "odometer": {},
    "star_tracker": {},
}


class Keeper(lnss.Algorithm):
    def configure(self, settings):
        self.filter = lnss.BuiltIn("inertial", settings)
        self.epochs = []

    def solve(self, m):
        self.epochs.append(pickle.loads(pickle.dumps(m)))
        self.sensors = m.sensors
        fix = self.filter.solve(copy.copy(m))
        return fix and dataclasses.replace(fix)


def test_an_algorithm_gets_the_samples_that_export_gives_and_can_wrap_the_filter(tmp_path):
    keeper = Keeper()
    wrapped = lnss.run(ROVER, algorithm=keeper, record=tmp_path / "run.lnssrec")
    assert wrapped.epochs.equals(lnss.run(ROVER, algorithm="inertial").epochs)
    assert (wrapped.epochs["odometer"][3:] == "used").all()
    tables = lnss.export(tmp_path / "run.lnssrec").tables
    for name in ("imu", "odometer", "star_tracker", "initial_state"):
        rows = np.vstack([getattr(m, name) for m in keeper.epochs])
        np.testing.assert_allclose(rows, tables[name.replace("_", "-")].to_numpy(float), rtol=1e-7)
    assert keeper.epochs[1].imu.shape == (50, 7) and keeper.epochs[1].altimeter.shape == (0, 2)
    assert keeper.sensors["imu"]["gyro"]["random_walk"] == pytest.approx(2.036e-5, rel=1e-3)
    assert keeper.sensors["altimeter"] is None


def test_a_change_to_the_samples_reaches_a_built_in():
    class Skewed(Keeper):
        def solve(self, m):
            if m.time > 10:
                m.star_tracker[:, 1:] = m.star_tracker[:, :0:-1]
            return self.filter.solve(m)

    with pytest.warns(lnss.SimulationWarning, match="star tracker is rejected"):
        assert lnss.run(ROVER, algorithm=Skewed()).epochs["star_tracker"].iloc[-1] == "rejected"


def test_a_pose_gives_the_true_attitude():
    keys = {"duration": "2s", "step": "1s", "user.live_pose": True, "imu.rate_hz": 10}
    with lnss.start(keys) as session:
        session.pose(latitude_deg=0, longitude_deg=0, height_m=0, roll_pitch_yaw_deg=(0, 90, 0))
        np.testing.assert_allclose(session.step().truth.attitude, [1, 0, 0, 0], atol=1e-12)
        session.pose([lnss.MOON_RADIUS, 0, 0], attitude=[0.6, 0, 0.8, 0])
        np.testing.assert_allclose(session.step().truth.attitude, [0.6, 0, 0.8, 0], atol=1e-12)
        with pytest.raises(ValueError, match="length is 1"):
            session.pose([lnss.MOON_RADIUS, 0, 0], attitude=[1, 1, 0, 0])


@pytest.mark.parametrize(
    "field", [{"attitude": [1, 1, 0, 0]}, {"imu_bias": [0, 0, 0]}, {"sensor_use": {"imu": "on"}}]
)
def test_a_wrong_inertial_field_is_refused(field):
    with pytest.raises(ValueError, match=next(iter(field))):
        lnss.Solution(np.zeros(3), 0, **field)


def test_the_landing_example_is_closer_with_an_imu(tmp_path):
    example = [sys.executable, ROOT / "examples/landing/land.py", "--seeds", "3"]
    printed = subprocess.run(example, cwd=tmp_path, capture_output=True, text=True, check=True)
    without, with_imu = map(float, re.findall(r"([\d.]+) m RMS", printed.stdout))
    assert with_imu < min(8, without) and "Warning" not in printed.stderr
    assert (tmp_path / "touchdown.png").stat().st_size > 5000
