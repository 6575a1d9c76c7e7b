"""Each release, built from the history, beside today's code."""

import filecmp
import json
import re
import shutil
import subprocess
import sys
import zipfile

import pytest
from lab import LNSS, QUICK, ROOT, free_port

pytestmark = pytest.mark.parallel

FIRST, LATEST = "5a4619c", "117c51f"


def shipped(commit):
    """Live poses need a vehicle, boards run in real time, and the ten years are flown in part."""
    names = subprocess.check_output(
        ["git", "ls-tree", "-r", "--name-only", commit, "firmware-config"], cwd=ROOT, text=True
    ).split()
    return [
        f"run --link memory {name}"
        for name in names
        if name.endswith(".toml") and not re.search("boards|live-pose|ten-years", name)
    ]


# The filter, the map's height and the mixing of corrections gave wrong results in the first.
CORRECTED = "crater|differential|early-service|landing|rover|^compare"
SHORT = "--set duration=20d"
STUDIES = [
    f"dop firmware-config/ten-years.toml {SHORT} --set limits.max_hdop=3",
    f"propagate {QUICK}",
    *(f"dop firmware-config/{name}.toml" for name in ("crater", "rover", "landing")),
    "design",
    f"design --optimize {SHORT} --set constellation.trim=false",
    f"stability {SHORT}",
    f"sweep {SHORT} --inclination 54,55 --phase 0",
    "coverage --cells 3 --set duration=1d",
    f"compare {QUICK}",
    f"campaign {QUICK} --seeds 3",
]
LATER_COMMANDS = [
    "run --link memory firmware-config/ten-years.toml --set duration=1d",
    *(
        f"run --link memory --pace max firmware-config/boards/{board}.toml"
        for board in ("desktop", "pi4", "pi5", "zero2w")
    ),
    f"compare {QUICK}",
    f"campaign {QUICK} --seeds 3 --algorithm kalman",
    "run --baseband firmware-config/radio.toml --set duration=25s --rate 4e6",
    *(f"iq --set duration=100ms --rate 4e6 --format {form}" for form in ("f32", "2bit")),
]


@pytest.fixture(scope="module")
def releases(tmp_path_factory):
    folders = {commit: tmp_path_factory.mktemp(commit) for commit in (FIRST, LATEST)}
    for commit, folder in folders.items():
        tar = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
        subprocess.run(["tar", "x"], cwd=folder, input=tar.stdout, check=True)
        subprocess.run(["mvn", "-B", "-q", "-Dmaven.test.skip", "package"], cwd=folder, check=True)
    return folders


@pytest.fixture(params=[FIRST, LATEST])
def release(request, releases):
    return releases[request.param]


def released_lnss(release):
    """The runs are too short to repay the optimising compiler."""
    flags = ["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"]
    return ["java", *flags, "-jar", release / "target/lnss.jar"]


def run_both(lab, release, command):
    old, new = lab.folder / "old", lab.folder / "new"
    both = [
        lab.start(released_lnss(release), command, "--out", old, cwd=release),
        lab.start(LNSS, command, "--out", new, cwd=release),
    ]
    for process in both:
        process.ends()
    return old, new


# The filter gave wrong results with a base and from two satellites, and a fast user's Doppler
# lacked a term.
CORRECTED_SINCE_LATEST = "rtk.toml|landing.toml|early-service.toml"
# Their cold starts begin from another point, which can move the last digit of a DOP.
ROUNDED_OTHERWISE = "differential.toml|lans-demo.toml"


def rounded(figures):
    return json.loads(json.dumps(figures), parse_float=lambda text: float(f"{float(text):.7g}"))


