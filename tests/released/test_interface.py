"""A program written against any release keeps working."""

import inspect

import pytest

from tests.released import interface


def accepts_calls_of(today, parameters):
    """Whether the shortest call, the longest by position and the longest by name all still fit."""
    then = inspect.signature(eval(f"lambda {parameters}: None")).parameters.values()
    by_place = [p for p in then if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    by_name = [p for p in then if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
    needed = [p for p in by_place + by_name if p.default is p.empty]
    now = inspect.signature(today)
    for given in (needed, by_place + by_name):
        for placed in (by_place, [p for p in by_place if p not in by_name]):
            values = [p.name for p in placed if p in given]
            named = {p.name: p.name for p in by_name if p in given and p not in placed}
            try:
                bound = now.bind(*values, **named).arguments
            except TypeError:
                return False
            if any(isinstance(value, str) and value != name for name, value in bound.items()):
                return False
    return True


@pytest.mark.parametrize(
    ("today", "fits"),
    [
        (lambda a, b=1, new=2, *, c=3: None, True),
        (lambda a, b, *, c=3: None, False),
        (lambda a, new=2, b=1, *, c=3: None, False),
        (lambda a, *, b=1, c=3: None, False),
        (lambda a, b=1: None, False),
        (lambda a, b=1, *, c=3, new: None, False),
    ],
)
def test_the_check_tells_a_break_from_an_addition(today, fits):
    assert accepts_calls_of(today, "a, b=..., *, c=...") is fits


def test_released_functions_and_classes_take_the_same_calls():
    broken = []
    for line in interface.released("name"):
        name, is_callable, parameters = line.removesuffix(")").partition("(")
        try:
            found = interface.find(name)
        except (ImportError, AttributeError):
            broken.append(line)
            continue
        if is_callable and not accepts_calls_of(found, parameters):
            broken.append(line)
    assert interface.released("name")
    assert broken == []


@pytest.mark.parametrize(
    ("kind", "today"), [("route", interface.routes), ("flag", interface.flags)]
)
def test_released_routes_and_flags_remain(kind, today):
    assert interface.released(kind)
    assert set(interface.released(kind)) - set(today()) == set()
