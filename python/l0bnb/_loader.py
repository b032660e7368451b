"""Finds the solver's shared library, which each system names in its own way, and loads it."""

import ctypes
import sys
from pathlib import Path

_SUFFIXES = {"win32": ".dll", "darwin": ".dylib"}
LIBRARY_FILE = Path(__file__).with_name("libl0bnb" + _SUFFIXES.get(sys.platform, ".so"))


def load_library() -> ctypes.CDLL:
    try:
        return ctypes.CDLL(str(LIBRARY_FILE))
    except OSError as error:
        raise ImportError(
            f"l0bnb cannot load its solver ({error}). In a checkout, run `pip install .`"
        ) from error
