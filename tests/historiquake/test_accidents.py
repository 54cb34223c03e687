"""A kill or a full disk leaves no partial data."""

import os
import signal

import pytest

from tests.builders import csv_bytes

resource = pytest.importorskip("resource", reason="needs a POSIX system")

KILLED_IMPORT = """
import os, signal
from django.core.management import call_command
from catalog import extensions

def die(sender, records, **_):
    if sender.__name__ == "Record" and sender.objects.count() > 5000:
        os.kill(os.getpid(), signal.SIGKILL)

extensions.evidence_changed.connect(die)
call_command("import_records", "big.csv", "--earthquake", "big", "--create")
"""
STOPPED_BACKUP = """
import os, signal
from pathlib import Path
from historiquake.backup import write_backup

write_backup(Path("nightly.zip"), lambda stage, fraction: os.kill(os.getpid(), signal.SIGTERM))
"""
ON_A_FULL_DISK = """
from django.db import connection
from django.test import Client
from tests.builders import make_user

client = Client(headers={"Host": "localhost"})
client.force_login(make_user("historian"))
connection.cursor().execute("PRAGMA max_page_count = 1")  # no page beyond those it has
data = {"name": "x", "slug": "x", "version": 1, "note": "あ" * 30000}
response = client.post("/new-earthquake/", data)
print(response.status_code, "disk is full" in response.text)
"""


def write_big_file(app):
    rows = [{"source_name": f"村{n}", "text": "潰家", "document": "日記"} for n in range(6000)]
    (app.home / "big.csv").write_bytes(csv_bytes(rows))


def test_a_killed_import_leaves_nothing_and_can_be_repeated(app):
    write_big_file(app)
    assert app.attempt("shell", "-c", KILLED_IMPORT).returncode == -signal.SIGKILL
    assert not any(app.rows().values())
    assert "6000 created" in app.run("import_records", "big.csv", "--earthquake", "big", "--create")


def test_commands_on_a_full_disk_fail_cleanly(install):
    def no_file_over(size):
        return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}

    app = install()
    app.run("load_samples")
    write_big_file(app)
    before = app.rows()
    importing = ("import_records", "big.csv", "--earthquake", "big", "--create")
    assert "The database reported" in app.refusal(*importing, **no_file_over(1_000_000))
    assert app.rows() == before

    app.run("backup", "nightly.zip")
    last_night = (app.home / "nightly.zip").read_bytes()
    (app.home / "uploads").mkdir()
    (app.home / "uploads" / "noise").write_bytes(os.urandom(2_000_000))
    assert "nightly.zip" in app.refusal("backup", "nightly.zip", **no_file_over(1_000_000))
    assert (app.home / "nightly.zip").read_bytes() == last_night

    (app.home / "big.json").write_text("last week's")
    app.run(*importing)
    exporting = (
        "export_records",
        "--earthquake",
        "big",
        "--format",
        "json",
        "--output",
        "big.json",
    )
    assert "big.json" in app.refusal(*exporting, **no_file_over(1_000_000))
    assert (app.home / "big.json").read_text() == "last week's"
    assert list(app.home.glob("*.part")) == []


def test_a_backup_that_is_stopped_leaves_no_draft(app):
    app.run("load_samples")
    assert app.attempt("shell", "-c", STOPPED_BACKUP).returncode == 128 + signal.SIGTERM
    assert list(app.home.glob("*nightly*")) == []


def test_a_page_on_a_full_disk_says_so(install):
    app = install()
    app.run("migrate")
    assert app.python(ON_A_FULL_DISK) == "507 True\n"
    assert app.rows()["catalog.earthquake"] == []
