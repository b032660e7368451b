"""Ways to install the R package. `make test-r` has already used the folder and a source tarball."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest


@pytest.fixture
def clone(root, run, tmp_path):
    """A repository of the files as they stand, committed or not."""
    clone = tmp_path / "clone"
    listing = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=root)
    for name in filter(None, listing.split("\0")):
        if os.path.lexists(root / name):
            (clone / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(root / name, clone / name, follow_symlinks=False)
    run("git", "init", cwd=clone)
    run("git", "add", ".", cwd=clone)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run("git", *author, "commit", "--no-gpg-sign", "--message=Test", cwd=clone)
    return clone


@pytest.fixture
def library(tmp_path):
    folder = tmp_path / "R library"
    folder.mkdir()
    return folder


def failed_install(package, library, **options):
    command = ["R", "CMD", "INSTALL", f"--library={library}", package]
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode != 0
    return done.stderr


def test_install_git_gives_a_package_that_outlives_its_source(clone, library, root, run, tmp_path):
    install = (
        "options(warn = 2); paths <- commandArgs(TRUE); .libPaths(paths[2]);"
        "remotes::install_git(paths[1], subdir = 'r', dependencies = FALSE, lib = paths[2])"
    )
    offline = {**os.environ, "R_PROFILE_USER": str(root / "r/tools/offline.R")}
    run("Rscript", "-e", install, clone.as_uri(), library, cwd=tmp_path, env=offline)
    shutil.rmtree(clone)

    use = (
        "library(l0bnb, lib.loc = commandArgs(TRUE));"
        "cat(l0bnb(mpg ~ ., mtcars, k = 1)$models[[1]]$selected, readLines('/proc/self/maps'))"
    )
    output = run("Rscript", "-e", use, library, cwd=tmp_path)
    assert output.startswith("wt ")
    assert f"{library}/l0bnb/lib/libl0bnb.so" in output
    assert (library / "l0bnb/COPYRIGHTS").read_bytes() == (
        root / "THIRD_PARTY_LICENSES"
    ).read_bytes()


def test_without_go_the_install_says_what_to_get(clone, library, tmp_path):
    # Go may share its folder with the tools that R needs.
    tools = tmp_path / "bin"
    tools.mkdir()
    for folder in os.get_exec_path():
        for tool in Path(folder).absolute().glob("*"):
            if tool.name != "go" and not os.path.lexists(tools / tool.name):
                (tools / tool.name).symlink_to(tool)
    message = failed_install(clone / "r", library, env={**os.environ, "PATH": str(tools)})
    assert "there is no go on the PATH" in message
    assert "or later from https://go.dev/dl/" in message


def test_the_folder_alone_says_that_the_go_source_is_missing(root, library, tmp_path):
    shutil.copytree(root / "r", tmp_path / "away/from/r", symlinks=True)
    assert "the Go source is missing" in failed_install(tmp_path / "away/from/r", library)
