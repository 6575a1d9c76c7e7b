"""The manual's code, as it is printed."""

import re

import nbclient
import nbformat
import pytest
from kit import ROOT, script

import lnss

MANUAL = (ROOT / "docs/python.md").read_text()


@pytest.mark.parametrize(
    "source", re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL), ids=lambda _: "example"
)
def test_an_example_runs_without_a_warning(source):
    process = script(source)
    printed = process.communicate(timeout=300)[0]
    assert process.returncode == 0 and "Warning" not in printed, printed


def test_the_manual_names_all_that_is_public():
    kinds = (lnss.Measurements, lnss.Session, lnss.Result, lnss.Settings)
    names = [*lnss.__all__, *(name for kind in kinds for name in dir(kind) if name[0] != "_")]
    names += [name for kind in (lnss.Solution, lnss.Epoch) for name in kind.__dataclass_fields__]
    assert [name for name in names if not re.search(rf"\b{name}\b", MANUAL)] == []


def test_the_notebook_runs_to_its_end_and_prints_what_it_shows():
    def outputs(notebook):
        return [output for cell in notebook.cells for output in cell.get("outputs", [])]

    def printed(notebook):
        return "".join(each.text for each in outputs(notebook) if each.get("name") == "stdout")

    stored, fresh = (nbformat.read(ROOT / "docs/tutorials/algorithm.ipynb", 4) for _ in range(2))
    nbclient.NotebookClient(fresh, timeout=600).execute()
    assert "mean gain" in printed(stored) and printed(fresh) == printed(stored)
    kinds = {kind for each in outputs(fresh) for kind in each.get("data", {})}
    assert {"text/html", "image/png"} <= kinds
