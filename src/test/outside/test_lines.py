import contextlib
import json
import os
import random
import re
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


def serve(connection, receiver, banner=b"", stdio=lambda frame: frame):
    """The Python receiver behind another library's COBS, until the rig hangs up."""
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    connection.sendall(banner)
    pending = b""
    while piece := connection.recv(4096):
        *frames, pending = (pending + piece).split(b"\0")
        for frame in frames:
            if answer := receiver.receive(cobs.decode(frame)):
                connection.sendall(stdio(cobs.encode(answer) + b"\0"))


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
            if not answer:
                return answer
            # One CRC in 256 reads the same in both byte orders, and would be accepted.
            wrong = wire.crc24q(answer[:-3]).to_bytes(3, "little")
            return answer[:-3] + (wrong if wrong != answer[-3:] else bytes(3))

    with socket.create_server(("127.0.0.1", lab.port)) as server:
        server.settimeout(60)
        rig = lab.start(LNSS, f"run {QUICK} --device tcp:127.0.0.1:{lab.port} --out run")
        with server.accept()[0] as connection, contextlib.suppress(ConnectionResetError):
            serve(connection, Careless(0))
    assert "keeps sending answers that must be rejected: one with the CRC" in rig.ends(3)


def through_stdio(lab, stdio):
    with socket.create_server(("127.0.0.1", lab.port)) as server:
        server.settimeout(60)
        rig = lab.start(LNSS, f"run {QUICK} --device tcp:127.0.0.1:{lab.port} --out run")
        with server.accept()[0] as connection, contextlib.suppress(ConnectionResetError):
            serve(connection, Receiver(0), stdio=stdio)
    return rig


def test_a_line_of_text_after_each_frame_costs_no_fix(lab):
    through_stdio(lab, lambda frame: frame + "\x1b[32mfix at 89°S\x1b[0m\r\n".encode()).ends()
    assert lab.summary("run")["fixes"] == 721


def test_a_device_that_adds_carriage_returns_is_named(lab):
    printed = through_stdio(lab, lambda frame: frame.replace(b"\n", b"\r\n")).ends(3)
    assert "0A into 0D 0A" in printed and "big-endian" not in printed


MODEM = r"""
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <termios.h>
#include <asm/ioctls.h>
enum { DTR = 2, RTS = 4 };
static int lines = DTR | RTS;
int ioctl(int fd, unsigned long request, int *bits) {
  if (request == TIOCMGET) *bits = lines;
  else if (request == TIOCMSET) lines = *bits;
  else if (request == TIOCMBIS) lines |= *bits;
  else if (request == TIOCMBIC) lines &= ~*bits;
  else return ((int (*)(int, unsigned long, int *))dlsym(RTLD_NEXT, "ioctl"))(fd, request, bits);
  fprintf(stderr, "[dtr %d rts %d]\n", !!(lines & DTR), !!(lines & RTS));
  return 0;
}
"""


def test_dtr_and_rts_are_lowered_on_request(lab):
    """A pseudo-terminal has no such lines, so a stand-in for the driver keeps and prints them."""
    (lab.folder / "modem.c").write_text(MODEM)
    lab.start("gcc -Wall -Wextra -Werror -shared -fPIC modem.c -o modem.so").ends()
    _, theirs = os.openpty()
    run = f"run {QUICK} --set duration=10s --link memory --force --out run"
    for option, lines in [
        ("", "1 rts 1"),
        (",dtr=off", "0 rts 1"),
        (",rts=off,dtr=off", "0 rts 0"),
    ]:
        port = f"--nmea serial:{os.ttyname(theirs)}:921600{option}"
        printed = lab.start(LNSS, run, port, env={"LD_PRELOAD": f"{lab.folder}/modem.so"}).ends()
        assert re.findall(r"\[dtr (.*?)]", printed)[-1] == lines


def test_a_step_that_does_not_fit_the_line_is_told_before_the_run(lab):
    lab.cable()
    lab.start(BOARD, "--device serial:./theirs:9600")
    options = "--set step=230ms --set duration=1s --pace realtime --device serial:./ours:9600"
    assert (
        "at 0 s, a message of 282 bytes takes 293.8 ms"
        in lab.start(LNSS, f"run {QUICK} {options} --out run").ends()
    )


def test_a_port_stays_open_until_its_last_bytes_have_left(lab):
    """A pseudo-terminal delivers at once. A UART would still be sending, and closing flushes it."""
    ours, theirs = os.openpty()
    port = f"--nmea serial:{os.ttyname(theirs)}:1200"
    rig = lab.start(LNSS, f"run {QUICK} --set duration=0s --link memory {port} --out run")
    text = os.read(ours, 65536)
    began = time.monotonic()
    os.close(theirs)
    with contextlib.suppress(OSError):
        while piece := os.read(ours, 65536):
            text += piece
    assert time.monotonic() - began > 0.7 * len(text) / 120 > 1.5
    rig.ends()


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
    with contextlib.suppress(BlockingIOError):
        text += os.read(ours, 65536)
    times = [float(line[7:17]) for line in text.splitlines() if line.startswith(b"$GPGGA")]
    assert len(times) < 30 and times[-1] == pytest.approx(6, abs=0.011)
    assert re.search(rb"\$GPZDA,000006.*\*..\r\n$", text)


@pytest.mark.parallel
def test_the_firmware_runs_on_an_stm32_behind_a_boot_loader(lab):
    """The boot loader leaves its own vector table in force, and the build uses the FPU."""
    suite = ROOT / "firmware-config/acceptance"
    scenarios = [next(suite.glob(f"{number}-*.toml")) for number in ("01", "06", "14", "24")]
    board = "--board stm32f405 --flash-offset 0x8000 --out suite"
    lab.start(ROOT / "hil/mcu/emulate.py", board, *scenarios).ends(seconds=600)
    figures = json.loads((lab.folder / "suite/firmware.json").read_text())
    assert 500 < figures["deepest_stack_bytes"] < figures["stack_bytes"] * 0.75
    assert 0.3e6 < figures["median_step_instructions"] < 3e6


@pytest.mark.parallel
def test_the_firmware_passes_the_suite_on_an_emulated_cortex_m4(lab):
    lab.start(ROOT / "hil/mcu/emulate.py", "--out suite").ends(seconds=900)
    assert lab.summary("suite")["not_checked"] == ["corrections", "sky-view", "reconnection"]
    figures = json.loads((lab.folder / "suite/firmware.json").read_text())
    assert figures["flash_bytes"] <= 65536 and figures["ram_bytes"] <= 32768
    assert 500 < figures["deepest_stack_bytes"] < figures["stack_bytes"] * 0.75
    assert figures["most_step_instructions"] > figures["median_step_instructions"] > 10_000
