"""The columns that the rules add to an export of records."""

from django.db.models import QuerySet

from catalog.models import Earthquake, Record
from historiquake.bulk import chunks
from intensity.selectors import results_in

NAMES = ("assessed", "rule", "explanation", "excluded")
_EARTHQUAKES_AT_ONCE = 100  # each may add a term to a condition, and SQLite takes 1,000


def assessed_columns(records: QuerySet[Record]) -> dict[int, tuple[str | None, ...]]:
    earthquakes = list(Earthquake.objects.filter(pk__in=records.values("earthquake")))
    return {
        record.id: (
            record.intensity.label if record.intensity else None,
            record.assessment.best.rule,
            record.assessment.explanation,
            record.set_aside_by.reason if record.set_aside_by else None,
        )
        for some in chunks(earthquakes, _EARTHQUAKES_AT_ONCE)
        for places in results_in(some, records.values("place")).values()
        for place in places
        for record in place.records
    }
