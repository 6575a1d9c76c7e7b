"""The cost of lnss from Python, as ratios within one process. Run it with the package installed."""

import gc
import shutil
import statistics
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path

import lnss
from lnss._jvm import java

ROUNDS = 30


class Empty(lnss.Algorithm):
    def solve(self, m: lnss.Measurements) -> None:
        return None


def medians(
    works: dict[str, Callable[[], object]], between: Callable[[], None]
) -> dict[str, float]:
    """In milliseconds. The works take turns, and the first half of the rounds is a warm-up."""
    times: dict[str, list[float]] = {name: [] for name in works}
    for _ in range(2 * ROUNDS):
        for name, work in works.items():
            began = time.perf_counter()
            work()
            times[name].append(1000 * (time.perf_counter() - began))
        between()
    return {name: statistics.median(each[ROUNDS:]) for name, each in times.items()}


def speed() -> None:
    day = java("lnss.embed.Simulation").defaults()
    with tempfile.TemporaryDirectory() as parent:
        folder = Path(parent, "run")
        ms = medians(
            {
                "Java, keeping no table": day.run,
                "Java, with its files": lambda: day.run(folder),
                "Python, with its table": lambda: lnss.run(progress=False).epochs,
                "Python, an empty algorithm": lambda: lnss.run(algorithm=Empty, progress=False),
            },
            lambda: shutil.rmtree(folder),
        )
    for name, value in ms.items():
        ratios = "".join(f"{value / other:7.2f}" for other in list(ms.values())[:3])
        print(f"{name:28}{value:7.1f} ms {1000 * value / 8641:6.1f} µs an epoch; ratios{ratios}")


def memory() -> None:
    for runs in range(1, 2001):
        lnss.run(set={"duration": "1h", "seed": runs}, algorithm=Empty() if runs % 2 else "raim")
        if runs % 500 == 0:
            gc.collect()
            status = dict(
                line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines()
            )
            print(
                f"after {runs} runs: {status['VmRSS'].strip()} resident, "
                f"{status['Threads'].strip()} threads, {threading.active_count()} of them Python's"
            )


if __name__ == "__main__":
    speed()
    memory()
