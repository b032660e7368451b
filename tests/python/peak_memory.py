"""Solves on 1 GB held in each container, and prints the peak memory beyond the data, as JSON."""

import json

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import scipy.sparse

import l0bnb
from subprocesses import memory_status

N, P = 50_000, 2_500
rng = np.random.default_rng(0)
values = rng.random(N * P)
rows = np.tile(np.arange(N, dtype=np.int32), P)
baseline = memory_status("VmRSS")
peaks = {}


def measure(name, container, array):
    result = l0bnb.solve(container, array[:, 7] - array[:, 2_000], lambda_0=0.1, lambda_2=0.1)
    assert (result.status, result.support.tolist()) == ("optimal", [7, 2_000]), name
    peaks[name] = (memory_status("VmHWM") - baseline) / values.nbytes


def named(array):
    return {f"c{j}": column for j, column in enumerate(array.T)}


by_row, by_column = values.reshape(N, P), values.reshape(P, N).T
measure("row-major", by_row, by_row)
measure("column-major", by_column, by_column)
measure("pandas", pd.DataFrame(by_row, copy=False), by_row)
measure("pandas in blocks", pd.DataFrame(named(by_column), copy=False), by_column)
measure("polars", pl.DataFrame(named(by_column)), by_column)
table = pa.table(named(by_column))
measure("arrow, chunked", pa.concat_tables([table[:999], table[999:]]), by_column)
measure("arrow rows", pa.FixedSizeListArray.from_arrays(values, P), by_row)
starts = np.arange(P + 1, dtype=np.int32) * N
measure("csc", scipy.sparse.csc_array((values, rows, starts), shape=(N, P)), by_column)

singles = rng.random(dtype=np.float32, out=values.view(np.float32)).reshape(2 * P, N).T
measure("float32", singles, singles)
measure("arrow float32", pa.table(named(singles)), singles)
print(json.dumps(peaks))
