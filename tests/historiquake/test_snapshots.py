"""What is read in several queries shows one moment, whatever others write between them."""

import json

EXPORT_AMID_WRITES = """
import json
from concurrent.futures import ThreadPoolExecutor
from django.db import connection
from catalog.exchange.exporting import export_records
from catalog.selectors import live_records
from catalog.services.history import Author
from catalog.services.records import delete_record
from tests.builders import add_record, make_earthquake

earthquake, others, texts = make_earthquake(), ThreadPoolExecutor(1), iter(range(1000))
for _ in range(3):
    add_record(earthquake, text=next(texts), intensity=4)

def replace_the_oldest():
    delete_record(live_records(earthquake).earliest("pk"), Author())
    add_record(earthquake, text=next(texts), intensity=4)

def write_after(execute, *arguments):
    result = execute(*arguments)
    others.submit(replace_the_oldest).result()
    return result

with connection.execute_wrapper(write_after):
    print(export_records(live_records(earthquake), "json").decode())
"""


def test_an_export_is_whole_while_others_add_and_delete(app):
    app.run("migrate")
    rows = json.loads(app.python(EXPORT_AMID_WRITES))
    assert [(row["document"], row["assessed"]) for row in rows] == [("村方日記", "4")] * 3
