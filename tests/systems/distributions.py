"""What `make wheels` has left in dist/, and how these tests run other programs."""

import os
import subprocess
import sys
import zipfile
from collections.abc import Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
KEPT = ROOT / "build" / "systems"
SOLVER = ["./bnb/...", "./cd/...", "./core/..."]
PIP_INSTALL = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
# Emulators are slow, and a first run compiles everything.
HANG_SECONDS = 3600


def run(*command: str | Path, env: Mapping[str, str] | None = None, cwd: Path = ROOT) -> str:
    """Return what a command prints, which is also shown, and fail if it does."""
    done = subprocess.run(
        command,
        cwd=cwd,
        env={**os.environ, **(env or {})},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=HANG_SECONDS,
    )
    print(done.stdout, done.stderr)
    assert done.returncode == 0, command
    return done.stdout


def wheel(tag: str) -> Path:
    (found,) = (ROOT / "dist").glob(f"l0bnb_go-*-py3-none-{tag}.whl")
    return found


def extract_library(tag: str, folder: Path) -> Path:
    with zipfile.ZipFile(wheel(tag)) as archive:
        (name,) = (name for name in archive.namelist() if "libl0bnb" in name)
        return Path(archive.extract(name, folder))


def build_c_tests(compiler: str, library: Path) -> Path:
    program = library.with_name("test-c")
    sources = sorted(ROOT.glob("tests/c/*.c"))
    linking = [f"-L{library.parent}", f"-Wl,-rpath,{library.parent}", "-ll0bnb", "-lm", "-pthread"]
    run(
        compiler,
        "-std=gnu11",
        "-D_GNU_SOURCE",
        "-O1",
        "-Iinclude",
        *sources,
        *linking,
        "-o",
        program,
    )
    return program
