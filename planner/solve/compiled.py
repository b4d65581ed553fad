"""The decorators for hot loops."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_HERE = Path(__file__).parent
# numba notices an edit to a function's own file but not to those it calls, so the folder is named after them all.
_VERSION = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(_HERE.rglob("*.py")))).hexdigest()[:12]
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}


def compiled(function: Function) -> Function:
    """Compile on first use, keep the result on disk, and let other threads run meanwhile.

    The function cannot allocate: without reference counting, passing tuples of arrays costs nothing.
    """
    config: Any = numba.config
    chosen = config.CACHE_DIR
    config.CACHE_DIR = str(Path(chosen or _HERE / "__pycache__") / _VERSION)
    try:
        dispatcher: Any = numba.njit(cache=True, nogil=True, **_OPTIONS)(function)
    finally:
        config.CACHE_DIR = chosen
    load, save = dispatcher._cache.load_overload, dispatcher._cache.save_overload

    def load_or_forget(*wanted: Any) -> Any:
        """numba itself would fail on a damaged file at every start."""
        try:
            return load(*wanted)
        except Exception:
            with suppress(OSError):
                dispatcher._cache.flush()
            return None

    def save_if_there_is_room(*made: Any) -> None:
        with suppress(OSError):
            save(*made)

    dispatcher._cache.load_overload, dispatcher._cache.save_overload = load_or_forget, save_if_there_is_room
    return cast(Function, dispatcher)


def inner(function: Function) -> Function:
    """For a function that only compiled code calls. With no way in from Python, it compiles much sooner."""
    no_way_in: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(**_OPTIONS, **no_way_in)(function))


def is_ready(function: Any) -> bool:
    """Whether a compiled function can be called without waiting for the compiler."""
    return bool(function.signatures) or any(Path(function.stats.cache_path).glob(f"*.{function.__name__}-*.nbi"))
