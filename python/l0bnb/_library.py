"""Declares l0bnb.h, and turns its error codes into exceptions."""

import ctypes
import threading
from collections.abc import Callable, Sequence
from ctypes import c_char_p, c_double, c_int32, c_int64, c_void_p
from typing import Any, TypeVar

from ._loader import load_library

FLOAT64, FLOAT32, INT32, INT64 = range(4)
INT64_VALUES = range(-(1 << 63), 1 << 63)
SOLVE, GRIDSOLVE, TOOLKIT_PATH = range(3)

_EXCEPTIONS: dict[int, type[Exception]] = {1: ValueError, 3: MemoryError}

_ptr, _text, _size = c_void_p, c_char_p, c_int64
# Each of these takes one more argument, the error, and returns a code.
_ARGUMENTS: dict[str, tuple[Any, ...]] = {
    "matrix_dense": (_ptr, c_int32, _size, _size, _size, _size, _ptr),
    "matrix_csc": (_ptr, _ptr, c_int32, _ptr, c_int32, _size, _size, _size, _ptr),
    "matrix_arrow": (_ptr, _ptr, _ptr),
    "matrix_arrow_stream": (_ptr, _ptr),
    "matrix_interactions": (_ptr, _ptr),
    "matrix_set_names": (_ptr, _ptr, _size),
    "matrix_shape": (_ptr, _ptr, _ptr),
    "matrix_name": (_ptr, _size, _ptr, _size, _ptr),
    "matrix_find": (_ptr, _text, _ptr),
    "matrix_free": (_ptr,),
    "predict": (_ptr, _ptr, _ptr, _size, c_double, _ptr, _size),
    "means": (_text, _ptr, _size),
    "options_new": (_ptr,),
    "options_set_doubles": (_ptr, _text, _ptr, _size),
    "options_set_ints": (_ptr, _text, _ptr, _size),
    "options_set_strings": (_ptr, _text, _ptr, _size),
    "options_set_double": (_ptr, _text, c_double),
    "options_free": (_ptr,),
    "job_start": (c_int32, _ptr, _ptr, _size, _ptr, _ptr),
    "job_wait": (_ptr, c_double, _ptr),
    "job_seconds_left": (_ptr, _ptr),
    "job_interrupt": (_ptr,),
    "job_path": (_ptr, _ptr),
    "job_exchange": (_ptr, _size, _ptr, _size, c_double, _ptr, _size, _ptr),
    "summarise": (_ptr, _ptr, _size, _ptr, _ptr, _size, _ptr),
    "job_free": (_ptr,),
    "result_free": (_ptr,),
    "path_length": (_ptr, _ptr),
    "path_result": (_ptr, _size, _ptr),
    "path_empty_model": (_ptr, _ptr),
    "path_free": (_ptr,),
    "memory_available": (_ptr,),
    "cv_default": (_text, _ptr, _size, _ptr),
    "cv_loss": (_text, _text, _ptr, _ptr, _ptr, _size, _ptr),
    "cv_choose": (_ptr, _ptr, _size, _ptr, _size, _ptr, _ptr, _ptr, _ptr),
}


def _load() -> ctypes.CDLL:
    loaded = load_library()
    loaded.l0bnb_version.restype = loaded.l0bnb_option_advice.restype = c_char_p
    for name, arguments in _ARGUMENTS.items():
        getattr(loaded, f"l0bnb_{name}").argtypes = (*arguments, _ptr)
    return loaded


library = _load()


class _Error(ctypes.Structure):
    _fields_ = (("code", c_int32), ("message", ctypes.c_char * 1020))


class _ThreadError(threading.local):
    """Making a new error for each call would cost as much as the call."""

    def __init__(self) -> None:
        self.error = _Error()
        self.pointer = ctypes.byref(self.error)


_thread = _ThreadError()


def call(function: Callable[..., int], *arguments: Any) -> None:
    """Call the library, with the GIL released, and raise its error if it has one."""
    if code := function(*arguments, _thread.pointer):
        raise _EXCEPTIONS.get(code, RuntimeError)(_thread.error.message.decode(errors="replace"))


def encode(text: str) -> bytes:
    """Return text as a C string, which can hold neither a NUL nor a lone surrogate."""
    return text.replace("\0", "\\0").encode(errors="backslashreplace")


def string_array(texts: Sequence[str]) -> "ctypes.Array[c_char_p]":
    return (c_char_p * len(texts))(*map(encode, texts))


_Self = TypeVar("_Self", bound="Handle")


class Handle(c_void_p):
    """Owns a handle of the library, and keeps alive whatever that handle reads.

    The object exists before the library fills it in, so that Ctrl-C cannot leak the handle. What
    it reads lives as long as the object, since a job may outlast the handle of its matrix.
    """

    def __init__(self, free: Callable[..., int], reads: object = None) -> None:
        self._free = free
        self._reads = reads

    def create(self: _Self, function: Callable[..., int], *arguments: Any) -> _Self:
        call(function, *arguments, ctypes.byref(self))
        return self

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.value:
            # This fails only for a handle that a forked child inherited, which is the parent's.
            self._free(self, None)
            self.value = None

    __del__ = __exit__
