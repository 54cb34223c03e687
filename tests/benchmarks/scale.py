"""How fast a running server answers with 100,000 records, 30,000 places and 200 earthquakes.

python -m tests.benchmarks.scale [10] [--database URL]

10 makes the catalog ten times as large. The URL is that of an empty PostgreSQL database.
"""

import argparse
import random
import time
from itertools import islice

import numpy as np

from tests.benchmarks.harness import imported, invented_rows, scratch_database
from tests.visitor import Visitor

REQUESTS = 60
WORDS = ("潰家", "石垣", "井戸水", "沢田", "山崩れ 野宿", "松浜", "御用留", "該当なし")


def pages(earthquake, record, word):
    at = f"/earthquakes/{earthquake.slug}"
    return {
        "earthquakes": "/",
        "all records": f"/records/?page={record.pk % 50 + 1}",
        "an earthquake's records": f"{at}/records/",
        "search": f"/records/?q={word}",
        "filter": f"/records/?intensity=>=6-&prefecture={record.place.prefecture}",
        "places": f"/places/?q={record.source_name[:2]}",
        "documents": "/documents/",
        "autocomplete a place": f"/suggestions/place/?q={record.source_name[:2]}",
        "autocomplete a document": f"/suggestions/document/?q=第{record.pk % 300}",
        "record": record.get_absolute_url(),
        "place": record.place.get_absolute_url(),
        "review list": f"{at}/review/",
        "review case": f"{at}/review/place/{record.pk}/",
        "map": f"{at}/",
    }


def samples(count):
    from catalog.models import Record

    rng, last = random.Random(0), Record.objects.count()
    for _ in range(count):
        record = Record.objects.get(pk=rng.randint(1, last))
        yield pages(record.earthquake, record, rng.choice(WORDS))


def most_queries(client):
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    counts = {}
    for sample in samples(20):
        for name, path in sample.items():
            with CaptureQueriesContext(connection) as queries:
                assert client.get(path).status_code == 200, path
            counts[name] = max(counts.get(name, 0), len(queries))
    return counts


def main(home, factor, url):
    from django.test import Client
    from tqdm import trange

    from tests.builders import make_user
    from tests.installation import Installation

    client = Client(headers={"Host": "localhost"})
    client.force_login(make_user("reviewer"))
    rows = invented_rows(100_000 * factor, places=30_000 * factor)
    for index in trange(200 * factor, desc="Importing", leave=False):
        imported(f"quake-{index}", islice(rows, 500))
        if index == 1:
            small = most_queries(client)
    large = most_queries(client)

    times = {name: [] for name in large}
    with Installation(home, url).serving() as (_server, address, _lines):
        visitor = Visitor(address, client.session.session_key)
        for sample in samples(REQUESTS + 1):
            for name, path in sample.items():
                start = time.perf_counter()
                assert visitor.open(path).startswith(path.split("?")[0])
                times[name].append(1000 * (time.perf_counter() - start))
    print(f"{'':26}median    p95   queries with 1,000 and {100_000 * factor:,} records")
    for name, taken in times.items():
        median, p95 = np.percentile(taken[1:], (50, 95))  # the first request loads templates
        print(f"{name:24}{median:5.0f} ms{p95:5.0f} ms{small[name]:5}{large[name]:5}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("factor", nargs="?", type=int, default=1)
    parser.add_argument("--database", default="")
    options = parser.parse_args()
    with scratch_database(options.database) as home:
        main(home, options.factor, options.database)
