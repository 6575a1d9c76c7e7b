"""Algorithms in Python, against the built-in ones."""

import copy
import dataclasses
import pickle
import re
import traceback

import numpy as np
import pytest
from kit import QUICK, ROOT, XYZ, Broken, Does, LeastSquares, Wrapper
from pandas.testing import assert_frame_equal

import lnss
from lnss import _jvm

HERE = [0, 0, -lnss.MOON_RADIUS]


def test_least_squares_in_numpy_matches_the_built_in_to_a_millimetre():
    """Over the default day, before the table rounds the positions."""
    with lnss.start(algorithm=LeastSquares()) as ours, lnss.start() as theirs:
        gaps = [a.fix.position - b.fix.position for a, b in zip(ours, theirs, strict=True)]
    assert len(gaps) == 8641 and np.linalg.norm(gaps, axis=1).max() < 1e-3


@pytest.mark.parametrize(
    "name", ["crater", "differential", "early-service", "integrity", "landing", "rtk"]
)
@pytest.mark.filterwarnings("ignore::lnss.SimulationWarning")
def test_a_wrapper_gives_the_table_of_its_built_in(name):
    own = lnss.run(lnss.shipped(f"{name}.toml"))
    keys = {f"receiver.{key}": value for key, value in own.scenario["receiver"].items()}
    keys["receiver.inner"] = keys.pop("receiver.algorithm")
    wrapped = lnss.run(own.scenario, set=keys, algorithm=Wrapper())
    assert own.summary["fixes"] > 0 and wrapped.summary["notes"] == own.summary["notes"]
    assert_frame_equal(wrapped.epochs[list(own.epochs)], own.epochs, check_exact=True)


def test_a_built_in_starts_afresh_in_each_run_and_passes_its_needs_on():
    class Holder(lnss.Algorithm):
        def __init__(self):
            self.bank = {"filters": [lnss.BuiltIn("rtk", converged_m=0.5)]}

        def solve(self, m):
            return self.bank["filters"][0].solve(m)

    file, short, holder = lnss.shipped("rtk.toml"), {"duration": "50min"}, Holder()
    own = lnss.run(file, set=short, algorithm="rtk:converged_m=0.5")
    for _ in range(2):
        assert_frame_equal(lnss.run(file, set=short, algorithm=holder).epochs, own.epochs)
    assert own.epochs.converged.any()


def test_every_array_holds_the_java_field_of_its_name():
    """Each field has its own value, so that no two can be swapped unnoticed."""
    fields = [
        "prn",
        "position",
        "velocity",
        "range",
        "rangeRate",
        "noiseSigma",
        "biasSigma",
        "uncorrectedSigma",
        "baseLineOfSight",
        "rateSigma",
        "phase",
        "phaseSigma",
        "lockTime",
        "ephemerisAge",
        "ephemerisJump",
        "cn0",
        "azimuth",
        "elevation",
    ]
    java = _jvm.java("lnss.api.Measurements")()
    declared = {str(each.getName()) for each in java.signals[0].getClass().getFields()}
    assert declared == {*fields, "corrected", "used", "WAVELENGTH"}
    java.count, java.time, java.mapHeight, java.mapHeightSigma = 2, 0.5, 0.25, 0.125
    java.approximatePosition[:] = [7.0, 8.0, 9.0]
    java.signals[0].used = java.signals[1].corrected = True
    expected = {}
    for k, field in enumerate(fields):
        is_vector = field in ("position", "velocity", "baseLineOfSight")
        expected[field] = [[10 * k + i, 0.5, k] if is_vector else 10 * k + i for i in (1, 2)]
        for signal, value in zip(java.signals, expected[field], strict=False):
            if is_vector:
                getattr(signal, field)[:] = [float(each) for each in value]
            else:
                setattr(signal, field, value)
    seen = []
    runner = lnss._runner.Runner("", Does(seen.append), None, set())
    runner.for_java().solve(java, _jvm.java("lnss.api.Solution")())
    (m,) = seen
    for field in fields:
        name = re.sub("[A-Z]", lambda letter: "_" + letter[0].lower(), field) + "s"
        odd = {"velocitys": "velocities", "base_line_of_sights": "base_lines_of_sight"}
        assert getattr(m, (odd | {"cn0s": "cn0"}).get(name, name)).tolist() == expected[field]
    assert (m.time, m.map_height, m.map_height_sigma) == (0.5, 0.25, 0.125)
    assert m.approximate_position.tolist() == [7, 8, 9] and m.height_map is None
    assert m.used.tolist() == [True, False] and m.corrected.tolist() == [False, True]


