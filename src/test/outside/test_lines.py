import contextlib
import json
import os
import random
import socket
import time

import pytest
import wire
from cobs import cobs
from lab import BOARD, LNSS, QUICK, ROOT, until
from receiver import Receiver


def rows(lab, out):
    file = lab.folder / out / "epochs.csv"
    return file.read_bytes().count(b"\n") if file.exists() else 0


def test_a_serial_line_survives_a_reset_and_a_pulled_cable(lab):
    cable = lab.cable()
    device = lab.start(BOARD, "--device serial:./theirs")
    options = f"{QUICK} --set duration=2d"
    rig = lab.start(LNSS, f"run {options} --device serial:./ours --out run")
    until(lambda: rows(lab, "run") > 500)
    device.kill()
    lab.start(BOARD, "--device serial:./theirs")
    before = rows(lab, "run")
    until(lambda: rows(lab, "run") > before + 500)
    cable.popen.terminate()
    rig.says("there is no such file")
    lab.cable()
    rig.ends()
    lab.in_memory(options)
    undisturbed = lab.rows(f"memory{len(lab.processes) - 1}")
    # A restarted receiver iterates from another point, which can move the last digit.
    for ours, theirs in zip(lab.rows("run"), undisturbed, strict=True):
        assert float(ours["x_m"]) == pytest.approx(float(theirs["x_m"]), abs=0.0011)


def serve(connection, receiver, banner=b""):
    """The Python receiver behind another library's COBS, until the rig hangs up."""
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    connection.sendall(banner)
    pending = b""
    while piece := connection.recv(4096):
        *frames, pending = (pending + piece).split(b"\0")
        for frame in frames:
            if answer := receiver.receive(cobs.decode(frame)):
                connection.sendall(cobs.encode(answer) + b"\0")


def test_another_cobs_agrees_after_a_banner_and_a_flood(lab):
    with socket.create_server(("127.0.0.1", lab.port)) as server:
        server.settimeout(60)
        rig = lab.start(
            LNSS,
            "run",
            ROOT / "firmware-config/acceptance/24-many-satellites.toml",
            f"--device tcp:127.0.0.1:{lab.port} --out run",
            env={"JDK_JAVA_OPTIONS": "-Xmx64m"},
        )
        junk = random.Random(1).randbytes(100_000) + b"A" * 100_000_000 + b"\r\nU-Boot 2024\r\n"
        with server.accept()[0] as connection, contextlib.suppress(ConnectionResetError):
            serve(connection, Receiver(0), junk)
    rig.ends()
    assert lab.summary("run")["fixes"] == 61


def test_a_tcp_connection_that_dies_in_silence_is_made_anew(lab):
    with socket.create_server(("127.0.0.1", lab.port)) as server:
        server.settimeout(60)
        rig = lab.start(LNSS, f"run {QUICK} --device tcp:127.0.0.1:{lab.port} --out run")
        with server.accept()[0], server.accept()[0] as second, contextlib.suppress(OSError):
            serve(second, Receiver(0))
    rig.ends()
    assert lab.summary("run")["fixes"] == 721


def test_a_wrong_crc_on_a_line_is_named(lab):
    class Careless(Receiver):
        def receive(self, message):
            answer = super().receive(message)
            return answer and answer[:-3] + wire.crc24q(answer[:-3]).to_bytes(3, "little")

    with socket.create_server(("127.0.0.1", lab.port)) as server:
        server.settimeout(60)
        rig = lab.start(LNSS, f"run {QUICK} --device tcp:127.0.0.1:{lab.port} --out run")
        with server.accept()[0] as connection, contextlib.suppress(ConnectionResetError):
            serve(connection, Careless(0))
    assert "keeps sending answers that must be rejected: one with the CRC" in rig.ends(3)


def test_a_step_that_does_not_fit_the_line_is_told_before_the_run(lab):
    lab.cable()
    lab.start(BOARD, "--device serial:./theirs:9600")
    options = "--set step=230ms --set duration=1s --pace realtime --device serial:./ours:9600"
    assert (
        "at 0 s, a message of 282 bytes takes 293.8 ms"
        in lab.start(LNSS, f"run {QUICK} {options} --out run").ends()
    )


def test_serial_nmea_is_the_freshest(lab):
    """The port takes 2 epochs a second, of 50. One that queued would lag by nearly all the run."""
    ours, theirs = os.openpty()
    options = (
        f"--set step=20ms --set duration=6s --pace realtime --nmea serial:{os.ttyname(theirs)}"
    )
    rig = lab.start(LNSS, f"run {QUICK} --link memory {options}:9600 --out run")
    os.set_blocking(ours, False)
    text = b""
    while rig.running:
        with contextlib.suppress(BlockingIOError):
            text += os.read(ours, 65536)
        time.sleep(0.01)
    rig.ends()
    times = [float(line[7:17]) for line in text.splitlines() if line.startswith(b"$GPGGA")]
    assert len(times) < 30 and times[-1] > 5


@pytest.mark.parallel
def test_the_firmware_passes_the_suite_on_an_emulated_cortex_m4(lab):
    lab.start(ROOT / "hil/mcu/emulate.py", "--out suite").ends(seconds=900)
    assert lab.summary("suite")["not_checked"] == ["corrections", "sky-view", "reconnection"]
    figures = json.loads((lab.folder / "suite/firmware.json").read_text())
    assert figures["flash_bytes"] <= 65536 and figures["ram_bytes"] <= 32768
    assert 500 < figures["deepest_stack_bytes"] < figures["stack_bytes"] * 0.75
    assert figures["most_step_instructions"] > figures["median_step_instructions"] > 10_000
