from functools import cache

import pytest

from reporting.certificate.document import certificate_pdf
from tests.once import made_once


@pytest.fixture(scope="module")
def pdf(example):
    """Return the draft certificate of an example, by name. Each is rendered once per test run."""
    return cache(lambda name: made_once(("draft", name), lambda: certificate_pdf(example(name))))
