import os
import signal
import sys
from pathlib import Path

import pytest

# These read /proc, fork or build for Linux. test_any_system.py has what holds everywhere.
LINUX_ONLY = ["python/test_host_process.py", "python/test_memory.py", "python/test_packaging.py"]
NEEDS_A_PTY = ["python/test_progress.py"]
collect_ignore = {"linux": [], "win32": LINUX_ONLY + NEEDS_A_PTY}.get(sys.platform, LINUX_ONLY)


@pytest.fixture(scope="session")
def real_data():
    """The folder of real data sets, which is not part of the repository."""
    folder = os.environ.get("DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("DATA does not name a folder with the real data sets")
    return Path(folder)


def pytest_runtest_setup(item):
    if item.get_closest_marker("long") and "L0BNB_LONG_TESTS" not in os.environ:
        pytest.skip("`make test-long` runs it")


def pytest_configure(config):
    config.addinivalue_line("markers", "long: is left to `make test-long`")
    # A shell starts its background jobs with Ctrl-C ignored, and they would pass that on.
    signal.signal(signal.SIGINT, signal.default_int_handler)