def test_every_field_of_a_solution_reaches_the_session():
    given = lnss.Solution(
        position=np.add(HERE, [1, 2, 3]),
        clock_bias=4,
        velocity=(5, 6, 7),
        clock_drift=8,
        covariance=np.eye(4) * 9 + 1,
        velocity_covariance=np.diag([2, 3, 4]),
        integrity="passed",
        horizontal_protection=10,
        vertical_protection=11,
        height_aided=True,
        note="ünï",
    )
    with lnss.start(QUICK, algorithm=Does(lambda m: given)) as session:
        fix = session.step().fix
    for field in dataclasses.fields(given):
        np.testing.assert_array_equal(getattr(fix, field.name), getattr(given, field.name))


def test_measurements_can_be_kept_and_changed():
    kept, solver = [], lnss.BuiltIn("least-squares")

    def solve(m):
        kept.append(pickle.loads(pickle.dumps(m)))
        trial = copy.copy(m)
        trial.used[:] = False
        assert solver.solve(trial) is None and m.used.all()
        m.ranges[0] += 1e4
        m.used &= m.prns != m.prns[0]
        m.ranges += 100
        return solver.solve(m)

    plain, changed = lnss.run(QUICK).epochs, lnss.run(QUICK, algorithm=Does(solve)).epochs
    assert [m.time for m in kept] == plain.elapsed_s.tolist()
    assert (changed.used == plain.used - 1).all() and (changed.hdop > plain.hdop).all()
    assert ((changed[XYZ] - plain[XYZ]).abs() < 30).all(axis=None)
    assert (changed.clock_bias_m - plain.clock_bias_m).between(70, 130).all()


def test_a_trial_on_a_copy_leaves_the_receivers_flags_alone():
    solver = lnss.BuiltIn("least-squares")

    def solve(m):
        trial = copy.copy(m)
        trial.used[0] = False
        solver.solve(trial)
        return LeastSquares().solve(m)

    epochs = lnss.run(QUICK, algorithm=Does(solve)).epochs
    assert (epochs.used == epochs.visible).all()


def test_the_receivers_map_is_there_on_terrain():
    seen = []
    keys = {"data.terrain": ROOT / "src/test/resources/cases/maps/bowl.tif", "duration": "0s"}

    def solve(m):
        seen.append((m.height_map.height(HERE)[0], m.height_map.sigma))

    with pytest.warns(lnss.SimulationWarning), lnss.start(QUICK | keys, algorithm=Does(solve)) as s:
        height = np.linalg.norm(s.step().truth.position) - lnss.MOON_RADIUS
    ((mapped, sigma),) = seen
    assert abs(mapped - height) < 5 * sigma < 100


@pytest.mark.parametrize(
    "function, options",
    [
        (lnss.run, {}),
        (lnss.run, {"link": "mqtt"}),
        (lambda *given, **more: list(lnss.start(*given, **more)), {}),
        (lnss.compare, {}),
        (lnss.campaign, {"seeds": 4}),
    ],
)
def test_an_exception_is_raised_with_its_own_traceback(function, options):
    with pytest.raises(ZeroDivisionError) as raised:
        function(QUICK, algorithm=Broken(), **options)
    frames = traceback.extract_tb(raised.value.__traceback__)
    assert [frame.name for frame in frames[-2:]] == ["solve", "divide"]


@pytest.mark.parametrize("function", [lnss.run, lnss.compare])
def test_an_exception_in_configure_is_raised_too(function):
    class Unready(Does):
        def configure(self, settings):
            raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        function(QUICK, algorithm=Unready)


