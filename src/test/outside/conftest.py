import signal
import tempfile
from pathlib import Path

import pytest
from lab import Lab

# A shell starts a background job with Ctrl-C ignored, which its children would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


def run_lab(folder):
    made = Lab(folder)
    yield made
    for process in made.processes:
        process.kill()


@pytest.fixture
def lab(tmp_path):
    yield from run_lab(tmp_path)


@pytest.fixture
def lab_in_memory():
    """Under QEMU, a 32-bit program cannot list a folder on ext4."""
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        yield from run_lab(Path(folder))
