"""One solve on a local cluster: shared trees, and rows that are reduced where they lie."""

import os
import shutil
import signal
import time

import numpy as np
import pytest

import l0bnb
from enumeration import Enumeration
from problems import ENDLESS, NAMES, assert_same_model, noise, planted

distributed = pytest.importorskip("distributed")
da, dd = pytest.importorskip("dask.array"), pytest.importorskip("dask.dataframe")
pandas = pytest.importorskip("pandas")

# It takes about three times the nodes after which it is shared.
LONG, NODES_ALONE = {"k": 10, "lambda_2": 0.05, "threads": 1}, 14_000


def long_data():
    return noise(60, 100)


@pytest.fixture(scope="module")
def client():
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # else its health page takes 8787
    )
    with cluster, distributed.Client(cluster, set_as_default=False) as client:
        client.run(exec, "import l0bnb.dask")
        yield client


@pytest.fixture(autouse=True)
def nothing_is_left(client):
    def held(dask_worker):
        return [*dask_worker.data, *dask_worker.state.tasks]

    yield
    deadline = time.monotonic() + 10
    while left := [*client.cluster.scheduler.tasks, *filter(None, client.run(held).values())]:
        assert time.monotonic() < deadline, left
        time.sleep(0.02)


@pytest.fixture(scope="module")
def begun(tmp_path_factory):
    """A checkpoint that spares each test the part of the search that is not shared."""
    file = tmp_path_factory.mktemp("begun") / "search.l0bnb"
    l0bnb.solve(*long_data(), node_limit=NODES_ALONE, checkpoint=file, **LONG)
    return file


@pytest.fixture
def options(begun, tmp_path):
    return {**LONG, "checkpoint": shutil.copy(begun, tmp_path)}


@pytest.fixture(scope="module")
def local(begun):
    file = shutil.copy(begun, begun.with_name("local"))
    return l0bnb.solve(*long_data(), checkpoint=file, **{**LONG, "threads": 2})


def executed(client):
    return client.run(lambda dask_worker: dask_worker.state.executed_count)


def at_work(client):
    """The workers that have a part of the tree."""
    tasks = list(client.cluster.scheduler.tasks.values())
    workers = [task.processing_on for task in tasks if "answer_parcel" in str(task.key)]
    return {worker.address for worker in workers if worker}


def test_an_easy_problem_sends_nothing(client):
    before = client.cluster.scheduler.n_tasks
    X, y = planted()
    result = l0bnb.dask.solve(client, X, y, k=2)
    assert result.coef == pytest.approx(Enumeration(X, y, k=2).best()[1])
    assert client.cluster.scheduler.n_tasks == before


def test_a_hard_tree_is_shared_and_x_reaches_each_worker_once(client, local, options, tmp_path):
    class Counted(np.ndarray):
        def __reduce_ex__(self, _):
            return arrive, (np.asarray(self),)

    def arrive(values):
        with (tmp_path / str(os.getpid())).open("a") as file:
            file.write("X")
        return values.view(Counted)

    X, y = long_data()
    before, seen = executed(client), []
    result = l0bnb.dask.solve(client, X.view(Counted), y, callback=seen.append, **options)
    assert_same_model(result, local)
    assert result.nodes < 1.5 * local.nodes
    assert all(count > before[worker] + 1 for worker, count in executed(client).items())
    assert [(tmp_path / str(pid)).read_text() for pid in client.run(os.getpid).values()] == [
        "X"
    ] * 2
    bounds = [each.lower_bound for each in seen if each.nodes]
    assert bounds == sorted(bounds)


