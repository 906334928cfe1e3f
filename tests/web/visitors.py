"""Real servers on loopback, and people who use them through their forms."""

import html
import io
import re
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import httpx
import uvicorn
from PIL import Image

from evenhand.web.address import Address
from evenhand.web.app import create_app
from evenhand.web.services import Services
from evenhand.web.store import deadlines

HOUR, DAY, WEEK = 3_600, 86_400, 7 * 86_400
PASSWORD = "correct horse"
ITEMS = ["Piano", "Rug", "Clock"]
POINTS = {"Ann": [613, 229, 158], "Bob": [137, 541, 322], "Carla": [271, 83, 646]}


@contextmanager
def serving(data, url=None):
    """The address of a server in a thread of this process."""
    app = create_app(Services(data, Address.checked("127.0.0.1", url)))
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, access_log=False, ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        thread = threading.Thread(target=server.run, args=([listener],))
        origin = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread.start()
        try:
            yield origin
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def command(data, *flags):
    """The process of `evenhand serve`, and its address."""
    words = [sys.executable, "-m", "evenhand", "serve", "--port", "0", "--data", str(data), *flags]
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as run:
        try:
            yield run, re.search(r"http://\S+", run.stdout.readline())[0]
        finally:
            run.kill()


def eventually(look):
    deadline = time.monotonic() + 60
    while not (found := look()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def fields(page):
    """What a browser would send of the inputs, if nothing were touched."""
    page = re.sub(r'<input type="radio"(?![^>]* checked)[^>]*>', "", page)
    found = re.findall(r'<input [^>]*name="([^"]+)"[^>]* value="([^"]*)"', page)
    for name, options in re.findall(r'<select [^>]*name="([^"]+)"(.*?)</select>', page, re.DOTALL):
        found += [(name, value) for value in re.findall('value="([^"]*)" selected', options)]
    return {name: html.unescape(value) for name, value in found}


def words(response):
    text = re.sub("<style>.*?</style>|</h3>|</t[hd]>|</dt>", " ", response.text, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub("<[^>]*>", "", text)).split())


class Visitor:
    """One device, with its own cookies, at one link."""

    def __init__(self, origin, path=""):
        self.origin, self.path, self.cookies = origin, path, httpx.Cookies()

    def request(self, method, path="", **options):
        url = self.origin + self.path + path
        with httpx.Client(
            cookies=self.cookies, verify=False, trust_env=False, timeout=60
        ) as client:
            response = client.request(method, url, **{"follow_redirects": True, **options})
            self.cookies = client.cookies
        return response

    def get(self, path="", **options):
        return self.request("GET", path, **options)

    def post(self, path="", data=None, **options):
        return self.request("POST", path, data=data, **options)

    def other_device(self):
        return Visitor(self.origin, self.path)

    def submit(self, path, changes=(), **options):
        """Open a page, change some of its fields, and send it."""
        return self.post(path, fields(self.get(path).text) | dict(changes), **options)

    def claim(self, **more):
        assert self.post("/claim", {"password": PASSWORD, **more}).status_code == 200
        return self

    def form(self, points, action="save"):
        typed = {f"item-{g}": str(value) for g, value in enumerate(points)}
        return fields(self.get().text) | typed | {"action": action}

    def finish(self, values, **more):
        """By way of the page that asks once more, as a person does."""
        review = self.post("/points", self.form(values, "review") | more)
        assert "Before you finish" in review.text
        return self.post("/finish", fields(review.text))

    def send(self, points, action="save"):
        return self.post("/points", self.form(points, action))

    def saved(self):
        typed = fields(self.get().text)
        values = [value for name, value in typed.items() if name.startswith("item-")]
        return [int(value.replace(",", "") or 0) for value in values]

    def people(self):
        return [Visitor(self.origin, p) for p in re.findall(r"/person/\w+", self.get().text)]

    def result(self):
        return eventually(lambda: "Page to print and sign" in (page := self.get()).text and page)


def organise(origin, people=POINTS, items=ITEMS, title="Gran's things", **more):
    lists = {"title": title, "people": "\n".join(people), "items": "\n".join(items), **more}
    created = Visitor(origin).post("/new", lists, follow_redirects=False)
    return Visitor(origin, created.headers["location"])


def divided(origin, points=POINTS, **lists):
    """The organiser and the people of a division that has run."""
    organiser = organise(origin, points, **lists)
    people = [person.claim() for person in organiser.people()]
    for person, row in zip(people, points.values(), strict=True):
        assert person.send(row, "finish").status_code == 200
    organiser.result()
    return organiser, people


def estate(origin, prices, people=("Ann", "Bob"), kind="estate", **terms):
    """The organiser of a whole estate. `prices` has every item, with "" for one not for sale."""
    organiser = organise(origin, people, prices, kind=kind, next="inventory")
    for number, price in enumerate(prices.values()):
        organiser.submit(f"/items/{number}", {"price": price}).raise_for_status()
    organiser.submit("/terms", terms).raise_for_status()
    organiser.post("/review").raise_for_status()
    return organiser


def set_deadline(organiser, seconds=WEEK + HOUR):
    when = time.strftime("%Y-%m-%dT%H:%M", time.gmtime(deadlines.now() + seconds))
    return organiser.post("/deadline", {"when": when})


def close_without_the_rest(organiser, clock):
    """The page to sign, once a deadline has been set and has passed."""
    set_deadline(organiser)
    clock(WEEK + 2 * HOUR)
    organiser.submit("/close").raise_for_status()
    organiser.result()
    return words(organiser.get("/division.html"))


def photo(colour="red", kind="JPEG", size=(64, 48), **options):
    written = io.BytesIO()
    Image.new("RGB", size, colour).save(written, kind, **options)
    return written.getvalue()
