import socket
from datetime import timedelta
from urllib.request import ProxyHandler, build_opener

from django.utils import timezone

from historiquake.jobs.models import Job
from tests.builders import make_user

fetch = build_opener(ProxyHandler({})).open


def test_the_first_start_serves_the_samples_and_prints_a_link(app):
    with app.serving("--demo") as (_, address, lines):
        link = next(line.strip() for line in lines if "/accounts/first/" in line)
        assert "Create the first account" in fetch(link).read().decode()
        page = fetch(f"{address}/earthquakes/genroku-1703/")
        assert "script-src 'self'" in page.headers["Content-Security-Policy"]
        assert "Genroku earthquake" in page.read().decode()
        assert fetch(f"{address}/static/leaflet/leaflet.js").status == 200
    assert (app.home / "secret-key").stat().st_mode & 0o077 == 0


def test_a_busy_port_is_named(app):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port" in app.refusal("serve", "--port", taken.getsockname()[1])


def test_a_shared_server_passes_the_deployment_checks(install):
    shared = install("postgresql", HISTORIQUAKE_URL="https://quakes.example.org")
    assert "no issues" in shared.run("check", "--deploy", "--fail-level", "WARNING")


def test_postgresql_is_given_room_to_hash_a_large_search(install):
    script = "print(connection.cursor().execute('SHOW work_mem').fetchone()[0])"
    assert install("postgresql").python(f"from django.db import connection; {script}") == "64MB\n"


def test_a_database_that_cannot_hold_japanese_is_refused(install):
    app = install("postgresql", "ENCODING 'SQL_ASCII' LOCALE 'C' TEMPLATE template0")
    assert "encoding is SQL_ASCII" in app.refusal("load_samples")


def test_bad_settings_are_named(install):
    assert "HISTORIQUAKE_URL" in install(HISTORIQUAKE_URL="quakes.example.org").refusal("migrate")


def test_the_models_need_no_new_migration(app):
    assert "No changes" in app.run("makemigrations", "--check", "--dry-run")


def test_health_notices_that_no_worker_takes_the_jobs(db, client):
    assert client.get("/health/").json() == {"database": True, "disk": True, "worker": True}
    Job.objects.create(argument=0, user=make_user("viewer"))
    Job.objects.update(created_at=timezone.now() - timedelta(minutes=5))
    response = client.get("/health/")
    assert (response.status_code, response.json()["worker"]) == (503, False)


def test_error_pages_say_what_happened(client_as):
    client = client_as("viewer")
    assert "nothing at this address" in client.get("/nowhere/").text
    assert "Administrator" in client.get("/accounts/people/").text
    assert "refused" in client.get("/?page=%00").text
    assert "NUL" in client.get("/api/v1/records?q=%00").json()["detail"]
