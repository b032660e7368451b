"""A container's values are what its own library says they are, at any size."""

from decimal import Decimal

import nanoarrow
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

import l0bnb
from enumeration import Enumeration
from l0bnb._data.copying import SMALL_BYTES
from problems import NAMES, planted
from subprocesses import run_python

X, y = planted()
FRAME = pd.DataFrame(X, columns=NAMES)
TABLE = pa.table(FRAME)


def assert_reads_as(container, values, response=y):
    result = l0bnb.solve(container, response, k=2)
    coef = Enumeration(np.asarray(values, float), y, k=2).best()[1]
    assert result.coef == pytest.approx(coef, rel=1e-6)
    assert result.predict(container) == pytest.approx(result.intercept + values @ coef, rel=1e-6)


@pytest.mark.parametrize("dtype", [bool, np.int8, np.uint8, np.float32])
@pytest.mark.parametrize("layout", [scipy.sparse.csc_array, scipy.sparse.csr_array])
def test_duplicate_sparse_entries_combine_as_in_scipy(layout, dtype):
    once = layout((X > 4) * 100).astype(dtype)
    counts = 1 + 2 * (np.arange(once.nnz) % 2)
    starts = np.r_[0, np.cumsum(counts)][once.indptr]
    repeated = layout((once.data.repeat(counts), once.indices.repeat(counts), starts), X.shape)
    assert_reads_as(repeated, repeated.toarray())
    assert repeated.nnz == counts.sum()


@pytest.mark.parametrize(
    "hold", [pa.table, lambda table: pa.table(table).to_pandas(types_mapper=pd.ArrowDtype)]
)
def test_every_nonzero_byte_of_bool8_is_true(hold):
    codes = (X.astype(np.int8) - 7) * (X > 4)
    columns = [pa.ExtensionArray.from_storage(pa.bool8(), pa.array(each)) for each in codes.T]
    assert_reads_as(hold(dict(zip(NAMES, columns, strict=True))), codes != 0)


SPARSE_FRAMES = {
    "indicators": (FRAME > 4).astype(pd.SparseDtype(bool, False)),
    "mixed types": (FRAME > 7)
    .astype(pd.SparseDtype(bool, False))
    .assign(dose=pd.arrays.SparseArray(X[:, 1], fill_value=0)),
    "a dense column": (FRAME > 7).astype(pd.SparseDtype(bool, False)).assign(dose=X[:, 1]),
    "ones left out": FRAME.astype(pd.SparseDtype(float, 1.0)),
    "true left out": (FRAME > 1).astype(pd.SparseDtype(bool, True)),
    "NaN left out": FRAME.astype(pd.SparseDtype(float, np.nan)),
}


@pytest.mark.parametrize("name", SPARSE_FRAMES)
def test_a_sparse_frame_equals_its_dense_form(name):
    frame = SPARSE_FRAMES[name]
    dense = np.column_stack([np.asarray(column, float) for _, column in frame.items()])
    assert_reads_as(frame, dense)
    model = l0bnb.L0L2Regressor(k=2).fit(frame, y)
    assert model.predict(frame) == pytest.approx(model.intercept_ + dense @ model.coef_)


@pytest.mark.parametrize(
    "kind", [pa.decimal32(5, 1), pa.decimal64(12, 2), pa.decimal128(30, 3), pa.decimal256(50, 4)]
)
def test_decimals_of_every_width_are_read(kind):
    columns = [pa.array([Decimal(int(v) - 5) / 10 for v in column], kind) for column in X.T]
    assert_reads_as(pa.table(columns, names=NAMES), (X - 5) / 10)


@pytest.mark.parametrize("cuts", [[], [25]], ids=["whole", "chunked"])
def test_nanoarrow_holds_x_y_and_the_weights(cuts):
    table = nanoarrow.Array(pa.concat_tables([TABLE[:25], TABLE[25:]]) if cuts else TABLE)
    response = nanoarrow.Array(pa.chunked_array(np.split(y, cuts)))
    assert_reads_as(table, X, response)
    weights = np.arange(60) % 3
    held = nanoarrow.Array(pa.chunked_array(np.split(weights, cuts)))
    model = l0bnb.L0L2Regressor(k=2).fit(table, response, held)
    assert model.coef_ == pytest.approx(Enumeration(X, y, k=2, sample_weight=weights).best()[1])


