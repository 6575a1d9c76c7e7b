"""Runs and stepped sessions, over ``lnss.embed``."""

import atexit
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Self, cast
from weakref import WeakSet

from numpy.typing import ArrayLike

from . import _arguments, _epoch, _jvm, _leftovers, _plugins, _result
from ._algorithm import Algorithm
from ._arguments import File, Keys, Scenario
from ._epoch import Epoch
from ._forked import survives_fork
from ._plugins import Source
from ._result import Result
from ._runner import Runner
from ._solution import numbers
from ._watch import Watch, warn


class _Run:
    """A ``Simulation``, with what Python attaches to it until it has ended."""

    def __init__(self, out: File | None, progress: bool | None) -> None:
        self.watch = Watch(progress)
        self.folder = None if out is None else Path(out).absolute()
        self.destination = () if out is None else (_jvm.path(out),)
        self._kept = _jvm.java("lnss.rig.view.KeptResults")(out is None)
        self._runner: Runner | None = None

    def simulation(
        self,
        scenario: Scenario,
        keys: Keys | None,
        algorithm: str | Source | None,
        plugin: File | None,
        record: File | None,
        link: dict[str, object],
    ) -> Any:
        is_name = algorithm is None or isinstance(algorithm, str)
        named = cast(str | None, algorithm) if is_name else _plugins.name_of(algorithm)
        file, assignments = _arguments.split(scenario, keys, named)
        factory = _jvm.java("lnss.embed.Simulation")
        simulation = factory.defaults() if file is None else factory.of(_jvm.path(file))
        for assignment in assignments:
            simulation = simulation.set(*assignment.split("=", 1))
        simulation = self._with_algorithm(simulation, algorithm, plugin)
        if record is not None:
            simulation = simulation.record(_jvm.path(record))
        connected = simulation.connect(*_arguments.options(link))
        return connected.hostedBy(self.watch.java, self._kept, named)

    def _with_algorithm(
        self, simulation: Any, given: str | Source | None, plugin: File | None
    ) -> Any:
        if plugin is not None and not isinstance(given, str):
            raise ValueError("plugin needs the name of one of its classes. Give it as algorithm.")
        if isinstance(given, str):
            simulation = simulation.algorithm(given)
            name = given.split(":")[0]
            if plugin is None:
                return simulation
            is_python = os.fspath(plugin).endswith(".py")
            classes = _plugins.load(os.fspath(plugin)).sources if is_python else {}
            if name not in classes:
                return simulation.set("receiver.jar", os.fspath(plugin))
            given = classes[name]
        if given is None:
            return simulation
        name = _plugins.name_of(given)
        algorithm: Algorithm = given() if isinstance(given, type) else given
        self._runner = Runner(name, algorithm, self.watch, _leftovers.untouched(algorithm))
        return simulation.algorithm(self._runner.for_java(inspected=True))

    def release(self) -> None:
        self.watch.close_bar()
        if self._runner is not None:
            self._runner.release()
        self._runner = None

    def result(self, summary: Any, quiet: bool = False) -> Result:
        warnings = [*self.watch.warnings, *map(str, summary.warnings())]
        if self.folder is None:
            result = _result.in_memory(summary, self._kept, warnings)
        else:
            digest = str(self._kept.digest())
            result = _result.in_folder(self.folder, True, summary.passed(), digest, warnings)
        for text in warnings:
            if not (quiet and text.startswith("the run is partial")):
                warn(text)
        return result


@survives_fork
def run(
    scenario: Scenario = None,
    *,
    set: Keys | None = None,
    algorithm: str | Source | None = None,
    plugin: File | None = None,
    out: File | None = None,
    record: File | None = None,
    progress: bool | None = None,
    **link: object,
) -> Result:
    """Runs a scenario to its end, as ``lnss run`` does.

    Args:
        scenario: A TOML file, or a dict of the same keys. By default the default day.
        set: Keys to lay over the scenario, such as ``{"user.mask_deg": 10}``.
        algorithm: A name such as ``"kalman:dynamics=rover"``, or an Algorithm or its class. An
            exception in an Algorithm ends the run and is raised here.
        plugin: The jar or Python file that holds an algorithm given by its name.
        out: A new or empty folder for the files of ``lnss run``. By default none are written.
        record: A new file for the recording.
        progress: Whether to show a bar. By default, on a terminal or in a notebook.
        **link: The options of ``lnss run`` for the link, such as ``link="mqtt"``, ``pace=10`` or
            ``device="tcp:HOST:PORT"``. Without any, the link is in memory.
    """
    with _jvm.calling():
        whole = _Run(out, progress)
        try:
            with whole.watch.polled():
                simulation = whole.simulation(scenario, set, algorithm, plugin, record, link)
                summary = simulation.run(*whole.destination)
            whole.watch.poll()
        finally:
            whole.release()
        return whole.result(summary)


def start(
    scenario: Scenario = None,
    *,
    set: Keys | None = None,
    algorithm: str | Source | None = None,
    plugin: File | None = None,
    out: File | None = None,
    record: File | None = None,
    progress: bool | None = None,
    **link: object,
) -> "Session":
    """Starts a session for the caller to step. It takes the arguments of ``run``."""
    with _jvm.calling():
        whole = _Run(out, progress)
        session = None
        try:
            with whole.watch.polled():
                simulation = whole.simulation(scenario, set, algorithm, plugin, record, link)
                session = Session(whole, simulation.start(*whole.destination))
            whole.watch.poll()
        except BaseException:
            whole.release() if session is None else session._abort()
            raise
        return session


