"""Samples as benches record them. NumPy, SciPy and SigMF's own library make the files."""

import csv
import gzip
import io
import json
import struct
import subprocess
import sys
from signal import SIGINT

import numpy as np
import pytest
import sigmf
from front_end import CARRIER, FrontEnd
from lab import BOARD, LNSS, ROOT
from scipy import signal
from scipy.io import wavfile

pytestmark = pytest.mark.parallel

SKY = ROOT / "firmware-config/seven-in-view.toml"


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_every_container_gives_the_same_peaks(lab):
    lab.start(LNSS, f"iq {SKY} --rate 4e6 --set duration=40ms --set step=20ms --out iq").ends()
    folder = lab.folder
    clean = (folder / "iq/signal.sigmf-data").read_bytes()
    pairs = np.frombuffer(clean, np.int8).reshape(-1, 2)
    wavfile.write(folder / "a.wav", 4_000_000, 200 * pairs.astype(np.int16))
    header = b"LSISIQ\0\0" + struct.pack("<IddI16s80x", 1, 4e6, 0.04, 2, b"float32")
    (folder / "b.gz").write_bytes(gzip.compress(header + pairs.astype("<f4").tobytes(), 1))

    (tuned,) = FrontEnd(shift_hz=CARRIER - 2492.5e6).blocks(io.BytesIO(clean))
    np.rint(9 * tuned.view(np.float32)).astype(">i2").tofile(folder / "c.sigmf-data")
    recording = sigmf.SigMFFile(
        data_file=folder / "c.sigmf-data",
        global_info={"core:datatype": "ci16_be", "core:sample_rate": 4e6},
    )
    recording.add_capture(0, {"core:frequency": 2492.5e6})
    recording.archive(str(folder / "packed.sigmf"))

    wide = signal.resample(pairs @ [1, 1j], 3 * len(pairs))
    real = (wide * np.exp(2j * np.pi * np.arange(len(wide)) / 4)).real
    np.rint(real + 127.5).clip(0, 255).astype(np.uint8).tofile(folder / "d.raw")

    found = []
    for source in [
        "iq",
        "a.wav",
        "b.gz",
        "packed.sigmf",
        "d.raw --rate 12e6 --format ru8 --if 3e6",
    ]:
        out = f"out{len(found)}"
        lab.start(BOARD, f"track {source} --prn 2-4 --max-doppler 4000 --out {out}").ends()
        table = rows(folder / out / "acquisitions.csv")
        found.append(
            [[float(row[key]) for key in ("prn", "delay_m", "doppler_hz")] for row in table]
        )
    assert [row[0] for row in found[0]] == [2, 3, 4]
    for other in found[1:]:
        assert np.all(np.abs(np.subtract(other, found[0])) <= [0, 60, 60])


def test_a_poor_front_end_gives_right_fixes_and_is_described(lab):
    front = FrontEnd(ppm=-5, bandwidth_hz=2e6, dc_sigmas=2, drop_at_s=21.5, drop_samples=8000)
    sky = [*LNSS, "iq", SKY, "--rate", str(front.true_rate), "--set", "duration=26s"]
    options = "track - --rate 4e6 --format i16 --mask 0 --prn 2-8 --max-doppler 17000 --max-drops 0"
    with (
        subprocess.Popen([*sky, "--to", "-"], cwd=lab.folder, stdout=subprocess.PIPE) as source,
        subprocess.Popen(
            [*BOARD, *options.split(), "--out", "out"], cwd=lab.folder, stdin=subprocess.PIPE
        ) as receiver,
    ):
        front.copy(source.stdout, receiver.stdin)
    assert (source.returncode, receiver.returncode) == (0, 1)

    summary = lab.summary("out")
    assert summary["broken"] == ["--max-drops is 0, and the run had 1"]
    assert summary["oscillator_ppm"] == pytest.approx(-5, abs=0.05)
    flaws = summary["flaws"]
    assert flaws["narrow_band"] and not flaws["mirrored"]
    assert flaws["drops"][0]["length_ms"] == pytest.approx(2, abs=0.001)
    assert [abs(tone["frequency_hz"]) < 50 for tone in flaws["tones"]] == [True]

    latitude, longitude = np.radians([-89.66, 129.2])
    level = np.cos(latitude) * np.exp(1j * longitude)
    truth = 1_737_500 * np.array([level.real, level.imag, np.sin(latitude)])
    fixes = [row for row in rows(lab.folder / "out/fixes.csv") if row["fix"] == "1"]
    assert fixes[-1]["elapsed_s"] == "25" and len(fixes) >= 5
    for row in fixes:
        assert np.linalg.norm([float(row[f"{axis}_m"]) for axis in "xyz"] - truth) < 15
    frames = rows(lab.folder / "out/frames.csv")
    assert {int(row["prn"]) for row in frames} == set(range(2, 9))
    # Subframe 2 has the letters LNS from bit 24 on, and the PRN from bit 56.
    for row in frames:
        assert len(row["bits"]) == 2868
        assert int(row["bits"][24:64], 2).to_bytes(5) == b"LNS\1" + bytes([int(row["prn"])])


