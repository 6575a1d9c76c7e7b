"""The one JVM of this process, which starts when it is first needed."""

import functools
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import jpype
import jpype.config

from . import _home

_LIBRARIES = ("lib/server/libjvm.so", "lib/server/libjvm.dylib", "bin/server/jvm.dll")
_starting = threading.RLock()
_owner: int | None = None


def is_lost() -> bool:
    """Whether this process is a fork of one with a JVM, whose threads did not come along."""
    return _owner not in (None, os.getpid())


def _start() -> None:
    global _owner
    if jpype.isJVMStarted():
        jpype.addClassPath(_home.jar())
    else:
        home = _home.java_home()
        library = next((home / name for name in _LIBRARIES if (home / name).is_file()), None)
        if library is None:
            raise RuntimeError(f"{home} holds no JVM. Set LNSS_JAVA_HOME to Java 17 or later.")
        jpype.startJVM(
            *_home.java_options(),
            f"-Dlnss.python={sys.executable}",
            "--enable-native-access=ALL-UNNAMED",
            # These two leave Ctrl-C and SIGTERM to Python.
            "-Xrs",
            interrupt=True,
            jvmpath=library,
            classpath=[_home.jar()],
        )
        if threading.current_thread() is not threading.main_thread():
            # At exit the JVM would wait for ever for the thread that started it.
            jpype.JClass("java.lang.Thread").detach()
            jpype.JClass("java.lang.Thread").attachAsDaemon()
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=lambda: setattr(jpype.config, "onexit", False))
    from ._plugins import Loader

    jpype.JClass("lnss.plugin.Plugins").loadPythonWith(
        jpype.JProxy("lnss.plugin.PythonFiles", inst=Loader())
    )
    _owner = os.getpid()


@functools.cache
def java(name: str) -> Any:
    """A Java class by its full name."""
    with _starting:
        if _owner is None:
            _start()
    return jpype.JClass(name)


def proxy(interface: str, implementation: object) -> Any:
    return jpype.JProxy(java(interface), inst=implementation)


def doubles(values: Any) -> Any:
    return jpype.JArray(jpype.JDouble)(values)


def path(name: str | os.PathLike[str]) -> Any:
    return java("lnss.io.WorkingFolder").resolve(os.fspath(name))


@contextmanager
def calling(folder: str | None = None) -> Iterator[None]:
    """Tells Java the working folder, and turns its exceptions into Python's."""
    if is_lost():
        raise RuntimeError(
            "this process was forked after lnss had started Java, which cannot run a session here. "
            'Start the process with multiprocessing.get_context("spawn").'
        )
    java("lnss.io.WorkingFolder").moveTo(folder or os.getcwd())
    try:
        yield
    except jpype.JException as thrown:
        raise translated(thrown) from None


def translated(thrown: Any) -> Exception:
    refusals = (java("java.lang.IllegalArgumentException"), java("lnss.io.BadInput"))
    kind = ValueError if isinstance(thrown, refusals) else RuntimeError
    return kind(str(thrown.getMessage() or thrown))
