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


@pytest.fixture(scope="session")
def idle_visitors():
    """Opening a page starts a new visit, and takes a third as long in a tab that has compiled its scripts before."""
    return []


@pytest.fixture
def visit(browser, url, idle_visitors):
    """Opens a path as a new visitor. No request of theirs may leave the machine."""
    visitors = []

    def open_page(path, at=url, **options):
        usual = at == url and not options
        visitor = idle_visitors.pop() if usual and idle_visitors else driver.Visitor(browser, at, **options)
        visitors.append((visitor, usual))
        return visitor.open(path)

    yield open_page
    outside = [request for visitor, _ in visitors for request in visitor.outside_requests]
    for visitor, usual in visitors:
        if usual and not outside and not idle_visitors:
            visitor.context.set_offline(False)
            visitor.page.evaluate("localStorage.clear()")  # where Streamlit remembers a folded sidebar
            idle_visitors.append(visitor)
        else:
            visitor.context.close()
    assert outside == []
