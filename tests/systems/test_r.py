"""The R package's own build steps for other systems, with cross compilers and Linux's R headers."""

import re
import shutil
import sys
from pathlib import Path

import pytest
import wine
from distributions import ROOT, run
from macholib import mach_o
from macholib.MachO import MachO

from targets import TARGETS


@pytest.fixture
def package(tmp_path: Path) -> Path:
    run("R", "CMD", "build", ROOT / "r", cwd=tmp_path)
    shutil.unpack_archive(next(tmp_path.glob("l0bnb_*.tar.gz")), tmp_path)
    return tmp_path / "l0bnb"


def link_wrapper(compiler: list[str], package: Path, solver: str, output: str, *flags: str) -> Path:
    headers = run("R", "CMD", "config", "--cppflags").split()
    sources = sorted(package.glob("src/*.c"))
    build = [*compiler, "-shared", "-O2", "-Wall", "-Werror", *headers, "-Igo/include", *sources]
    run(*build, solver, *flags, "-o", output, cwd=package / "src")
    return package / "src" / output


def test_the_package_builds_for_macos_and_names_its_solver_by_a_path(package: Path) -> None:
    target = TARGETS[-1]
    run("./configure", env=target.go_environment() | {"L0BNB_SYSTEM": "Darwin"}, cwd=package)
    compiler = [sys.executable, str(ROOT / "systems/zig_cc.py"), target.zig_name]
    wrapper = link_wrapper(
        compiler, package, "lib/libl0bnb.so", "l0bnb.so", "-undefined", "dynamic_lookup"
    )
    (image,) = MachO(str(wrapper), allow_unknown_load_commands=True).headers
    assert image.header.filetype == mach_o.MH_DYLIB
    assert "@loader_path/../lib/libl0bnb.so" in [name for _, _, name in image.walkRelocatables()]


def test_the_package_builds_for_windows_with_gcc_and_that_solver_works(
    package: Path, tmp_path: Path
) -> None:
    for_windows = {"GOOS": "windows", "GOARCH": "amd64", "CC": wine.COMPILER}
    run("./configure.win", env=for_windows, cwd=package)
    # R.dll is taken to export what libR.so does.
    exported = run(
        "nm", "-D", "--defined-only", "-j", Path(run("R", "RHOME").strip(), "lib/libR.so")
    )
    (tmp_path / "R.def").write_text(f"LIBRARY R.dll\nEXPORTS\n{exported}")
    run("x86_64-w64-mingw32-dlltool", "-d", "R.def", "-l", "libR.a", cwd=tmp_path)
    flags = ["-Wno-attributes", str(tmp_path / "libR.a")]  # Linux's headers ask for visibility.
    wrapper = link_wrapper([wine.COMPILER], package, "lib/libl0bnb.dll", "l0bnb.dll", *flags)
    needed = re.findall(r"DLL Name: (\S+)", run("x86_64-w64-mingw32-objdump", "-p", wrapper))
    assert set(needed) == {"KERNEL32.dll", "msvcrt.dll", "R.dll", "libl0bnb.dll"}

    wine.set_up()
    shutil.copy(package / "src/lib/libl0bnb.dll", wine.SITE / "l0bnb")
    assert " passed" in wine.run_pytest("tests/python/test_any_system.py")
