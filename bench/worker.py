"""The process in which one solver is measured: worker.py MODULE.FUNCTION REQUESTS OUTPUT.

REQUESTS is a JSON list of keyword arguments for a function in solvers/. Each measurement is
written as it ends, so that it survives if a later one gets the process killed.
"""

import importlib
import json
import sys
from dataclasses import asdict


def main(task: str, requests: str, output: str) -> None:
    module, name = task.split(".")
    function = getattr(importlib.import_module(f"solvers.{module}"), name)
    with open(output, "w") as file:
        for arguments in json.loads(requests):
            print(json.dumps(asdict(function(**arguments))), file=file, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