def test_a_decoded_ephemeris_overrules_a_wrong_stored_one(lab):
    lab.start(LNSS, f"iq {SKY} --rate 2.6e6 --set duration=21s --out iq").ends()
    stored = json.loads((lab.folder / "iq/hot-start.json").read_text())
    entry = next(each for each in stored["ephemerides"] if each["prn"] == 2)
    body = bytearray.fromhex(entry["body"])
    body[12] ^= 2
    entry["body"] = body.hex()
    del entry["crc32"]
    (lab.folder / "wrong.json").write_text(json.dumps(stored))
    for name, out in [("iq", "right"), ("wrong.json", "wrong")]:
        lab.start(BOARD, f"track iq --mask 0 --hot-start {name} --out {out}").ends()
    right, wrong = (rows(lab.folder / out / "fixes.csv") for out in ("right", "wrong"))
    assert abs(float(right[5]["z_m"]) - float(wrong[5]["z_m"])) > 1
    assert right[-1]["fix"] == "1"
    assert float(wrong[-1]["z_m"]) == pytest.approx(float(right[-1]["z_m"]), abs=0.01)
    assert "CONTRADICTED" in (lab.folder / "wrong/report.html").read_text()
    assert "CONTRADICTED" not in (lab.folder / "right/report.html").read_text()


@pytest.mark.parametrize("name, header", [("boundary", "--fid 3 --toi 99"), ("message_2", "")])
def test_a_competition_file_is_written_and_gives_its_bits(lab, name, header):
    interop = ROOT.parent / "shared/afs/interop"
    if not interop.is_dir():
        pytest.skip("../shared is absent")
    bits = interop / f"inputs/frame_{name}_input.bin"
    lab.start(LNSS, f"lsisiq {bits} --prn 77 {header} --out frame.iq").ends()
    file = lab.folder / "frame.iq"
    with file.open("rb") as stream:
        fields = struct.unpack("<8sIddI16s80s", stream.read(128))
    assert fields == (b"LSISIQ\0\0", 1, 10.23e6, 12, 77, b"float32".ljust(16, b"\0"), bytes(80))
    periods = np.memmap(file, "<f4", "r", 128).reshape(6000, 20_460, 2)
    symbols = np.fromfile(interop / f"frames/frame_{name}.bin", np.int8, offset=64)
    # The sync word begins with a 1, which gives the sign of the code's first chip.
    assert np.array_equal(periods[:, 0, 0] * periods[0, 0, 0], 2 * symbols - 1)
    assert np.all(np.abs(periods[::599]) == 1)

    lab.start(BOARD, "track frame.iq --out out").ends()
    file.unlink()
    (frame,) = rows(lab.folder / "out/frames.csv")
    assert (frame["prn"], frame["bits"]) == ("77", "".join(map(str, bits.read_bytes())))


@pytest.mark.parametrize("pace", ["max", "realtime"])
def test_live_poses_become_samples_that_give_their_path(lab, pace):
    lab.start([sys.executable, ROOT / "hil/python/vehicle.py"], f"127.0.0.1 {lab.port}")
    world = "--set duration=5s --set constellation.trim=false --set errors.enabled=false --noise on"
    options = f"--rate 2.6e6 --pace {pace} --listen {lab.port} --out iq"
    lab.start(LNSS, "iq", ROOT / "firmware-config/live-pose.toml", world, options).ends()
    assert ("pose_latency_ms" in lab.summary("iq")) == (pace == "realtime")
    lab.start(BOARD, "track iq --hot-start iq --out track").ends()
    path = "--set user.live_pose=false --set user.trajectory=iq/path.csv"
    lab.start(LNSS, f"score iq/scenario.toml {path} --fixes track/fixes.csv --out score").ends()
    score = lab.summary("score")
    assert score["fixes"] == 4 and score["horizontal_error_m"]["max"] < 3
    assert score["velocity_error_mps"]["max"] < 0.2
    first, *_, last = (
        [float(row[f"{axis}_m"]) for axis in "xyz"] for row in rows(lab.folder / "iq/path.csv")
    )
    assert np.linalg.norm(np.subtract(last, first)) == pytest.approx(10, abs=0.01)


def test_ctrl_c_before_the_first_pose_leaves_a_partial_result(lab):
    scenario = ROOT / "firmware-config/live-pose.toml"
    job = lab.start(LNSS, f"iq {scenario} --rate 4e6 --listen {lab.port} --out iq")
    job.says("waiting for the vehicle simulator").popen.send_signal(SIGINT)
    job.ends(130)
    assert (lab.summary("iq")["stopped_by"], lab.summary("iq")["samples"]) == ("interrupted", 0)
