"""Someone who fills in the forms of `screens/`, with no browser."""

import base64
import html
import json
import re
from html.parser import HTMLParser


class Sitting(HTMLParser):
    """`send(path, fields)` gives the next page. `fields` is None when a link is opened."""

    def __init__(self, send, path):
        super().__init__()
        self._send = send
        self._show(send(path, None))

    def _show(self, page):
        self.page, self.fields, self.labels, self.downloads = page, {}, {}, {}
        self.reset()
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self._tag, given = tag, dict(attributes)
        if tag == "form":
            self.action = given["action"]
        elif "download" in given:
            self.downloads[given["download"]] = base64.b64decode(given["href"].split(",")[1])
        elif tag == "option":
            if "selected" in given or self._name not in self.fields:
                self.fields[self._name] = given["value"]
        elif tag in ("input", "select", "textarea") and "name" in given:
            self._name = self.labels[given.get("aria-label")] = given["name"]
            if tag != "select" and (given.get("type") != "radio" or "checked" in given):
                self.fields[self._name] = given.get("value", "")

    def handle_endtag(self, _):
        self._tag = ""

    def handle_data(self, data):
        if getattr(self, "_tag", "") == "textarea":
            self.fields[self._name] = data.removeprefix("\n")

    def fill(self, texts):
        """By the start of each box's label."""
        for start, text in texts.items():
            (name,) = [self.labels[x] for x in self.labels if x and x.split(", ")[0] == start]
            self.fields[name] = str(text)
        return self

    def press(self, go="", **fields):
        self._show(self._send(self.action, self.fields | {"go": go} | fields))
        return self

    @property
    def words(self):
        text = re.sub("<style>.*?</style>|</h.>|</t[hd]>|</d[td]>", " ", self.page, flags=re.DOTALL)
        return " ".join(html.unescape(re.sub("<[^>]*>", "", text)).split())

    @property
    def error(self):
        found = re.search('class="notice error"[^>]*>(.*?)</p>', self.page)
        return html.unescape(found[1]) if found else ""

    @property
    def result(self):
        return json.loads(self.downloads["division.json"])
