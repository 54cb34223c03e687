"""What each new connection asks of PostgreSQL, so that an administrator need not."""

from typing import Any

_SETTINGS = (
    # A search's matches are hashed only if they fit. Otherwise they are read again for every
    # record, which at the default 4 MB begins at a few hundred thousand matches.
    "SET work_mem = '64MB'",
    "SET jit = off",  # compiling takes longer than these queries run
)


def tune(connection: Any, **signal: Any) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("; ".join(_SETTINGS))
