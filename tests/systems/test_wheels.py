"""What each wheel holds, and the one for this machine at work."""

import re
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest
from distributions import PIP_INSTALL, ROOT, extract_library, run, wheel
from macholib import mach_o
from macholib.MachO import MachO

LIBRARIES = {
    "manylinux_2_28_x86_64": ("libl0bnb.so", "linux", "amd64"),
    "manylinux_2_28_aarch64": ("libl0bnb.so", "linux", "arm64"),
    "win_amd64": ("libl0bnb.dll", "windows", "amd64"),
    "macosx_12_0_x86_64": ("libl0bnb.dylib", "darwin", "amd64"),
    "macosx_12_0_arm64": ("libl0bnb.dylib", "darwin", "arm64"),
}
DECLARED = set(re.findall(r"^\w.*\b(l0bnb_\w+)\(", (ROOT / "include/l0bnb.h").read_text(), re.M))


@pytest.mark.parametrize("tag", LIBRARIES)
def test_a_wheel_has_every_module_the_licences_and_its_own_library(
    tag: str, tmp_path: Path
) -> None:
    name, goos, goarch = LIBRARIES[tag]
    modules = {file.relative_to(ROOT / "python").as_posix() for file in ROOT.glob("python/**/*.py")}
    with zipfile.ZipFile(wheel(tag)) as archive:
        files = {name for name in archive.namelist() if ".dist-info" not in name}
        licences = {Path(n).name: archive.read(n) for n in archive.namelist() if "/licenses/" in n}
    assert files == modules | {f"l0bnb/{name}", "l0bnb/py.typed"}
    assert licences == {n: (ROOT / n).read_bytes() for n in ("LICENSE", "THIRD_PARTY_LICENSES")}
    settings = run("go", "version", "-m", extract_library(tag, tmp_path)).split()
    assert {f"GOOS={goos}", f"GOARCH={goarch}"} <= set(settings)


def test_the_source_archive_has_the_licences() -> None:
    (file,) = ROOT.glob("dist/l0bnb_go-*.tar.gz")
    with tarfile.open(file) as archive:
        assert {"LICENSE", "THIRD_PARTY_LICENSES"} <= {
            Path(name).name for name in archive.getnames()
        }


def test_the_dll_exports_the_header_and_needs_only_windows(tmp_path: Path) -> None:
    dump = run("x86_64-w64-mingw32-objdump", "-p", extract_library("win_amd64", tmp_path))
    assert set(re.findall(r"\] (l0bnb_\w+)", dump)) == DECLARED
    needed = re.findall(r"DLL Name: (\S+)", dump)
    assert [name for name in needed if not name.startswith("api-ms-win-crt-")] == ["KERNEL32.dll"]


@pytest.mark.parametrize("processor", ["x86_64", "arm64"])
def test_a_library_for_macos_is_linked_as_its_loader_needs(processor: str, tmp_path: Path) -> None:
    library = extract_library(f"macosx_12_0_{processor}", tmp_path)
    (image,) = MachO(str(library), allow_unknown_load_commands=True).headers
    commands = {load.cmd: command for load, command, _ in image.commands}
    assert [name for _, _, name in image.walkRelocatables()] == ["/usr/lib/libSystem.B.dylib"]
    assert commands[mach_o.LC_BUILD_VERSION].minos == 12 << 16
    assert processor != "arm64" or mach_o.LC_CODE_SIGNATURE in commands

    symbols = [line.split()[-2:] for line in run("go", "tool", "nm", library).splitlines()]
    assert {name[1:] for kind, name in symbols if name.startswith("_l0bnb_")} == DECLARED
    # The library's own two take its calls, and nobody else's.
    assert ["U", "_pthread_kill"] in symbols
    assert not [name for _, name in symbols if name in ("_pthread_create", "_sigaction")]


def test_the_linux_wheel_runs_the_demo_with_no_compiler(tmp_path: Path) -> None:
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path)
    python, bare = tmp_path / "bin" / "python", {"PATH": str(tmp_path / "bin")}
    install = [*PIP_INSTALL[:3], "--python", python, *PIP_INSTALL[3:], "--only-binary=:all:"]
    run(*install, f"{wheel('manylinux_2_28_x86_64')}[sklearn]", env=bare)
    demo = subprocess.check_output(
        [python, ROOT / "examples/demo.py"], env=bare, cwd="/", text=True
    )
    assert "optimal" in demo
