"""The Python end of ``PythonAlgorithm.java``: one algorithm in one run."""

import ctypes
import sys
import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from threading import get_ident, main_thread
from typing import Any, Protocol
from weakref import WeakKeyDictionary

import numpy as np

from . import _jvm, _leftovers, _solution
from ._algorithm import Algorithm, BadSetting, BuiltIn, Settings
from ._measurements import HEADER, SIGNAL, USED, Measurements
from ._solution import Array, Solution

#: The beginnings of the file names of the package's own frames, which the user need not see.
OWN_FRAMES = (__file__.removesuffix("_runner.py"), contextmanager.__code__.co_filename)
_DEBUGGERS = ("bdb", "pdb", "pydevd", "_pydevd_bundle")


#: The runners of objects that their users keep, while their runs go on.
_inspected: "set[Runner]" = set()


class Witness(Protocol):
    """Decides what an algorithm's exception does to the work that it is part of."""

    def fail(self, error: BaseException) -> None: ...

    def warn(self, text: str) -> None: ...


class _Abandoned(BaseException):
    """Raised inside a call that the watchdog has given up."""


def described(error: BaseException) -> str:
    """The exception in one line, with the place in the user's code at which it was raised."""
    frames = traceback.extract_tb(error.__traceback__)
    libraries = (*OWN_FRAMES, sysconfig.get_path("stdlib"), sysconfig.get_path("purelib"), "<")
    own = [frame for frame in frames if not frame.filename.startswith(libraries)]
    place = f" at {own[-1].filename}:{own[-1].lineno}" if own else ""
    return f"{type(error).__name__}{place}: {error}"


def _parts(value: object, seen: set[int]) -> Iterator[Algorithm]:
    """An algorithm, and those that its attributes hold."""
    if id(value) in seen:
        return
    seen.add(id(value))
    if isinstance(value, Algorithm):
        yield value
        value = vars(value)
    if isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            if isinstance(item, Algorithm | dict | list | tuple):
                yield from _parts(item, seen)


