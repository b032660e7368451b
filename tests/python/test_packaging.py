"""Each way to install gives a package that runs outside the checkout, with NumPy alone."""

import os
import shutil
import sys
import sysconfig
import zipfile
from importlib.metadata import requires, version
from pathlib import Path

import numpy as np
import pytest

import l0bnb
from l0bnb._loader import LIBRARY_FILE
from subprocesses import run

ROOT = Path(__file__).resolve().parents[2]
NOTICES = ROOT / "THIRD_PARTY_LICENSES"
PIP_INSTALL = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-compile", "--target"]
BUILD_SECONDS = 600


@pytest.fixture
def checkout(tmp_path):
    """The project as a new clone would have it, uncommitted changes included."""
    listing = run(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], cwd=ROOT)
    for name in filter(None, listing.stdout.split("\0")):
        if (ROOT / name).exists():
            target = tmp_path / "checkout" / name
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, target, follow_symlinks=False)
    return tmp_path / "checkout"


@pytest.fixture
def without_go(tmp_path):
    """An environment whose PATH, one folder, has every program but Go."""
    programs = tmp_path / "bin"
    programs.mkdir()
    for folder in filter(Path.is_dir, map(Path, os.get_exec_path())):
        for program in folder.iterdir():
            if program.name != "go" and not (programs / program.name).is_symlink():
                (programs / program.name).symlink_to(program.absolute())
    # Another Go compiles every dependency afresh, which is much quicker without optimisation.
    return os.environ | {"PATH": str(programs), "GOFLAGS": "'-gcflags=all=-N -l -dwarf=false'"}


def assert_runs_alone(site, checkout):
    shutil.rmtree(checkout)
    for folder in Path(np.__file__).parents[1].glob("numpy*"):
        (site / folder.name).symlink_to(folder)
    code = """if True:
        import l0bnb
        x, y, _ = l0bnb.gen_synthetic(100, 20, supp_size=2)
        print(l0bnb.__file__, *l0bnb.solve(x, y, k=2).selected)"""
    printed = run([sys.executable, "-S", "-c", code], cwd="/", env={"PYTHONPATH": str(site)}).stdout
    assert printed.split() == [str(site / "l0bnb" / "__init__.py"), "x0", "x10"]


def test_pip_installs_from_a_path(checkout, tmp_path):
    run([*PIP_INSTALL, tmp_path / "site", "."], BUILD_SECONDS, cwd=checkout)
    assert_runs_alone(tmp_path / "site", checkout)


@pytest.mark.long
def test_a_wheel_builds_from_the_sdist_where_there_is_no_go(checkout, without_go, tmp_path):
    run([sys.executable, "-m", "build", "--sdist", "--outdir", tmp_path, checkout], BUILD_SECONDS)
    (sdist,) = tmp_path.glob("l0bnb_go-*.tar.gz")
    pip_wheel = [sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, sdist]
    run(pip_wheel, BUILD_SECONDS, env=without_go)

    (wheel,) = tmp_path.glob("*.whl")
    platform = sysconfig.get_platform().replace("-", "_")
    assert wheel.name == f"l0bnb_go-{l0bnb.__version__}-py3-none-{platform}.whl"
    with zipfile.ZipFile(wheel) as archive:
        files = {name for name in archive.namelist() if ".dist-info" not in name}
        notices = archive.read(f"l0bnb_go-{l0bnb.__version__}.dist-info/licenses/{NOTICES.name}")
    assert notices == NOTICES.read_bytes()
    assert {name for name in files if not name.endswith(".py")} == {
        "l0bnb/libl0bnb.so",
        "l0bnb/py.typed",
    }
    run([*PIP_INSTALL, tmp_path / "site", wheel])
    assert_runs_alone(tmp_path / "site", checkout)


def test_pip_installs_from_git_where_go_is_too_old(checkout, without_go, tmp_path):
    old_go = Path(without_go["PATH"], "go")
    old_go.write_text('#!/bin/sh\n[ "$*" = "env GOVERSION" ] && echo go1.19.8\n')
    old_go.chmod(0o755)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        run([*git, *command], cwd=checkout)
    run(
        [*PIP_INSTALL, tmp_path / "site", f"git+{checkout.as_uri()}"], BUILD_SECONDS, env=without_go
    )
    assert_runs_alone(tmp_path / "site", checkout)


def test_every_module_in_the_library_has_its_licence_listed():
    built = run(["go", "version", "-m", LIBRARY_FILE]).stdout.splitlines()
    modules = {line.split()[1] for line in built if line.startswith("\tdep\t")}
    listed = {line.partition(": ")[0] for line in NOTICES.read_text(encoding="utf-8").splitlines()}
    assert "gonum.org/v1/gonum" in modules
    assert modules <= listed, "run `make licences`"


def test_the_package_has_the_librarys_version_and_needs_only_numpy():
    assert version("l0bnb-go") == l0bnb.__version__
    assert [need for need in requires("l0bnb-go") if "extra ==" not in need] == ["numpy>=1.24"]
