"""Windows, under Wine."""

import json
import sys
from pathlib import Path

import pytest
import wine
from distributions import PIP_INSTALL, ROOT, SOLVER, run, wheel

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


def test_the_go_tests_pass(tmp_path: Path) -> None:
    # Wine 8 lacks the call with which Go removes a test's folder. Go has a switch for the old one.
    switch, overlay = tmp_path / "wine.go", tmp_path / "overlay.json"
    switch.write_text("package windows\n\nfunc init() { TestDeleteatFallback = true }\n")
    place = Path(run("go", "env", "GOROOT").strip(), "src/internal/syscall/windows/wine.go")
    overlay.write_text(json.dumps({"Replace": {str(place): str(switch)}}))
    go_test = ["go", "test", "-trimpath", "-short", f"-overlay={overlay}", "-exec=wine"]
    printed = run(*go_test, *SOLVER, env=wine.ENVIRONMENT | {"GOOS": "windows"})
    assert "ok  \tl0bnb/core/memory" in printed


@pytest.mark.parametrize("luggage", ["pickle", "checkpoint"])
def test_what_linux_wrote_opens_on_windows_and_back(
    luggage: str, on_linux: dict[str, str], tmp_path: Path
) -> None:
    run(sys.executable, TRAVELLER, "write", luggage, env=on_linux, cwd=tmp_path)
    assert wine.run_python(TRAVELLER, "open", luggage, cwd=tmp_path).split() == ["win32"]
    wine.run_python(TRAVELLER, "write", luggage, cwd=tmp_path)
    assert run(sys.executable, TRAVELLER, "open", luggage, env=on_linux, cwd=tmp_path) == "linux\n"
