"""``python -m lnss``: the command line inside this interpreter, where Python plug-ins can run."""

import sys

from ._cli import run_here

if __name__ == "__main__":
    sys.exit(run_here(sys.argv[1:]))
