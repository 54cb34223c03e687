"""A record's state as plain values: what services compare, history stores and files receive."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import QuerySet

from catalog.entries import Address, Entry
from catalog.models import Citation, Compilation, Document, Place, Record
from catalog.notation.coordinates import MODERN_DATUM
from historiquake.bulk import chunks
from historiquake.transactions import reading


class Content(NamedTuple):
    """What a record says. Two records with equal content are the same record typed twice."""

    source_name: str
    text: str
    page: str
    intensity: str
    method: str
    cause: str
    structure: str
    households: str
    collapsed: str
    half_collapsed: str
    deaths: str
    washed_away: str
    burnt: str
    tsunami_height_m: float | None
    effects: str
    note: str
    place_id: int
    compilation_id: int | None
    document_ids: tuple[int, ...]

    @classmethod
    def from_snapshot(cls, snapshot: Any) -> "Content":
        content = cls._make(snapshot[name] for name in cls._fields)
        return content._replace(document_ids=tuple(content.document_ids))


TYPED = Content._fields[:-3]  # the fields that an entry holds under the same name


class State(NamedTuple):
    content: Content
    uuid: UUID
    serial: str = ""
    status: str = Record.Status.SUBMITTED
    deleted: bool = False
    pk: int = 0  # both are 0 until the record is stored
    version: int = 0

    def snapshot(self) -> dict[str, Any]:
        standing = {"serial": self.serial, "status": self.status, "deleted": self.deleted}
        return self.content._asdict() | standing


@reading()
def states_of(records: QuerySet[Record]) -> list[State]:
    """In the order of the queryset, or else in the order of entry."""
    cited = defaultdict(list)
    citations = Citation.objects.filter(record__in=records.values("pk"))
    for record_id, document_id in citations.values_list("record_id", "document_id"):
        cited[record_id].append(document_id)
    split = len(Content._fields) - 1
    rows = (records if records.ordered else records.order_by("pk")).values_list(
        *Content._fields[:-1], *State._fields[1:]
    )
    return [
        State(Content._make((*row[:split], tuple(cited[row[-2]]))), *row[split:]) for row in rows
    ]


def state_of(record: Record) -> State:
    return states_of(Record.objects.filter(pk=record.pk))[0]


def entries_of(states: Sequence[State]) -> list[Entry]:
    """The records as they would be typed, with names in place of ids."""
    contents = [state.content for state in states]
    place_fields = (*Address._fields[:-1], "precision_km")
    places = _by_id(Place, (content.place_id for content in contents), place_fields)
    compilations = _by_id(Compilation, (c.compilation_id for c in contents), ["title"])
    documents = _by_id(Document, (i for c in contents for i in c.document_ids), ["title"])
    return [
        {
            **dict(zip(place_fields, places[content.place_id], strict=True)),
            **dict(zip(TYPED, content, strict=False)),
            "datum": MODERN_DATUM,
            "document": tuple(documents[i][0] for i in content.document_ids),
            "compilation": compilations[content.compilation_id][0]
            if content.compilation_id
            else "",
            "serial": state.serial,
            "id": str(state.uuid),
            "version": state.version,
        }
        for state, content in zip(states, contents, strict=True)
    ]


def entry_of(record: Record) -> Entry:
    return entries_of([state_of(record)])[0]


def _by_id(model: Any, ids: Iterable[int | None], fields: Sequence[str]) -> dict[int, list[Any]]:
    return {
        pk: values
        for some in chunks(set(ids) - {None})
        for pk, *values in model.objects.filter(pk__in=some).values_list("pk", *fields)
    }
