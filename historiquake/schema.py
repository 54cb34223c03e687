"""How the database's tables stand to this version of the software."""

from enum import Enum, auto

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils.translation import gettext as _

from historiquake.backup.tables import own_migrations
from historiquake.language import InputError


class Schema(Enum):
    EMPTY = auto()
    OLDER = auto()
    CURRENT = auto()


def schema_state() -> Schema:
    """Refuses a database that a newer version has migrated, which this one could damage."""
    loader = MigrationLoader(connection)
    own = own_migrations(loader)
    if not set(own) <= loader.graph.nodes.keys():
        raise InputError(_("The database is from a newer historiquake. Upgrade this one first."))
    if not own:
        _require_unicode()
        return Schema.EMPTY
    is_current = loader.graph.nodes.keys() <= loader.applied_migrations.keys()
    return Schema.CURRENT if is_current else Schema.OLDER


def _require_unicode() -> None:
    if connection.vendor != "postgresql":
        return
    encoding = connection.connection.info.parameter_status("server_encoding")
    if encoding != "UTF8":
        raise InputError(
            _("The database's encoding is %s. Create it with “--encoding UTF8”.") % encoding
        )
