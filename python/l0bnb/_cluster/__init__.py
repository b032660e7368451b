"""What `l0bnb.dask` has Dask carry. The library splits and merges trees, and reduces rows."""
