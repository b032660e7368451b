"""How many threads a solve may take when it runs beside others."""

import os

from joblib import cpu_count


def thread_share(jobs: int = 1) -> int:
    """Return the threads for one of `jobs` solves that share this machine.

    joblib and Dask tell each worker process its share in OMP_NUM_THREADS, so call this in the
    process that solves.
    """
    share: int = max(cpu_count() // jobs, 1)
    allowed = os.environ.get("OMP_NUM_THREADS", "")
    if allowed.isdecimal() and int(allowed) > 0:
        return min(share, int(allowed))
    return share
