"""Processes, brokers and results for tests that use lnss from outside. Run mvn verify first."""

import csv
import getpass
import itertools
import json
import os
import socket
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
LNSS = ["java", "-XX:+UseSerialGC", f"-Dlnss.home={ROOT}", "-jar", ROOT / "target/lnss.jar"]
BOARD_JAR = ROOT / "target/lnss-receiver.jar"
BOARD = ["java", f"@{ROOT}/firmware-config/boards/pi4.jvm", "-jar", BOARD_JAR]
QUICK = "--set constellation.trim=false --set duration=2h"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return value


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Process:
    def __init__(self, arguments, log, **options):
        self.log = log
        with log.open("w") as out:
            self.popen = subprocess.Popen(arguments, stdout=out, stderr=out, **options)

    @property
    def output(self):
        return self.log.read_text(errors="replace")

    def says(self, text):
        until(lambda: text in self.output or not self.running)
        assert text in self.output, self.output
        return self

    @property
    def running(self):
        return self.popen.poll() is None

    def ends(self, status=0, seconds=300):
        assert self.popen.wait(seconds) == status, self.output
        assert "\tat " not in self.output and "WARNING" not in self.output, self.output
        return self.output

    def kill(self):
        self.popen.kill()
        self.popen.wait()


class Lab:
    """Everything runs in one temporary folder, and is stopped when the test ends."""

    def __init__(self, folder):
        self.folder = folder
        self.processes = []
        self.port = free_port()
        self.url = f"tcp://127.0.0.1:{self.port}"

    def start(self, *parts, env=None, **options):
        """Text is split at spaces; lists and paths are taken as they are."""
        words = (
            p.split() if isinstance(p, str) else p if isinstance(p, list) else [p] for p in parts
        )
        arguments = [str(word) for word in itertools.chain(*words)]
        # As the launcher does, turn off the optimising compiler where it would only cost time.
        is_brief = arguments[len(LNSS) :][:1] in (["run"], ["accept"])
        if parts[0] is LNSS and is_brief and not {"--baseband", "--soak"} & set(arguments):
            arguments.insert(1, "-XX:TieredStopAtLevel=1")
        log = self.folder / f"{len(self.processes)}.log"
        options = {"cwd": self.folder, "env": os.environ | (env or {})} | options
        self.processes.append(Process(arguments, log, **options))
        return self.processes[-1]

    def cable(self, ours="ours", theirs="theirs"):
        """Two pseudo-terminals, joined."""
        cable = self.start(f"socat pty,raw,echo=0,link={ours} pty,raw,echo=0,link={theirs}")
        until(lambda: (self.folder / ours).exists() and (self.folder / theirs).exists())
        return cable

    def mosquitto(self, settings="allow_anonymous true\nset_tcp_nodelay true"):
        config = self.folder / "mosquitto.conf"
        config.write_text(f"user {getpass.getuser()}\nlistener {self.port} 127.0.0.1\n{settings}\n")
        broker = self.start("mosquitto -c", config)
        until(lambda: listening(self.port))
        return broker

    def rig(self, out, more="", **options):
        """A rig that waits for an external device on the lab's broker."""
        return self.start(
            LNSS, f"run --receiver external --broker {self.url} --out {out} {more}", **options
        )

    def await_fixes(self, count=20):
        self.start(
            f"mosquitto_sub -h 127.0.0.1 -p {self.port} -t lnss/fix/0 -F %l -C {count}"
        ).ends(seconds=60)

    def in_memory(self, options):
        """The bytes of epochs.csv from a run with no broker."""
        out = f"memory{len(self.processes)}"
        self.start(LNSS, f"run --link memory --out {out} {options}").ends()
        return self.epochs(out)

    def epochs(self, out):
        return (self.folder / out / "epochs.csv").read_bytes()

    def rows(self, out):
        rows = list(csv.DictReader(self.epochs(out).decode().splitlines()))
        assert all(None not in row and None not in row.values() for row in rows)
        return rows

    def summary(self, out, name="summary.json"):
        return json.loads((self.folder / out / name).read_text())