def assert_kept(old, new, same=True, where="summary"):
    """Keys may be added. Figures of the wall clock may differ, but must still be there."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{where}.{key}"
            if key not in ("latency_ms", "step_us"):
                assert_kept(value, new[key], same, f"{where}.{key}")
    elif isinstance(old, list) and same:
        for pair in zip(old, new, strict=True):
            assert_kept(*pair, same, where)
    elif same:
        assert new == old, where


@pytest.mark.parametrize(
    "command", [each for each in shipped(LATEST) if "acceptance/" not in each] + LATER_COMMANDS
)
def test_a_command_of_the_latest_release_gives_the_same_bytes(lab, releases, command):
    old, new = run_both(lab, releases[LATEST], command)
    released = lab.summary("old")
    # A limit on latency is held against the wall clock.
    for summary in (released, current := lab.summary("new")):
        for limit in summary.get("limits", []):
            if "latency" in limit["limit"]:
                del limit["value"]
    if re.search(ROUNDED_OTHERWISE, command):
        released, current = rounded(released), rounded(current)
    same = not re.search(CORRECTED_SINCE_LATEST, command)
    assert_kept(released, current, same)
    names = [path.name for path in old.iterdir() if re.search("csv|toml|txt|data", path.suffix)]
    assert len(names) > 1
    if re.search(ROUNDED_OTHERWISE, command):
        names.remove("epochs.csv")
        for before, after in zip(lab.rows("old"), lab.rows("new"), strict=True):
            assert all(before[key] == after[key] for key in before if not key.endswith("dop"))
    for name in set(names) - ({"compare.csv"} if same else {"epochs.csv", "events.csv"}):
        assert filecmp.cmp(old / name, new / name, shallow=False), name


def test_the_latest_releases_suite_gives_the_same_epochs_and_verdicts(lab, releases):
    old, new = run_both(lab, releases[LATEST], "accept --link memory firmware-config/acceptance")
    released = lab.summary("old")
    # A check may now pass over an epoch that it cannot judge fairly, but its outcome must stand.
    for check in released["checks"]:
        del check["epochs"]
    assert_kept(released, lab.summary("new"))
    tables = [path.relative_to(old) for path in old.glob("*/*.csv")]
    assert sum(table.name == "epochs.csv" for table in tables) == 36
    for table in tables:
        assert filecmp.cmp(old / table, new / table, shallow=False), table


def test_live_poses_give_the_latest_releases_epochs(lab, releases):
    release = releases[LATEST]
    for out, lnss in (("old", released_lnss(release)), ("new", LNSS)):
        port = free_port()
        lab.start([sys.executable, release / "hil/python/vehicle.py"], f"127.0.0.1 {port}")
        scenario = release / "firmware-config/live-pose.toml"
        lab.start(lnss, "run", scenario, f"--listen {port} --out {out}").ends()
    assert len(lab.rows("old")) == 601 and lab.epochs("old") == lab.epochs("new")


@pytest.mark.parametrize("command", shipped(FIRST) + STUDIES)
def test_a_command_of_the_first_release_gives_the_same_files(lab, releases, command):
    old, new = run_both(lab, releases[FIRST], command)
    released = lab.summary("old")
    if command.startswith("run"):
        # The release counted a fix with an alert as available.
        rows = lab.rows("old")
        scored = rows[len(rows) - released["epochs"] :]
        usable = [r for r in scored if float(r["hdop"] or "inf") <= 3.5 and r["fix"] == "1"]
        assert released["availability"] == len(usable) / len(scored)
        released["availability"] = sum(r["integrity"] != "alert" for r in usable) / len(scored)
    same = command.startswith("dop") or not re.search(CORRECTED, command)
    assert_kept(released, lab.summary("new"), same)
    tables = [path.name for path in old.glob("*.csv") if path.name != "compare.csv"]
    assert tables
    for name in [*tables, "scenario.toml"]:
        before, after = ((each / name).read_text() for each in (old, new))
        if name == "scenario.toml":
            assert before.replace("bias_margin = 1.08", "bias_margin = 1.0") == after
        elif same:
            assert filecmp.cmp(old / name, new / name, shallow=False), name
        else:
            assert before.split("\n", 1)[0] == after.split("\n", 1)[0], name


def test_the_released_receiver_and_plugin_work_with_the_new_rig(lab, release):
    source = release / "examples/plugin/src/main/java/example/ElevationWeighted.java"
    lab.start("javac -d plugin -cp", release / "target/lnss.jar", source).ends()
    jar = shutil.move(
        shutil.make_archive(lab.folder / "p", "zip", lab.folder / "plugin"), lab.folder / "p.jar"
    )
    lab.mosquitto()
    lab.start(
        "java -jar", release / "target/lnss-receiver.jar", f"--broker {lab.url} --plugin", jar
    )
    lab.rig("filter", f"{QUICK} --set receiver.algorithm=kalman").ends()
    assert lab.summary("filter")["fixes"] == 721
    for algorithm in ["raim", "ElevationWeighted"]:
        options = f"{QUICK} --set receiver.algorithm={algorithm}"
        lab.rig(algorithm, options).ends()
        assert lab.summary(algorithm)["fixes"] == 721
        assert lab.epochs(algorithm) == lab.in_memory(f"{options} --set receiver.jar={jar}")
    lab.start(LNSS, f"accept --receiver external --broker {lab.url} --out suite").ends()


def test_the_released_c_device_passes_the_suite(lab, release):
    lab.start("make -C", release / "hil/c", f"BUILD={lab.folder}").ends()
    lab.start(f"./device 127.0.0.1 {lab.port}")
    lab.start(LNSS, f"accept --receiver external --listen {lab.port} --out suite").ends()
    sensors = "--set imu.rate_hz=200 --set star_tracker.rate_hz=1 --set checks.enabled=true"
    options = f"{QUICK} --set duration=5min {sensors} --receiver external --listen {lab.port}"
    lab.start(LNSS, f"run {options} --out sensors").ends()
    assert lab.summary("sensors")["fixes"] == 31


@pytest.mark.parametrize(
    "options",
    [
        "--set receiver.algorithm=raim --set fault.1.kind=range-bias --set fault.1.prn=3"
        " --set fault.1.bias_m=200 --set fault.1.at=1h",
        "--set station.1.name=other --set fault.1.kind=bit-errors --set fault.1.probability=0.1",
    ],
)
def test_a_released_recording_replays_whole(lab, release, options):
    lab.start(
        released_lnss(release), f"run --link memory {QUICK} {options} --record r --out old"
    ).ends()
    lab.start(LNSS, "replay r --out new").ends()
    assert len(lab.rows("old")) == 721 and lab.epochs("old") == lab.epochs("new")
    assert not lab.summary("new")["partial"]
    lab.start(LNSS, "export r --out tables").ends()
    assert len((lab.folder / "tables/truth.csv").read_text().splitlines()) == 722


def test_the_latest_releases_samples_and_its_receiver_on_a_line_still_work(lab, releases):
    release = releases[LATEST]
    world = "--set constellation.trim=false --set duration=20s --set step=1s"
    lab.start(released_lnss(release), f"iq {world} --rate 4e6 --format 2bit --out iq").ends()
    for out, lnss in (("old", released_lnss(release)), ("new", LNSS)):
        lab.start(lnss, f"track iq/signal.sigmf-meta --out {out}").ends()
    assert lab.summary("new")["fixes"] > 0
    assert filecmp.cmp(lab.folder / "old/fixes.csv", lab.folder / "new/fixes.csv", shallow=False)

    lab.start("java -jar", release / "target/lnss-receiver.jar", f"--device tcp:{lab.port}")
    lab.start(LNSS, f"run {QUICK} --device tcp:127.0.0.1:{lab.port} --out line").ends()
    assert lab.epochs("line") == lab.in_memory(QUICK)


RTK_WRAPPER = """
import lnss.api.*;
import lnss.embed.Simulation;

