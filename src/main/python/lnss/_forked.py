"""Calls from a forked process, which go to a new one because a JVM does not survive a fork.

``ProcessPoolExecutor`` and ``multiprocessing.Pool`` fork by default on Linux before Python 3.14.
"""

import functools
import os
import pickle
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from typing import IO, ParamSpec, TypeVar, cast

import cloudpickle

from . import _jvm
from ._parcel import Parcel

P = ParamSpec("P")
T = TypeVar("T")

_turn = threading.Lock()


@functools.cache
def _helper(_parent: int) -> "subprocess.Popen[bytes]":
    """One for each process. It ends when its input closes."""
    serve = "from lnss._forked import serve; serve()"
    return subprocess.Popen(
        [sys.executable, "-c", serve],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )


def survives_fork(function: Callable[P, T]) -> Callable[P, T]:
    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        if not _jvm.is_lost():
            return function(*args, **kwargs)
        request = (os.getcwd(), cloudpickle.dumps((call, args, kwargs)))
        with _turn:
            helper = _helper(os.getpid())
            assert helper.stdin and helper.stdout
            try:
                _send(request, helper.stdin)
                result, error, warned = pickle.load(helper.stdout)
            except BaseException as stopped:
                # Its answer would be taken for that of the next call.
                helper.kill()
                _helper.cache_clear()
                if isinstance(stopped, EOFError | BrokenPipeError):
                    raise RuntimeError("the process that ran lnss has ended abruptly.") from None
                raise
        for warning in warned:
            warnings.warn(warning, stacklevel=2)
        if error is not None:
            raise error.unpacked()
        return cast(T, result)

    return call


def _send(message: object, pipe: IO[bytes]) -> None:
    pipe.write(cloudpickle.dumps(message))
    pipe.flush()


def serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    # What an algorithm prints must stay out of the answers.
    os.dup2(2, 1)
    while True:
        try:
            folder, request = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        result = error = None
        with warnings.catch_warnings(record=True) as warned:
            try:
                os.chdir(folder)
                function, args, kwargs = pickle.loads(request)
                result = function(*args, **kwargs)
            except Exception as raised:
                error = Parcel.of(raised)
        _send((result, error, [each.message for each in warned]), answers)
