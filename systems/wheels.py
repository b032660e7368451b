"""Writes the source archive to dist/, builds the wheels from it, and checks them all."""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from targets import ROOT, TARGETS, Target

DIST = ROOT / "dist"
BUILD = [sys.executable, "-m", "build", "--no-isolation", "--outdir", str(DIST)]


def build(*arguments: str | Path, env: dict[str, str] | None = None) -> None:
    """Show setuptools' hundreds of lines only if it fails."""
    done = subprocess.run([*BUILD, *arguments], env=env, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout + done.stderr)


def build_source_archive() -> Path:
    for stale in DIST.glob("l0bnb_go-*"):
        stale.unlink()
    build("--sdist", ROOT)
    (archive,) = DIST.glob("l0bnb_go-*.tar.gz")
    return archive


def build_wheel(source_archive: Path, target: Target) -> Path:
    with tempfile.TemporaryDirectory() as scratch:
        shutil.unpack_archive(source_archive, scratch)
        (source,) = Path(scratch).iterdir()
        tag = f"--config-setting=--build-option=--plat-name={target.wheel_tag}"
        build("--wheel", tag, source, env=target.go_environment())
    (wheel,) = DIST.glob(f"l0bnb_go-*-{target.wheel_tag}.whl")
    return wheel


def glibc_of(tag: str) -> tuple[int, ...]:
    return tuple(map(int, tag.split("_")[1:3]))


def audit(wheel: Path, target: Target) -> None:
    """Fail unless the wheel asks no more of Linux than its tag says."""
    command = [sys.executable, "-m", "auditwheel", "show", "--json", str(wheel)]
    earned = json.loads(subprocess.check_output(command))["overall_tag"]
    if not earned.startswith("manylinux_") or glibc_of(earned) > glibc_of(target.wheel_tag):
        sys.exit(f"auditwheel finds that {wheel.name} earns only the tag {earned}")
    print(f"auditwheel: {wheel.name} is fit for {earned}", flush=True)


def main() -> None:
    names = [target.name for target in TARGETS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    wanted = parser.parse_args().only
    built = [build_source_archive()]
    for target in TARGETS:
        if target.name in wanted:
            print(f"Building the wheel for {target.name}", flush=True)
            built.append(build_wheel(built[0], target))
            if target.goos == "linux":
                audit(built[-1], target)
    subprocess.run([sys.executable, "-m", "twine", "check", "--strict", *built], check=True)


if __name__ == "__main__":
    main()
