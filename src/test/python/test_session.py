"""Stepped sessions, with a vehicle in Python and a device outside."""

import pickle
import subprocess

import numpy as np
import pytest
from kit import COMMAND, QUICK, ROOT, XYZ, free_port
from pandas.testing import assert_frame_equal

import lnss

LIVE = QUICK | {"step": "1s", "user.live_pose": True}


def fly_to_the_pole(**link):
    goal = np.array([0, 0, -lnss.MOON_RADIUS])
    position, velocity = goal + [3000, 0, -2000], np.zeros(3)
    with lnss.start(LIVE, **link) as session:
        session.pose(position, velocity)
        for epoch in session:
            assert np.linalg.norm(epoch.truth.position - position) < 0.5
            velocity = 0.02 * (goal - epoch.fix.position)
            position = position + velocity
            session.pose(position, velocity)
    assert session.result.passed and np.hypot(*position[:2]) < 10
    return session.result


def test_a_session_gives_the_table_of_a_run():
    whole = lnss.run(QUICK).epochs
    with lnss.start(QUICK) as session:
        epochs = pickle.loads(pickle.dumps(list(session)))
    assert_frame_equal(session.result.epochs, whole)
    for epoch, (_, row) in zip(epochs, whole.iterrows(), strict=True):
        assert (epoch.elapsed_s, epoch.status, epoch.used) == (row.elapsed_s, "fix", row.used)
        assert epoch.fix.position == pytest.approx(row[XYZ].tolist(), abs=6e-4, rel=0)
        assert epoch.error_enu[2] == pytest.approx(row.up_error_m, abs=6e-4)
        miss = np.linalg.norm(epoch.fix.position - epoch.truth.position)
        assert miss == pytest.approx(np.linalg.norm(epoch.error_enu))
        assert epoch.fix.clock_bias == pytest.approx(epoch.truth.clock_bias, abs=30)
        assert epoch.fix.clock_drift == pytest.approx(epoch.truth.clock_drift, abs=1)


def test_a_vehicle_steers_by_the_fix_of_a_device_in_another_process():
    inside, port = fly_to_the_pole(), free_port()
    device = subprocess.Popen([COMMAND, "receiver", "--device", f"tcp:{port}"])
    try:
        assert_frame_equal(fly_to_the_pole(device=f"tcp:127.0.0.1:{port}").epochs, inside.epochs)
    finally:
        device.kill()


def test_the_c_device_steers_it_over_mqtt(tmp_path):
    subprocess.run(["make", "-C", ROOT / "hil/c", f"BUILD={tmp_path}"], check=True)
    port = free_port()
    device = subprocess.Popen(["./device", "127.0.0.1", str(port)])
    try:
        # The second session shows that the first has given its port back.
        for _ in range(2):
            assert fly_to_the_pole(receiver="external", listen=port).summary["fixes"] == 601
    finally:
        device.kill()


def test_a_device_that_never_answers_is_an_error():
    keys = QUICK | {"rig.start_timeout": "1s"}
    with (
        pytest.raises(RuntimeError, match="no answer"),
        lnss.start(keys, receiver="external", listen=free_port()) as session,
    ):
        session.step()


def test_a_loop_may_give_its_first_pose_after_the_first_epoch():
    with (
        pytest.warns(lnss.SimulationWarning, match="starts at the scenario's site"),
        lnss.start(LIVE | {"duration": "3s"}) as session,
    ):
        heights = []
        for epoch in session:
            heights.append(np.linalg.norm(epoch.truth.position) - lnss.MOON_RADIUS)
            session.pose(latitude_deg=-90, longitude_deg=0, height_m=epoch.index + 1)
    assert heights == pytest.approx([0, 1, 2, 3], abs=0.01)


def test_faults_come_and_go():
    with lnss.start(QUICK, algorithm="raim") as session:
        session.step()
        session.inject("outage")
        assert session.step().fix is None
        session.clear_faults()
        assert session.step().status == "fix"
        session.inject("message-delay", delay="20s")
        assert session.step().status == session.step().status == "missing"
        assert [late.index for late in session.step().late] == [3]
    assert not session.result.passed and session.result.summary["partial"]
    assert len(session.result.scenario["fault"]) == 2


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda s: s.pose([0, 0]), "pose: position has shape"),
        (lambda s: s.pose([0, 0, np.nan]), "pose"),
        (lambda s: s.pose([0, 0, -1737.4]), "pose"),
        (lambda s: s.pose(latitude_deg=-90), "pose takes"),
        (lambda s: s.pose([0, 0, -1737400], velocity_enu=[0, 0, 0]), "pose takes"),
        (lambda s: s.inject("outage", prn=99), "not one of the satellites"),
        (lambda s: s.inject("outage", bias=1), "bias"),
    ],
)
def test_a_refused_call_leaves_the_session_as_it_was(call, message):
    with lnss.start(LIVE) as session:
        session.pose([0, 0, -lnss.MOON_RADIUS])
        with pytest.raises(ValueError, match=message):
            call(session)
        assert session.step().status == "fix"
