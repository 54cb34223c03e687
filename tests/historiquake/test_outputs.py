"""Where commands may write."""

import io
from pathlib import Path

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command

EXPORT = ("export_records", "--earthquake", "zenkoji-1847", "--format", "json", "--output")


def run(*arguments):
    call_command(*map(str, arguments), stdout=io.StringIO())


@pytest.mark.parametrize("command", [("backup",), EXPORT])
def test_nothing_is_written_over_the_installations_own_files(
    zenkoji, command, monkeypatch, tmp_path
):
    database = tmp_path / "historiquake.sqlite3"
    database.write_text("rows")
    (tmp_path / "link").symlink_to(database)
    own = [database, f"{database}-wal", tmp_path / "link", settings.HOME / "secret-key"]
    with monkeypatch.context() as patch:
        patch.setitem(settings.DATABASES["default"], "NAME", database)
        for path in (*own, Path(settings.MEDIA_ROOT) / "copy.zip"):
            with pytest.raises(CommandError, match="keeps its own data"):
                run(*command, path)
    with pytest.raises(CommandError, match="is a folder"):
        run(*command, ".")
    assert database.read_text() == "rows"


def test_an_export_keeps_the_files_permissions_and_writes_through_a_link(zenkoji, tmp_path):
    file, link = tmp_path / "records.json", tmp_path / "latest"
    file.touch(mode=0o640)
    mode = file.stat().st_mode
    run(*EXPORT, file)
    file.write_text("")
    link.symlink_to(file)
    run(*EXPORT, link)
    assert link.is_symlink() and file.stat().st_mode == mode and file.stat().st_size
    assert sorted(path.name for path in tmp_path.iterdir()) == ["latest", "records.json"]
