"""Where the benchmark reads and writes, and its limits. Workers inherit them."""

import os
from pathlib import Path

BENCH = Path(__file__).resolve().parent
ROOT = BENCH.parent
BUILD = ROOT / "build" / "bench"
DATA = ROOT / os.environ["BENCH_DATA"] if os.environ.get("BENCH_DATA") else None

# Shrinks every problem and limit, to check the benchmark itself.
QUICK = os.environ.get("BENCH_QUICK", "") not in ("", "0")
RESULTS = BUILD / "quick" if QUICK else BUILD
PLOT = (RESULTS if QUICK else ROOT / "docs/images") / "time-against-p.png"

# Of the synthetic problems.
SEED = int(os.environ.get("BENCH_SEED") or 1)
# Shell patterns for the rows to run, in the sections that let one choose. None means all.
ROWS = os.environ.get("BENCH_ROWS", "").split()
# The abbreviated hash of the commit that section `release` compares with.
AGAINST = os.environ.get("BENCH_AGAINST", "")

GAP = 0.01
DEFAULT_GAP = 1e-4
LONG_LIMIT = 2.0 if QUICK else 300.0
SHORT_LIMIT = 2.0 if QUICK else 60.0
BRIEF_LIMIT = 0.2 if QUICK else 10.0
# For one solve of ours in sections `everyday` and `reach`.
ROW_LIMIT = float(os.environ.get("BENCH_LIMIT") or (0.5 if QUICK else 30))
PEER_LIMIT = 10.0 if QUICK else 120.0
PATH_LIMIT = 2.0 if QUICK else 120.0
# A peer that looks at its clock only between nodes has this long to return before it is killed.
GRACE = 5.0

# A short solve is repeated until it has had this many calls or seconds.
REPEAT_CALLS = 1 if QUICK else 5
REPEAT_SECONDS = 3.0
# Where two times are close, their calls take this many turns.
TURNS = 1 if QUICK else 5
