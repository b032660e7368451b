import os
import runpy
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import l0bnb
from enumeration import Enumeration
from problems import ENDLESS, assert_same_model, noise, planted
from set_enumeration import SetEnumeration
from subprocesses import python_command

FIXTURES = Path(__file__).parent / "fixtures"
STORED = runpy.run_path(str(FIXTURES / "stored_checkpoints.py"))


@pytest.fixture
def file(tmp_path):
    return tmp_path / "search.l0bnb"


@pytest.mark.parametrize("seed", [2, 7])
def test_runs_of_random_length_end_at_the_best_model(file, seed):
    X, y = noise(8, 12, seed)
    options = {"k": 4, "lower": 0, "big_m": 0.6, "lambda_2": 1e-3}
    best, coef = Enumeration(X, y, **options).best()
    rng, runs = np.random.default_rng(seed), []
    while not runs or runs[-1].status != "optimal":
        limits = {"node_limit": int(rng.integers(3)), "threads": int(rng.integers(1, 3))}
        runs.append(l0bnb.solve(X, y, checkpoint=file, **options, **limits))
    bounds, nodes = [run.lower_bound for run in runs], [run.nodes for run in runs]
    assert len(runs) > 1
    assert bounds == sorted(bounds)
    assert bounds[-1] <= best * (1 + 1e-12)
    assert set(np.diff(nodes)) <= {0, 1, 2}
    assert runs[-1].coef == pytest.approx(coef)


def test_a_finished_search_returns_its_result_with_no_time_or_nodes(file):
    X, y = noise(40, 30)
    first = l0bnb.solve(X, y, k=8, checkpoint=str(file))
    again = l0bnb.solve(X, y, k=8, checkpoint=file, node_limit=0, time_limit=0)
    assert_same_model(again, first)
    assert (again.nodes, again.lower_bound) == (first.nodes, first.lower_bound)
    assert l0bnb.solve(X, y, k=8, checkpoint=file).cp == pytest.approx(first.cp)


def test_the_same_values_in_any_container_go_on(file):
    pandas, sparse = pytest.importorskip("pandas"), pytest.importorskip("scipy.sparse")
    X, y = planted(30, 60)
    containers = [X, np.asfortranarray(X, "f4"), X.astype(int), pandas.DataFrame(X)]
    for run, held in enumerate([*containers, sparse.csr_array(X), X.tolist()], 1):
        assert l0bnb.solve(held, y, k=12, node_limit=5, checkpoint=file).nodes == 5 * run


def test_the_empty_model_of_a_grid_leaves_the_file_alone(file):
    X, y = planted()
    options = {"k": [1, 2], "column_groups": [0, 0, 1, 1, 2, 2], "checkpoint": file}
    first, again = l0bnb.gridsolve(X, y, **options), l0bnb.gridsolve(X, y, **options)
    assert [each.selected for each in again] == [each.selected for each in first]


def test_ctrl_c_writes_the_file(file):
    def interrupt(progress):
        if progress.nodes > 0:
            raise KeyboardInterrupt

    with pytest.raises(l0bnb.Interrupted) as stop:
        l0bnb.solve(*noise(), **ENDLESS, checkpoint=file, callback=interrupt)
    again = l0bnb.solve(*noise(), **{**ENDLESS, "node_limit": 0}, checkpoint=file)
    assert again.nodes == stop.value.result.nodes > 0
    assert again.lower_bound >= stop.value.result.lower_bound


def test_a_killed_process_loses_nothing_that_it_has_written(file):
    # Each point that meets its limit is written, so this process writes most of the time.
    code = f"""
        import l0bnb, problems
        X, y = problems.noise(30, 40)
        options = dict(k=[2, 12], node_limit=1, threads=1, checkpoint={str(file)!r})
        while True:
            print(l0bnb.gridsolve(X, y, **options)[1].nodes, flush=True)
    """
    X, y = noise(30, 40)
    with subprocess.Popen(python_command(code), stdout=subprocess.PIPE) as process:
        try:
            written = [int(process.stdout.readline()) for _ in range(5)][-1]
            time.sleep(np.random.default_rng().uniform(0, 0.02))
        finally:
            process.kill()
    path = l0bnb.gridsolve(X, y, k=[2, 12], node_limit=0, checkpoint=file)
    assert path[1].nodes >= written == 5
    assert path[0].coef == pytest.approx(Enumeration(X, y, k=2).best()[1])


@pytest.mark.parametrize("name", STORED["CALLS"])
def test_a_stored_checkpoint_of_format_1_goes_on(file, name):
    shutil.copyfile(FIXTURES / f"{name}_format_1.l0bnb", file)
    X, y, options = STORED["X"], STORED["y"], STORED["CALLS"][name]
    as_stored = l0bnb.gridsolve(X, y, node_limit=0, checkpoint=file, **options)[-1]
    assert (as_stored.status, as_stored.nodes) == ("node_limit", STORED["NODES"])
    path = l0bnb.gridsolve(X, y, checkpoint=file, **options)
    assert {each.status for each in path} == {"optimal"}
    if name == "sizes":
        assert path[0].coef == pytest.approx(Enumeration(X, y, **{**options, "k": 1}).best()[1])
        assert_same_model(path[1], l0bnb.solve(X, y, **{**options, "k": 8}))
    else:
        scores = list(SetEnumeration(X, y, **options).ranking().values())
        assert [each.objective for each in path] == pytest.approx(scores[:3])


def test_a_file_of_another_problem_is_refused_and_left(file):
    X, y = planted()
    l0bnb.solve(X, y, k=2, checkpoint=file)
    before = file.read_bytes()
    with pytest.raises(ValueError, match=r"search\.l0bnb.* another problem: y differs"):
        l0bnb.solve(X, y + 1, k=2, checkpoint=file)
    assert file.read_bytes() == before
    assert os.listdir(file.parent) == [file.name]


@pytest.mark.parametrize(
    ("value", "words"),
    [(True, "name of a file, not True"), (3, "not 3"), ("", "empty one"), ("a\0b", "NUL")],
)
def test_what_is_no_file_name_is_refused(value, words):
    with pytest.raises(ValueError, match=f"checkpoint .*{words}"):
        l0bnb.solve(*planted(), k=2, checkpoint=value)


def test_a_name_means_what_it_does_to_python(tmp_path, monkeypatch):
    for home in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(home, str(tmp_path))
    monkeypatch.chdir(tmp_path)
    names = ["größe 日本.l0bnb"]
    if sys.platform == "linux":  # Elsewhere a name has to be Unicode.
        names.append(os.fsdecode(b"gr\xf6\xdfe"))
    for name in [*names, "~/at home"]:
        l0bnb.solve(*planted(), k=2, checkpoint=name)
    assert set(os.listdir()) == {*names, "at home"}


def test_a_write_that_fails_later_is_a_warning(tmp_path):
    folder = tmp_path / "scratch"
    folder.mkdir()

    def remove_and_stop(progress):
        if progress.nodes > 0 and folder.exists():
            folder.rmdir()
        return progress.nodes > 0

    with pytest.warns(UserWarning, match="could not be written .* lacks the latest work"):
        result = l0bnb.solve(*noise(), **ENDLESS, checkpoint=folder / "f", callback=remove_and_stop)
    assert 0 < result.lower_bound < result.objective
