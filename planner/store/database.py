"""The SQLite file: its schema, its migrations, and transactions that happen whole or not at all."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from planner.model.errors import DamagedStoreError, NewerStoreError, StoreError

APPLICATION_ID = 0x5A504C4E
_NO_ROOM = errno.ENOSPC, errno.EDQUOT
# Step k takes the store from version k to k + 1. A released step is never changed.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        "create table setup (part text primary key, revision text not null, body blob not null)",
        "create table days (id text primary key, date text not null, title text not null, stops integer not null,"
        " generated integer not null, orders blob not null, sent text)",
        "create table plans (id text primary key, day text not null references days on delete cascade,"
        " saved text not null, method text not null, headline text not null, body blob not null)",
        "create index plans_by_day on plans (day)",
        "create table drafts (id text primary key, day text not null, saved text not null, body blob not null)",
        "create table zone_versions (name text primary key, saved text not null, body blob not null)",
        "create table readings (signature text primary key, body blob not null)",
        "create table addresses (address text primary key, lat real not null, lon real not null,"
        " corrected integer not null)",
    ),
)


@contextmanager
def transaction(path: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    with connected(path) as database:
        database.execute("begin immediate" if write else "begin")
        yield database
        database.execute("commit")


@contextmanager
def connected(path: Path) -> Iterator[sqlite3.Connection]:
    """Closing without a commit undoes whatever was begun."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as database:
            for setting in "foreign_keys = on", "secure_delete = on", "trusted_schema = off":
                database.execute(f"pragma {setting}")
            _migrate(database, path)
            yield database
    except (sqlite3.Error, OSError) as error:
        raise explained(error, path) from None


def explained(error: Exception, path: Path) -> StoreError:
    if getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_FULL or getattr(error, "errno", 0) in _NO_ROOM:
        return StoreError(
            f"The disk that holds {path.parent} is full, so nothing was saved. Free some space and try again."
        )
    if isinstance(error, sqlite3.OperationalError | OSError):
        return StoreError(f"{path} cannot be used just now ({error}). Nothing in it was changed.")
    return DamagedStoreError(
        f"{path} is damaged ({error}). It was left as it is. Restore a backup with: zoneplan restore FILE"
    )


def _migrate(database: sqlite3.Connection, path: Path) -> None:
    def version() -> int:
        [[owner]], [[number]] = database.execute("pragma application_id"), database.execute("pragma user_version")
        if owner != APPLICATION_ID and (number or database.execute("select 1 from sqlite_master").fetchall()):
            raise StoreError(f"{path} is not Zoneplan's. It was left as it is.")
        if number > len(MIGRATIONS):
            raise NewerStoreError(
                f"{path} was written by a newer Zoneplan. It was left as it is. Update Zoneplan to use it."
            )
        return number

    # Read in one go, or another process could create the tables between our two questions.
    database.execute("begin")
    current = version() == len(MIGRATIONS)
    database.execute("commit")
    if not current:
        database.execute("begin immediate")
        for step in MIGRATIONS[version() :]:
            for statement in step:
                database.execute(statement)
        database.execute(f"pragma application_id = {APPLICATION_ID}")
        database.execute(f"pragma user_version = {len(MIGRATIONS)}")
        database.execute("commit")
