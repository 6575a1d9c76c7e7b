"""What lnss does to the interpreter that it runs in: Ctrl-C, debuggers, memory and threads."""

import gc
import signal
import subprocess
import time
import weakref
from pathlib import Path

import kit
import psutil
import pytest
from kit import COMMAND, QUICK, SHORT, Does, Wrapper, free_port, script, until

import lnss
from lnss import _jvm

LONG = '{"constellation.trim": False, "duration": "5d", "step": "500ms"}'


@pytest.mark.parametrize(
    "work",
    [
        f"lnss.run({LONG}, link='mqtt')",
        f"lnss.run({LONG}, algorithm=LeastSquares())",
        "lnss.run(QUICK, algorithm=Does(lambda m: time.sleep(1000)))",
        "lnss.run(QUICK, receiver='external', listen=free_port())",
        f"list(lnss.start({LONG}))",
        f"lnss.campaign({LONG}, algorithms=['raim', LeastSquares])",
        "lnss.explore(trials=100_000)",
    ],
)
def test_ctrl_c_stops_the_work_and_leaves_the_interpreter_usable(work):
    process = script(
        "import time\nfrom kit import *\nlnss.run(QUICK)\n"
        f"try:\n print('begun')\n {work}\n"
        "except KeyboardInterrupt:\n"
        " print('stopped', lnss.run(QUICK, algorithm=Wrapper).summary['fixes'])"
    )
    try:
        assert process.stdout.readline() == "begun\n"
        time.sleep(1.5)
        process.send_signal(signal.SIGINT)
        printed = process.communicate(timeout=60)[0]
    finally:
        process.kill()
    assert process.returncode == 0 and printed.endswith("stopped 61\n"), printed


STOPS = """
import lnss
class Mine(lnss.Algorithm):
    def solve(self, m):
        if m.time == 100:
            print("stopping", flush=True)
            breakpoint()
        return None
"""


def test_pdb_works_inside_an_algorithm():
    source = STOPS + "from kit import QUICK\nprint(len(lnss.run(QUICK, algorithm=Mine).epochs))"
    process = script(source, stdin=subprocess.PIPE)
    printed = process.communicate("p m.time + 1\nc\n", timeout=120)[0]
    assert "101.0" in printed and printed.endswith("61\n"), printed


def test_the_watchdog_waits_for_a_debugger():
    Path("mine.py").write_text(STOPS)
    line = f"run --link memory {SHORT} --plugin mine.py --algorithm Mine --set receiver.timeout=1s"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    process = subprocess.Popen([COMMAND, *line.split()], text=True, **pipes)
    assert any(each == "stopping\n" for each in process.stdout)
    time.sleep(2.5)
    printed = process.communicate("p m.time + 1\nc\n", timeout=120)[0]
    assert process.returncode == 0 and "101.0" in printed and "no answer" not in printed, printed


def test_ctrl_c_on_the_command_line_keeps_the_results_of_a_python_plugin():
    line = f"run --plugin {kit.__file__} --algorithm LeastSquares --set duration=200d --out out"
    process = subprocess.Popen([COMMAND, *line.split(), "--set=constellation.trim=false"])
    table = Path("out/epochs.csv")
    until(lambda: table.exists() and table.stat().st_size > 0)
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == 130 and "interrupted" in Path("out/summary.json").read_text()


def test_a_run_lets_go_of_its_algorithm_at_once():
    algorithm = Does()
    lnss.run(QUICK, algorithm=algorithm)
    gone = weakref.ref(algorithm)
    del algorithm
    assert gone() is None


def threads():
    return psutil.Process().num_threads()


def test_a_thousand_runs_leave_memory_and_threads_flat():
    def after(runs):
        for k in range(runs):
            keys = QUICK | {"duration": "2min", "seed": k}
            if k % 50 == 0:
                assert lnss.compare(keys, algorithms=Wrapper)
            elif k % 5 == 0:
                assert lnss.start(keys, algorithm=Wrapper).step().fix
            elif k % 2:
                assert len(list(lnss.start(keys, algorithm=Wrapper))) == 13
            else:
                assert lnss.run(keys, algorithm=Wrapper).summary["fixes"] == 13
        runtime = _jvm.java("java.lang.Runtime").getRuntime()
        # Each side frees what the other has let go of, and every fourth collection compacts.
        heaps = []
        for _ in range(6):
            gc.collect()
            runtime.gc()
            heaps.append(runtime.totalMemory() - runtime.freeMemory())
            time.sleep(0.2)
        return min(heaps), len(gc.get_objects()), threads()

    before, later = after(100), after(1000)
    for first, last, spare in zip(before, later, (2e6, 1000, 2), strict=True):
        assert last <= first + spare


def test_brokers_leave_no_threads_behind():
    def use_brokers(count):
        for _ in range(count):
            assert lnss.run(QUICK, algorithm=Wrapper, listen=free_port())
            assert lnss.start(QUICK, link="mqtt").step().fix

    use_brokers(1)
    before = threads()
    use_brokers(10)
    # A broker's threads take a few seconds to end.
    until(lambda: threads() <= before)
