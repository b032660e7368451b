"""The R code in the manual runs as it is written."""

import re


def test_every_r_block_in_the_manual_runs_without_a_warning(root, run, tmp_path):
    pages_run = []
    for page in [*root.glob("README.md"), *sorted(root.glob("docs/*.md"))]:
        blocks = re.findall(r"^```r\n(.*?)^```$", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)
        if blocks:
            script = tmp_path / f"{page.stem}.R"
            script.write_text("\n".join(["options(warn = 2)", *blocks]), "utf-8")
            assert run("Rscript", script, cwd=tmp_path), f"{page.name} printed nothing"
            pages_run.append(page.name)
    assert "r.md" in pages_run
