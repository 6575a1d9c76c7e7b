"""The results of a run or a command, from memory or from its folder."""

import html
import io
import json
import tomllib
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _jvm

if TYPE_CHECKING:
    import pandas as pd

#: A larger table is read from its folder when it is first used, if that folder is kept.
_READ_AT_ONCE = 100_000_000

_Reader = Callable[[], "pd.DataFrame"]


def _from_csv(source: bytes | Path) -> "pd.DataFrame":
    import pandas as pd

    if isinstance(source, bytes) and not source.strip():
        return pd.DataFrame()
    table = pd.read_csv(
        io.BytesIO(source) if isinstance(source, bytes) else source,
        keep_default_na=False,
        na_values=[""],
        low_memory=False,
    )
    if "time_utc" in table:
        times = pd.to_datetime(table["time_utc"], format="ISO8601", utc=True)
        table["time_utc"] = times.dt.as_unit("ns")
    return table


def _from_memory(table: Any) -> "pd.DataFrame":
    """Reads a ``MemoryTable.java``."""
    import pandas as pd

    names = [str(name) for name in table.columns]
    blocks = [np.asarray(memoryview(block)) for block in table.blocks()] or [np.empty(0)]
    cells = np.concatenate(blocks).reshape(-1, len(names))[: table.rows()].T.copy()
    columns: dict[str, Any] = {}
    for index, (name, values) in enumerate(zip(names, cells, strict=True)):
        match str(table.kind(index)):
            case "INTEGER":
                columns[name] = values.astype(np.int64)
            case "TIME":
                columns[name] = pd.DatetimeIndex(values.view("datetime64[ns]"), tz="UTC")
            case "WORD":
                words = pd.Index([str(word) for word in table.words(index)])
                codes = np.nan_to_num(values, nan=-1).astype(np.intp)
                columns[name] = words.take(codes, allow_fill=True, fill_value=np.nan)
            case _:
                columns[name] = values
    return pd.DataFrame(columns, copy=False)


def _from_rows(rows: list[dict[str, Any]]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(rows)


class Tables(Mapping[str, "pd.DataFrame"]):
    """Each CSV file's table, by its name without the extension. It is read when first used."""

    def __init__(self, tables: "dict[str, _Reader | pd.DataFrame]") -> None:
        self._tables = tables

    def __getitem__(self, name: str) -> "pd.DataFrame":
        if name not in self._tables:
            raise KeyError(f"there is no table {name!r}, only {', '.join(self) or 'a summary'}")
        table = self._tables[name]
        if callable(table):
            table = self._tables[name] = table()
        return table

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def __repr__(self) -> str:
        return f"<Tables {', '.join(self)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Tables, (dict(self),)


class Result:
    """What a run or a command has found. It can be pickled, and a notebook shows its report."""

    def __init__(
        self,
        passed: bool,
        summary: dict[str, Any],
        tables: Tables,
        texts: dict[str, str | Callable[[], object]],
        warnings: list[str],
        folder: Path | None,
    ) -> None:
        #: Whether it reached its end, and every limit and check held.
        self.passed = passed
        #: The content of summary.json, or of timing.json.
        self.summary = summary
        self.tables = tables
        #: The warnings that the command line would have printed.
        self.warnings = warnings
        #: Where its files are, if they were kept.
        self.folder = folder
        self._texts = texts

    def _text(self, name: str) -> str:
        text = self._texts.get(name, "")
        if callable(text):
            with _jvm.calling():
                text = self._texts[name] = str(text())
        return text

    @property
    def epochs(self) -> "pd.DataFrame":
        """The table of epochs.csv."""
        return self.tables["epochs"]

    @property
    def scenario(self) -> dict[str, Any]:
        """The scenario with every default filled in, which can be run again."""
        return tomllib.loads(self._text("scenario.toml"))

    @property
    def findings(self) -> dict[str, str]:
        """The text of each scenario file that ``explore`` has found, by its name."""
        found = [name for name in self._texts if name.startswith("findings/")]
        return {Path(name).stem: self._text(name) for name in found}

    @property
    def report(self) -> str:
        """The text of report.html."""
        return self._text("report.html")

    def __bool__(self) -> bool:
        """So that ``assert result`` does not pass by accident."""
        return self.passed

    def __repr__(self) -> str:
        return self._text("digest").rstrip()

    def _repr_html_(self) -> str | None:
        if not self.report:
            return None
        page = html.escape(self.report).encode("ascii", "xmlcharrefreplace").decode()
        return (
            f'<iframe sandbox="allow-scripts" srcdoc="{page}"'
            ' title="report" style="width:100%;height:720px;border:0;resize:vertical"></iframe>'
        )

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_texts": {name: self._text(name) for name in self._texts}}


def in_memory(summary: Any, kept: Any, warnings: list[str]) -> Result:
    """From a ``Simulation.Summary`` and the ``KeptResults`` of its run."""
    tables: dict[str, Any] = {str(name): _from_memory(table) for name, table in kept.tables.items()}
    kept.tables.clear()
    if events := json.loads(str(kept.events()))["events"]:
        tables["events"] = partial(_from_rows, events)
    texts = {"scenario.toml": kept.scenario, "report.html": kept.report, "digest": kept.digest}
    figures = json.loads(str(summary))
    return Result(bool(summary.passed()), figures, Tables(tables), texts, warnings, None)


def in_folder(
    folder: Path, is_kept: bool, passed: bool, digest: str, warnings: list[str]
) -> Result:
    def name(file: Path) -> str:
        return file.relative_to(folder).as_posix()

    tables: dict[str, Any] = {}
    for file in sorted(folder.rglob("*.csv")):
        stays = is_kept and file.stat().st_size > _READ_AT_ONCE
        tables[name(file)[:-4]] = partial(_from_csv, file if stays else file.read_bytes())
    files = [folder / "scenario.toml", folder / "report.html", *folder.glob("findings/*.toml")]
    texts: dict[str, Any] = {name(f): f.read_text("utf-8") for f in sorted(files) if f.is_file()}
    summaries = [f for f in (folder / "summary.json", folder / "timing.json") if f.is_file()]
    summary = json.loads(summaries[0].read_bytes()) if summaries else {}
    return Result(
        passed and not summary.get("partial"),
        summary,
        Tables(tables),
        texts | {"digest": digest},
        warnings,
        folder if is_kept else None,
    )
