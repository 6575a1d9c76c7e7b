import json
import os
import signal
import time

import paho.mqtt.publish as publish
import pytest
from lab import BOARD, LNSS, QUICK, ROOT

SECRET = "correct-horse"


def test_one_scenario_gives_the_same_bytes_over_every_link(lab):
    lab.mosquitto()
    lab.start(LNSS, f"run --broker {lab.url} --out mosquitto").ends()
    lab.start(LNSS, "run --out embedded").ends()
    assert lab.epochs("mosquitto") == lab.epochs("embedded") == lab.in_memory("")
    assert lab.summary("mosquitto")["fixes"] == 8641
    retained = lab.start(f"mosquitto_sub -h 127.0.0.1 -p {lab.port} -t # -F %t -W 1")
    assert "lnss/" not in retained.ends(27)


def test_a_device_that_starts_first_serves_one_run_after_another(lab):
    lab.start(BOARD, f"receiver --broker {lab.url}").says("is waiting for the broker")
    lab.mosquitto()
    # A rig that is killed leaves its retained messages behind.
    doomed = lab.rig("doomed", "--set duration=9d --set start=2027-01-01T00:30:00Z")
    lab.await_fixes()
    doomed.kill()
    for number, more in enumerate(["--set seed=5", "--set receiver.algorithm=kalman"]):
        lab.rig(f"run{number}", f"{QUICK} {more}").ends()
        assert lab.epochs(f"run{number}") == lab.in_memory(f"{QUICK} {more}")


def test_a_rig_that_starts_first_waits_for_its_device_and_satellite(lab):
    rig = lab.start(
        LNSS,
        f"run {QUICK} --receiver external --external-satellite 3 --listen {lab.port} --out run",
    )
    rig.says(f"lnss receiver --broker {lab.url}").says("waiting for satellite 3")
    monitor = lab.start(BOARD, f"monitor --broker {lab.url} --json").says("is connected")
    lab.start(LNSS, f"satellite --prn 3 --broker {lab.url}")
    rig.says("waiting for receiver 0")
    lab.start(BOARD, f"--broker {lab.url}")
    rig.ends()
    assert lab.epochs("run") == lab.in_memory(QUICK)
    lines = monitor.says("cleared").output.splitlines()[:-1]
    messages = [json.loads(line) for line in lines if line.startswith("{")]
    assert {m["type"] for m in messages} == {
        "announcement",
        "upload",
        "ephemeris",
        "observation",
        "fix",
    }
    assert next(m for m in messages if m["type"] == "fix")["position_m"][2] == pytest.approx(
        -1737400, abs=60
    )


def test_two_rigs_share_a_broker(lab):
    lab.mosquitto()
    options = {seed: f"{QUICK} --set duration=12h --set seed={seed}" for seed in (1, 2)}
    rigs = [
        lab.start(LNSS, f"run --broker {lab.url} --prefix lab/{seed} --out {seed} {more}")
        for seed, more in options.items()
    ]
    for rig, (seed, more) in zip(rigs, options.items(), strict=True):
        rig.ends()
        assert lab.epochs(str(seed)) == lab.in_memory(more)


def test_tls_and_passwords_with_the_shipped_configuration(lab):
    lab.start(
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -days 2",
        "-subj /CN=localhost -addext subjectAltName=DNS:localhost",
    ).ends()
    lab.start(f"mosquitto_passwd -b -c passwords lnss {SECRET}").ends()
    shipped = (ROOT / "hil/mosquitto.conf").read_text().replace("listener 1883", "")
    lab.mosquitto(
        shipped.replace("/etc/mosquitto/lnss.passwd", "passwords")
        + "certfile cert.pem\nkeyfile key.pem"
    )
    (lab.folder / "secret").write_text(SECRET + "\n")
    url, env = f"ssl://localhost:{lab.port}", {"LNSS_MQTT_PASSWORD": SECRET}

    def run(more, **options):
        return lab.start(LNSS, f"run {QUICK} --receiver external {more}", **options)

    assert "certificate was not accepted" in run(f"--broker {url}", env=env).ends(3)
    assert "certificate was not accepted" in run(
        f"--broker ssl://127.0.0.1:{lab.port} --ca-file cert.pem", env=env
    ).ends(3)
    assert "refused the login" in lab.start(BOARD, f"--broker {url} --ca-file cert.pem").ends(3)
    lab.start(BOARD, f"--broker {url} --ca-file cert.pem --password-file secret")
    run(f"--broker {url} --ca-file cert.pem --out run --record run/r.lnssrec", env=env).ends()
    assert lab.summary("run")["fixes"] == 721
    for file in [*lab.folder.glob("*.log"), *lab.folder.glob("run/*")]:
        assert SECRET.encode() not in file.read_bytes()


def test_a_flood_exhausts_neither_side(lab):
    lab.mosquitto()
    device = lab.start(BOARD, f"--broker {lab.url}")
    options = f"{QUICK} --set duration=2d"
    rig = lab.rig("run", options, env={"JDK_JAVA_OPTIONS": "-Xmx64m"})
    lab.await_fixes()
    topics = ["lnss/observation/0", "lnss/fix/0", "lnss/ephemeris/1"]
    junk = [(topic, bytes(100_000_000)) for topic in topics[:2]]
    junk += [(topics[i % 3], os.urandom(8000)) for i in range(20_000)]
    publish.multiple(junk, hostname="127.0.0.1", port=lab.port)
    rig.ends()
    assert device.running
    assert lab.summary("run")["dropped"]["corrupt"] > 100
    assert lab.epochs("run") == lab.in_memory(options)


@pytest.mark.parametrize("comes_back", [True, False])
def test_a_silent_device_has_its_timeout_whatever_junk_comes_on_its_topic(lab, comes_back):
    lab.mosquitto()
    device = lab.start(BOARD, f"--broker {lab.url}")
    options = f"{QUICK} --set duration=2d"
    rig = lab.rig("run", f"{options} --set rig.device_timeout=8s")
    lab.await_fixes()
    device.popen.send_signal(signal.SIGSTOP)
    for _ in range(12):
        publish.single("lnss/fix/0", bytes(100), hostname="127.0.0.1", port=lab.port)
        time.sleep(0.25)
    if comes_back:
        device.popen.send_signal(signal.SIGCONT)
        rig.ends()
        assert lab.epochs("run") == lab.in_memory(options)
    else:
        assert "gave no answer for 8s but one of 100 bytes" in rig.ends(3)
    assert lab.summary("run")["rejected"]["length"] == 12
