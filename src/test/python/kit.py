"""Algorithms and helpers that the tests share. It is also a plug-in file."""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import lnss

ROOT = Path(__file__).resolve().parents[3]
QUICK = {"constellation.trim": False, "duration": "10min"}
SHORT = "--set constellation.trim=false --set duration=10min"
COMMAND = str(Path(sys.executable).with_name("lnss"))
XYZ = ["x_m", "y_m", "z_m"]


class LeastSquares(lnss.Algorithm):
    def solve(self, m):
        if len(m) < 4:
            return None
        state = np.append(m.approximate_position, 0.0)
        weights = m.range_variances**-0.5
        for _ in range(4):
            lines = m.positions - state[:3]
            distances = np.linalg.norm(lines, axis=1)
            design = np.column_stack([-lines / distances[:, None], np.ones(len(m))])
            residuals = m.ranges - distances - state[3]
            state += np.linalg.lstsq(design * weights[:, None], residuals * weights)[0]
        return lnss.Solution(position=state[:3], clock_bias=state[3])


class Wrapper(lnss.Algorithm):
    def configure(self, settings):
        self.inner = lnss.BuiltIn(settings.text("inner", "raim"), settings)

    def solve(self, m):
        return self.inner.solve(m)


class Broken(lnss.Algorithm):
    def solve(self, m):
        return self.divide(m) if m.time >= 100 else None

    def divide(self, m):
        return 1 / 0


class Does(lnss.Algorithm):
    def __init__(self, function=lambda m: None):
        self.function = function

    def solve(self, m):
        return self.function(m)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


def shell(line, status=0, typed=None):
    """Runs the lnss command, and returns all that it printed."""
    done = subprocess.run(
        [COMMAND, *line.split()],
        input=typed,
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        timeout=300,
    )
    assert done.returncode == status, done.stdout
    assert "\tat " not in done.stdout and "WARNING" not in done.stdout, done.stdout
    return done.stdout


def script(source, **options):
    """A new interpreter that can import this file."""
    Path("script.py").write_text(source)
    path = os.pathsep.join([str(Path(__file__).parent), os.environ.get("PYTHONPATH", "")])
    return subprocess.Popen(
        [sys.executable, "-u", "script.py"],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=os.environ | {"PYTHONPATH": path},
        **options,
    )
