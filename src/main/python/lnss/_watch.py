"""The Python end of ``Watch.java``: a call's progress bar, warnings and first exception."""

import importlib.util
import sys
import warnings
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from . import _jvm
from ._runner import OWN_FRAMES

_said: deque[str] = deque(maxlen=100)


class SimulationWarning(UserWarning):
    """What the command line would have printed as a warning."""


def warn(text: str) -> None:
    """The warning points at the user's own call."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(OWN_FRAMES):
        level, frame = level + 1, frame.f_back
    warnings.warn(text, SimulationWarning, stacklevel=level)


def progress_bar(task: str, total: int, wanted: bool | None) -> Any:
    """Unless it is asked for, it shows only on a terminal or in a notebook, after a second."""
    in_notebook = "ipykernel" in sys.modules
    if in_notebook and importlib.util.find_spec("ipywidgets"):
        from tqdm.auto import tqdm
    else:
        from tqdm import tqdm  # type: ignore[assignment]
    shown = in_notebook or sys.stderr.isatty() if wanted is None else wanted
    return tqdm(desc=task, total=total, unit="", delay=0 if wanted else 1, disable=not shown)


class Watch:
    def __init__(self, progress: bool | None) -> None:
        self.java = _jvm.java("lnss.python.Watch")()
        self.warnings: list[str] = []
        self._progress = progress
        self._error: BaseException | None = None
        self._bar: Any = None
        self._task: tuple[str, int] = ("", 0)

    def fail(self, error: BaseException) -> None:
        """Stops the work, after which the first exception is raised again."""
        self._error = self._error or error
        self.java.cancel()

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def say(self, line: str) -> None:
        """A loop of runs would otherwise describe the same files again and again."""
        if self._progress is not False and line not in _said:
            _said.append(line)
            print(line, file=sys.stderr)

    def poll(self) -> None:
        while (line := self.java.nextLine()) is not None:
            self.say(str(line))
        task = str(self.java.task()), int(self.java.total())
        if task != self._task and self._progress is not False:
            self.close_bar()
            self._task, self._bar = task, progress_bar(*task, self._progress)
        if self._bar is not None:
            self._bar.update(int(self.java.done()) - self._bar.n)

    def close_bar(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar = None

    def rethrow(self) -> None:
        error, self._error = self._error, None
        if error is not None:
            raise error from error.__cause__
        self.java.rethrow()

    @contextmanager
    def polled(self) -> Iterator[None]:
        """For work that Java does on this thread. An exception of Python's takes precedence."""
        self.java.pollWith(_jvm.java("java.lang.Runnable") @ self.poll)
        try:
            yield
        finally:
            self.java.pollWith(None)
            self.rethrow()
