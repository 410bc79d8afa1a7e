import pytest

from tests.browser import driver
from tests.support import need


@pytest.fixture(scope="session")
def browser():
    need(driver.CHROMIUM, "Chromium is not on PATH; install it or set CHROMIUM to its path")
    with driver.chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def url():
    with driver.server() as url:
        yield url


@pytest.fixture
def visit(browser, url):
    """Opens a path as a new visitor. No request of theirs may leave the machine."""
    visitors = []

    def open_page(path, at=url, **options):
        visitors.append(driver.Visitor(browser, at, **options))
        return visitors[-1].open(path)

    yield open_page
    for visitor in visitors:
        visitor.context.close()
    assert [request for visitor in visitors for request in visitor.outside_requests] == []
