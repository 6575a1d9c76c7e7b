"""The commands from Python, and Python plug-ins on the command line."""

import dataclasses
import json
import multiprocessing
import shutil
import subprocess
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import kit
import pytest
from distributed import Client
from kit import COMMAND, QUICK, SHORT, Broken, LeastSquares, Wrapper, free_port, shell
from pandas.testing import assert_frame_equal

import lnss

PLUGIN = f"--plugin {kit.__file__}"


def timeless(table):
    return table.drop(columns=[name for name in table if name.endswith("_us")])


def test_compare_takes_names_classes_and_objects():
    given = ["raim", Wrapper, LeastSquares(), LeastSquares()]
    result = lnss.compare(QUICK, algorithms=given)
    table = result.tables["compare"]
    assert table.name.tolist() == ["raim", "Wrapper", "LeastSquares", "LeastSquares-2"]
    assert_frame_equal(result.tables["epochs-Wrapper"], lnss.run(QUICK, algorithm="raim").epochs)
    assert result.folder is None and list(Path().iterdir()) == []
    labelled = lnss.compare(QUICK, algorithms={"mine": Wrapper(), "ekf": lnss.BuiltIn("kalman")})
    assert labelled.tables["compare"].name.tolist() == ["mine", "ekf"]


@pytest.mark.parametrize(
    "pool",
    [
        lambda: ThreadPoolExecutor(2),
        lambda: ProcessPoolExecutor(2, multiprocessing.get_context("fork")),
        lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
        lambda: Client(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ),
    ],
    ids=["threads", "fork", "spawn", "dask"],
)
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_campaign_on_an_executor_gives_the_results_of_one_process(pool):
    class Local(LeastSquares):
        """No worker can import it."""

    class Diverged(Exception):
        def __init__(self, some, every):
            super().__init__(f"{some} of {every}")

    class Diverging(LeastSquares):
        def solve(self, m):
            raise Diverged(1, 2)

    Path("s.toml").write_text("user.mask_deg = 10")
    options = {"set": QUICK, "seeds": 7, "algorithms": ["kalman", Local()]}
    alone = lnss.campaign("s.toml", **options)
    with pool() as executor:
        shared = lnss.campaign("s.toml", executor=executor, shards=3, **options)
        with pytest.raises(Diverged, match="1 of 2") as raised:
            lnss.campaign(QUICK, seeds=2, algorithms=Diverging, executor=executor)
        assert "in solve" in str(raised.value.__cause__)
        with pytest.raises(ValueError, match="duration"):
            lnss.campaign({"duration": "soon"}, seeds=1, executor=executor)
    assert len(alone.tables["campaign"]) == 14 and shared.passed
    assert_frame_equal(timeless(shared.tables["campaign"]), timeless(alone.tables["campaign"]))
    assert shared.summary == alone.summary and shared.scenario == alone.scenario


def test_a_campaign_never_resumes_the_results_of_other_code():
    lnss.campaign(QUICK, seeds=2, algorithms=LeastSquares, out="objects")
    with pytest.raises(ValueError, match="--force"):
        lnss.campaign(QUICK, seeds=2, algorithms=LeastSquares, out="objects")

    Path("part.py").write_text("ANSWER = None")
    Path("mine.py").write_text(
        "import lnss\nclass Mine(lnss.Algorithm):\n def solve(self, m): import part; part.ANSWER"
    )
    line = f"campaign {SHORT} --seeds 2 --plugin mine.py --algorithm Mine --out files"
    shell(line)
    shell(line)
    Path("part.py").write_text("ANSWER = None  # changed")
    assert "--force" in shell(line, 2)


def test_the_suite_passes_a_sound_algorithm_and_fails_one_that_raises(capsys):
    files = sorted(lnss.shipped("acceptance").glob("*.toml"))[:3]
    sound = lnss.accept(*files, algorithm=Wrapper(), link="memory")
    assert sound.passed and (sound.folder / "junit.xml").exists()
    assert not lnss.accept(*files, algorithm=Broken(), link="memory")
    assert capsys.readouterr().err.count("return 1 / 0") == 1


def test_the_search_finds_and_shrinks_a_bug_in_python():
    class Southern(Wrapper):
        def solve(self, m):
            return super().solve(m) if m.approximate_position[2] < 0 else None

    result = lnss.explore(algorithm=Southern(), trials=40, seed=1, without="range-faults")
    assert not result.passed and result.findings
    for name, text in result.findings.items():
        assert "latitude_deg" in text and "objects.py" not in text
        file = result.folder / "findings" / f"{name}.toml"
        assert not lnss.run(file, algorithm=Southern) and lnss.run(file, algorithm=Wrapper)


@pytest.mark.parametrize(
    "call, table",
    [
        (lambda: lnss.propagate(QUICK, oem=True), "states"),
        (lambda: lnss.stability(set={"duration": "2d"}, forces=["earth"]), "elements"),
        (lambda: lnss.sweep(QUICK, inclination=[54, 55], phase=0), "sweep"),
        (lambda: lnss.coverage(QUICK, cells=2, edge=-80), "coverage"),
        (lambda: lnss.constellations(set={"duration": "10min"}), "constellations"),
    ],
)
@pytest.mark.filterwarnings("ignore::lnss.SimulationWarning")
def test_a_study_gives_its_table(call, table):
    result = call()
    assert result.passed and len(result.tables[table]) > 1 and "<iframe" in result._repr_html_()


