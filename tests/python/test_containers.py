"""The same numbers give the same model, however they are held."""

import gc
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

import l0bnb
from enumeration import Enumeration
from problems import NAMES, planted
from subprocesses import run_python

X, y = planted()
_, BEST = Enumeration(X, y, k=2).best()
COLUMNS = dict(zip(NAMES, X.T, strict=True))
FRAME = pd.DataFrame(COLUMNS)
TABLE = pa.table(COLUMNS)
BATCH = TABLE.to_batches()[0]
ROWS = pa.FixedSizeListArray.from_arrays(X.ravel(), 6)
INTEGERS = [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
ARROW_TYPES = ["float16", "float32", *INTEGERS]
NUMPY_TYPES = [*ARROW_TYPES, "float64", "longdouble", "longlong", ">f4", ">f8", ">i4", "object"]


def mixed(*types):
    return dict(zip(NAMES, types, strict=True))


def field_of_records():
    records = np.zeros(X.shape, [("flag", "i1"), ("value", "f8")])
    records["value"] = X
    return records["value"]


def untidy_csc():
    """Each value is stored as two halves, with rows falling."""
    rows = np.tile(np.arange(60)[::-1], 12)
    values = np.tile(X[::-1].T / 2, 2).ravel()
    return scipy.sparse.csc_array((values, rows, np.arange(7) * 120), shape=X.shape)


def wide_indices():
    matrix = scipy.sparse.csc_array(X)
    matrix.indices, matrix.indptr = matrix.indices.astype("i8"), matrix.indptr.astype("i8")
    return matrix


def unevenly_chunked():
    cuts = enumerate(COLUMNS.items())
    return pa.table({name: pa.chunked_array(np.split(x, [j, j, 9 * j])) for j, (name, x) in cuts})


def between_nulls(column):
    return pa.array([None] * 3 + column.tolist() + [None]).slice(3, 60)


class OnlyAStream:
    def __init__(self, source=TABLE):
        self.source = source

    def __arrow_c_stream__(self, requested_schema=None):
        return self.source.__arrow_c_stream__()


UNNAMED = {
    **{f"numpy {code}": lambda code=code: X.astype(code) for code in NUMPY_TYPES},
    "column-major": lambda: np.asfortranarray(X),
    "strided": lambda: X.repeat(2, axis=0).repeat(3, axis=1)[::2, ::3],
    "negative strides": lambda: X[::-1, ::-1].copy()[::-1, ::-1],
    "unaligned": lambda: np.frombuffer(b"\0" + X.tobytes(), offset=1).reshape(X.shape),
    "odd strides": field_of_records,
    "read-only": lambda: np.frombuffer(X.tobytes()).reshape(X.shape),
    "np.matrix": lambda: scipy.sparse.csr_matrix(X).todense(),
    "nothing masked": lambda: np.ma.masked_invalid(X),
    "lists": X.tolist,
    "tuples of decimals": lambda: [tuple(map(Decimal, row)) for row in X],
    "arrow rows": lambda: ROWS,
    "arrow rows, sliced": lambda: pa.concat_arrays([ROWS[:7], ROWS])[7:],
    "arrow rows, chunked": lambda: pa.chunked_array([ROWS[:7], ROWS[:0], ROWS[7:]]),
    "polars rows": lambda: pl.Series(X),
    **{
        f"{form}_{kind}": lambda name=f"{form}_{kind}": getattr(scipy.sparse, name)(X)
        for form in ("csc", "csr", "coo", "bsr", "dia", "dok", "lil")
        for kind in ("array", "matrix")
    },
    "csc float32": lambda: scipy.sparse.csc_array(X, dtype="f4"),
    "csc int8": lambda: scipy.sparse.csc_array(X, dtype="i1"),
    "csc with int64 indices": wide_indices,
    "csc, unsorted with duplicates": untidy_csc,
    "coo with duplicates": lambda: untidy_csc().tocoo(),
}

NAMED = {
    "numpy records": lambda: FRAME.astype({"dose": "i2"}).to_records(index=False),
    "pandas": lambda: FRAME,
    "pandas, row-major": lambda: pd.DataFrame(X, columns=NAMES, copy=False),
    "pandas, in blocks": lambda: pd.concat([FRAME[[name]] for name in NAMES], axis=1),
    "pandas with an index": lambda: FRAME.set_axis([f"row {i}" for i in range(60)]),
    "pandas, mixed": lambda: FRAME.astype(mixed("i8", "f4", "u1", "f8", "O", "i2")),
    "pandas, objects": lambda: FRAME.astype(object),
    "pandas, nullable": lambda: FRAME.astype(mixed("Int64", "Float32", "UInt8", *["Float64"] * 3)),
    "pandas, arrow-backed": lambda: FRAME.convert_dtypes(dtype_backend="pyarrow"),
    "pandas, sparse": lambda: FRAME.astype(pd.SparseDtype(float, 0)),
    "pandas, sparse about 1": lambda: FRAME.astype(pd.SparseDtype(float, 1)),
    "polars": lambda: pl.DataFrame(COLUMNS),
    "polars, mixed": lambda: pl.DataFrame(COLUMNS).cast({"dose": pl.Int8, "score": pl.Float32}),
    "polars, chunked and sliced": lambda: pl.concat(
        [pl.DataFrame(COLUMNS)[-5:], pl.DataFrame(COLUMNS)], rechunk=False
    )[5:],
    "arrow table": lambda: TABLE,
    "arrow batch": lambda: BATCH,
    "arrow struct, sliced": lambda: pa.concat_arrays(
        [BATCH[:9].to_struct_array(), BATCH.to_struct_array()]
    )[9:],
    "arrow reader with empty batches": lambda: pa.RecordBatchReader.from_batches(
        BATCH.schema, (BATCH[a:b] for a, b in [(0, 0), (0, 25), (25, 25), (25, 60)])
    ),
    "arrow, chunked": unevenly_chunked,
    "arrow, sliced between nulls": lambda: pa.table(list(map(between_nulls, X.T)), names=NAMES),
    **{
        f"arrow {name}": lambda name=name: pa.table(list(X.T.astype(name)), names=NAMES)
        for name in ARROW_TYPES
    },
    "any stream": OnlyAStream,
}


def assert_best_model(given, names):
    result = l0bnb.solve(given(), y, k=2)
    assert (result.status, result.selected) == ("optimal", names)
    assert result.coef == pytest.approx(BEST, rel=1e-9)
    assert result.predict(given()) == pytest.approx(result.intercept + X @ BEST)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("container", UNNAMED)
def test_a_container_without_names_gives_the_best_model(container):
    assert_best_model(UNNAMED[container], ["x1", "x4"])


@pytest.mark.parametrize("container", NAMED)
def test_a_container_with_names_gives_the_best_model_and_names_it(container):
    assert_best_model(NAMED[container], ["dose", "score"])


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_interactions_know_their_shape_unless_that_would_use_up_a_stream():
    containers = UNNAMED | NAMED
    for stream in ("arrow reader with empty batches", "any stream"):
        with pytest.raises(TypeError, match="not known before it is read"):
            _ = l0bnb.Interactions(containers.pop(stream)()).shape
    shapes = {name: l0bnb.Interactions(make()).shape for name, make in containers.items()}
    assert shapes == dict.fromkeys(containers, (60, 27))


def test_a_memory_mapped_file_gives_the_best_model(tmp_path):
    np.save(tmp_path / "X.npy", X)
    assert_best_model(lambda: np.load(tmp_path / "X.npy", mmap_mode="r"), ["x1", "x4"])


def test_a_large_pandas_frame_of_mixed_types_gives_the_best_model():
    copies = 12_000
    frame = pd.DataFrame(np.tile(X, (copies, 1)), columns=NAMES, index=np.arange(60 * copies) % 7)
    frame = frame.astype(mixed("i8", "Int16", "f4", "Float64", "double[pyarrow]", "f8"))
    result = l0bnb.solve(frame, np.tile(y, copies), k=2)
    assert result.selected == ["dose", "score"]
    assert result.coef == pytest.approx(BEST, rel=1e-9)

    frame.iloc[500_000, 1] = pd.NA
    with pytest.raises(ValueError, match=r'row 500000.*"dose"'):
        l0bnb.solve(frame, np.tile(y, copies), k=2)


def test_pandas_and_polars_work_without_pyarrow():
    printed = run_python("""
        sys.modules["pyarrow"] = None
        import numpy as np, pandas as pd, polars as pl, l0bnb
        from problems import NAMES, planted
        X, y = planted()
        frame = pd.DataFrame(np.tile(X, (12_000, 1)), columns=NAMES).astype({"dose": "Int64"})
        print(*l0bnb.solve(frame, np.tile(y, 12_000), k=2).selected)
        print(*l0bnb.solve(pl.DataFrame(X, schema=NAMES), pl.Series(y), k=2).selected)
    """).stdout
    assert printed.splitlines() == ["dose score"] * 2


RESPONSES = {
    "list": y.tolist(),
    "strided": y.repeat(2)[::2],
    "big-endian": y.astype(">f8"),
    "column": y[:, None],
    "sparse column": scipy.sparse.csc_array(y[:, None]),
    "pandas": pd.Series(y),
    "pandas, nullable": pd.Series(y, dtype="Float64"),
    "pandas, sparse": pd.Series(y, dtype=pd.SparseDtype(float, 0)),
    "pandas column": pd.DataFrame({"y": y}),
    "polars": pl.Series(y),
    "polars column": pl.DataFrame({"y": y}),
    "arrow": pa.array(y),
    "arrow, chunked": pa.chunked_array([y[:9], y[9:]]),
    "arrow column": pa.table({"y": y}),
}


@pytest.mark.parametrize("container", RESPONSES)
def test_y_may_be_a_vector_a_series_or_a_single_column(container):
    assert l0bnb.solve(FRAME, RESPONSES[container], k=2).coef == pytest.approx(BEST, rel=1e-9)


@pytest.mark.parametrize(
    "wrap", [np.array, list, pd.Series, pl.Series, pa.array, scipy.sparse.coo_array]
)
def test_a_vector_is_a_single_column_of_x(wrap):
    result = l0bnb.solve(wrap(X[:, 4].copy()), y, k=1, lambda_2=0)
    assert [*result.coef, result.intercept] == pytest.approx(np.polyfit(X[:, 4], y, 1))


def test_an_untidy_sparse_matrix_is_not_tidied_in_place():
    matrix = untidy_csc()
    l0bnb.solve(matrix, y, k=2)
    assert np.array_equal(matrix.indices, untidy_csc().indices)
    assert np.array_equal(matrix.data, untidy_csc().data)


@pytest.mark.parametrize(("wrap", "error"), [(OnlyAStream, ValueError), (lambda r: r, OSError)])
def test_the_error_of_an_arrow_stream_reaches_the_user(wrap, error):
    def batches():
        yield BATCH
        raise OSError("the disk is gone")

    with pytest.raises(error, match="the disk is gone"):
        l0bnb.solve(wrap(pa.RecordBatchReader.from_batches(BATCH.schema, batches())), y, k=2)


@pytest.mark.parametrize(
    "wrap", [pa.table, pa.record_batch, lambda c: l0bnb.Interactions(pa.table(c))]
)
def test_arrow_memory_is_released_after_a_solve_and_after_an_error(wrap):
    gc.collect()
    before = pa.total_allocated_bytes()
    columns = {name: pa.array(column.tolist()) for name, column in COLUMNS.items()}
    assert pa.total_allocated_bytes() > before

    result = l0bnb.solve(wrap(columns), y, k=2)
    result.predict(wrap(columns))
    with pytest.raises(ValueError, match="59"):
        l0bnb.solve(wrap(columns), y[1:], k=2)
    with pytest.raises(ValueError, match="town"):
        l0bnb.solve(wrap(columns | {"town": pa.array(["a"] * 60)}), y, k=2)
    del columns
    gc.collect()
    assert pa.total_allocated_bytes() == before
