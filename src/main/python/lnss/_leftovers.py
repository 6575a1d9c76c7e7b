"""Notices state that one run has left in an algorithm's object, and that the next would inherit."""

import pickle
from contextlib import suppress

from ._algorithm import Algorithm

_MARK = "_lnss_leftovers"


def fingerprints(algorithm: Algorithm) -> dict[str, int]:
    found = {}
    for name, value in vars(algorithm).items():
        found[name] = id(value)
        with suppress(Exception):
            found[name] = hash(pickle.dumps(value))
    found.pop(_MARK, None)
    return found


def mark(algorithm: Algorithm, configured: dict[str, int]) -> list[str]:
    """Notes and returns the attributes that have changed since it was configured."""
    changed = dict(fingerprints(algorithm).items() - configured.items())
    if changed:
        vars(algorithm)[_MARK] = changed
    return sorted(changed)


def untouched(algorithm: Algorithm) -> set[str]:
    """The attributes that are still as an earlier run left them."""
    left = vars(algorithm).get(_MARK)
    return {name for name, _ in left.items() & fingerprints(algorithm).items()} if left else set()