class Runner:
    def __init__(
        self, name: str, algorithm: Algorithm, witness: Witness, leftovers: set[str]
    ) -> None:
        self.name = name
        self.exchange = _jvm.java("lnss.python.Exchange")()
        #: As JSON. It is empty in a run without sensors, and None before the first epoch.
        self.data_sheets: str | None = None
        self._algorithm = algorithm
        self._witness = witness
        self._leftovers = leftovers
        self._configured: dict[str, int] | None = None
        self._measurements = np.frombuffer(memoryview(self.exchange.measurementBytes), np.float64)
        self._counts = self._measurements.data
        self._answer = np.frombuffer(memoryview(self.exchange.solutionBytes), np.float64)
        self._built_ins: WeakKeyDictionary[BuiltIn, Any] = WeakKeyDictionary()
        self._is_inspected = False
        self._is_shared = False
        self._built_in_said_why = False
        self._thread: int | None = None

    def for_java(self, inspected: bool = False) -> Any:
        """The user keeps an inspected algorithm's object, so what a run leaves in it is noted."""
        self._is_inspected = inspected
        if inspected:
            _inspected.add(self)
            for other in list(_inspected):
                if other is not self and getattr(other, "_algorithm", None) is self._algorithm:
                    self._is_shared = other._is_shared = True
        calls = _jvm.proxy("lnss.python.PythonAlgorithm$Calls", self)
        return _jvm.java("lnss.python.PythonAlgorithm")(self.name, self.exchange, calls)

    def release(self) -> None:
        """Lets go of the user's object now, since Java lets go of this one only much later."""
        _inspected.discard(self)
        if self._configured is not None:
            changed = _leftovers.mark(self._algorithm, self._configured)
            if changed and self._is_shared:
                self._witness.warn(
                    f"this {self.name} object served two runs at once, which shared its "
                    f"{', '.join(changed)}. The results are not valid. Give each run its own."
                )
        del self._algorithm, self._witness
        self._built_ins.clear()

    def configure(self, settings: Any) -> bool:
        try:
            before = _leftovers.fingerprints(self._algorithm) if self._leftovers else {}
            self._algorithm.configure(Settings(settings))
            if self._leftovers or self._is_inspected:
                self._configured = _leftovers.fingerprints(self._algorithm)
                self._warn_of_leftovers(before, self._configured)
            return any([self._needs_corrections(each) for each in _parts(self._algorithm, set())])
        except BadSetting as refused:
            raise _jvm.java("java.lang.IllegalArgumentException")(str(refused)) from None
        except BaseException as error:
            self._witness.fail(error)
            raise _jvm.java("lnss.io.BadInput")(
                f"{self.name} raised {described(error)}, in configure. Fix the plug-in."
            ) from None

    def _warn_of_leftovers(self, before: dict[str, int], after: dict[str, int]) -> None:
        if names := sorted(name for name in self._leftovers if before.get(name) == after.get(name)):
            self._witness.warn(
                f"this {self.name} object has served a run, and starts with what that left in "
                f"{', '.join(names)}. Give a new object, or reset its state in configure."
            )

    def _needs_corrections(self, part: Algorithm) -> bool:
        if isinstance(part, BuiltIn):
            return not self._instance(part).needs().isEmpty()
        return bool(part.needs_all_corrections)

    def solve(self) -> bool:
        try:
            self._thread = get_ident()
            self._built_in_said_why = False
            size = HEADER + SIGNAL * int(self._counts[1])
            m = Measurements(self._measurements[:size].copy(), self, self._samples())
            answer = self._algorithm.solve(m)
            if m._used is not None:
                self._measurements[HEADER + USED : size : SIGNAL] = m._used
            if answer is None:
                return self._built_in_said_why
            self._write(answer)
        except _Abandoned:
            return False
        except BaseException as error:
            self._witness.fail(error)
            _solution.write_failure(self._answer)
            self.exchange.note = f"{self.name} raised {described(error)}"
        finally:
            self._thread = None
        return True

    def _samples(self) -> Array | None:
        if self.data_sheets is None:
            self.data_sheets = str(self.exchange.dataSheets() or "")
        return np.array(memoryview(self.exchange.samples)) if self.data_sheets else None

    def _write(self, answer: object) -> None:
        if not isinstance(answer, Solution):
            raise TypeError(
                f"{self.name}.solve returned {type(answer).__name__}. "
                "Return an lnss.Solution, or None for no fix."
            )
        _solution.write(answer, self._answer)
        if answer.note or self._built_ins:
            self.exchange.note = answer.note

    def _instance(self, built_in: BuiltIn) -> Any:
        if built_in not in self._built_ins:
            self._built_ins[built_in] = built_in._create()
        return self._built_ins[built_in]

    def solve_with(self, built_in: BuiltIn, m: Measurements) -> Solution | None:
        block = m._settled()
        # The receiver reads its flags from the shared block, and m may be a copy of its epoch.
        kept = self._measurements[: len(block)].copy()
        self._measurements[: len(block)] = block
        if m._samples is not None:
            self.exchange.samples = _jvm.doubles(m._samples)
        noted = self.exchange.solveWith(self._instance(built_in))
        m.used[:] = self._measurements[HEADER + USED : len(block) : SIGNAL]
        self._measurements[: len(block)] = kept
        answer = _solution.read(self._answer, str(self.exchange.note) if noted else "")
        self._built_in_said_why = answer is None
        return answer

    def abandon(self) -> bool:
        thread = self._thread
        if thread is None:
            return True
        for frame, _ in traceback.walk_stack(sys._current_frames().get(thread)):
            if frame.f_globals.get("__name__", "").split(".")[0] in _DEBUGGERS:
                return False
        # Otherwise a loop that never ends would compete for the interpreter for good.
        ctypes.pythonapi.PyThreadState_SetAsyncExc(
            ctypes.c_ulong(thread), ctypes.py_object(_Abandoned)
        )
        return True

    def interrupted(self) -> None:
        if main_thread().ident == get_ident():
            self._witness.fail(KeyboardInterrupt())
