"""Twenty people enter records while an import and an inversion run. No write may be lost.

python -m tests.benchmarks.concurrency [URL]    the URL of an empty PostgreSQL database
"""

import json
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from threading import Event
from uuid import uuid4

import numpy as np

from tests.benchmarks.harness import as_csv, invented_rows
from tests.installation import Installation
from tests.visitor import Visitor

PEOPLE, IMPORTED_ROWS, MOST_RECORDS_EACH = 20, 100_000, 500
SESSIONS = f"""
from django.test import Client
from historiquake.accounts.models import User
for index in range({PEOPLE}):
    client = Client()
    client.force_login(User.objects.create_user(f"person{{index}}", role="historian"))
    print(client.session.session_key)
"""


def enter_records(visitor, person, done):
    """Each record's text, with how long saving it took. A refusal or an error raises."""
    taken = {}
    while not done.wait(1) and len(taken) < MOST_RECORDS_EACH:
        text = f"{person}の記事{len(taken)}"
        # Everyone names the same new places and documents, which must each be made once.
        form = {
            "uuid": uuid4(), "version": 0, "text": text, "source_name": f"村{len(taken)}",
            "document": f"日記{len(taken)}", "cause": "shaking", "structure": "house",
            "datum": "JGD2011", "intensity": "5", "action": "save",
        }  # fmt: skip
        start = time.perf_counter()
        assert visitor.open("/earthquakes/zenkoji-1847/records/new/", form).startswith("/records/")
        taken[text] = time.perf_counter() - start
    return taken


def read_a_page(visitor, done):
    """The longest that a reader had to wait meanwhile."""
    longest = 0
    while not done.wait(0.5):
        start = time.perf_counter()
        visitor.open("/")
        longest = max(longest, time.perf_counter() - start)
    return longest


def main(app, servers):
    app.run("load_samples")
    sessions = app.python(SESSIONS).split()
    (app.home / "big.csv").write_bytes(as_csv(invented_rows(IMPORTED_ROWS, places=30_000)))
    importing = ("import_records", "big.csv", "--earthquake", "big", "--create", "--json")
    inverting = ("invert", "--earthquake", "genroku-1703", "--plane", "35.3,139.5,17,290,25,130,70")
    done = Event()
    with ExitStack() as stack, ThreadPoolExecutor(PEOPLE + 3) as pool:
        addresses = [stack.enter_context(app.serving())[1] for _ in range(servers)]
        people = [
            pool.submit(enter_records, Visitor(addresses[n % servers], session), n, done)
            for n, session in enumerate(sessions)
        ]
        reader = pool.submit(read_a_page, Visitor(addresses[0], sessions[0]), done)
        commands = [pool.submit(app.run, *arguments) for arguments in (importing, inverting)]
        try:
            report, _solution = (command.result() for command in commands)
        finally:
            done.set()
        taken = {text: seconds for person in people for text, seconds in person.result().items()}

    app.run("export_records", "--earthquake", "zenkoji-1847", "--format", "json", "--output", "out")
    stored = [record["text"] for record in json.loads((app.home / "out").read_bytes())][8:]
    assert sorted(stored) == sorted(taken)
    assert json.loads(report)["created"] == IMPORTED_ROWS
    median, longest = np.percentile(list(taken.values()), (50, 100))
    print(f"{len(taken)} records sent to {servers} server(s), {len(stored)} stored, no error")
    print(f"A save took {median:.2f} s at the median, and {longest:.1f} s at most")
    print(f"A reader waited {reader.result():.1f} s at most")


if __name__ == "__main__":
    url = "".join(sys.argv[1:2])
    with tempfile.TemporaryDirectory() as folder:
        main(Installation(Path(folder), url), servers=2 if url else 1)
