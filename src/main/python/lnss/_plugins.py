"""Finds Python algorithms for Java: the classes of a file, or the objects that a call offers."""

import bdb
import copy
import hashlib
import os
import signal
import sys
import tempfile
import threading
import traceback
import types
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from . import _jvm, _leftovers, _neighbours
from ._algorithm import Algorithm
from ._runner import OWN_FRAMES, Runner, Witness, described

BUILT_IN = ("least-squares", "height-aided", "raim", "kalman", "rtk", "inertial")

#: A class, or an object of which each run gets a deep copy.
Source = Algorithm | type[Algorithm]


class Bystander:
    """As with a Java plug-in, an exception fails its epoch. Each traceback is shown once."""

    def __init__(self) -> None:
        self._shown: set[str] = set()

    def fail(self, error: BaseException) -> None:
        if isinstance(error, bdb.BdbQuit | KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
            return
        frames = error.__traceback__
        while frames and frames.tb_frame.f_code.co_filename.startswith(OWN_FRAMES):
            frames = frames.tb_next
        place = "".join(traceback.format_tb(frames))
        if place not in self._shown:
            self._shown.add(place)
            traceback.print_exception(type(error), error, frames)

    def warn(self, text: str) -> None:
        print("warning:", text, file=sys.stderr)


@dataclass
class Offer:
    """Algorithms by their names, and the attributes of each in which a run has left state."""

    sources: Mapping[str, Source]
    leftovers: Mapping[str, set[str]] = field(default_factory=dict)
    #: Tells one offer from another in a journal, so that no other code's results are resumed.
    digest: str = field(default_factory=lambda: uuid.uuid4().hex)

    @staticmethod
    def of(sources: Mapping[str, Source]) -> "Offer":
        objects = {name: each for name, each in sources.items() if isinstance(each, Algorithm)}
        return Offer(sources, {name: _leftovers.untouched(each) for name, each in objects.items()})


class _Loaded(NamedTuple):
    """Only the last file is kept, since the neighbours in ``sys.modules`` are that file's."""

    path: Path
    source: bytes
    stamps: list[tuple[int, int]]
    files: list[Path]
    offer: Offer


_lock = threading.RLock()
_offers: dict[str, Offer] = {}
_witnesses: dict[str, Witness] = {}
_loaded: _Loaded | None = None
_bystander = Bystander()


def name_of(source: object) -> str:
    """Its class's name, with the module's where that could be taken for a built-in algorithm."""
    kind = source if isinstance(source, type) else type(source)
    if not issubclass(kind, Algorithm):
        raise ValueError(
            f"the algorithm is {source!r:.60}. Give a name, or an lnss.Algorithm or its class."
        )
    is_taken = kind.__name__.lower() in BUILT_IN
    return f"{kind.__module__}.{kind.__name__}" if is_taken else kind.__name__


def _stamps(files: list[Path]) -> list[tuple[int, int]]:
    return [(each.st_mtime_ns, each.st_size) for each in map(os.stat, filter(Path.exists, files))]


def load(file: str) -> Offer:
    """The algorithm classes of a file. It is run again if it or a neighbour has changed."""
    global _loaded
    path = Path(file).resolve()
    try:
        source = path.read_bytes()
    except OSError as error:
        raise ValueError(f"cannot read {file}: {error.strerror}. Check the path.") from None
    with _lock:
        last = _loaded
        if last is None or (path, source, _stamps(last.files)) != last[:3]:
            _loaded = None
            neighbours = _neighbours.of(path)
            files = [each for sources in neighbours.values() for each in sources]
            stamps = _stamps(files)
            digest = hashlib.sha256(b"\0".join([source, *map(Path.read_bytes, files)])).hexdigest()
            _neighbours.prepare(path, neighbours)
            offer = Offer(_classes(path, source), digest=digest)
            last = _loaded = _Loaded(path, source, stamps, files, offer)
        return last.offer


def _classes(path: Path, source: bytes) -> dict[str, Source]:
    module = types.ModuleType(f"{path.stem}_{hashlib.sha256(bytes(path)).hexdigest()[:8]}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    exec(compile(source, path, "exec"), vars(module))
    return {
        name: each
        for name, each in vars(module).items()
        if isinstance(each, type) and issubclass(each, Algorithm)
        if not each.__module__.startswith("lnss.")
    }


@contextmanager
def offering(offer: Offer, witness: Witness | None) -> Iterator[str]:
    """Gives the name of a file that stands for the objects as --plugin, while a command runs."""
    with tempfile.TemporaryDirectory(prefix="lnss-") as folder:
        file = Path(folder, "objects.py")
        file.touch()
        _offers[str(file)] = offer
        try:
            with witnessed(str(file), witness):
                yield str(file)
        finally:
            del _offers[str(file)]


@contextmanager
def witnessed(file: str, witness: Witness | None) -> Iterator[None]:
    key = str(Path(file).resolve())
    _witnesses[key] = witness or Bystander()
    try:
        yield
    finally:
        _witnesses.pop(key, None)


def _copied(algorithm: Algorithm) -> Algorithm:
    try:
        return copy.deepcopy(algorithm)
    except TypeError as error:
        error.add_note("Each run needs a copy of the algorithm. Give its class instead.")
        raise


def _witness(file: str) -> Witness:
    return _witnesses.get(str(Path(file).resolve()), _bystander)


class Loader:
    """Implements ``PythonFiles.java``."""

    def _offer(self, file: str) -> Offer:
        with self._explained(file, f"cannot load {file}:"):
            return _offers.get(file) or load(file)

    @contextmanager
    def _explained(self, file: str, what: str) -> Iterator[None]:
        bad_input = _jvm.java("lnss.io.BadInput")
        try:
            yield
        except BaseException as error:
            if not Path(file).is_file():
                raise bad_input(str(error)) from None
            _witness(file).fail(error)
            raise bad_input(f"{what} {described(error)}. Fix the plug-in.") from None

    def names(self, file: Any) -> Any:
        return _jvm.java("java.lang.String")[:](list(self._offer(str(file)).sources))

    def digest(self, file: Any) -> str:
        return self._offer(str(file)).digest

    def create(self, file: Any, name: Any) -> Any:
        file, name = str(file), str(name)
        offer = self._offer(file)
        source = offer.sources[name]
        with self._explained(file, f"cannot make a new {name}:"):
            algorithm = source() if isinstance(source, type) else _copied(source)
        return Runner(name, algorithm, _witness(file), offer.leftovers.get(name, set())).for_java()
