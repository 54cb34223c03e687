import os
import uuid

import psycopg
import pytest
from django.test import Client
from django.utils import translation
from hypothesis import settings

from catalog.samples import load_sample
from tests.builders import make_earthquake, make_user
from tests.installation import Installation
from tests.reference import VARIABLE, reference_folder

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """A user's machine may lack the reference data or a browser. CI may not."""
    report = yield
    if report.skipped and os.environ.get("HISTORIQUAKE_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"May not skip here: {report.longrepr[2]}"
    return report


@pytest.fixture(autouse=True)
def english(monkeypatch):
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    translation.activate("en")


@pytest.fixture(scope="session")
def reference_data():
    return reference_folder() or pytest.skip(f"needs third-party data: set {VARIABLE}")


@pytest.fixture
def earthquake(db):
    return make_earthquake()


@pytest.fixture
def genroku(db):
    return load_sample("genroku-1703")


@pytest.fixture
def ansei(db):
    return load_sample("ansei-edo-1855")


@pytest.fixture
def zenkoji(db):
    return load_sample("zenkoji-1847")


@pytest.fixture
def client_as(db):
    """`client_as("reviewer")` is signed in with that role."""

    def signed_in(role, username=None):
        client = Client()
        client.force_login(make_user(role, username))
        return client

    return signed_in


@pytest.fixture
def install(tmp_path):
    """`install("sqlite")` or `install("postgresql")` is a new, empty installation."""
    server, made = os.environ.get("HISTORIQUAKE_TEST_POSTGRESQL"), []

    def execute(statement):
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(statement)

    def new(database="sqlite", created_with="", **environment):
        name = f"historiquake_{uuid.uuid4().hex}"
        if database == "sqlite":
            return Installation(tmp_path / name, **environment)
        if not server:
            pytest.skip("needs PostgreSQL: set HISTORIQUAKE_TEST_POSTGRESQL")
        execute(f"CREATE DATABASE {name} {created_with}")
        made.append(name)
        return Installation(tmp_path / name, f"{server}/{name}", **environment)

    yield new
    for name in made:
        execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def app(install):
    """An installation on the kind of database that this run of the tests is for."""
    return install("postgresql" if os.environ.get("DATABASE_URL") else "sqlite")
