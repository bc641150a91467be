import pytest
from playwright.sync_api import expect

from tests.browser.driver import BROWSER, chromium, server, settle

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser(require):
    require(BROWSER, "Chromium or Chrome")
    with chromium() as running:
        yield running


@pytest.fixture(scope="module")
def app(browser):
    with server() as (url, _):
        yield url


@pytest.fixture
def visit(browser):
    """Open an address as a new user. The app may ask nothing of any other host."""
    contexts, requested, crashes = [], [], []

    def open_page(url, width=1280, height=720, **options):
        contexts.append(browser.new_context(viewport={"width": width, "height": height}, **options))
        page = contexts[-1].new_page()
        page.on("request", lambda request: requested.append(request.url))
        page.on("websocket", lambda socket: requested.append(socket.url))
        page.on("pageerror", crashes.append)
        page.goto(url)
        settle(page)
        return page

    yield open_page
    faults = '[data-testid="stException"], .katex-error'
    shown = [
        text for c in contexts for p in c.pages for text in p.locator(faults).all_inner_texts()
    ]
    for context in contexts:
        context.close()
    assert shown == crashes == []
    local = ("http://localhost:", "ws://localhost:", "data:", "blob:")
    assert [url for url in requested if not url.startswith(local)] == []
