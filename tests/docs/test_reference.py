"""The Python reference is the docstrings'."""

from collections.abc import Sequence
from typing import NamedTuple

import pytest

from docs import columns, keys, reference


def sample(head: float, *, times: Sequence[float] = (), count: int = 1, **more: float) -> float:
    """Under a `head` in feet.

    >>> sample(1.0)
    """


@pytest.mark.parametrize("maker", [reference, keys, columns])
def test_the_page_is_up_to_date(maker):
    page = maker.PAGE.read_text(encoding="utf-8")
    assert page == maker.page(), "run `python -m docs.reference`"


def test_every_public_name_explains_its_quantities():
    assert list(reference.gaps()) == []


@pytest.fixture
def with_sample(monkeypatch):
    monkeypatch.setattr("flock.design.sample", sample, raising=False)
    monkeypatch.setattr("flock.design.__all__", ["sample"])


def test_a_new_public_function_is_found_and_shown_as_written(with_sample):
    shown = """### `flock.design.sample`

```py
sample(head: float, *, times: Sequence[float] = (), count: int = 1, **more: float) -> float
```

Under a `head` in feet.

```pycon
>>> sample(1.0)
```
"""
    assert shown in reference.page()


def test_a_quantity_without_a_word_is_reported(with_sample):
    assert "flock.design.sample does not explain times" in reference.gaps()


class Gauge(NamedTuple):
    """A gauge."""

    level: float  # ft
    datum: float


def test_so_is_a_field_without_a_meaning(monkeypatch):
    monkeypatch.setattr("flock.design.Gauge", Gauge, raising=False)
    monkeypatch.setattr("flock.design.__all__", ["Gauge"])
    assert f"{__name__}.Gauge has no comment beside datum" in reference.gaps()
