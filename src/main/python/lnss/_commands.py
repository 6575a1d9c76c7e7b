"""The commands of the command line, run inside this process."""

import datetime
import os
import re
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from . import _arguments, _jvm, _plugins, _result
from ._arguments import File, Keys, Scenario
from ._forked import survives_fork
from ._plugins import Offer, Source
from ._result import Result
from ._watch import Watch, warn

#: Names, objects or classes. A dict gives each object its label in the results.
Algorithms = str | Source | Sequence[str | Source] | Mapping[str, Source] | None

#: What these commands look for includes an algorithm's exceptions, and their files are the result.
_TESTS = ("accept", "explore")
_TAKEN = (*_plugins.BUILT_IN, "true", "false")
_BAD_INPUT = 2


def line_up(algorithms: Algorithms) -> tuple[list[str], Offer | None]:
    """The names for --algorithm, and the objects that some of them stand for."""
    if isinstance(algorithms, Mapping | list | tuple) and not algorithms:
        raise ValueError("there are no algorithms. Give one or more, or leave the argument out.")
    if isinstance(algorithms, Mapping):
        for label, source in algorithms.items():
            if isinstance(source, str):
                raise ValueError(f"a label needs an object, such as lnss.BuiltIn({source!r}).")
            _plugins.name_of(source)
            if not re.fullmatch(r"[A-Za-z][\w-]*", label, re.ASCII) or label.lower() in _TAKEN:
                raise ValueError(
                    f"{label!r} cannot label an algorithm. Begin with a letter, use ASCII letters, "
                    f"digits and hyphens, and avoid {', '.join(_TAKEN)}."
                )
        return list(algorithms), Offer.of(algorithms)
    given: Any = [] if algorithms is None else algorithms
    names: list[str] = []
    sources = {}
    for each in given if isinstance(given, list | tuple) else [given]:
        name = first = each if isinstance(each, str) else _plugins.name_of(each)
        if not isinstance(each, str):
            while name in names:
                name = f"{first}-{sum(other.startswith(first) for other in names) + 1}"
            sources[name] = each
        names.append(name)
    return names, Offer.of(sources) if sources else None


def await_job(words: list[str], watch: Watch) -> tuple[int, str]:
    """Runs a command, and returns its exit status and what it printed. Ctrl-C stops it."""
    job = _jvm.java("lnss.python.Job")(words, watch.java, False)
    complaint = ""
    has_ended = False
    try:
        while not has_ended:
            try:
                has_ended = job.await_(100)
                for line in str(job.takeMessages()).splitlines():
                    if line.startswith("warning: "):
                        watch.warn(line.removeprefix("warning: "))
                    elif line.startswith("lnss: ") or complaint:
                        complaint += line.removeprefix("lnss: ") + "\n"
                    else:
                        watch.say(line)
                watch.poll()
            except BaseException as error:
                # The command first writes what it has. A second Ctrl-C does not wait for that.
                if watch.java.cancelled():
                    raise
                watch.fail(error)
    finally:
        watch.close_bar()
    watch.rethrow()
    if job.status() >= _BAD_INPUT:
        raise (ValueError if job.status() == _BAD_INPUT else RuntimeError)(complaint.strip())
    return int(job.status()), str(job.output())


def execute(
    name: str,
    words: list[str],
    offer: Offer | None,
    plugin: File | None,
    out: File | None,
    progress: bool | None,
    working_folder: str | None = None,
) -> Result:
    """The words are the command's arguments, but for --plugin and --out."""
    if offer is not None and plugin is not None:
        raise ValueError("algorithms come from a plugin file or as objects, not both in one call.")
    with _jvm.calling(working_folder), ExitStack() as stack:
        watch = Watch(progress)
        witness = None if name in _TESTS else watch
        if offer is not None:
            plugin = stack.enter_context(_plugins.offering(offer, witness))
        elif plugin is not None:
            stack.enter_context(_plugins.witnessed(os.fspath(plugin), witness))
        if out is None and name in _TESTS:
            now = datetime.datetime.now(datetime.UTC)
            out = Path("runs", f"{now:%Y%m%d-%H%M%S-%f}-{name}")
        folder = out or stack.enter_context(tempfile.TemporaryDirectory(prefix="lnss-"))
        own = _arguments.options({"plugin": plugin, "out": folder})
        status, printed = await_job([name, *own, *words], watch)
        if out is None:
            printed = "".join(each for each in printed.splitlines(True) if str(folder) not in each)
        if offer is not None:
            printed = re.sub(r"(?m)^ *To repeat: .*\n", "", printed)
        whole = Path(folder).absolute()
        for finding in whole.glob("findings/*.toml") if offer is not None else []:
            # The file that stood for the objects is about to go.
            lines = finding.read_text("utf-8").splitlines(True)
            finding.write_text(
                "".join(e for e in lines if not e.startswith("receiver.jar")), "utf-8"
            )
        return _result.in_folder(whole, out is not None, status == 0, printed, watch.warnings)


