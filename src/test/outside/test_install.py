import shutil

from lab import BOARD, LNSS, QUICK, ROOT


def test_the_archive_runs_from_anywhere(lab):
    (archive,) = (ROOT / "target").glob("lnss-*.tar.gz")
    (lab.folder / "my tools").mkdir()
    lab.start("tar xf", archive, ["-C", "my tools", "--strip-components=1"]).ends()
    (lab.folder / "lnss").symlink_to(lab.folder / "my tools/lnss")
    output = lab.start(f"./lnss run {QUICK}").ends()
    assert "721 of 721" in output and "run 100% [===" in output
    assert len(list(lab.folder.glob("runs/*/report.html"))) == 1
    assert (
        "14-bit-errors"
        in lab.start("./lnss accept --link memory --set constellation.trim=false").ends()
    )


def test_a_clone_builds_itself_once_and_again_when_stale(lab):
    lab.start(["git", "clone", ROOT.as_uri(), "clone"]).ends()
    first = lab.start(f"clone/lnss run {QUICK}").ends()
    assert "building" in first and "721 of 721" in first
    assert "building" not in lab.start("clone/lnss --version").ends()
    (lab.folder / "clone/pom.xml").touch()
    assert "building" in lab.start("clone/lnss --version").ends()


def test_the_example_plugin_builds_and_runs_on_desktop_and_board(lab):
    (artifact,) = (ROOT / "target").glob("lnss-[0-9]*.jar")
    lab.start(
        "mvn -B -q install:install-file -DpomFile=pom.xml", [f"-Dfile={artifact}"], cwd=ROOT
    ).ends()
    shutil.copytree(ROOT / "examples/plugin", lab.folder / "plugin")
    assert "Tests run: 1, Failures: 0" in lab.start("mvn -B -f plugin/pom.xml package").ends()
    jar = "plugin/target/plugin.jar"
    options = f"{QUICK} --set receiver.algorithm=ElevationWeighted --set receiver.power=1"
    lab.mosquitto()
    lab.start(BOARD, f"--broker {lab.url} --plugin {jar}")
    lab.rig("board", options).ends()
    assert lab.summary("board")["fixes"] == 721
    assert lab.epochs("board") == lab.in_memory(f"{options} --set receiver.jar={jar}")
    lab.start(
        LNSS,
        f"compare {QUICK} --plugin {jar} --algorithm ElevationWeighted --algorithm raim --out both",
    ).ends()
    lab.start(
        BOARD, f"timing --plugin {jar} --algorithm ElevationWeighted --steps 100 --out timing"
    ).ends()
    assert lab.summary("timing", "timing.json")["fixes"] == 100
