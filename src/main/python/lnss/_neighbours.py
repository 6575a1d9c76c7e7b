"""The modules that a plug-in file imports from its own folder.

Python would load each once, and share it by its name. A plug-in would then run with a helper that
has since been edited, or with another plug-in's helper of the same name.
"""

import ast
import importlib
import sys
from contextlib import suppress
from pathlib import Path

#: The top-level names that are in ``sys.modules`` on behalf of a plug-in.
_ours: set[str] = set()


def _imported(file: Path) -> set[str]:
    """The top-level names of a file's imports, including those inside functions."""
    names = set()
    with suppress(SyntaxError, ValueError):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.module and node.level == 0:
                names.add(node.module)
    return {name.partition(".")[0] for name in names}


def _sources(folder: Path, name: str) -> list[Path]:
    if (folder / f"{name}.py").is_file():
        return [folder / f"{name}.py"]
    # An installed package takes precedence over a folder without an __init__.py.
    is_plain_folder = not (folder / name / "__init__.py").is_file()
    if is_plain_folder and getattr(sys.modules.get(name), "__file__", None):
        return []
    return sorted((folder / name).rglob("*.py"))


def of(plugin: Path) -> dict[str, list[Path]]:
    """The source files of each neighbour that it imports, directly or through another."""
    found: dict[str, list[Path]] = {}
    unread = [plugin]
    while unread:
        for name in _imported(unread.pop()) - found.keys() - {"lnss"}:
            found[name] = _sources(plugin.parent, name)
            unread += found[name]
    return {name: files for name, files in sorted(found.items()) if files}


def prepare(plugin: Path, neighbours: dict[str, list[Path]]) -> None:
    """Makes the next import of each neighbour load it afresh from the plug-in's folder."""
    for name in [each for each in sys.modules if each.partition(".")[0] in _ours]:
        del sys.modules[name]
    _ours.clear()
    for name, files in neighbours.items():
        if name not in sys.modules:
            _ours.add(name)
        elif (other := getattr(sys.modules[name], "__file__", None)) and (
            Path(other).resolve() not in [file.resolve() for file in files]
        ):
            raise ImportError(f"{name} is already loaded from {other}. Rename {files[0]}")
    if neighbours:
        sys.path[:] = [str(plugin.parent), *(e for e in sys.path if e != str(plugin.parent))]
        importlib.invalidate_caches()
