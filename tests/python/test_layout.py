import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import l0bnb

PACKAGE = Path(l0bnb.__file__).parent


def test_no_modules_import_each_other_even_lazily_or_for_types():
    graph = {}
    for file in PACKAGE.rglob("*.py"):
        package = ".".join(file.parent.relative_to(PACKAGE.parent).parts)
        graph[f"{package}.{file.stem}".removesuffix(".__init__")] = {
            resolve_name("." * node.level + (node.module or node.names[0].name), package)
            for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
            if isinstance(node, ast.ImportFrom) and node.level
        }
    order = list(TopologicalSorter(graph).static_order())  # raises on a cycle
    assert order.index("l0bnb._predict") < order.index("l0bnb._result")
