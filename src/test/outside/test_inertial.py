"""The sensors against other people's programs, and on the board's jar."""

import os

import numpy as np
import pandas as pd
import pytest
import sensor_vectors
from lab import BOARD_JAR, LNSS, ROOT

pytestmark = pytest.mark.parallel
RADIUS, GM, SPIN = 1_737_400, 4.90279996708864e12, 2.6616995e-6
ANGLES = ["dtheta_x_rad", "dtheta_y_rad", "dtheta_z_rad"]
VELOCITIES = ["dv_x_mps", "dv_y_mps", "dv_z_mps"]


def exported(lab, keys):
    sets = " ".join(f"--set {key}" for key in f"constellation.trim=false {keys}".split())
    lab.start(LNSS, f"run --link memory {sets} --record run.lnssrec --out run").ends()
    lab.start(LNSS, "export run.lnssrec --out tables").ends()
    return {file.stem: pd.read_csv(file) for file in (lab.folder / "tables").glob("*.csv")}


def test_the_vectors_are_those_of_the_protocol_page():
    assert (ROOT / "hil/sensor-vectors.txt").read_text() == sensor_vectors.text()


@pytest.mark.parametrize("latitude", [-70, -89.9])
def test_pyins_integrates_a_rovers_increments_to_its_path(lab, latitude):
    os.environ["NUMBA_DISABLE_JIT"] = "1"
    from pyins import earth, strapdown

    earth.RATE, earth.A, earth.E2 = SPIN, RADIUS, 0
    earth.GP = GM / RADIUS**2
    earth.GE = earth.GP - SPIN**2 * RADIUS
    earth.F = earth.GP / earth.GE - 1
    tables = exported(
        lab,
        f"user.latitude_deg={latitude} user.speed_mps=2 user.turn_radius_m=25 user.heading_deg=40 "
        "duration=60s step=1s imu.rate_hz=200 errors.enabled=false forces.gravity_degree=0 "
        "forces.earth=false forces.sun=false",
    )
    imu, truth = tables["imu"].set_index("elapsed_s"), tables["truth"].to_numpy()
    lat, lon = np.radians(latitude), 0
    north, east = np.array([-np.sin(lat), 0, np.cos(lat)]), np.array([0, 1, 0])
    velocity = truth[0, 4:7]
    angles = tables["attitude"][["roll_deg", "pitch_deg", "yaw_deg"]].to_numpy()
    start = pd.Series(
        [latitude, lon, 0, velocity @ north, velocity @ east, 0, *angles[0]],
        index=["lat", "lon", "alt", "VN", "VE", "VD", "roll", "pitch", "heading"],
        name=0.0,
    )
    # Its first row only gives the increments before the start, for the corrections.
    rows = pd.concat([imu.iloc[:1].set_axis([0.0]), imu])
    rows.columns = ["gyro_x", "gyro_y", "gyro_z", "accel_x", "accel_y", "accel_z"]
    integrator = strapdown.Integrator(start)
    integrator.integrate(strapdown.compute_increments_from_imu(rows, "increment"))
    end = integrator.trajectory.iloc[-1]
    lat, lon = np.radians([end.lat, end.lon])
    up = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    miss = np.linalg.norm((RADIUS + end.alt) * up - truth[-1, 1:4])
    print(f"pyins ends {1000 * miss:.2f} mm from the path")
    assert miss < 0.01 and abs(end.heading - angles[-1, 2]) < 1e-3


@pytest.mark.parametrize(
    ("grade", "gyro", "accelerometer"),
    [("mems", 0.75, 0.05), ("tactical", 0.07, 0.0206), ("navigation", 0.002, 2.5e-5)],
)
def test_allantools_finds_the_stated_random_walks(lab, grade, gyro, accelerometer):
    import allantools

    imu = exported(lab, f"duration=10min imu.grade={grade} imu.rate_hz=100")["imu"]
    for columns, stated in ((ANGLES, np.radians(gyro) / 60), (VELOCITIES, accelerometer / 60)):
        for column in columns:
            rates = 100 * imu[column].to_numpy()
            _, deviations, _, _ = allantools.oadev(rates, rate=100, data_type="freq", taus=[0.1])
            ratio = deviations[0] * np.sqrt(0.1) / stated
            print(f"{grade} {column}: {ratio:.3f}")
            assert ratio == pytest.approx(1, abs=0.1)


def test_the_boards_jar_gives_the_same_epochs_over_a_line_in_32_mb(lab):
    scenario = f"{ROOT}/firmware-config/inertial.toml --set step=10s --set imu.rate_hz=1000"
    lab.start("java -Xmx32m -jar", BOARD_JAR, f"--device tcp:127.0.0.1:{lab.port}")
    lab.start(LNSS, f"run {scenario} --device tcp:127.0.0.1:{lab.port} --out board").ends()
    lab.start(LNSS, f"run {scenario} --link memory --out desktop").ends()
    board, desktop = (lab.folder / name / "epochs.csv" for name in ("board", "desktop"))
    assert board.read_text() == desktop.read_text()