def arguments(
    files: Sequence[Scenario],
    keys: Keys | None,
    names: list[str],
    options: Mapping[str, object],
    replaces_algorithm: bool = False,
) -> list[str]:
    parts = [
        _arguments.split(each, None, names[0] if replaces_algorithm else None) for each in files
    ] + [_arguments.split(None, keys)]
    sets = [f"--set={each}" for _, assignments in parts for each in assignments]
    paths = [file for file, _ in parts if file is not None]
    algorithms = [f"--algorithm={each}" for each in names]
    return [*_arguments.options(options), *algorithms, *sets, *(["--", *paths] if paths else [])]


def announced(result: Result) -> Result:
    for text in result.warnings:
        warn(text)
    return result


@survives_fork
def command(
    name: str,
    /,
    *files: Scenario,
    set: Keys | None = None,
    algorithm: Algorithms = None,
    plugin: File | None = None,
    out: File | None = None,
    progress: bool | None = None,
    **options: object,
) -> Result:
    """Runs any command that writes a folder, as in ``command("score", fixes="log.nmea")``.

    Each keyword is the option of that name: ``max_signals=8`` is ``--max-signals 8``. True gives a
    flag, and a list several values. The other arguments are as for ``run``.
    """
    names, offer = line_up(algorithm)
    with _jvm.calling():
        words = arguments(files, set, names, options, bool(names) and name in ("run", *_TESTS))
    return announced(execute(name, words, offer, plugin, out, progress))


def compare(scenario: Scenario = None, *, algorithms: Algorithms = None, **options: Any) -> Result:
    """Algorithms side by side on identical measurements. The main table is ``"compare"``."""
    return command("compare", scenario, algorithm=options.pop("algorithm", algorithms), **options)


def accept(*scenarios: File, **options: Any) -> Result:
    """The acceptance suite, or those files and folders. Its files go under runs/ by default."""
    return command("accept", *scenarios, **options)


def explore(scenario: Scenario = None, **options: Any) -> Result:
    """Searches for scenarios that break a receiver. Its files go under runs/ by default."""
    return command("explore", scenario, **options)


def replay(recording: File, **options: Any) -> Result:
    """A receiver that is fed from a recording."""
    return command("replay", recording, **options)


def export(recording: File, **options: Any) -> Result:
    """A recording's tables: ``"observations"``, ``"measurements"`` and ``"truth"``."""
    return command("export", recording, **options)


def propagate(scenario: Scenario = None, **options: Any) -> Result:
    """The true orbits, in the table ``"states"``."""
    return command("propagate", scenario, **options)


def dop(scenario: Scenario = None, **options: Any) -> Result:
    """Visibility and DOP without a receiver, in the tables ``"dop"`` and ``"outages"``."""
    return command("dop", scenario, **options)


def design(scenario: Scenario = None, **options: Any) -> Result:
    """A frozen constellation."""
    return command("design", scenario, **options)


def stability(scenario: Scenario = None, **options: Any) -> Result:
    """One orbit's elements over many years, in the table ``"elements"``."""
    return command("stability", scenario, **options)


def sweep(scenario: Scenario = None, **options: Any) -> Result:
    """HDOP over inclination and phase, in the table ``"sweep"``."""
    return command("sweep", scenario, **options)


def coverage(scenario: Scenario = None, **options: Any) -> Result:
    """Availability over a polar map, a region or a volume."""
    return command("coverage", scenario, **options)


def horizon(scenario: Scenario = None, **options: Any) -> Result:
    """The terrain's horizon at a site, in the table ``"horizon"``."""
    return command("horizon", scenario, **options)


def constellations(scenario: Scenario = None, **options: Any) -> Result:
    """Constellations side by side. Give ``--with`` as ``with_``."""
    return command("constellations", scenario, **options)
