"""The front end and the faults that lnss iq makes, held against NumPy and closed forms."""

import csv
import json

import numpy as np
import pytest
from front_end import CARRIER
from lab import LNSS
from scipy import signal

pytestmark = pytest.mark.parallel

RATE = 4_000_000
LIGHT = 299_792_458
WORLD = "--set constellation.trim=false --set step=100ms --set errors.cn0_dbhz=45 --format f32"
SILENT = "fault.9.kind=outage"


def samples(lab, *keys, rate=RATE, noise="off", duration="100ms", options=""):
    """Complex samples with those scenario keys. Faults are numbered in the order of their names."""
    numbers = sorted({key.split(".")[1] for key in keys if key.startswith("fault.")})
    settings = " ".join(
        "--set " + key.replace(f"fault.{key.split('.')[1]}.", f"fault.{number(key, numbers)}.")
        for key in sorted(keys)
    )
    command = f"iq {WORLD} --set duration={duration} --rate {rate} --noise {noise} {options}"
    lab.start(LNSS, command, settings, "--out iq --force").ends()
    return np.fromfile(lab.folder / "iq/signal.sigmf-data", "<c8").astype(complex)


def number(key, numbers):
    return numbers.index(key.split(".")[1]) + 1 if key.startswith("fault.") else 0


def fault(**keys):
    return [f"fault.1.{key}={value}" for key, value in keys.items()]


def misfit(got, expected):
    """The RMS of what a gain and a phase cannot explain, as a share of the RMS of the samples."""
    gain = np.vdot(expected, got) / np.vdot(expected, expected)
    return np.linalg.norm(got - gain * expected) / np.linalg.norm(got)


def turning(hertz, count, rate=RATE):
    return np.exp(2j * np.pi * hertz * np.arange(count) / rate)


def test_the_mixer_and_the_branches_are_those_of_the_manual(lab):
    clean = samples(lab)
    got = samples(
        lab,
        "front_end.if_hz=-471000",
        "front_end.tuning_error_hz=1234.5",
        "front_end.gain_imbalance_db=2",
        "front_end.phase_imbalance_deg=10",
        "front_end.dc_i=0.5",
        "front_end.dc_q=-2",
        "front_end.gain_db=-6",
        "front_end.mirrored=true",
    )
    x = 10 ** (-6 / 20) * clean * turning(-471_000 + 1234.5, len(clean))
    q = 10 ** (2 / 20) * (x.imag * np.cos(np.radians(10)) + x.real * np.sin(np.radians(10)))
    assert np.abs(got - (q - 2 * 0.2) - 1j * (x.real + 0.5 * 0.2)).max() < 0.001
    meta = json.loads((lab.folder / "iq/signal.sigmf-meta").read_text())
    assert meta["captures"][0]["core:frequency"] == CARRIER + 471_000


@pytest.mark.parametrize("bandwidth", [2e6, 7e6])
def test_the_filter_is_scipys_before_the_converter_and_has_no_delay(lab, bandwidth):
    wide = samples(lab, rate=3 * RATE, noise="on")
    got = samples(lab, f"front_end.bandwidth_hz={bandwidth}")
    clean = samples(lab, rate=3 * RATE)
    half = int(np.ceil(8.25 * 3 * RATE / bandwidth))
    taps = signal.firwin(2 * half + 1, bandwidth / 2, fs=3 * RATE)
    expected = signal.oaconvolve(clean, taps, "same")[::3]
    assert misfit(got[100:-100], expected[100:-100]) < 0.004

    # The noise is the same as without a filter, but begins earlier by the filter's delay.
    noise = wide - clean * np.vdot(clean, wide) / np.vdot(clean, clean)
    got = samples(lab, f"front_end.bandwidth_hz={bandwidth}", SILENT, noise="on")
    expected = signal.oaconvolve(noise, taps, "valid")[::3]
    assert misfit(got[: len(expected)], expected) < 0.004
    assert np.std(got.real) == pytest.approx(0.2, rel=0.01)


