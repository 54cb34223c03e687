"""What earlier versions stored opens whole. A migration that renames something says so here."""

import gzip
import json
import zipfile
from pathlib import Path

import pytest
from django.apps import apps

from historiquake.backup.tables import OWN_APPS

FOLDERS = sorted(path.parent for path in Path(__file__).parent.glob("*/backup.zip"))
each_format = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)


def uploads(app):
    files = (app.home / "uploads").rglob("*")
    return {
        file.relative_to(app.home).as_posix(): file.read_bytes() for file in files if file.is_file()
    }


def assert_whole(app, folder):
    expected = json.loads(gzip.decompress((folder / "expected.json.gz").read_bytes()))
    rows = app.rows()
    for table, old_rows in expected["rows"].items():
        kept = [
            {name: new[name] for name in old}
            for old, new in zip(old_rows, rows[table], strict=True)
        ]
        assert kept == old_rows, table
    with zipfile.ZipFile(folder / "home.zip") as home:
        files = [file for file in home.infolist() if file.filename.startswith("uploads/")]
        assert uploads(app) == {f.filename: home.read(f) for f in files if not f.is_dir()} != {}
    assert app.statuses(expected["pages"]) == dict.fromkeys(expected["pages"], 200)
    report = app.run("import_records", folder / "records.csv", "--earthquake", "zenkoji-1847")
    assert report.startswith("0 created, 0 updated")


def test_a_format_is_kept():
    assert FOLDERS


def test_the_latest_format_has_a_value_in_every_column():
    """Or a fault in backing up some kind of value could pass unseen."""
    tables = json.loads(gzip.decompress((FOLDERS[-1] / "expected.json.gz").read_bytes()))["rows"]
    unused = [
        f"{model._meta.label_lower}.{field.attname}"
        for model in apps.get_models()
        if model._meta.app_label in OWN_APPS
        for field in model._meta.concrete_fields
        if all(row.get(field.attname) is None for row in tables.get(model._meta.label_lower, ()))
    ]
    assert unused == []


@each_format
def test_the_database_opens(install, folder):
    app = install()
    with zipfile.ZipFile(folder / "home.zip") as home:
        home.extractall(app.home)
    app.run("migrate")
    assert_whole(app, folder)


@each_format
def test_the_backup_opens(app, folder):
    app.run("restore", folder / "backup.zip")
    assert_whole(app, folder)


def test_everything_moves_to_postgresql_and_back(install):
    there, back = install("postgresql"), install("sqlite")
    there.run("restore", FOLDERS[-1] / "backup.zip")
    there.run("backup", "moved.zip")
    back.run("restore", there.home / "moved.zip")
    assert_whole(back, FOLDERS[-1])
    for app in (there, back):  # new rows get ids of their own
        app.run("load_samples")
    assert [len(rows) for rows in there.rows().values()] == [len(r) for r in back.rows().values()]
