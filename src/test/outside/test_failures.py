import resource
import signal

import pytest
from lab import BOARD, LNSS, QUICK, until


def soak(lab, options):
    """Kills and restarts the broker and the device 20 times each, in mid-run."""
    parts = [lab.mosquitto, lambda: lab.start(BOARD, f"--broker {lab.url}")]
    running = [start() for start in parts]
    rig = lab.rig("run", options)
    for turn in range(40):
        lab.await_fixes(5)
        assert rig.running
        running[turn % 2].kill()
        running[turn % 2] = parts[turn % 2]()
    rig.ends()
    return lab.summary("run")


def test_lockstep_loses_no_epoch_in_a_soak(lab):
    options = f"{QUICK} --set duration=4d"
    assert soak(lab, options)["fixes"] == 34561
    lab.in_memory(options)
    undisturbed = lab.rows(f"memory{len(lab.processes) - 1}")
    # A restarted receiver iterates from another point, which can move the last digit.
    for ours, theirs in zip(lab.rows("run"), undisturbed, strict=True):
        assert float(ours["x_m"]) == pytest.approx(float(theirs["x_m"]), abs=0.0011)


def test_real_time_marks_each_lost_epoch_in_a_soak(lab):
    summary = soak(lab, f"{QUICK} --set duration=120s --set step=20ms --pace realtime")
    statuses = [row["status"] for row in lab.rows("run")]
    assert len(statuses) == 6001 and statuses[-1] == "fix"
    assert statuses.count("missing") == summary["delivery"]["missing"] >= 40
    assert statuses.count("fix") == summary["fixes"] > 200


@pytest.mark.parametrize("pace", ["max", "100"])
def test_a_device_that_never_returns_gives_exit_3_and_the_results_so_far(lab, pace):
    lab.mosquitto()
    device = lab.start(BOARD, f"--broker {lab.url}")
    rig = lab.rig("run", f"{QUICK} --set duration=30d --set rig.device_timeout=2s --pace {pace}")
    lab.await_fixes()
    device.kill()
    assert "receiver 0 (user) gave no answer for 2s" in rig.ends(3)
    summary = lab.summary("run")
    assert (
        summary["partial"] and summary["fixes"] >= 20 and summary["epochs"] == len(lab.rows("run"))
    )
    assert "<error" in (lab.folder / "run/junit.xml").read_text()


def test_a_full_disk_gives_exit_3_and_whole_rows(lab):
    def shrink():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2_000_000, 2_000_000))

    rig = lab.start(
        LNSS, f"run --link memory {QUICK} --set duration=5d --out run", preexec_fn=shrink
    )
    assert "cannot write run/epochs.csv" in rig.ends(3)
    assert lab.summary("run")["partial"] and len(lab.rows("run")) > 5000


def long_run(lab):
    rig = lab.start(LNSS, f"run {QUICK} --set duration=100d --out run --record run.lnssrec")
    until(lambda: (lab.folder / "run/epochs.csv").exists() and len(lab.epochs("run")) > 100_000)
    return rig


def test_ctrl_c_leaves_valid_files_marked_as_partial(lab):
    rig = long_run(lab)
    rig.popen.send_signal(signal.SIGINT)
    rig.ends(130)
    assert lab.summary("run")["partial"] and lab.summary("run")["stopped_by"] == "interrupted"
    assert lab.summary("run")["fixes"] == len(lab.rows("run"))
    assert "PARTIAL" in (lab.folder / "run/report.html").read_text()


@pytest.mark.parametrize("command", ["compare", "accept --link memory", "dop", "campaign"])
def test_any_command_that_is_stopped_says_so(lab, command):
    # One of the suite's scenarios has a step of 10 ms, at which 5 years would be too many epochs.
    span = "200d" if command.startswith("accept") else "5y"
    process = lab.start(LNSS, command, f"--set duration={span} --out out")
    until(lambda: (lab.folder / "out/summary.json").exists())
    process.popen.terminate()
    process.ends(143)
    assert lab.summary("out")["partial"] and lab.summary("out")["stopped_by"] == "interrupted"


def test_a_recording_survives_a_kill(lab):
    long_run(lab).kill()
    assert lab.summary("run")["partial"] and "killed" in lab.summary("run")["stopped_by"]
    assert "cut short" in lab.start(LNSS, "replay run.lnssrec --out again").ends()
    assert lab.epochs("again")[:50_000] == lab.epochs("run")[:50_000]


def test_a_sweep_resumes_after_a_kill(lab):
    sweep = "sweep --inclination 55 --set duration=200d --out"
    first = lab.start(LNSS, sweep, "cut")
    journal = lab.folder / "cut/journal.jsonl"
    until(lambda: journal.exists() and journal.read_text().count('"job"') > 2)
    first.kill()
    assert "resuming" in lab.start(LNSS, sweep, "cut").ends()
    lab.start(LNSS, sweep, "whole").ends()
    assert lab.summary("cut") == lab.summary("whole")