def test_a_fast_oscillator_takes_more_samples_and_mixes_the_carrier_down(lab):
    # Without errors the clocks are smooth, so two runs can be compared at different instants.
    quiet = ["errors.enabled=false", *fault(kind="tone", jn0_dbhz=50, offset_hz=100e3)]
    true_rate = RATE + 100
    faster = samples(lab, *quiet, rate=true_rate, duration="1s")[:RATE]
    got = samples(lab, *quiet, "front_end.oscillator_ppm=25", duration="1s")
    assert misfit(got, faster * turning(-CARRIER * 25e-6, RATE, true_rate)) < 0.01


def test_dropped_samples_are_missing_and_all_else_runs_on(lab):
    keys = ["errors.enabled=false", "front_end.if_hz=300001", "fault.2.kind=tone"]
    keys += ["fault.2.jn0_dbhz=50", "fault.2.offset_hz=77777"]
    whole = samples(lab, *keys, duration="150ms")
    got = samples(lab, *keys, *fault(kind="dropped-samples", at="40ms", duration="30.25us"))
    assert misfit(got, np.delete(whole, slice(160_000, 160_121))[: len(got)]) < 0.01


def test_phase_noise_has_its_sigma_and_its_corner(lab):
    keys = ["front_end.phase_noise_deg=10", "front_end.phase_noise_hz=300"]
    tone = samples(lab, *keys, SILENT, *fault(kind="tone", jn0_dbhz=60), duration="2s")
    phase = np.angle(tone)
    assert np.degrees(phase.std()) == pytest.approx(10, rel=0.05)
    lag = round(RATE / (2 * np.pi * 300))
    assert np.corrcoef(phase[lag:], phase[:-lag])[0, 1] == pytest.approx(1 / np.e, abs=0.04)
    assert np.abs(np.diff(phase)).max() < 0.01