def test_ctrl_c_and_a_limit_keep_the_shared_tree_in_a_checkpoint(client, local, options):
    def interrupt(_):
        if at_work(client):
            raise KeyboardInterrupt

    with pytest.raises(l0bnb.Interrupted) as stop:
        l0bnb.dask.solve(client, *long_data(), callback=interrupt, **options)
    first = stop.value.result
    second = l0bnb.dask.gridsolve(client, *long_data(), node_limit=3000, **options)[0]
    assert (second.status, second.nodes) == ("node_limit", first.nodes + 3000)
    assert first.lower_bound <= second.lower_bound < local.objective
    third = l0bnb.dask.solve(client, *long_data(), time_limit=0.3, **options)
    assert second.lower_bound <= third.lower_bound
    assert_same_model(l0bnb.solve(*long_data(), **{**options, "threads": 2}), local)


def test_a_workers_failure_is_raised_and_the_work_is_kept(client, options):
    class Spoilt(np.ndarray):
        def __reduce_ex__(self, _):
            return np.array, (np.asarray(self) + 1e-3,)

    X, y = long_data()
    with pytest.raises(ValueError, match="a worker has other data"):
        l0bnb.dask.solve(client, X.view(Spoilt), y, **options)
    assert l0bnb.solve(X, y, node_limit=0, **options).nodes > NODES_ALONE


def test_what_is_no_client_or_no_option_is_named(client):
    with pytest.raises(TypeError, match=r"client must be a distributed\.Client, not a ndarray"):
        l0bnb.dask.solve(*planted(), 0.1)
    with pytest.raises(TypeError, match="'weights': use sample_weight"):
        l0bnb.dask.gridsolve(client, *planted(), weights=1)


def tall_frame(n=3000, *, far=True):
    """Without an intercept, columns far from zero leave even a local fit few digits."""
    rng = np.random.default_rng(0)
    X, y = planted(n)
    frame = pandas.DataFrame(X, columns=NAMES)
    frame["age"] = 1e6 * far + rng.normal(size=n)
    frame["score"] += 1e9 * far
    frame["no"] = 1 - (yes := rng.integers(2, size=n))
    frame["yes"], frame["constant"], frame["batch"] = yes, 0.1, np.arange(n) // 1000
    return frame, pandas.Series(y + 0.2 * frame["age"] + 0.3 * frame["batch"], name="y")


def assert_same_results(found, expected):
    for result, local in zip(found, expected, strict=True):
        assert_same_model(result, local, rel=1e-9)
        assert result.selected == local.selected
        for name in ("rss", "r2", "adj_r2", "cp", "aic", "bic", "ebic"):
            assert getattr(result, name) == pytest.approx(getattr(local, name), rel=1e-9, abs=1e-6)


@pytest.mark.parametrize(
    "asked",
    [
        {"criterion": "bic", "sample_weight": np.arange(3000) % 3},
        {
            "criterion": "ebic",
            "n_best": 3,
            "sample_weight": np.arange(3000) % 4 / 2,
            "exclude": "no",
        },
        {"k": [2, 3], "include": "dose", "upper": {"dose": 1.5}, "offset": np.arange(3000) / 1e3},
        {"max_nonzeros": 2, "intercept": False},
    ],
    ids=lambda asked: next(iter(asked)),
)
def test_a_frames_partitions_give_the_local_result(client, asked):
    X, y = tall_frame(far=asked.get("intercept", True))
    by_row = {name: asked[name] for name in ("sample_weight", "offset") if name in asked}
    table = dd.from_pandas(X.assign(y=y, **by_row), npartitions=10)
    apart = {**asked, **{name: table[name] for name in by_row}}
    found = l0bnb.dask.gridsolve(client, table[list(X)], table["y"], **apart)
    expected = l0bnb.gridsolve(X, y, **asked)
    assert_same_results(found, expected)
    assert (found._empty is None) == (expected._empty is None)


def test_an_array_is_cut_into_whole_rows_and_takes_products(client):
    X, y = planted(500)
    y = y + X[:, 0] * X[:, 2]
    options = {"k": 5, "hierarchy": True, "sample_weight": 1 + np.arange(500) % 2}
    blocks = l0bnb.Interactions(da.from_array(X, chunks=((200, 0, 299, 1), 4)))
    found = l0bnb.dask.solve(client, blocks, da.from_array(y, chunks=70), **options)
    assert_same_results([found], [l0bnb.solve(l0bnb.Interactions(X), y, **options)])
    assert "x0*x2" in found.selected


