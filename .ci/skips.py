"""Lists the tests that JUnit XML reports show as skipped, and fails if any could have run.

A test is skipped only when it needs other people's files from ../shared. Where that folder
exists, a skip means that a file has moved or a test was switched off, and so CI fails.
"""

import sys
from pathlib import Path
from xml.etree import ElementTree


def main(shared: Path, reports: list[Path]) -> int:
    cases = [case for report in reports for case in ElementTree.parse(report).iter("testcase")]
    skipped = [(case, why) for case in cases for why in case.iter("skipped")]
    for case, why in skipped:
        reason = (why.get("message") or why.text or "no reason given").strip().splitlines()[0]
        print(f"skipped: {case.get('classname')}.{case.get('name')}: {reason}")
    print(f"{len(cases) - len(skipped)} tests ran, and {len(skipped)} were skipped.")
    if not cases:
        print("The reports hold no test.", file=sys.stderr)
        return 1
    if skipped and shared.is_dir():
        print(f"{shared} exists, so no test may be skipped.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), [Path(name) for name in sys.argv[2:]]))
