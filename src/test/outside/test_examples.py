import os
import re
import sys

import numpy as np
import pytest
import wire
from lab import BOARD, LNSS, ROOT
from receiver import Receiver

SEEDS = int(os.environ.get("LNSS_SEEDS", "1"))
VECTORS = ROOT / "hil/vectors.txt"


@pytest.mark.parametrize("language", ["c", "python"])
@pytest.mark.parallel
def test_an_example_device_passes_the_acceptance_suite(lab, language):
    device = [sys.executable, ROOT / "hil/python/device.py"]
    if language == "c":
        lab.start("make -C", ROOT / "hil/c", f"BUILD={lab.folder}").ends()
        assert "vectors hold" in lab.start("./check-vectors", stdin=VECTORS.open()).ends()
        device = ["./device"]
    lab.start(device, f"127.0.0.1 {lab.port} bench/a")
    for seed in range(1, SEEDS + 1):
        lab.start(
            LNSS,
            f"accept --receiver external --listen {lab.port} --prefix bench/a --out suite --force",
            f"--require reconnection --set seed={seed}",
        ).ends()
    assert lab.summary("suite")["passed"]
    assert "sky-view" in lab.summary("suite")["not_checked"]
    assert "<skipped" in (lab.folder / "suite/junit.xml").read_text()
    assert lab.summary("suite/06-range-bias")["integrity"]["alert"] >= 119


def test_a_forgotten_receiver_cannot_certify_another_device(lab):
    lab.mosquitto()
    lab.start(BOARD, f"--broker {lab.url}").says("is connected")
    lab.start([sys.executable, ROOT / "hil/python/device.py"], f"127.0.0.1 {lab.port}")
    suite = lab.start(
        LNSS,
        "accept",
        ROOT / "firmware-config/acceptance",
        f"--receiver external --broker {lab.url} --out suite",
    )
    assert "two devices share its ID" in suite.ends(3)
    assert not lab.summary("suite")["passed"]


def test_the_python_device_holds_the_vectors():
    receiver = Receiver(0)
    lines = [line.split() for line in VECTORS.read_text().splitlines() if line[:1].isalpha()]
    for kind, *words in lines:
        numbers = np.array([float(word) for word in words if len(word) < 18 or "." in word])
        if kind == "crc":
            assert wire.crc24q(bytes.fromhex(words[0])) == numbers[0]
        elif kind == "receive":
            assert bool(receiver.receive(bytes.fromhex(words[0]))) == numbers[0]
        elif kind == "state":
            position, velocity = receiver.sky[int(numbers[0])].state(numbers[1])
            assert position == pytest.approx(numbers[2:5], abs=1e-3)
            assert velocity == pytest.approx(numbers[5:], abs=1e-6)
        elif kind == "position":
            assert receiver.fix.position[:3] == pytest.approx(numbers, abs=0.05)
        elif kind == "clock":
            assert receiver.fix.position[3:] == pytest.approx(numbers, abs=0.05)
        elif kind == "used":
            assert receiver.fix.visible == numbers[0]
        elif kind == "dop":
            assert receiver.fix.dop == pytest.approx(numbers, abs=0.001)
        elif kind in ("velocity", "drift"):
            continue  # This device gives neither.
        elif kind == "dropped":
            assert receiver.dropped == list(numbers)
        else:
            fix = wire.Fix(0, int(numbers[2]), 1, numbers[3:7], numbers[7:])
            assert fix.encode(0, int(numbers[0]), int(numbers[1]), [0] * 5).hex() == words[-1]
    assert len(lines) > 20


def test_the_example_vehicle_drives_the_user(lab):
    lab.start([sys.executable, ROOT / "hil/python/vehicle.py"], f"127.0.0.1 {lab.port}")
    lab.start(
        LNSS,
        "run",
        ROOT / "firmware-config/live-pose.toml",
        f"--listen {lab.port} --set errors.enabled=false --out run",
    ).ends()
    first, *_, last = (
        [float(row[axis]) for axis in ("x_m", "y_m", "z_m")] for row in lab.rows("run")
    )
    assert np.linalg.norm(np.subtract(last, first)) == pytest.approx(1200, abs=0.1)


def test_the_manuals_stepped_session_lands_near_its_goal(lab):
    page = (ROOT / "docs/java.md").read_text()
    (source,) = re.findall(r"```java\n(import .*?)```", page, re.DOTALL)
    (lab.folder / "Descent.java").write_text(source)
    printed = lab.start("java -cp", ROOT / "target/lnss.jar", "Descent.java").ends()
    assert int(re.fullmatch(r"fixes: 601\nmiss: (\d+) m\n", printed)[1]) < 10
