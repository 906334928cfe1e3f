import os
import shutil
import time
from types import SimpleNamespace

import pytest

from evenhand.web import limits, passwords
from evenhand.web.store import deadlines
from evenhand.web.workers import Workers

pytest.importorskip("fastapi", reason="the web app needs the extra 'web'")

from web.visitors import serving

PATIENCE = 30_000
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture(scope="module", autouse=True)
def cheap_passwords():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(passwords, "COST", (4, 8, 1))
        yield


@pytest.fixture
def clock(monkeypatch):
    """`clock(seconds)` moves the server's time on."""
    ahead, real = [0], time.time
    monkeypatch.setattr(deadlines, "time", SimpleNamespace(time=lambda: real() + ahead[0]))
    return lambda seconds: ahead.__setitem__(0, ahead[0] + seconds)


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    return tmp_path_factory.mktemp("web") / "evenhand.db"


@pytest.fixture(scope="module")
def origin(data):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(limits, "NEW_DIVISIONS", limits.Rate(1000, 1))
        with serving(data) as origin:
            patch.undo()
            yield origin


@pytest.fixture
def jobs_here(monkeypatch):
    """Jobs run in the server's own process, which spares starting one for each."""
    monkeypatch.setattr(Workers, "run", lambda _, job, *args, **options: job(*args, **options))


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        required = os.environ.get("EVENHAND_REQUIRE_BROWSER") == "1"
        (pytest.fail if required else pytest.skip)("the browser tests need chromium on PATH")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def device(browser, origin):
    """Opens a link. No page may fail in a script, break its policy, or leak a link."""
    contexts, faults = [], []

    def watch(request):
        referrer = request.headers.get("referer", "")
        if not request.url.startswith(origin) or referrer not in ("", f"{origin}/"):
            faults.append((request.url, referrer))

    def open_link(link, **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", faults.append)
        page.on("console", lambda said: "Security Policy" in said.text and faults.append(said.text))
        page.on("request", watch)
        page.goto(link)
        return page

    yield open_link
    for context in contexts:
        context.close()
    assert not faults
