"""What the portable kernels cost on x86-64, by hiding AVX2 from Go.

python bench/portable.py [name ...]      # problems of everyday.py
"""

import os
import subprocess
import sys
import time

import l0bnb
from everyday import make

PROBLEMS = ("mild-1e4", "short-200", "chain-5e3", "tall-0.5")
TURNS = 3


def time_solve(name: str) -> float:
    X, y, k, lambda_2 = make(name)
    started = time.perf_counter()
    result = l0bnb.solve(X, y, k=k, lambda_2=lambda_2, progress=False)
    seconds = time.perf_counter() - started
    if result.status != "optimal":
        sys.exit(f"{name} ended with the status {result.status}")
    return seconds


def time_in_new_process(name: str, godebug: str) -> float:
    command = [sys.executable, __file__, "--once", name]
    return float(subprocess.check_output(command, env=os.environ | {"GODEBUG": godebug}))


def main(names: list[str]) -> None:
    print("| Problem | Assembly | Portable | Ratio |\n|---|---|---|---|")
    for name in names or PROBLEMS:
        turns = [
            (time_in_new_process(name, ""), time_in_new_process(name, "cpu.avx2=off"))
            for _ in range(TURNS)
        ]
        fast, portable = map(min, zip(*turns, strict=True))
        print(f"| {name} | {fast:.3g} s | {portable:.3g} s | {portable / fast:.1f} |", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--once"]:
        print(time_solve(sys.argv[2]))
    else:
        main(sys.argv[1:])