def test_each_partition_is_read_once_and_its_checkpoint_is_the_local_one(client, tmp_path):
    def read(start):
        with (tmp_path / "reads").open("a") as file:
            file.write("X")
        return frame.iloc[start : start + 20]

    X, y = noise(60, 40)
    frame = pandas.DataFrame(X).rename(columns=str).assign(y=y)
    table = dd.from_map(read, [0, 20, 40], meta=frame.iloc[:0])
    options = {"k": 12, "node_limit": 5, "checkpoint": tmp_path / "search.l0bnb"}
    l0bnb.dask.solve(client, table.drop(columns="y"), table["y"], **options)
    assert (tmp_path / "reads").read_text() == "XXX"
    assert l0bnb.solve(X, y, **options).nodes == 10


def test_bad_rows_and_options_are_named(client):
    X, y = tall_frame(40)
    table = dd.from_pandas(X, npartitions=4)
    holed = dd.from_pandas(X.assign(dose=X["dose"].mask(X.index == 23)), npartitions=4)
    for words, arguments, options in [
        (r'partition 2, X has a NaN .* row 3, column 1 \("dose"\)', (holed, y), {}),
        ("X has 40 rows but y has 39", (table, y[1:]), {}),
        ("4 partitions but y has 2", (table, dd.from_pandas(y, npartitions=2)), {}),
        ("X is empty", (table[table["dose"] < 0], y[:0]), {}),
        ("squared error alone", (table, y), {"family": "poisson"}),
        ('no column named "doze"', (holed, y), {"include": "doze"}),
        ("folder does not exist", (holed, y), {"checkpoint": "no such folder/file"}),
    ]:
        with pytest.raises(ValueError, match=words):
            l0bnb.dask.solve(client, *arguments, k=2, **options)


def test_a_worker_that_joins_gets_a_part_of_the_tree(client):
    async def join():
        where = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
        return await distributed.Worker(client.scheduler.address, nthreads=1, **where)

    def join_and_await_help(_):
        if not joined and at_work(client):
            joined.append(client.sync(join))
        return any(worker.state.executed_count > 1 for worker in joined)

    joined = []
    try:
        result = l0bnb.dask.solve(client, *noise(), callback=join_and_await_help, **ENDLESS)
    finally:
        for worker in joined:
            client.sync(worker.close)
    assert result.status == "interrupted"


@pytest.mark.skipif(os.name != "posix", reason="it needs SIGKILL")
def test_nothing_is_lost_when_a_worker_is_killed_at_work(client, local, options):
    pids, killed = client.run(os.getpid), []

    def kill_one_at_work(_):
        if not killed and (busy := at_work(client)):
            killed.append(busy.pop())
            os.kill(pids[killed[0]], signal.SIGKILL)

    result = l0bnb.dask.solve(client, *long_data(), callback=kill_one_at_work, **options)
    assert_same_model(result, local)
    assert killed


@pytest.mark.long
def test_the_search_goes_on_when_every_worker_dies_and_others_join(client):
    """Their nannies start new ones, which have to be sent X again."""
    client.wait_for_workers(2)
    pids = client.run(os.getpid)
    old = set(pids)

    def kill_and_await_help(_):
        while pids and at_work(client):
            os.kill(pids.popitem()[1], signal.SIGKILL)
        return bool(at_work(client) - old)

    X, y = noise()
    result = l0bnb.dask.solve(client, X, y, callback=kill_and_await_help, threads=1, **ENDLESS)
    assert result.status == "interrupted"
    assert 0 < result.lower_bound < result.objective
    client.wait_for_workers(2)
