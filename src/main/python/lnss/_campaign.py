"""A campaign in this process, or in shards on an executor."""

import os
import tempfile
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from numbers import Integral
from pathlib import Path
from typing import Any, NamedTuple

import cloudpickle

from . import _commands
from ._arguments import File, Keys, Scenario
from ._commands import Algorithms
from ._forked import survives_fork
from ._parcel import Parcel
from ._result import Result
from ._watch import progress_bar

_SHARDS = 32


class _Part(NamedTuple):
    journal: bytes
    scenario: str
    warnings: list[str]


@survives_fork
def _shard(
    words: list[str], offer: bytes, plugin: str | None, working_folder: str
) -> _Part | Parcel:
    """Returns what is needed of the shard's folder, so that workers need no disk in common."""
    with tempfile.TemporaryDirectory(prefix="lnss-") as folder:
        try:
            result = _commands.execute(
                "campaign", words, cloudpickle.loads(offer), plugin, folder, False, working_folder
            )
        except Exception as error:
            return Parcel.of(error)
        journal = Path(folder, "journal.jsonl").read_bytes()
        return _Part(journal, Path(folder, "scenario.toml").read_text("utf-8"), result.warnings)


def campaign(
    scenario: Scenario = None,
    *,
    seeds: int = 100,
    algorithms: Algorithms = None,
    set: Keys | None = None,
    plugin: File | None = None,
    out: File | None = None,
    progress: bool | None = None,
    executor: Executor | None = None,
    shards: int | None = None,
    **options: Any,
) -> Result:
    """Repeats a run over many seeds. The table ``"campaign"`` has a row for each run.

    With an ``executor`` the seeds are dealt into ``shards`` tasks, 32 by default, and the results
    are those of one process. A Dask client serves as one. The workers need the same lnss, and any
    files that the scenario names at the same paths.
    """
    if not isinstance(seeds, Integral):
        raise ValueError(f"seeds is {seeds!r}. Give their number; they count up from the key seed.")
    algorithms = options.pop("algorithm", algorithms)
    if executor is None:
        if shards is not None:
            raise ValueError("shards are the tasks of an executor. Give one, or leave shards out.")
        options |= {"set": set, "plugin": plugin, "out": out, "progress": progress, "seeds": seeds}
        return _commands.command("campaign", scenario, algorithm=algorithms, **options)
    if shards is not None and shards < 1:
        raise ValueError(f"shards is {shards}. It must be at least 1.")
    if "shard" in options:
        raise ValueError("an executor runs every shard. Leave shard out.")
    force = options.pop("force", False)
    if out is not None and not force and Path(out).exists() and any(Path(out).iterdir()):
        raise ValueError(f"{out} already holds files. Choose another out, or add force=True.")

    names, offer = _commands.line_up(algorithms)
    count = max(1, min(seeds, shards or _SHARDS))
    tasks = [
        _commands.arguments(
            [scenario],
            set,
            names,
            {"threads": 1, "seeds": seeds, "shard": f"{k}/{count}"} | options,
        )
        for k in range(1, count + 1)
    ]
    # Pickled by value, a class from a notebook reaches workers that cannot import it.
    shared = cloudpickle.dumps(offer), plugin and os.path.abspath(plugin), os.getcwd()
    parts = _gather(executor, tasks, shared, progress)

    with tempfile.TemporaryDirectory(prefix="lnss-") as folder:
        places = [Path(folder, str(k)) for k in range(count)]
        for place, part in zip(places, parts, strict=True):
            place.mkdir()
            (place / "journal.jsonl").write_bytes(part.journal)
        result = _commands.command("merge", *places, out=out, force=force, progress=False)
    result._texts["scenario.toml"] = parts[0].scenario
    if result.folder is not None:
        (result.folder / "scenario.toml").write_text(parts[0].scenario, "utf-8")
    result.warnings += dict.fromkeys(text for part in parts for text in part.warnings)
    return _commands.announced(result)


def _gather(
    executor: Any, tasks: list[list[str]], shared: tuple[Any, ...], progress: bool | None
) -> list[_Part]:
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor(pure=False)
    futures = [executor.submit(_shard, words, *shared) for words in tasks]
    try:
        with progress_bar("campaign", len(futures), progress) as bar:
            pending = set(futures)
            while pending:
                done, pending = wait(pending, 0.1, FIRST_COMPLETED)
                for future in done:
                    if isinstance(failure := future.result(), Parcel):
                        raise failure.unpacked()
                bar.update(len(done))
    finally:
        for future in futures:
            future.cancel()
    return [future.result() for future in futures]