public class Wrapper implements Algorithm {
  private Algorithm rtk;
  public void configure(Settings settings) { rtk = BuiltIn.RTK.create(settings); }
  public void solve(Measurements in, Solution out) { rtk.solve(in, out); }
  public void monitor(Measurements in, Solution out) { rtk.monitor(in, out); }

  public static void main(String[] arguments) {
    Simulation.Summary summary =
        Simulation.of(java.nio.file.Path.of(arguments[0]))
            .algorithm(Wrapper.class)
            .run(java.nio.file.Path.of("embedded"));
    System.exit(summary.passed() && summary.number("fixes") > 0 ? 0 : 1);
  }
}
"""


def test_a_wrapper_built_for_the_latest_release_gets_the_fixes_of_rtk(lab, releases):
    (lab.folder / "Wrapper.java").write_text(RTK_WRAPPER)
    lab.start("javac Wrapper.java -cp", releases[LATEST] / "target/lnss.jar").ends()
    scenario = ROOT / "firmware-config/rtk.toml"
    lab.start(["java", "-cp", f".:{ROOT}/target/lnss.jar", "Wrapper", scenario]).ends()
    assert lab.epochs("embedded") == lab.in_memory(str(scenario))

    with zipfile.ZipFile(lab.folder / "wrapper.jar", "w") as jar:
        jar.write(lab.folder / "Wrapper.class", "Wrapper.class")
    lab.mosquitto()
    board = f"--broker {lab.url} --plugin wrapper.jar"
    lab.start("java -Xmx32m -jar", ROOT / "target/lnss-receiver.jar", board)
    lab.rig("board", f"{scenario} --set receiver.algorithm=Wrapper").ends()
    assert lab.epochs("board") == lab.epochs("embedded")
