"""Many rows in one statement. Django's `bulk_create` spends most of its time building models."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections, models

T = TypeVar("T")

CHUNK = 5000  # well under the number of parameters that SQLite takes in one query
_NEEDS_ADAPTING = (models.DateTimeField, models.JSONField, models.UUIDField)


def chunks(items: Iterable[T], size: int = CHUNK) -> Iterator[list[T]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


@contextmanager
def collector_paused() -> Iterator[None]:
    """Python's cycle collector keeps scanning rows that hold no cycles: a quarter of an import."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def insert_rows(
    model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]], /, **shared: Any
) -> None:
    """Insert each row's values under `names`, with the `shared` values that all of them have."""
    table, columns = _sql_names(model, [*names, *shared])
    [common] = _adapted(model, list(shared), [list(shared.values())])
    target = f"{table} ({', '.join(columns)})"
    values = [row + common for row in _adapted(model, names, rows)]
    if connections[DEFAULT_DB_ALIAS].vendor == "postgresql":
        _copy(target, values)
    else:
        _execute(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", values)


def update_rows(
    model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Each row holds the values for `names`, and then the id."""
    table, columns = _sql_names(model, names)
    assignments = ", ".join(f"{column} = %s" for column in columns)
    _execute(f"UPDATE {table} SET {assignments} WHERE id = %s", _adapted(model, names, rows))


def _sql_names(model: type[models.Model], names: Sequence[str]) -> tuple[str, list[str]]:
    quote = connections[DEFAULT_DB_ALIAS].ops.quote_name
    return quote(model._meta.db_table), [
        quote(str(field.column)) for field in _fields(model, names)
    ]


def _fields(model: type[models.Model], names: Sequence[str]) -> list[Any]:
    return [model._meta.get_field(name) for name in names]


def _adapted(
    model: type[models.Model], names: Sequence[str], rows: Iterable[Sequence[Any]]
) -> list[list[Any]]:
    connection = connections[DEFAULT_DB_ALIAS]
    adapted = [list(row) for row in rows]
    for index, field in enumerate(_fields(model, names)):
        # A foreign key is stored as the field that it points at is.
        if isinstance(getattr(field, "target_field", field), _NEEDS_ADAPTING):
            for row in adapted:
                row[index] = field.get_db_prep_save(row[index], connection)
    return adapted


def _execute(statement: str, rows: list[list[Any]]) -> None:
    if rows:
        with connections[DEFAULT_DB_ALIAS].cursor() as cursor:
            cursor.executemany(statement, rows)


def _copy(target: str, rows: list[list[Any]]) -> None:
    """PostgreSQL would parse and plan each row's INSERT anew."""
    if rows:
        connection = connections[DEFAULT_DB_ALIAS]
        with (
            connection.cursor() as cursor,
            connection.wrap_database_errors,
            cursor.copy(f"COPY {target} FROM STDIN") as copy,
        ):
            for row in rows:
                copy.write_row(row)
