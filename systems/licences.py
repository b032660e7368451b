"""Writes THIRD_PARTY_LICENSES from the code that is linked into the library on any system."""

import argparse
import re
import subprocess
import sys
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path

from targets import ROOT, TARGETS

NOTICES = ROOT / "THIRD_PARTY_LICENSES"
PREFACE = """\
l0bnb-go's own licence is in LICENSE. Its library, libl0bnb, also contains the code that is named
below, under the licence that follows each name. `make licences` writes this file.
"""
LICENCE_NAME = re.compile(r"(LICEN[CS]E|COPYING|NOTICE|PATENTS)(\.txt|\.md)?")
# What the wheels' C compiler links in, by the path of its licence in Zig.
RUNTIMES = {
    "Zig's compiler runtime, in the wheels": "LICENSE",
    "The parts of musl in Zig's compiler runtime, in the wheels": "lib/libc/musl/COPYRIGHT",
    "The MinGW-w64 runtime, on Windows": "lib/libc/mingw/COPYING",
}


def linked_packages() -> set[tuple[str, Path, Path]]:
    """Return the module, its folder and the package's folder, for each package of someone else."""
    template = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}"
    command = ["go", "list", "-deps", "-f", template, "./capi"]
    packages = set()
    for target in TARGETS:
        listing = subprocess.check_output(command, cwd=ROOT, env=target.go_environment(), text=True)
        for line in listing.splitlines():
            module, top, folder = line.split("\t")
            packages.add((module, Path(top), Path(folder)))
    return packages


def licences_over(folder: Path, top: Path) -> Iterator[Path]:
    for place in (folder, *folder.parents):
        if place.is_relative_to(top):
            yield from (file for file in place.iterdir() if LICENCE_NAME.fullmatch(file.name))
    yield from top.glob("THIRD_PARTY_LICENSES/*")


def licence_files() -> dict[str, Path]:
    go = Path(subprocess.check_output(["go", "env", "GOROOT"], cwd=ROOT, text=True).strip())
    if not (go / "LICENSE").exists():
        sys.exit(f"The Go in {go} came without its LICENSE. Use the one from go.dev")
    of_go = {
        f"Go's runtime and standard library: {file.name}": file for file in licences_over(go, go)
    }
    of_modules = {
        f"{module}: {file.relative_to(top).as_posix()}": file
        for module, top, folder in linked_packages()
        for file in licences_over(folder, top)
    }
    of_zig = {name: Path(str(files("ziglang")), path) for name, path in RUNTIMES.items()}
    return dict(sorted(of_go.items())) | dict(sorted(of_modules.items())) | of_zig


def notices() -> str:
    names_by_text: dict[str, list[str]] = {}
    for name, file in licence_files().items():
        names_by_text.setdefault(file.read_text(encoding="utf-8").strip("\n"), []).append(name)
    rule = "=" * 100
    sections = (
        "\n".join([rule, *names, rule, "", text, ""]) for text, names in names_by_text.items()
    )
    return "\n".join([PREFACE, *sections])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="only fail if the file is out of date")
    if not parser.parse_args().check:
        NOTICES.write_text(notices(), encoding="utf-8")
    elif NOTICES.read_text(encoding="utf-8") != notices():
        sys.exit(f"{NOTICES.name} is out of date: run `make licences`")


if __name__ == "__main__":
    main()
