"""Tables as the migrations define them, and their values as JSON.

A backup holds the tables as they were at some migration, so nothing here may use today's models.
"""

import json
from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import Any

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

# The other apps hold only sessions, the task queue and counts of failed sign-ins.
OWN_APPS = ("accounts", "jobs", "catalog", "intensity", "inversion")
_STORED_AS_TEXT = (models.BinaryField, models.DateTimeField, models.UUIDField)

Migration = tuple[str, str]


def own_migrations(loader: MigrationLoader) -> list[Migration]:
    return sorted(key for key in loader.applied_migrations if key[0] in OWN_APPS)


def models_at(loader: MigrationLoader, migrations: Sequence[Migration]) -> dict[str, Any]:
    """By label, such as "catalog.record"."""
    every = loader.project_state(list(migrations)).apps.get_models()
    return {model._meta.label_lower: model for model in every if model._meta.app_label in OWN_APPS}


def columns_of(model: Any) -> list[str]:
    return [field.attname for field in model._meta.concrete_fields]


def encode(row: Sequence[Any]) -> bytes:
    return _ENCODER.encode(row).encode() + b"\n"


def decode(model: Any, columns: Sequence[str], lines: Iterable[bytes]) -> Iterator[list[Any]]:
    fields = enumerate(map(model._meta.get_field, columns))
    from_text = [(index, field) for index, field in fields if isinstance(field, _STORED_AS_TEXT)]
    for line in lines:
        row = json.loads(line)
        for index, field in from_text:
            row[index] = field.to_python(row[index])
        yield row


def last_id(model: Any) -> int | None:
    """The highest id ever given out. History names deleted rows, so ids are never used again."""
    if not isinstance(model._meta.pk, models.AutoField):
        return None
    with connection.cursor() as cursor:
        cursor.execute(_LAST_ID[connection.vendor], [model._meta.db_table])
        row = cursor.fetchone()
    return row[0] if row else None


def set_last_id(model: Any, value: int) -> None:
    with connection.cursor() as cursor:
        for statement in _SET_LAST_ID[connection.vendor]:
            cursor.execute(statement, {"table": model._meta.db_table, "value": value})


def _as_text(value: Any) -> str:
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return value.isoformat() if isinstance(value, datetime) else str(value)


_ENCODER = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_as_text)
_LAST_ID = {
    "sqlite": "SELECT seq FROM sqlite_sequence WHERE name = %s",
    "postgresql": "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, 'id'))",
}
_SET_LAST_ID = {
    "sqlite": (
        "DELETE FROM sqlite_sequence WHERE name = %(table)s",
        "INSERT INTO sqlite_sequence VALUES (%(table)s, %(value)s)",
    ),
    "postgresql": ("SELECT setval(pg_get_serial_sequence(%(table)s, 'id'), %(value)s)",),
}