@pytest.mark.parametrize("rows", [10, SMALL_BYTES // 8 + 1], ids=["small", "large"])
@pytest.mark.parametrize(
    "hold",
    [
        lambda values: pd.DataFrame({"a": pd.arrays.FloatingArray(values.data, values.mask)}),
        lambda values: pd.DataFrame({"a": pd.arrays.ArrowExtensionArray(pa.array(values))}),
        lambda values: pa.table({"a": pa.array(values)}),
        lambda values: pl.DataFrame({"a": pa.array(values)}),
        lambda values: values[:, np.newaxis],
    ],
    ids=["pandas", "pandas on Arrow", "pyarrow", "polars", "masked"],
)
def test_a_missing_value_predicts_nan_in_its_row_alone(hold, rows):
    result = l0bnb.solve(pd.DataFrame({"a": [1.0, 2, 4]}), [2, 4, 8], k=1, lambda_2=0)
    predicted = result.predict(hold(np.ma.array(np.ones(rows), mask=np.arange(rows) == 3)))
    assert np.flatnonzero(np.isnan(predicted)).tolist() == [3]
    assert (np.nanmin(predicted), np.nanmax(predicted)) == pytest.approx((2, 2))


@pytest.mark.parametrize("cell", [None, np.nan, "text"])
@pytest.mark.parametrize("fitted", [X, FRAME], ids=["by position", "by name"])
def test_predict_ignores_what_is_in_a_column_that_the_model_does_not_use(fitted, cell):
    result = l0bnb.solve(fitted, y, k=2)
    untidy = FRAME.assign(age=cell)
    for new in (untidy, pl.from_pandas(untidy), untidy.to_numpy(), untidy.to_numpy().tolist()):
        assert result.predict(new) == pytest.approx(result.intercept + X @ result.coef)


@pytest.mark.parametrize("cuts", [[20] * 6, [20, 30, 40, 50, 100, 5]], ids=["aligned", "ragged"])
def test_a_chunked_polars_frame_is_read_and_left_in_chunks(cuts):
    values, response = planted(n=600)
    columns = {
        name: pl.concat([pl.Series(column[:cut]), pl.Series(column[cut:])], rechunk=False)
        for name, column, cut in zip(NAMES, values.T, cuts, strict=True)
    }
    frame = pl.DataFrame(columns)
    chunks = frame.n_chunks("all")
    model = l0bnb.L0L2Regressor(k=2).fit(frame, response)
    assert model.coef_ == pytest.approx(Enumeration(values, response, k=2).best()[1])
    assert model.predict(frame) == pytest.approx(model.intercept_ + values @ model.coef_)
    assert frame.n_chunks("all") == chunks != [1] * 6


def test_a_chunked_polars_frame_is_not_copied():
    printed = run_python("""
        import narwhals, numpy as np, polars as pl, l0bnb
        from subprocesses import memory_status
        rng = np.random.default_rng(0)
        parts = [pl.DataFrame({f"c{j}": rng.random(50_000) for j in range(300)}) for _ in "ab"]
        X, y = pl.concat(parts, rechunk=False), rng.random(100_000)
        l0bnb.L0L2Regressor(k=1).fit(X[49_000:51_000], y[:2_000])
        before = memory_status("VmRSS")
        l0bnb.solve(X, y, k=1).refit(X, y).predict(X)
        l0bnb.solve(narwhals.from_native(X), y, k=1)
        l0bnb.L0L2Regressor(k=1).fit(X, y).predict(X)
        print((memory_status("VmHWM") - before) / X.estimated_size())
    """).stdout
    assert float(printed) < 0.4
