"""Errors whose message is meant for the user, as it stands."""

from collections.abc import Iterator
from contextlib import contextmanager


class ZoneplanError(Exception):
    """Base of every error that Zoneplan raises on purpose."""


class InputError(ZoneplanError, ValueError):
    """A file or setting cannot be used. The message names the cause."""


class ServiceError(ZoneplanError):
    """A service could not be reached, or refused. The message holds no key."""


class StoreError(ZoneplanError):
    """What is saved cannot be read or written. Nothing was overwritten."""


class DamagedStoreError(StoreError):
    """The file is no longer a database."""


class DamagedRecordError(StoreError):
    """One saved thing cannot be read. The rest can, and saving goes on."""


class NewerStoreError(StoreError):
    """The file is from a later release."""


@contextmanager
def about_file(name: str) -> Iterator[None]:
    """Put the file's name before whatever goes wrong while it is read."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except FileNotFoundError:
        raise InputError(f"{name}: There is no such file.") from None
    except OSError as error:
        raise InputError(f"{name}: It cannot be opened ({error.strerror or error}).") from None
