"""The transaction that every write runs in, and the one for reading many tables together."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db import connection, transaction

_WRITE_LOCK = 0x68697374  # any number that no other program on the database uses
_BEGIN_SNAPSHOT = {
    "sqlite": "BEGIN DEFERRED",
    "postgresql": "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
}
_is_reading = ContextVar("is_reading", default=False)


@contextmanager
def writing() -> Iterator[None]:
    """Writers take turns, so what one has read cannot change before it commits.

    SQLite's immediate transactions do this by themselves. Also usable as a decorator.
    """
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_WRITE_LOCK])
        yield


@contextmanager
def reading() -> Iterator[None]:
    """Every table at one moment. Django's own transaction would hold up SQLite's writers.

    Also usable as a decorator, and within another transaction of either kind.
    """
    if connection.in_atomic_block or _is_reading.get():
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute(_BEGIN_SNAPSHOT[connection.vendor])
        _is_reading.set(True)
        try:
            yield
        finally:
            _is_reading.set(False)
            cursor.execute("ROLLBACK")
