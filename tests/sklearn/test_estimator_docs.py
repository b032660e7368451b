"""Runs the manual's pages on the estimators as a reader would."""

import os
import re
import subprocess
import sys
from pathlib import Path

from l0bnb._estimators.cv_rules import default

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page, language):
    text = (DOCS / page).read_text(encoding="utf-8")
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE))


def run_page(page, folder):
    (folder / "page.py").write_text(blocks(page, "python"), encoding="utf-8")
    run = subprocess.run(
        [sys.executable, "page.py"],
        cwd=folder,
        env={**os.environ, "MPLBACKEND": "agg"},
        capture_output=True,
        encoding="utf-8",
        timeout=300,
        check=False,
    )
    assert run.returncode == 0, run.stderr
    return run.stdout


def test_the_walkthrough_prints_and_draws_what_it_shows(tmp_path):
    assert run_page("walkthrough.md", tmp_path) == blocks("walkthrough.md", "text")
    shown = re.findall(r"\]\(images/(.*?)\)", (DOCS / "walkthrough.md").read_text(encoding="utf-8"))
    assert sorted(picture.name for picture in tmp_path.glob("*.png")) == sorted(shown)
    assert all((DOCS / "images" / name).exists() for name in shown)


def test_the_reference_examples_run(tmp_path):
    assert "['bmi' 'bp' 's5']" in run_page("estimators.md", tmp_path)


def test_the_reference_quotes_the_librarys_defaults():
    *ridges, last = (f"{value:g}" for value in default("lambda_2"))
    quotes = [
        f"Values to try: {', '.join(ridges)} and {last} |",
        f"| {default('final_node_limit')[0]:,.0f} nodes,",
        f"fit to a fold: {default('node_limit')[0]:,.0f}.",
        f"a fold stops: {default('gap_tol')[0]:.0%} |",
        f"path end: {default('max_nonzeros')[0]:.0f}.",
    ]
    page = (DOCS / "estimators.md").read_text(encoding="utf-8")
    assert [quote for quote in quotes if quote not in page] == []
