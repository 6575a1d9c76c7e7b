"""What a user writes an algorithm with."""

import abc
import math
from collections.abc import Callable
from typing import Any

import jpype

from . import _arguments, _jvm
from ._measurements import Measurements
from ._solution import Solution


class BadSetting(ValueError):
    """The user's setting is wrong, and not the algorithm, so no traceback is wanted."""


def _checked(call: Callable[..., Any], *arguments: object) -> Any:
    try:
        return call(*arguments)
    except jpype.JException as refused:
        raise BadSetting(str(refused.getMessage())) from None


class Settings:
    """The algorithm's own keys in ``[receiver]``. One that it never reads is refused."""

    def __init__(self, java: Any) -> None:
        self._java = java

    def __contains__(self, key: str) -> bool:
        return bool(self._java.has(key))

    def text(self, key: str, default: str) -> str:
        return str(self._java.text(key, default))

    def number(
        self, key: str, default: float, least: float = -math.inf, most: float = math.inf
    ) -> float:
        return float(_checked(self._java.number, key, float(default), float(least), float(most)))

    def choice(self, key: str, *choices: str) -> str:
        """The first choice is the default."""
        return str(_checked(self._java.choice, key, *choices))

    def __reduce__(self) -> tuple[Any, ...]:
        asked = {str(key): str(value) for key, value in self._java.asked().items()}
        return _settings, (asked,)


def _settings(keys: dict[str, str]) -> Settings:
    return Settings(_jvm.java("lnss.api.Settings")(keys))


class Algorithm(abc.ABC):
    """Turns measurements into a position. One object serves one receiver for one run."""

    #: Whether every correction from a base must be applied, as positioning by carrier phase needs.
    #: It is implied if an attribute holds a BuiltIn that needs them.
    needs_all_corrections: bool = False

    def configure(self, settings: Settings) -> None:  # noqa: B027
        """Called before each run. Read the settings here, and set up the state of a run."""

    @abc.abstractmethod
    def solve(self, m: Measurements) -> Solution | None:
        """Called for each epoch, in order, once there is an approximate position. None: no fix."""


class BuiltIn(Algorithm):
    """One of the algorithms that come with lnss, to build on. It starts afresh in each run.

    Give it its own settings, as in ``BuiltIn("kalman", dynamics="rover")``. Or create it in
    ``configure`` and pass it the settings that you were given, whose keys then become yours.
    """

    def __init__(self, name: str, settings: Settings | None = None, /, **keys: object) -> None:
        if settings is not None and keys:
            raise ValueError("BuiltIn takes the settings of configure or its own keys, not both.")
        self._name = name
        self._keys = {key: _arguments.text(key, value) for key, value in keys.items()}
        self._settings = settings
        if settings is not None:
            # Creating it marks its keys as read, which must happen within configure.
            self._create()

    def __repr__(self) -> str:
        keys = "".join(f", {key}={value!r}" for key, value in self._keys.items())
        return f"BuiltIn({self._name!r}{keys})"

    def _create(self) -> Any:
        create = _jvm.java("lnss.python.Exchange").builtIn
        return _checked(create, self._name, self._keys, self._settings and self._settings._java)

    def solve(self, m: Measurements) -> Solution | None:
        """Solves and checks integrity, and clears ``m.used`` for the signals that it excludes."""
        if m._runner is None:
            raise ValueError("a BuiltIn can solve only the measurements of a run that is going on.")
        return m._runner.solve_with(self, m)
