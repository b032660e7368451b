"""Windows, under Wine."""

import sys
from pathlib import Path

import pytest
import wine
from distributions import PIP_INSTALL, ROOT, run, wheel

TRAVELLER = ROOT / "tests/systems/traveller.py"


@pytest.fixture(scope="module", autouse=True)
def windows() -> None:
    wine.set_up()


@pytest.fixture(scope="module")
def on_linux(tmp_path_factory: pytest.TempPathFactory) -> dict[str, str]:
    site = tmp_path_factory.mktemp("site")
    run(*PIP_INSTALL, "--no-deps", f"--target={site}", wheel("manylinux_2_28_x86_64"))
    return {"PYTHONPATH": str(site)}


def test_the_python_tests_pass_with_the_wheel() -> None:
    # The manual's examples need every extra, and a notebook.
    assert " passed" in wine.run_pytest("tests/python", "--ignore=tests/python/test_examples.py")


def test_the_go_tests_of_what_differs_pass() -> None:
    go_test = ["go", "test", "-trimpath", "-exec", "wine", "./core/memory", "./core/kernel"]
    assert "ok  \tl0bnb/core/memory" in run(*go_test, env=wine.ENVIRONMENT | {"GOOS": "windows"})


@pytest.mark.parametrize("luggage", ["pickle"])
def test_what_linux_wrote_opens_on_windows_and_back(
    luggage: str, on_linux: dict[str, str], tmp_path: Path
) -> None:
    run(sys.executable, TRAVELLER, "write", luggage, env=on_linux, cwd=tmp_path)
    assert wine.run_python(TRAVELLER, "open", luggage, cwd=tmp_path).split() == ["win32"]
    wine.run_python(TRAVELLER, "write", luggage, cwd=tmp_path)
    assert run(sys.executable, TRAVELLER, "open", luggage, env=on_linux, cwd=tmp_path) == "linux\n"
