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
    commit = lab.start("git -C clone rev-parse HEAD").ends()[:7]
    version = f"lnss 0.1.0 (commit {commit})"
    assert lab.start("clone/lnss --version").ends().strip() == version
    assert lab.start("java -jar clone/target/lnss-receiver.jar --version").ends().strip() == version
    assert version in next(lab.folder.glob("runs/*/report.html")).read_text()
    with (lab.folder / "clone/pom.xml").open("a") as pom:
        pom.write("\n")
    again = lab.start("clone/lnss --version").ends()
    assert "building" in again and f"(commit {commit}, modified)" in again


def install(lab, checkout):
    """What mvn install would, without building the jars again."""
    (api,) = (checkout / "target").glob("lnss-*-api.jar")
    whole = api.with_name(api.name.replace("-api", ""))
    command = "mvn -B -q install:install-file -DpomFile=pom.xml"
    lab.start(command, [f"-Dfile={whole}"], cwd=checkout).ends()
    lab.start(command, [f"-Dfile={api}", "-Dclassifier=api"], cwd=checkout).ends()


def test_the_example_plugin_builds_and_runs_on_desktop_and_board(lab):
    install(lab, ROOT)
    shutil.copytree(ROOT / "examples/plugin", lab.folder / "plugin")
    assert "Tests run: 2, Failures: 0" in lab.start("mvn -B -f plugin/pom.xml package").ends()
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
    for name in ["ElevationWeighted", "StrongSignals"]:
        lab.start(
            BOARD, f"timing --plugin {jar} --algorithm {name} --steps 100 --out {name}"
        ).ends()
        assert lab.summary(name, "timing.json")["fixes"] == 100
