"""macOS's files of capi/host use only POSIX, so Linux can run them in place of its own.

That tests their logic, and says nothing of how macOS itself behaves.
"""

import json
import re
import shutil
import sys
from pathlib import Path

from distributions import ROOT, build_c_tests, run

HOST = ROOT / "capi" / "host"


def build_library(folder: Path, *parts: str) -> Path:
    unwrapped = folder / "host.go"
    unwrapped.write_text(re.sub(r"-Wl,--wrap=\w+", "", (HOST / "host.go").read_text()))
    replaced = {str(HOST / f"{part}_linux.c"): str(HOST / f"{part}_darwin.c") for part in parts}
    overlay = folder / "overlay.json"
    overlay.write_text(json.dumps({"Replace": replaced | {str(HOST / "host.go"): str(unwrapped)}}))
    library = folder / "libl0bnb.so"
    run(
        "go",
        "build",
        "-trimpath",
        "-buildmode=c-shared",
        "-overlay",
        overlay,
        "-o",
        library,
        "./capi",
    )
    return library


def test_signals_and_limits_are_left_as_on_linux(tmp_path: Path) -> None:
    # Linux's fork stays, as these tests do their work in forked children.
    library = build_library(tmp_path, "intercept", "thread")
    assert "tests passed" in run(build_c_tests("cc", library))
    (tmp_path / "libl0bnb.so.0").symlink_to(library)
    run("make", "build/test-loading")
    for word in ("handle", "signals", "loading", "open_files"):
        printed = run("build/test-loading", word, env={"LD_LIBRARY_PATH": str(tmp_path)})
        assert "tests passed" in printed


def test_ctrl_c_works_and_a_forked_child_is_refused(tmp_path: Path) -> None:
    shutil.copytree(
        ROOT / "python/l0bnb", tmp_path / "l0bnb", ignore=shutil.ignore_patterns("*.so")
    )
    build_library(tmp_path / "l0bnb", "intercept", "thread", "fork")
    settings = {"PYTHONPATH": str(tmp_path), "L0BNB_TEST_MACOS_HOST": "1"}
    tests = "tests/python/test_any_system.py"
    assert " passed" in run(sys.executable, "-m", "pytest", "--quiet", tests, env=settings)
