"""Decorators that compile hot loops with numba, and keep the machine code on disk.

Two things here have no public interface in numba: switching off reference counting (`_nrt`), and surviving a cache
that cannot be read or written (`_cache`). So pyproject.toml bounds numba's version, and the tests exercise both.
"""

import hashlib
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
import platformdirs

from planner.model.plan import TOLERANCE
from planner.model.words import DAY_SECONDS

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent
# numba notices an edit to a function's own file, but not to the functions and constants that are compiled into it.
_SOURCES = b"".join(path.read_bytes() for path in [Path(__file__), *sorted((_PACKAGE / "solve").rglob("*.py"))])
FROM_MODEL = {"DAY_SECONDS": DAY_SECONDS, "TOLERANCE": TOLERANCE}
_VERSION = hashlib.sha256(_SOURCES + repr(FROM_MODEL).encode()).hexdigest()[:12]
# Without reference counting a function cannot allocate, but passing it tuples of arrays costs nothing.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
# A call would copy every field of every tuple that it passes, so inner functions are inlined.
_INNER_OPTIONS: dict[str, Any] = {"no_cpython_wrapper": True, "forceinline": True}

# Each says whether another process is still filling the cache. To wait for it is quicker than to compile alongside.
being_compiled: list[Callable[[], bool]] = []
_POLL_SECONDS, _MOST_LOCKED_SECONDS = 0.1, 3.0

# numba compiles a function again for each literal or narrower integer that it is passed, unless that is cast first.
as_int64 = cast(Callable[[int], int], np.int64)


def compiled(function: Function) -> Function:
    """Compile a function on first use, cache it on disk, and let other threads run during its calls."""
    dispatcher: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    if folder := code_folder():
        config: Any = numba.config
        chosen, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            dispatcher.enable_caching()
        finally:
            config.CACHE_DIR = chosen
        _ignore_failures(dispatcher._cache)
    return cast(Function, dispatcher)


def inner(function: Function) -> Function:
    """Compile a function that only compiled code calls, which is much quicker than `compiled`."""
    return cast(Function, numba.njit(**_OPTIONS, **_INNER_OPTIONS)(function))


def is_ready(function: Any) -> bool:
    """Return whether a `compiled` function can be called without waiting for the compiler."""
    folder = function.stats.cache_path
    return bool(function.signatures or (folder and any(Path(folder).glob(f"*.{function.__name__}-*.nbi"))))


def code_folder() -> Path | None:
    """Return the first usable folder for this version of the sources, or None if none can be written.

    Left to itself, numba would fall back on a folder that all versions share, and load stale code from it.
    """
    config: Any = numba.config
    usual = config.CACHE_DIR or _PACKAGE / "solve" / "__pycache__"
    for root in usual, platformdirs.user_cache_path("zoneplan") / "compiled":
        with suppress(OSError):
            folder = Path(root) / _VERSION
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def _ignore_failures(cache: Any) -> None:
    """Make a function's cache treat a damaged file as a miss, and a failed write as harmless."""
    load, save = cache.load_overload, cache.save_overload

    def load_or_forget(*signature: Any) -> Any:
        try:
            while any(is_busy() for is_busy in being_compiled):
                with _locked(cache.cache_path):
                    if found := load(*signature):
                        return found
                time.sleep(_POLL_SECONDS)
            return load(*signature)
        except Exception:  # Unpickling a damaged file can raise anything.
            with suppress(OSError):
                cache.flush()
            return None

    def save_if_possible(*result: Any) -> None:
        # Saving reads the index first, which is still damaged if it could not be flushed.
        with suppress(Exception), _locked(cache.cache_path):
            save(*result)

    cache.load_overload, cache.save_overload = load_or_forget, save_if_possible


@contextmanager
def _locked(folder: str) -> Iterator[None]:
    """Keep other processes from saving meanwhile, since two could give one file name to different signatures.

    A lock that a killed process left behind is taken over after a short wait.
    """
    lock, give_up_at = Path(folder) / "saving", time.monotonic() + _MOST_LOCKED_SECONDS
    with suppress(OSError):
        while not _made(lock) and time.monotonic() < give_up_at:
            time.sleep(_POLL_SECONDS / 10)
    try:
        yield
    finally:
        with suppress(OSError):
            lock.rmdir()


def _made(folder: Path) -> bool:
    with suppress(FileExistsError):
        folder.mkdir()
        return True
    return False