def test_a_tone_a_chirp_and_pulses_have_their_closed_forms(lab):
    t = np.arange(RATE // 10) / RATE
    on = (np.arange(len(t)) >= 40_040) & (np.arange(len(t)) < 240_040)
    timing = {"at": "10.01ms", "duration": "50ms", "jn0_dbhz": 70, "offset_hz": -123_456.7}
    carrier = on * np.exp(2j * np.pi * -123_456.7 * t)
    assert misfit(samples(lab, SILENT, *fault(kind="tone", **timing)), carrier) < 0.002

    got = samples(lab, SILENT, *fault(kind="pulsed", repeat_hz=977, duty=0.3, **timing))
    assert misfit(got, carrier * (signal.square(2 * np.pi * 977 * t, 0.3) > 0)) < 0.01

    got = samples(lab, SILENT, *fault(kind="chirp", repeat_hz=977, bandwidth_hz=1e6, **timing))
    sweep = signal.chirp(t % (1 / 977), -5e5, 1 / 977, 5e5, complex=True)
    assert misfit(got, carrier * sweep) < 0.002


def test_interference_has_its_power_over_the_noise_density(lab):
    keys = ["fault.2.kind=tone", "fault.2.jn0_dbhz=60", "fault.2.offset_hz=-1e6", SILENT]
    band = fault(kind="noise", jn0_dbhz=75, offset_hz=700e3, bandwidth_hz=500e3)
    got = samples(lab, *keys, *band, noise="on", duration="500ms")
    hertz, density = signal.welch(got, RATE, nperseg=1000, return_onesided=False, detrend=False)
    floor = density[np.abs(hertz + 300e3) < 400e3].mean()

    def decibels(middle, reach):
        return 10 * np.log10((density[np.abs(hertz - middle) < reach] / floor - 1).sum() * 4000)

    assert decibels(-1e6, 20e3) == pytest.approx(60, abs=0.05)
    assert decibels(700e3, 400e3) == pytest.approx(75, abs=0.05)
    inside = density[np.abs(hertz - 700e3) < 180e3] / floor - 1
    assert inside == pytest.approx(10**7.5 / 500e3, rel=0.1)
    assert density[np.abs(hertz - 700e3) > 330e3][np.r_[:200]].max() < 1.15 * floor


def test_the_agc_restores_the_level_at_its_time_constant(lab):
    jammer = fault(kind="tone", jn0_dbhz=86, at="20ms")
    got = samples(lab, "front_end.agc_time=20ms", *jammer, noise="on", duration="200ms")
    level = np.log(np.sqrt(np.mean(np.abs(got.reshape(-1, 4000)) ** 2, axis=1) / 2) / 0.2)
    step = np.log(1 + 10**8.6 / (RATE + 6 * 10**4.5)) / 2
    since = np.arange(200) - 19.5
    assert level == pytest.approx(np.where(since < 0, 0, step * np.exp(-since / 20)), abs=0.03)


def test_an_echo_is_a_delayed_copy(lab):
    alone = [
        f"fault.{prn}.{key}" for prn in (2, 4, 6, 7, 8) for key in ("kind=outage", f"prn={prn}")
    ]
    direct = samples(lab, *alone)
    lag = {"delay_m": 10 * LIGHT / RATE, "drop_db": 6, "phase_deg": 40, "fading_hz": 30}
    got = samples(lab, *alone, *fault(kind="echo", **lag))
    late = np.roll(direct, 10) * turning(30, len(direct))
    (first, second), *_ = np.linalg.lstsq(np.c_[direct, late][10:], got[10:], rcond=None)
    assert abs(second / first) == pytest.approx(10 ** (-6 / 20), abs=0.002)
    # The copy's carrier is ten samples behind, which is up to 3° at this Doppler.
    assert np.angle(second / first, deg=True) == pytest.approx(40, abs=3)
    assert misfit(got[10:], (first * direct + second * late)[10:]) < 0.02


def test_the_ground_reflects_a_copy_that_lags_by_twice_the_height_times_the_sine(lab):
    lab.start(
        LNSS, "run --link memory --set constellation.trim=false --set duration=0s --record r"
    ).ends()
    lab.start(LNSS, "export r --out tables").ends()
    sky = list(csv.DictReader((lab.folder / "tables/measurements.csv").read_text().splitlines()))
    highest = max(sky, key=lambda row: float(row["elevation_deg"]))
    others = [row["prn"] for row in sky if row is not highest]
    alone = [f"fault.{prn}.{key}" for prn in others for key in ("kind=outage", f"prn={prn}")]
    rate = 100_000_000
    direct = samples(lab, *alone, rate=rate, duration="2ms")
    ground = ["errors.multipath=true", "user.antenna_height_m=30"]
    got = samples(lab, *alone, *ground, rate=rate, duration="2ms")
    rest = got - direct * np.vdot(direct, got) / np.vdot(direct, direct)
    lag = np.argmax([abs(np.vdot(np.roll(direct, k), rest)) for k in range(40)])
    sine = np.sin(np.radians(float(highest["elevation_deg"])))
    assert lag == pytest.approx(2 * 30 * sine / LIGHT * rate, abs=1)
    assert 0.005 < misfit(got, direct) < 0.1


@pytest.mark.parametrize("keys", ["errors.cn0_dbhz=45", "errors.enabled=false"])
def test_the_sigmas_hold_clock_noise_and_cross_correlation(lab, keys):
    world = f"--set constellation.trim=false --set duration=12s --set step=100ms --set {keys}"
    lab.start(LNSS, f"iq {world} --rate 4e6 --out iq").ends()
    lab.start(LNSS, "track iq --step 100ms --out out").ends()
    truth = np.genfromtxt(lab.folder / "iq/signals.csv", delimiter=",", names=True)
    truth = {(row["elapsed_s"], row["prn"]): row for row in truth}
    got = np.genfromtxt(lab.folder / "out/observations.csv", delimiter=",", names=True)
    got = got[got["elapsed_s"] > 7]
    assert len(got) > 250
    for value, sigma in [("pseudorange_m", "range_sigma_m"), ("doppler_hz", "doppler_sigma_hz")]:
        errors = got[value] - [truth[row["elapsed_s"], row["prn"]][value] for row in got]
        assert 0.3 < np.sqrt(np.mean((errors / got[sigma]) ** 2)) < 1.5, value
