"""The built page and its browsers. Nothing is fetched: `evenhand page` has to have run once."""

import os
import shutil

import pytest
from page.firefox import tab
from playwright.sync_api import sync_playwright

from evenhand.errors import InputError
from evenhand.page.building import downloads
from evenhand.page.building.cache import Cache, default_folder
from evenhand.page.building.compiler import find_tools
from evenhand.page.building.folder import build, needed

PHONE = {"viewport": {"width": 360, "height": 640}, "is_mobile": True, "has_touch": True}
PATIENCE = 90_000
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def lacking(what):
    required = os.environ.get("EVENHAND_REQUIRE_PAGE") == "1"
    (pytest.fail if required else pytest.skip)(f"the tests of the single page need {what}")


def program(*names):
    return next(filter(None, map(shutil.which, names)), None) or lacking(f"{names[0]} on PATH")


@pytest.fixture(scope="session")
def cache():
    try:
        downloads.gathered(needed(find_tools()), default_folder(), fetch=False, say=print)
    except InputError:
        lacking("its downloads: run `evenhand page` once")
    return default_folder()


@pytest.fixture(scope="session")
def site(cache, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    build(folder, Cache(cache), find_tools() or lacking("clang 19 and wasm-ld"), source=cache)
    return folder


@pytest.fixture(scope="module")
def chromium():
    path = program("chromium", "chromium-browser")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def firefox(tmp_path):
    with tab(program("firefox-esr", "firefox"), tmp_path) as opened:
        yield opened


@pytest.fixture
def visit(chromium):
    """Opens an address on a new phone, or in a new tab `beside` another.

    No page may fail in a script, break its policy, or ask for anything but itself.
    """
    contexts, faults = [], []

    def watch(request):
        if not request.is_navigation_request() and not request.url.startswith("data:"):
            faults.append(request.url)

    def open_page(address, beside=None):
        if beside is None:
            contexts.append(chromium.new_context(**PHONE, offline=address.startswith("file:")))
        page = (beside or contexts[-1]).new_page()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", faults.append)
        page.on("console", lambda said: "Security Policy" in said.text and faults.append(said.text))
        page.on("request", watch)
        page.goto(address)
        return page

    open_page.faults = faults
    yield open_page
    for context in contexts:
        context.close()
    assert not faults
