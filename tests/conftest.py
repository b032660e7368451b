import os
import signal
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def real_data():
    """The folder of real data sets, which is not part of the repository."""
    folder = os.environ.get("DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("DATA does not name a folder with the real data sets")
    return Path(folder)


def pytest_configure():
    # A shell starts its background jobs with Ctrl-C ignored, and they would pass that on.
    signal.signal(signal.SIGINT, signal.default_int_handler)
