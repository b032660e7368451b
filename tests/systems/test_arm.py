"""Linux on ARM, under QEMU."""

from pathlib import Path

from distributions import build_c_tests, extract_library, run

QEMU = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]


def test_the_go_tests_pass() -> None:
    go_test = ["go", "test", "-trimpath", "-short", "-timeout=50m", "-exec", " ".join(QEMU)]
    printed = run(*go_test, "./bnb/...", "./cd/...", "./core/...", env={"GOARCH": "arm64"})
    assert "ok  \tl0bnb/core/kernel" in printed


def test_the_c_tests_pass_with_the_wheels_library(tmp_path: Path) -> None:
    library = extract_library("manylinux_2_28_aarch64", tmp_path)
    assert "tests passed" in run(*QEMU, build_c_tests("aarch64-linux-gnu-gcc", library))