_open: "WeakSet[Session]" = WeakSet()


@atexit.register
def _close_all() -> None:
    """An open session still writes its files, and its broker cannot hold up the exit."""
    for session in [] if _jvm.is_lost() else list(_open):
        session._abort()


class Session:
    """A run that goes on by one epoch each time that it is iterated. Use it in a ``with``."""

    def __init__(self, whole: _Run, java: Any) -> None:
        self._run = whole
        self._java = java
        self._result: Result | None = None
        _open.add(self)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is not None:
            self._abort()
        elif self in _open:
            self.finish()

    def __del__(self) -> None:
        """A session that is dropped still gives up its port and its threads."""
        if not _jvm.is_lost() and not sys.is_finalizing():
            self._abort()

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Epoch:
        if not self._java.hasNext():
            if self in _open:
                self.finish()
            raise StopIteration
        return self.step()

    def _abort(self) -> None:
        """The exception that is on its way matters more than any that closing could add."""
        _open.discard(self)
        with suppress(Exception):
            self._java.finish()
        self._run.release()

    @contextmanager
    def _stepping(self) -> Iterator[None]:
        try:
            with _jvm.calling(), self._run.watch.polled():
                yield
        except BaseException:
            if self._run.watch.java.cancelled() or not self._java.hasNext():
                self._abort()
            raise

    @property
    def next_elapsed_s(self) -> float:
        """The time of the epoch that the next step runs."""
        return float(self._java.nextElapsedS())

    def step(self) -> Epoch:
        """Runs the next epoch in lockstep, and returns its truth and the receiver's answer."""
        if not self._java.hasNext():
            raise RuntimeError("the session has no epoch left. Iterate over it, or start another.")
        with self._stepping():
            epoch = self._java.step()
        return _epoch.read(epoch)

    def pose(
        self,
        position: ArrayLike | None = None,
        velocity: ArrayLike | None = None,
        *,
        latitude_deg: float | None = None,
        longitude_deg: float | None = None,
        height_m: float | None = None,
        velocity_enu: ArrayLike | None = None,
        attitude: ArrayLike | None = None,
        roll_pitch_yaw_deg: ArrayLike | None = None,
    ) -> None:
        """Puts the user there at the next epoch. The scenario must set ``user.live_pose``.

        Give ME vectors, or coordinates and a velocity along east, north and up. Without a
        velocity, it is taken from the move since the last pose. After the last epoch a pose is
        ignored, so that a loop can end each turn with one.

        The attitude is a quaternion as in a Solution, or three angles about the local north, east
        and down. Until a pose gives one, the attitude follows from the motion.
        """
        site = (latitude_deg, longitude_deg, height_m)
        by_vectors = position is not None and site == (None,) * 3 and velocity_enu is None
        if not by_vectors and (None in site or position is not None or velocity is not None):
            raise ValueError(
                "pose takes a position with any velocity; or latitude_deg, longitude_deg and "
                "height_m with any velocity_enu."
            )
        if attitude is not None and roll_pitch_yaw_deg is not None:
            raise ValueError("pose takes an attitude or roll_pitch_yaw_deg. Give one of them.")
        with _jvm.calling():
            poses = _jvm.java("lnss.embed.Pose")
            if by_vectors:
                vectors = {"position": position, "velocity": velocity}
                given = [
                    numbers(f"pose: {n}", v, (3,)) for n, v in vectors.items() if v is not None
                ]
                where = poses.of(*map(_jvm.doubles, given))
            else:
                where = poses.at(*numbers("pose: the coordinates", site, (3,)).tolist())
            if velocity_enu is not None:
                where = where.moving(*numbers("pose: velocity_enu", velocity_enu, (3,)).tolist())
            if attitude is not None:
                where = where.facing(_jvm.doubles(numbers("pose: attitude", attitude, (4,))))
            if roll_pitch_yaw_deg is not None:
                angles = numbers("pose: roll_pitch_yaw_deg", roll_pitch_yaw_deg, (3,))
                where = where.facing(*angles.tolist())
            if self._java.hasNext() or self not in _open:
                self._java.pose(where)

    def inject(self, kind: str, **keys: object) -> None:
        """Adds a fault from the next epoch on: ``inject("outage", prn=3, duration="1min")``."""
        with _jvm.calling():
            self._java.inject(kind, {key: _arguments.text(key, keys[key]) for key in keys})

    def clear_faults(self) -> None:
        """Ends the injected faults that are active at the next epoch."""
        with _jvm.calling():
            self._java.clearFaults()

    def finish(self) -> Result:
        """Ends the run where it stands. With epochs left, the result is partial and not passed."""
        if self._result is None:
            _open.discard(self)
            with _jvm.calling():
                try:
                    summary = self._java.finish()
                finally:
                    self._run.release()
                self._result = self._run.result(summary, quiet=True)
        return self._result

    @property
    def result(self) -> Result:
        """The result, once the session has run its last epoch or has been finished."""
        if self._java.hasNext():
            raise RuntimeError("the session has epochs left. Call finish() to end it early.")
        return self.finish()
