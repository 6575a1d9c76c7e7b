"""The tutorials' commands, run as a reader would, against the output that the pages show."""

import re
import shlex
import shutil

import pytest
from lab import LNSS, ROOT

pytestmark = pytest.mark.parallel

BLOCK = re.compile(r"```sh\n(.*?)```\n(?:\n```text\n(.*?)```)?", re.DOTALL)


def without_figures(text):
    """Times differ from run to run."""
    return re.sub(r"\d+(\.\d+)?", "0", text)


@pytest.mark.parametrize("name, blur", [("device", str), ("timing", without_figures)])
def test_a_tutorial_prints_what_it_shows(lab, name, blur):
    page = (ROOT / f"docs/tutorials/{name}.md").read_text().replace("1883", str(lab.port))
    blocks = BLOCK.findall(page)
    shutil.copytree(ROOT / "hil/c", lab.folder / "hil/c")
    (lab.folder / "lnss").write_text(f'#!/bin/sh\nexec {shlex.join(map(str, LNSS))} "$@"\n')
    (lab.folder / "lnss").chmod(0o755)
    script = "trap 'kill $(jobs -p) 2>/dev/null || true' EXIT\n" + "echo '<next>'\n".join(
        re.sub(
            r"(?m)^(.*?) +# exits with (\d)$", r"status=0; \1 || status=$?; [ $status = \2 ]", each
        )
        for each, _ in blocks
    )
    printed = lab.start(["bash", "-ec", script]).ends(seconds=600).split("<next>")
    assert sum(bool(shown) for _, shown in blocks) == 3
    for (_, shown), output in zip(blocks, printed, strict=True):
        lines = iter(blur(output).splitlines())
        for line in blur(shown).splitlines():
            assert line == "…" or line in lines, f"{line!r} is not in its place in\n{output}"
