"""The search, against devices in other processes."""

import re
import signal
import socket
import threading

import pytest
from cobs import cobs
from lab import BOARD, LNSS, ROOT, until
from receiver import Receiver

pytestmark = pytest.mark.parallel


def build_c_device(lab, old=None, new=None):
    lab.start("cp -r", ROOT / "hil/c", "source").ends()
    file = lab.folder / "source/receiver.c"
    if old:
        assert old in file.read_text()
        file.write_text(file.read_text().replace(old, new))
    lab.start("make -C source", f"BUILD={lab.folder}").ends()


def assert_well_covered(summary, trials):
    assert summary["passed"] and summary["trials"] == trials
    assert summary["coverage"]["pairs"] > 0.7 and summary["fixes"] > 50 * trials


def test_the_built_in_algorithms_pass(lab):
    lab.start(LNSS, "explore --trials 500 --vehicle orbiter --base --out out").ends(seconds=600)
    assert_well_covered(lab.summary("out"), 500)


def test_the_c_device_passes(lab):
    build_c_device(lab)
    lab.start(f"./device 127.0.0.1 {lab.port}")
    options = f"--receiver external --listen {lab.port} --vehicle orbiter --base"
    lab.start(LNSS, f"explore {options} --trials 200 --out out").ends(seconds=900)
    assert_well_covered(lab.summary("out"), 200)


def test_the_c_device_passes_the_suite_with_every_option(lab):
    build_c_device(lab)
    lab.start(f"./device 127.0.0.1 {lab.port}")
    options = "--vehicle orbiter --base --soak --max-signals 64 --fail-fast --require consistency"
    printed = lab.start(
        LNSS, f"accept --receiver external --listen {lab.port} {options} --out out"
    ).ends(seconds=900)
    scenarios = list((ROOT / "firmware-config/acceptance").rglob("*.toml"))
    assert len(re.findall(r"^\d\d-.*: passed$", printed, re.MULTILINE)) == len(scenarios)
    assert "also as a base; long runs" in printed


def test_the_python_device_passes_on_a_line(lab):
    def serve(server):
        connection, _ = server.accept()
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        receiver, pending = Receiver(0), b""
        while piece := connection.recv(4096):
            *frames, pending = (pending + piece).split(b"\0")
            for answer in filter(None, (receiver.receive(cobs.decode(each)) for each in frames)):
                connection.sendall(cobs.encode(answer) + b"\0")

    with socket.create_server(("127.0.0.1", lab.port)) as server:
        threading.Thread(target=serve, args=[server], daemon=True).start()
        device = f"--device tcp:127.0.0.1:{lab.port} --vehicle orbiter"
        lab.start(LNSS, f"explore {device} --trials 100 --out out").ends(seconds=900)
    assert_well_covered(lab.summary("out"), 100)


def test_the_search_is_the_same_over_udp_as_in_memory(lab):
    lab.start(BOARD, f"--device udp:{lab.port}")
    options = "explore --trials 20 --algorithm raim --without settings,terrain,clock-noise"
    # An external device is not given the vehicle's features by default.
    options += ",constellation,corrections,message-faults,antenna,imu,aiding,sensor-faults"
    lab.start(LNSS, f"{options} --device udp:127.0.0.1:{lab.port} --out line").ends()
    lab.start(LNSS, f"{options} --out memory").ends()
    line, memory = (
        [row.split(",")[:5] for row in (lab.folder / out / "explore.csv").read_text().splitlines()]
        for out in ("line", "memory")
    )
    assert len(line) == 21 and line == memory


def test_a_device_that_hangs_is_waited_for_and_its_failure_is_shrunk(lab):
    hang = "  if (length > 1024) for (volatile int forever = 1; forever;) {}\n"
    build_c_device(lab, "  uint32_t arrival =", hang + "  uint32_t arrival =")
    device = lab.start(f"./device 127.0.0.1 {lab.port}")
    wiring = f"--receiver external --listen {lab.port} --set rig.device_timeout=1s"
    crowded = "--set constellation.planes=8 --set constellation.per_plane=5"
    search = lab.start(LNSS, f"explore {wiring} --trials 1 --out out {crowded}")
    restarts = 0
    while until(lambda n=restarts: search.output.count("Restart it") > n or not search.running):
        if not search.running:
            break
        device.kill()
        device = lab.start(f"./device 127.0.0.1 {lab.port}")
        restarts += 1
    search.ends(1)
    (finding,) = lab.summary("out")["findings"]
    assert restarts > 1 and finding["check"] == "finished" and not lab.summary("out")["partial"]
    assert 'duration = "30s"' in (lab.folder / "out" / finding["file"]).read_text()


def test_ctrl_c_keeps_the_results_and_the_search_resumes(lab):
    search = lab.start(LNSS, "explore --trials 80 --threads 1 --out out")
    journal = lab.folder / "out/journal.jsonl"
    until(lambda: journal.exists() and journal.read_text().count("\n") > 10)
    search.popen.send_signal(signal.SIGINT)
    search.ends(130)
    stopped = lab.summary("out")
    assert stopped["stopped_by"] == "interrupted" and not stopped["passed"]
    assert 5 < stopped["trials"] < 80 and "<error" in (lab.folder / "out/junit.xml").read_text()
    lab.start(LNSS, "explore --trials 80 --out out --resume").ends()
    assert lab.summary("out")["trials"] == 80


def test_a_stall_counts_though_the_rig_sends_again(lab):
    stall = '  if (r->latest.epoch == 20) system("sleep 0.8");\n'
    solve = "  unsigned count = gather(r);"
    build_c_device(lab, solve, "  int system(const char *);\n" + stall + solve)
    lab.start(f"./device 127.0.0.1 {lab.port}")
    limit = "--set duration=10min --set limits.max_latency_ms=400"
    lab.start(LNSS, f"run --receiver external --listen {lab.port} {limit} --out out").ends(1)
    assert lab.summary("out")["latency_ms"]["round_trip"]["max"] >= 800