@pytest.mark.parametrize(
    "fields, message",
    [
        ({"position": np.zeros(4)}, "position has shape (4,), but must be shape (3,)"),
        ({"position": np.zeros((3, 1))}, "position has shape (3, 1)"),
        ({"position": [0, np.nan, 0]}, "position holds a NaN"),
        ({"position": [0, 1j, 0]}, "real numbers"),
        ({"position": [0, [1, 2], 0]}, "real numbers"),
        ({"position": None}, "real numbers"),
        ({"position": np.ma.masked_equal(HERE, 0)}, "real numbers"),
        ({"clock_bias": np.inf}, "clock_bias holds a NaN or an infinity"),
        ({"clock_bias": np.zeros(1)}, "must be a single number"),
        ({"velocity": [np.nan] * 3}, "velocity holds a NaN"),
        ({"covariance": np.ones(4)}, "covariance has shape (4,)"),
        ({"covariance": -np.eye(4)}, "negative variance"),
        ({"horizontal_protection": np.nan}, "horizontal_protection is nan"),
        ({"integrity": "fine"}, "Choose from unchecked"),
    ],
)
def test_a_wrong_shape_or_nan_is_named(fields, message):
    def solve(m):
        return lnss.Solution(**{"position": HERE, "clock_bias": 0} | fields)

    with pytest.raises(ValueError, match=re.escape(message)):
        lnss.run(QUICK, algorithm=Does(solve))


@pytest.mark.parametrize(
    "solve, message",
    [
        (lambda m: m.approximate_position, "Does.solve returned ndarray"),
        (lambda m: setattr(m, "used", [0, 1]), "booleans, one for each signal"),
        (lambda m: setattr(m, "ranges", m.ranges[:2]), "Measurements.ranges has shape (2,)"),
        (lambda m: setattr(m, "range", 0), "no attribute 'range'"),
        (lambda m: m.range_variances.fill(1), "read-only"),
        (lambda m: lnss.BuiltIn("kalman", dynamic=1).solve(m), "takes no setting"),
        (lambda m: lnss.BuiltIn("ekf").solve(m), "kalman"),
    ],
)
def test_a_slip_is_never_silent(solve, message):
    with pytest.raises((ValueError, TypeError, AttributeError), match=re.escape(message)):
        lnss.run(QUICK, algorithm=Does(solve))


def test_settings_are_checked_as_a_java_plugins_are():
    with pytest.raises(ValueError, match="takes no setting"):
        lnss.run(QUICK | {"seed": 2}, set={"receiver.power": 2}, algorithm=Wrapper)
    with pytest.raises(ValueError, match="receiver.false_alarm_rate.*must be a number"):
        lnss.run(QUICK, set={"receiver.false_alarm_rate": 7}, algorithm=Wrapper)


class Counter(lnss.Algorithm):
    def __init__(self):
        self.times = []

    def solve(self, m):
        self.times.append(m.time)


class Resetting(Counter):
    def configure(self, settings):
        self.times = []


@pytest.mark.parametrize("function", [lnss.run, lnss.compare])
def test_state_from_an_earlier_run_is_a_warning_unless_it_is_reset(function):
    counter, resetting = Counter(), Resetting()
    for algorithm in (counter, resetting):
        lnss.run(QUICK, algorithm=algorithm)
        assert len(algorithm.times) == 61
    assert function(QUICK, algorithm=resetting).warnings == []
    with pytest.warns(lnss.SimulationWarning, match="left in times"):
        function(QUICK, algorithm=counter)


def test_a_class_is_never_taken_for_the_built_in_of_its_name():
    class Kalman(Does):
        pass

    assert lnss.run(QUICK, algorithm=Kalman).scenario["receiver"]["algorithm"] != "kalman"
    table = lnss.compare(QUICK, algorithms=[Kalman, "kalman"]).tables["compare"]
    assert table.fix_share.tolist() == [0, 1]


def test_one_object_in_two_runs_at_once_is_a_warning_if_it_has_state():
    for algorithm, warnings in ((Resetting(), 1), (LeastSquares(), 0)):
        with lnss.start(QUICK, algorithm=algorithm) as first:
            second = lnss.run(QUICK, algorithm=algorithm)
            list(first)
        for result in (first.result, second):
            assert sum("two runs at once" in text for text in result.warnings) == warnings
