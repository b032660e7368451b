"""Linux on ARM, under QEMU."""

from pathlib import Path

from distributions import SOLVER, build_c_tests, extract_library, run

# Debian's other build of QEMU fails when a forked child starts a thread.
QEMU = ["qemu-aarch64-static", "-L", "/usr/aarch64-linux-gnu"]
# QEMU ignores a limit on address space, and is too slow for 20,000 solves.
BEYOND_QEMU = ["-under_a_memory_cap", "-many_solves"]


def test_the_go_tests_pass() -> None:
    go_test = ["go", "test", "-trimpath", "-short", "-timeout=50m", "-exec", " ".join(QEMU)]
    printed = run(*go_test, *SOLVER, env={"GOARCH": "arm64"})
    assert "ok  \tl0bnb/core/kernel" in printed


def test_the_c_tests_pass_with_the_wheels_library(tmp_path: Path) -> None:
    library = extract_library("manylinux_2_28_aarch64", tmp_path)
    program = build_c_tests("aarch64-linux-gnu-gcc", library)
    assert "tests passed" in run(*QEMU, program, *BEYOND_QEMU)
