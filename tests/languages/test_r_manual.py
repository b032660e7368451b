"""The R code in the manual runs as it is written, and prints what the manual shows."""

import re
from collections.abc import Callable
from pathlib import Path

EXAMPLE = re.compile(r"^```r\n(.*?)^```\n(?:\n```text\n(.*?)^```$)?", re.MULTILINE | re.DOTALL)


def words(text: str) -> str:
    return " ".join(text.split())


def test_the_manual_shows_true_output_and_every_warning_and_error(
    root: Path, run: Callable[..., str], tmp_path: Path
) -> None:
    pages_run = set()
    for page in [*root.glob("README.md"), *sorted(root.glob("docs/*.md"))]:
        examples = EXAMPLE.findall(page.read_text("utf-8"))
        if not examples:
            continue
        scripts = [tmp_path / f"{page.stem}-{i}.R" for i in range(len(examples))]
        for script, (code, _) in zip(scripts, examples, strict=True):
            script.write_text(code, "utf-8")
        printed = run("Rscript", Path(__file__).with_name("at_prompt.R"), *scripts, cwd=tmp_path)
        assert printed.strip(), f"{page.name} printed nothing"
        for output, (_, shown) in zip(printed.split("\f")[1:], examples, strict=True):
            assert words(shown) in words(output), page.name
            for complaint in re.findall(r"^(?:Warning|Error): .*", output, re.MULTILINE):
                assert words(complaint) in words(shown), page.name
        pages_run.add(page.name)
    assert pages_run >= {"r.md", "r-walkthrough.md"}
