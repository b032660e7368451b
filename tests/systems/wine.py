"""A Windows under Wine, with conda-forge's Python. Both are kept in build/ between runs."""

import shutil
from pathlib import Path

from distributions import KEPT, PIP_INSTALL, ROOT, run, wheel

PREFIX = KEPT / "wine"
PYTHON_HOME = KEPT / "windows-python"
PYTHON_VERSION = "3.11"
SITE = PYTHON_HOME / "Lib" / "site-packages"
ENVIRONMENT = {
    "WINEPREFIX": str(PREFIX),
    "WINEDEBUG": "-all",
    # NumPy calls more of the C runtime than Wine 8 has, and Python brings Microsoft's.
    "WINEDLLOVERRIDES": "ucrtbase=n,b",
    "LC_ALL": "C.UTF-8",  # for the names of files
    "PYTHONUTF8": "1",
    "PYTHONPATH": "",
}
PIP_FOR_WINDOWS = [
    *PIP_INSTALL,
    *("--platform=win_amd64", f"--python-version={PYTHON_VERSION}", "--only-binary=:all:"),
    f"--target={SITE}",
]
PACKAGES = ["nanoarrow", "narwhals", "pandas", "polars", "pyarrow", "pytest", "scikit-learn"]
PACKAGES += ["colorama", "tzdata"]  # pip takes its markers from this machine, and would miss these
COMPILER = "x86_64-w64-mingw32-gcc"


def set_up_windows() -> None:
    stand_in = PREFIX / "drive_c/windows/system32/bcryptprimitives.dll"
    if not PREFIX.exists():
        run("wineboot", "--init", env=ENVIRONMENT)
        run("winecfg", "-v", "win10", env=ENVIRONMENT)
    if not stand_in.exists():
        run(
            COMPILER, "-shared", ROOT / "tests/systems/process_prng.c", "-ladvapi32", "-o", stand_in
        )


def set_up_python() -> None:
    ready = PYTHON_HOME / "ready"
    if not ready.exists():
        create = ["micromamba", "create", "--yes", "--quiet", "--channel=conda-forge"]
        run(*create, "--platform=win-64", f"--prefix={PYTHON_HOME}", f"python={PYTHON_VERSION}")
        run(*PIP_FOR_WINDOWS, *PACKAGES)
        ready.touch()
    for earlier in SITE.glob("l0bnb*"):
        shutil.rmtree(earlier)
    run(*PIP_FOR_WINDOWS, "--no-deps", wheel("win_amd64"))


def set_up() -> None:
    """Leave the wheel freshly installed."""
    set_up_windows()
    set_up_python()


def run_python(*arguments: str | Path, cwd: Path = ROOT) -> str:
    return run("wine", PYTHON_HOME / "python.exe", *arguments, env=ENVIRONMENT, cwd=cwd)


def run_pytest(*arguments: str) -> str:
    return run_python("-m", "pytest", "--quiet", "-p", "no:cacheprovider", *arguments)
