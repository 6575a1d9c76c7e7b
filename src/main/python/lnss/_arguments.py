"""Python's values as the scenario keys and options that the command line takes."""

import datetime
import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from . import _jvm

File = str | os.PathLike[str]
Keys = Mapping[str, Any]
Scenario = File | Keys | None

#: The options that are given once for each value.
_REPEATED = ("--with",)


def text(name: str, value: object) -> str:
    if value is None or isinstance(value, Mapping):
        raise ValueError(f"{name} is {value!r}. Give it a value, or leave it out.")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, np.timedelta64):
        value = value.astype("timedelta64[us]").item()
    if isinstance(value, datetime.timedelta):
        return f"{value // datetime.timedelta(microseconds=1) / 1e6:f}s"
    if isinstance(value, datetime.date):
        return value.isoformat()
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def is_list(value: object) -> bool:
    """Whether it is a list, a tuple, a range or an array."""
    has_items = hasattr(value, "__len__") and getattr(value, "ndim", 1) > 0
    return has_items and not isinstance(value, str | bytes | Mapping)


def assignments(keys: Keys, prefix: str = "") -> Iterator[str]:
    """KEY=VALUE for each key, whether its tables are nested or its name is dotted."""
    if not isinstance(keys, Mapping):
        raise ValueError(f'set is {keys!r}. Give a dict, such as {{"duration": "1h"}}.')
    for key, value in keys.items():
        name = f"{prefix}{key}"
        if "=" in name:
            raise ValueError(f"the key {name!r} holds an equals sign. Give its value separately.")
        if isinstance(value, Mapping):
            yield from assignments(value, name + ".") if value else [f"{name}={{}}"]
        elif not is_list(value):
            yield f"{name}={text(name, value)}"
        elif "." not in name and all(isinstance(table, Mapping) for table in value):
            # A list takes the place of the file's, as it would in a profile.
            yield f"{name}=[]"
            for number, table in enumerate(value, 1):
                if not table:
                    raise ValueError(f"{name}.{number} has no keys. Fill it in, or remove it.")
                yield from assignments(table, f"{name}.{number}.")
        else:
            yield f"{name}={','.join(text(name, item) for item in value)}"


def _without_other_settings(own: list[str], algorithm: str) -> list[str]:
    """Does to a dict what naming an algorithm does to a file."""
    section = _jvm.java("lnss.scenario.Section").empty()
    for assignment in own:
        section.set(assignment)
    _jvm.java("lnss.scenario.AlgorithmKeys").makeWayFor(algorithm, section)
    left = {str(name) for name in section.names()}
    return [each for each in own if not each.startswith("receiver.") or each.split("=")[0] in left]


def split(
    scenario: Scenario, keys: Keys | None, algorithm: str | None = None
) -> tuple[str | None, list[str]]:
    """A scenario's file, if it has one, and the keys to lay over it for that algorithm."""
    laid_over = [] if keys is None else list(assignments(keys))
    if isinstance(scenario, Mapping):
        own = list(assignments(scenario))
        return None, (_without_other_settings(own, algorithm) if algorithm else own) + laid_over
    if scenario is not None and not isinstance(scenario, str | os.PathLike):
        raise ValueError(f"the scenario is {scenario!r}. Give a file's path, or a dict of keys.")
    return None if scenario is None else os.fspath(scenario), laid_over


def options(given: Mapping[str, object]) -> list[str]:
    """``max_signals=8`` is --max-signals=8. True is a flag, and commas join a list."""
    words = []
    for key, value in given.items():
        option = "--" + key.rstrip("_").replace("_", "-")
        if value is True:
            words.append(option)
        elif value is not None and value is not False:
            items: Any = value if is_list(value) else [value]
            if len(items) == 0:
                raise ValueError(f"{key} is empty. Give it a value, or leave it out.")
            values = [text(key, item) for item in items]
            words += [
                f"{option}={each}"
                for each in (values if option in _REPEATED else [",".join(values)])
            ]
    return words
