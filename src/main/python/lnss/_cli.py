"""The ``lnss`` command that pip installs."""

import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from . import _home, _jvm

_BREAKDOWN = 3
_LARGEST_SCENARIO = 1_000_000


def _names_python(argument: str) -> bool:
    """Whether it is a Python file, or a scenario or a folder of scenarios that may name one."""
    if argument.endswith(".py"):
        return True
    with suppress(OSError, ValueError):
        place = Path(argument.removeprefix("--profile="))
        for file in place.glob("*.toml") if place.is_dir() else [place]:
            is_scenario = file.suffix == ".toml" and file.stat().st_size < _LARGEST_SCENARIO
            # Without its zero bytes, UTF-16 can be searched as ASCII is.
            if is_scenario and re.search(rb"\.py[\"']", file.read_bytes().replace(b"\0", b"")):
                return True
    return False


def run_here(arguments: list[str]) -> int:
    """Runs the command in a JVM inside this interpreter."""
    stopped_by = 0
    try:
        watch = _jvm.java("lnss.python.Watch")()
    except RuntimeError as error:
        print("lnss:", error, file=sys.stderr)
        return _BREAKDOWN

    def stop(number: int, _frame: object) -> None:
        nonlocal stopped_by
        if stopped_by:
            os._exit(128 + number)
        stopped_by = number
        watch.cancel()

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)
    job = _jvm.java("lnss.python.Job")(arguments, watch, True)
    while not job.await_(50):
        pass
    return 128 + stopped_by if stopped_by else int(job.status())


def main() -> int:
    """Without a Python plug-in, Java takes this process over, as under the checkout's launcher."""
    arguments = sys.argv[1:]
    if any(map(_names_python, arguments)):
        return run_here(arguments)
    try:
        java = _home.java_home() / "bin" / "java"
        line = [str(java), *_home.java_options(), "-jar", str(_home.jar()), *arguments]
        if os.name == "nt":
            return subprocess.call(line)
        os.execv(java, line)
    except (OSError, RuntimeError) as error:
        print("lnss: cannot start Java:", error, file=sys.stderr)
        return _BREAKDOWN
