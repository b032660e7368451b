"""Makes the copies that cannot be avoided: only if they fit, and without holding up Ctrl-C."""

import ctypes
import threading
from collections.abc import Callable
from typing import TypeVar

from .._library import call, library

SMALL_BYTES = 32 << 20

_T = TypeVar("_T")


def make_copy(what: str, size: int, convert: Callable[[], _T]) -> _T:
    """Return convert(), which allocates about `size` bytes."""
    if size <= SMALL_BYTES:
        return convert()
    available = ctypes.c_int64()
    call(library.l0bnb_memory_available, ctypes.byref(available))
    if size > available.value:
        raise MemoryError(
            f"{what} must be converted, which takes {size / 1e6:,.0f} MB, "
            f"and the limit is the {available.value / 1e6:,.0f} MB of memory that is available"
        )
    return interruptibly(size, convert)


def interruptibly(size: int, convert: Callable[[], _T]) -> _T:
    """Return convert(), which goes through `size` bytes without the GIL and ignores signals."""
    if size <= SMALL_BYTES:
        return convert()
    copies: list[_T] = []
    errors: list[BaseException] = []

    def work() -> None:
        try:
            copies.append(convert())
        except BaseException as error:
            errors.append(error)

    thread = threading.Thread(target=work, name="l0bnb-copy", daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(0.05)
    if errors:
        raise errors.pop()
    return copies.pop()
