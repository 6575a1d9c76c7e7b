"""These tests use the lnss that is installed. In CI that is the wheel, with no Java on the path."""

import signal

import pytest

# A shell starts a background job with Ctrl-C ignored, which its children would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def in_its_own_folder(tmp_path, monkeypatch):
    """So every test also runs in another folder than the one in which the JVM started."""
    monkeypatch.chdir(tmp_path)