def test_a_python_plugin_runs_wherever_a_jar_does():
    mine = f"{PLUGIN} --algorithm Wrapper:inner=raim"
    shell(f"run {SHORT} --algorithm raim --record r --out raim")
    shell(f"run {SHORT} {mine} --out run")
    shell(f"replay r {mine} --out replay")
    shutil.copy(kit.__file__, "mine.py")
    Path("s.toml").write_text('receiver = { algorithm = "Wrapper", jar = "mine.py" }', "utf-16")
    shell(f"run s.toml {SHORT} --out scenario")
    port = free_port()
    device = subprocess.Popen([COMMAND, "receiver", "--device", f"tcp:{port}", *mine.split()])
    try:
        shell(f"run {SHORT} --device tcp:127.0.0.1:{port} --out line")
    finally:
        device.terminate()
    assert device.wait(60) == 143
    for out in ("run", "replay", "scenario", "line"):
        assert Path(out, "epochs.csv").read_bytes() == Path("raim/epochs.csv").read_bytes(), out

    brief = "--rate max --steps 50 --warm-up 10 --no-rate-search"
    shell(f"timing-matrix {mine} {brief} --jvms c1 --satellites 6 --out timing")
    timing = json.loads(Path("timing/c1-6/timing.json").read_text())
    assert timing["fixes"] == 50 and "TieredStopAtLevel" in str(timing["machine"]["flags"])


def test_on_the_command_line_an_exception_is_shown_once_and_fails_its_epochs():
    printed = shell(f"run {SHORT} {PLUGIN} --algorithm Broken --set checks.enabled=true", 1)
    assert printed.count("return 1 / 0") == 1 and "Broken raised ZeroDivisionError at" in printed


@pytest.mark.parametrize(
    "source, message",
    [
        (None, "is not a file"),
        ("class Mine(", "SyntaxError"),
        ("import absent_module", "absent_module"),
        ("raise SystemExit(0)", "SystemExit"),
        ("from kit import LeastSquares as Mien", "Mien"),
        ("import lnss\nclass Mine(lnss.Algorithm): pass", "abstract method"),
        ("import kit\nclass Mine(kit.Does):\n def __init__(self, gain): pass", "gain"),
    ],
)
def test_a_plugin_that_cannot_start_is_bad_input(source, message):
    shutil.copy(kit.__file__, "kit.py")
    if source:
        Path("mine.py").write_text(source)
    assert message in shell(f"compare {SHORT} --plugin mine.py --algorithm Mine", 2)


def test_a_plugin_that_hangs_is_given_up():
    Path("mine.py").write_text(
        "import lnss\nclass Mine(lnss.Algorithm):\n def solve(self, m):\n"
        "  try:\n   while m.time == 100: pass\n  finally:\n   if m.time == 100: print('freed')"
    )
    printed = shell(f"run {SHORT} --plugin mine.py --algorithm Mine --set receiver.timeout=1s")
    assert "gave no answer within 1s" in printed and "freed" in printed


class Shifted(LeastSquares):
    def configure(self, settings):
        self.shift = settings.number("shift_m", 0)

    def solve(self, m):
        fix = super().solve(m)
        return fix and dataclasses.replace(fix, position=fix.position + [self.shift, 0, 0])


def test_an_algorithms_settings_stay_when_it_is_given_again():
    keys = QUICK | {"checks.enabled": True, "receiver.shift_m": 500}
    first = lnss.run(keys, algorithm=Shifted, out="first", record="r")
    assert not first and lnss.run(keys, set={"receiver.shift_m": 0}, algorithm=Shifted)
    assert not lnss.run(first.scenario, algorithm=Shifted)
    assert not lnss.run("first/scenario.toml", algorithm=Shifted)
    assert not lnss.accept("first/scenario.toml", algorithm=Shifted, link="memory")
    assert_frame_equal(lnss.replay("r", algorithm=Shifted).epochs, first.epochs)
    with pytest.raises(ValueError, match="shift_m"):
        lnss.run(QUICK | {"receiver.shift": 1}, algorithm=Shifted)


def test_a_plugin_gets_its_own_neighbours_as_they_are_now():
    def fixes(folder, answer=None):
        if answer:
            Path(folder).mkdir(exist_ok=True)
            Path(folder, "neighbour.py").write_text(f"SOLVES = {answer}")
            Path(folder, "mine.py").write_text(
                "from kit import LeastSquares\nclass Mine(LeastSquares):\n def solve(self, m):\n"
                "  import neighbour\n  return super().solve(m) if neighbour.SOLVES else None"
            )
        return lnss.run(QUICK, plugin=f"{folder}/mine.py", algorithm="Mine").summary["fixes"]

    assert [fixes("a", "True"), fixes("b", "False"), fixes("a")] == [61, 0, 61]
    Path("a/neighbour.py").write_text("SOLVES = not True")
    assert fixes("a") == 0
