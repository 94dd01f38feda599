import signal
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture
def root():
    return Path(__file__).parents[2]


@pytest.fixture
def command(root):
    def run(*arguments):
        return subprocess.run(
            [sys.executable, "-m", "fizeau", *map(str, arguments)], capture_output=True, text=True, cwd=root
        )

    return run


@pytest.fixture(autouse=True)
def ctrl_c_raises():
    """A shell starts a background job with Ctrl-C ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
