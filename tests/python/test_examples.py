"""The demo and the manual's Python run as they are written."""

import re
import sys
from pathlib import Path

import pytest
from sklearn.datasets import load_diabetes

import l0bnb
from subprocesses import run

ROOT = Path(__file__).resolve().parents[2]
RUN_WITH_THE_ESTIMATORS = {"walkthrough.md", "estimators.md"}


def python_blocks(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


MANUAL = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
PAGES = [
    page for page in MANUAL if page.name not in RUN_WITH_THE_ESTIMATORS and python_blocks(page)
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_blocks_of_a_page_run_in_order_without_a_warning(page, tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "Agg")
    script = tmp_path / "page.py"
    script.write_text("\n".join(python_blocks(page)))
    assert "Warning" not in run([sys.executable, script], cwd=tmp_path).stderr


@pytest.mark.parametrize("name", ["README.md", "docs/python.md", "docs/estimators.md"])
def test_a_column_that_an_example_includes_is_in_its_model(name):
    # A bound can hold an included column at zero, which reads as if `include` were ignored.
    X, y = load_diabetes(return_X_y=True, as_frame=True)
    options = re.search(r"(k=\d+, include=.*?)\)", (ROOT / name).read_text())[1]
    column = re.search(r'"(\w+)"', options)[1]
    result = l0bnb.solve(X, y, **eval(f"dict({options})"))
    assert result.coef[X.columns.get_loc(column)] != 0


def test_a_page_whose_examples_need_pandas_says_to_install_it():
    # No extra brings pandas, and as_frame=True needs it without importing it.
    texts = {page.name: page.read_text() for page in MANUAL}
    in_need = {name for name, text in texts.items() if re.search("as_frame|import pandas", text)}
    told = {name for name, text in texts.items() if re.search("pip install .*pandas", text)}
    assert "README.md" in in_need
    assert in_need <= told


def test_the_demo_prints_a_proved_model():
    printed = run([sys.executable, ROOT / "examples" / "demo.py"]).stdout
    assert "Result: optimal, 5 of 65 columns" in printed
    assert "7,624,512 models" in printed
    assert "bmi" in printed
    proof = re.search(r"objective (\S+), lower bound (\S+), gap (\S+)%", printed)
    objective, bound, percent = map(float, proof.groups())
    assert objective * (1 - 1.1e-4) <= bound <= objective
    assert percent <= 0.01
